//! Right recursion in linear time, after Leo (1991).
//!
//! If a goal's only waiter ends with it, an answer to the goal is at once an answer to the
//! waiter's goal, and so on up a chain. The chart jumps to the top of the chain, and fills in the
//! answers between only for the derivations that somebody asks for.
//!
//! Filling in stops at an answer that exists, and trusts it to have reached the top by itself. So a
//! jump has to end exactly where single steps would.

use alloc::vec::Vec;
use core::mem;

use super::steps::Answered;
use super::{Answer, AnswerId, Chart, Goal, GoalId, Link, LinkId, Parked, ParkedId};
use crate::extent::Extent;
use crate::index::Id;
use crate::tables::{Op, RuleId, Tables};

/// A chain is climbed step by step until it spans this many terminals: most are short, and a jump
/// costs more than a few steps.
const LONG: u32 = 8;

impl Chart {
    /// Passes a new answer to the top of its chain, unless that is only a step away.
    #[inline(always)]
    pub(super) fn jump(&mut self, tables: &Tables, answered: Answered) -> bool {
        // A goal that started long ago has got all its waiters.
        self.position - answered.start >= LONG
            && self.parked[answered.waiters].next == ParkedId::NONE
            && self.jump_to_top(tables, answered.goal, answered.answer)
    }

    fn jump_to_top(&mut self, tables: &Tables, goal: GoalId, answer: AnswerId) -> bool {
        // A filter might cut a chain below the top that the jump has reached.
        if self.filter.is_some() {
            return false;
        }
        let Goal { start, waiters, .. } = self.goals[goal];
        let top = self.top(tables, goal);
        if start - self.goals[top].start < LONG || top == self.parked[waiters].goal {
            return false;
        }
        let link = Link { rule: Link::LEO, child: answer, ..Link::default() };
        let (predicate, top) = self.climb(tables, self.goals[top].predicate, top);
        if let Some(answered) = self.derive(tables, top, link) {
            let woken = self.announce(tables, predicate, answered);
            self.agenda.extend(woken);
        }
        true
    }

    /// The only waiter of `goal`, if its rule ends there.
    #[inline]
    fn tail_waiter(&self, tables: &Tables, goal: GoalId) -> Option<Parked> {
        let waiter = self.parked[self.goals[goal].waiters];
        let predicate = &tables.predicates[self.goals[goal].predicate.index()];
        let alone = waiter.next == ParkedId::NONE && predicate.recursions.is_empty();
        (alone && tables.shape(waiter.state).op == Op::Complete).then_some(waiter)
    }

    #[inline]
    fn top(&mut self, tables: &Tables, bottom: GoalId) -> GoalId {
        let mut known = bottom;
        while self.goals[known].top == GoalId::NONE {
            match self.tail_waiter(tables, known) {
                Some(waiter) => known = waiter.goal,
                None => self.goals[known].top = known,
            }
        }
        let (top, mut goal) = (self.goals[known].top, bottom);
        while goal != known {
            self.goals[goal].top = top;
            goal = self.parked[self.goals[goal].waiters].goal;
        }
        top
    }

    /// The first link of a finished parse's `answer`. None of its links skips a chain.
    #[inline]
    pub(crate) fn first_link(&mut self, tables: &Tables, answer: AnswerId) -> LinkId {
        let mut cursor = LinkId(self.answers[answer].list);
        while cursor != LinkId::NONE {
            if self.links[cursor].rule == Link::LEO {
                self.unfold(tables, answer);
                break;
            }
            cursor = self.links[cursor].next;
        }
        LinkId(self.answers[answer].list)
    }

    /// The link of a finished parse's `answer`, unless it has several.
    #[inline(always)]
    pub(crate) fn only_link(&mut self, tables: &Tables, answer: AnswerId) -> Option<Link> {
        if self.links[LinkId(self.answers[answer].list)].rule == Link::LEO {
            self.unfold(tables, answer);
        }
        Some(self.links[LinkId(self.answers[answer].list)]).filter(|link| link.next == LinkId::NONE)
    }

    /// Replaces the Leo links of `top` by the answers and links that they stand for.
    #[cold]
    fn unfold(&mut self, tables: &Tables, top: AnswerId) {
        let end = self.answers[top].extent.end;
        self.recall_answers_ending_at(end);
        let mut bottoms = Vec::new();
        let mut cursor = LinkId(mem::take(&mut self.answers[top].list));
        while cursor != LinkId::NONE {
            let link = self.links[cursor];
            if link.rule == Link::LEO {
                bottoms.push(link.child);
            } else {
                self.links[cursor].next = LinkId(self.answers[top].list);
                self.answers[top].list = cursor.0;
            }
            cursor = link.next;
        }
        for mut child in bottoms {
            // Chains run together, and each stops at the first answer that exists.
            let mut exists = false;
            while !exists {
                let Parked { state, goal, trace, .. } =
                    self.parked[self.goals[self.answers[child].goal].waiters];
                let known = self.goals[goal].answer;
                exists = known != AnswerId::NONE && self.answers[known].extent.end == end;
                if !exists {
                    let extent = Extent { start: self.goals[goal].start, end };
                    self.goals[goal].answer =
                        self.answers.add(Answer { goal, extent, ..Answer::default() });
                }
                let rule = RuleId(tables.operand(state));
                let parent = self.goals[goal].answer;
                self.add_link(parent, Link { rule, before: trace, child, next: LinkId::NONE });
                child = parent;
            }
        }
    }

    /// Points every goal that the parse answered at `end` to that answer.
    fn recall_answers_ending_at(&mut self, end: u32) {
        if self.unfolding.is_none() {
            // The parse's own answers are sorted by their ends; those added from here on are not.
            self.mark.answers = self.answers.next_id();
        }
        if self.unfolding.replace(end) != Some(end) {
            let parsed = self.answers.split_at(self.mark.answers.index()).0;
            let first = parsed.partition_point(|answer| answer.extent.end < end).max(1);
            let ending =
                parsed.iter().enumerate().skip(first).take_while(|(_, a)| a.extent.end == end);
            for (index, answer) in ending {
                self.goals[answer.goal].answer = AnswerId::new(index);
            }
        }
    }
}
