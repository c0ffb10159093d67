//! Conjunction and negation.
//!
//! All conjuncts of a rule are called where the rule starts. The parse *follows* the first; the
//! others only *check*: their items neither keep the parse alive nor say what is expected.
//!
//! A rule whose positive conjuncts have all ended here cannot be completed while one of its negative
//! conjuncts may still end here too. So it waits until the agenda is empty, and then the shortest
//! span goes first, and within a span the lowest stratum. If negation is not stratified even span
//! by span, the chart takes every negation to hold, records it, and leaves the rest to
//! `forest::truth`.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::{HashMap, HashSet};

use super::{AnswerId, Chart, GoalId, Item, Link, LinkId, ParkedId};
use crate::index::Id;
use crate::tables::{Conjunction, Op, RuleId, StateId, Tables};

/// The least work that checking items do between two searches for stale ones.
const PATIENCE: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct Conjuncts {
    /// The conjuncts that have ended at this position, by their rule's goal and their state.
    ended: HashMap<(GoalId, StateId), AnswerId>,
    waiting: BinaryHeap<Waiting>,
    /// The recorded negations of this position, whose answers are not yet filled in.
    assumed: Vec<(LinkId, GoalId, StateId)>,
    /// The last rule of the parse itself that a negation has ruled out at this position.
    pub ruled_out: Option<RuleId>,
    /// The work left until the next search for stale items.
    patience: usize,
}

/// A rule whose positive conjuncts have all ended. The greatest is decided first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    start: u32,
    stratum: Reverse<u32>,
    number: u32,
    goal: GoalId,
    /// The answer of the conjunct that ended last.
    last: AnswerId,
}

impl Conjuncts {
    #[inline]
    pub fn clear(&mut self) {
        self.ruled_out = None;
        self.waiting.clear();
        self.assumed.clear();
        if self.ended.is_empty() {
            return;
        }
        // Clearing takes time in proportion to the capacity.
        if self.ended.capacity() > 256.max(16 * self.ended.len()) {
            self.ended = HashMap::new();
        }
        self.ended.clear();
    }
}

impl Chart {
    /// Ends one conjunct of a rule.
    pub fn conjoin(&mut self, tables: &Tables, number: u32, item: Item) {
        let conjunction = &tables.conjunctions[number as usize];
        let (ended, goal) = (&mut self.conjuncts.ended, item.goal);
        // Nothing looks for an only positive conjunct, which is the everyday case.
        if conjunction.positive > 1 || item.state != conjunction.first {
            ended.insert((goal, item.state), item.answer);
            let is_positive = conjunction.positive().any(|state| state == item.state);
            if !is_positive
                || !conjunction.positive().all(|state| ended.contains_key(&(goal, state)))
            {
                return;
            }
        }
        if conjunction.negative == 0 || tables.unstratified {
            self.complete_conjunction(tables, conjunction, goal, item.answer);
        } else {
            let (start, stratum) = (self.goals[goal].start, Reverse(conjunction.stratum));
            self.conjuncts.waiting.push(Waiting {
                start,
                stratum,
                number,
                goal,
                last: item.answer,
            });
        }
    }

    /// Once the agenda is empty: completes the next waiting rule whose negations hold, if any.
    #[inline]
    pub(super) fn decide(&mut self, tables: &Tables) -> bool {
        let Conjuncts { waiting, assumed, .. } = &self.conjuncts;
        !(waiting.is_empty() && assumed.is_empty()) && self.decide_waiting(tables)
    }

    fn decide_waiting(&mut self, tables: &Tables) -> bool {
        while let Some(Waiting { number, goal, last, .. }) = self.conjuncts.waiting.pop() {
            let conjunction = &tables.conjunctions[number as usize];
            if !conjunction
                .negative()
                .any(|state| self.conjuncts.ended.contains_key(&(goal, state)))
            {
                self.complete_conjunction(tables, conjunction, goal, last);
                return true;
            }
            if !tables.is_checking(conjunction.first) {
                self.conjuncts.ruled_out = Some(conjunction.rule);
            }
        }
        for (link, goal, state) in self.conjuncts.assumed.drain(..) {
            self.links[link].child =
                self.conjuncts.ended.get(&(goal, state)).copied().unwrap_or_default();
        }
        false
    }

    fn complete_conjunction(
        &mut self,
        tables: &Tables,
        conjunction: &Conjunction,
        goal: GoalId,
        last: AnswerId,
    ) {
        let mut item = Item { goal, ..Item::default() };
        for state in conjunction.negative().filter(|_| tables.unstratified) {
            item.trace =
                self.links.add(Link { rule: Link::NEGATED, before: item.trace, ..Link::default() });
            self.conjuncts.assumed.push((item.trace, goal, state));
        }
        for state in conjunction.positive() {
            if item.answer != AnswerId::NONE {
                item.trace = self.link(item);
            }
            item.answer = self.conjuncts.ended.get(&(goal, state)).copied().unwrap_or(last);
        }
        let woken = self.complete(tables, self.goals[goal].predicate, conjunction.rule, item);
        self.agenda.extend(woken);
    }

    /// Now and then drops those of the `checking` items that are for rules whose first conjunct can no longer end.
    /// A check such as `!("__" _*)` would otherwise run on to the end of the input.
    #[inline]
    pub(super) fn drop_stale_checks(&mut self, tables: &Tables, checking: usize) {
        self.conjuncts.patience = self.conjuncts.patience.saturating_sub(checking);
        if self.conjuncts.patience == 0 {
            self.search_stale_checks(tables);
        }
    }

    #[cold]
    fn search_stale_checks(&mut self, tables: &Tables) {
        let frontier = || self.current.all().map(|item| item.goal);
        let (all, calls) = self.callers(frontier(), |_| true);
        let is_check = |state: StateId| {
            let number = (tables.shape(state).op == Op::Conjoin).then(|| tables.operand(state));
            number.is_some_and(|number| tables.conjunctions[number as usize].first != state)
        };
        let (may_end, _) = self.callers(frontier(), |state| !is_check(state));
        let mut calls: Vec<_> = calls
            .into_iter()
            .filter(|&(caller, _, state)| !is_check(state) || may_end.contains(&caller))
            .collect();
        calls.sort_unstable();
        let (mut wanted, mut pending) = (HashSet::new(), alloc::vec![GoalId::NONE]);
        while let Some(goal) = pending.pop() {
            let from_goal = calls[calls.partition_point(|call| call.0 < goal)..]
                .iter()
                .take_while(|call| call.0 == goal);
            pending.extend(from_goal.map(|call| call.1).filter(|&called| wanted.insert(called)));
        }
        self.current.items.retain(|item| wanted.contains(&item.goal));
        self.current.copies.retain(|copying| wanted.contains(&copying.item.goal));
        self.conjuncts.patience = PATIENCE.max(8 * (all.len() + calls.len()));
    }

    /// `goals` and all that wait for them in states that are `passable`; and those waits, each as
    /// the waiter's goal, the goal waited for and the state.
    fn callers(
        &self,
        goals: impl Iterator<Item = GoalId>,
        passable: impl Fn(StateId) -> bool,
    ) -> (HashSet<GoalId>, Vec<(GoalId, GoalId, StateId)>) {
        let (mut found, mut calls, mut pending) =
            (HashSet::new(), Vec::new(), Vec::from_iter(goals));
        while let Some(goal) = pending.pop() {
            let mut cursor =
                if found.insert(goal) { self.goals[goal].waiters } else { ParkedId::NONE };
            while cursor.index() != 0 {
                let waiter = self.parked[cursor];
                if passable(waiter.state) {
                    calls.push((waiter.goal, goal, waiter.state));
                    pending.push(waiter.goal);
                }
                cursor = waiter.next;
            }
        }
        (found, calls)
    }
}
