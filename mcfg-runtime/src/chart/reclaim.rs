//! Reclaiming the facts that no live item can reach.
//!
//! Recognition needs only what the frontier leads to, so its memory follows the nesting of the
//! input rather than its length. This is a mark-and-compact collector that keeps the facts in order.

use alloc::vec::Vec;

use super::{Answer, AnswerId, Chart, Env, Goal, GoalId, Item, Parked, ParkedId};
use crate::index::{Arena, Id};
use crate::tables::{StateId, Tables};

/// The chart is left alone below this size, at which it still fits a core's own cache.
const SMALL: usize = 256 << 10;

/// The new number of each fact, or 0 for a dead one. While marking, any other number means "live".
struct Forwarding {
    goals: Arena<GoalId, GoalId>,
    answers: Arena<AnswerId, AnswerId>,
    parked: Arena<ParkedId, ParkedId>,
}

impl Chart {
    /// Sets the size at which to collect next: late enough for the cost to be amortised, and early
    /// enough for garbage alone not to reach the limit.
    pub(super) fn schedule_reclaim(&mut self) {
        let live = self.bytes();
        let latest = live.midpoint(self.budget.bytes).max(live + live / 8);
        self.budget.reclaim_at = live.saturating_mul(8).max(SMALL).min(latest).max(1);
    }

    #[cold]
    pub(super) fn reclaim(&mut self, tables: &Tables) {
        let mut new = self.mark_live(tables);
        compact(&mut self.goals, &mut new.goals);
        compact(&mut self.answers, &mut new.answers);
        compact(&mut self.parked, &mut new.parked);

        let old_values = core::mem::replace(&mut self.values, alloc::vec![AnswerId::NONE]);
        let mut move_env = |state: StateId, env: Env| match tables.shape(state).stored as usize {
            0 => Env::EMPTY,
            1 => Env(new.answers[AnswerId(env.0)].0),
            stored => {
                let moved = Env::new(self.values.len());
                let values = &old_values[env.index()..][..stored];
                self.values.extend(values.iter().map(|&value| new.answers[value]));
                moved
            }
        };
        let copies = self.current.copies.iter_mut().map(|copying| &mut copying.item);
        for Item { state, goal, env, .. } in self.current.items.iter_mut().chain(copies) {
            (*goal, *env) = (new.goals[*goal], move_env(*state, *env));
        }
        for Parked { state, goal, env, next, .. } in self.parked.iter_mut().skip(1) {
            (*goal, *env, *next) = (new.goals[*goal], move_env(*state, *env), new.parked[*next]);
        }
        for goal in self.goals.iter_mut() {
            // Recognition only asks whether a goal continues an answer, not which.
            let Goal { predicate, continues, start, waiters, .. } = *goal;
            let waiters = new.parked[waiters];
            *goal = Goal { predicate, continues, start, waiters, ..Goal::default() };
        }
        for Answer { goal, list, continued, .. } in self.answers.iter_mut() {
            (*goal, *list) = (new.goals[*goal], new.parked[ParkedId(*list)].0);
            *continued = GoalId::NONE;
        }
        self.latest.fill(GoalId::NONE);
        self.rows.clear();
        self.schedule_reclaim();
    }

    fn mark_live(&self, tables: &Tables) -> Forwarding {
        let mut live = Forwarding {
            goals: self.goals.filled(GoalId::NONE),
            answers: self.answers.filled(AnswerId::NONE),
            parked: self.parked.filled(ParkedId::NONE),
        };
        let mut lists = Vec::new();
        let visit = |item: Item, live: &mut Forwarding, lists: &mut Vec<ParkedId>| {
            let mut visit_goal = |goal: GoalId, lists: &mut Vec<ParkedId>| {
                if core::mem::replace(&mut live.goals[goal], goal) != goal {
                    lists.push(self.goals[goal].waiters);
                }
            };
            visit_goal(item.goal, lists);
            let stored = tables.shape(item.state).stored;
            for answer in (0..stored).map(|index| self.value(item.env, stored, index)) {
                if core::mem::replace(&mut live.answers[answer], answer) != answer {
                    visit_goal(self.answers[answer].goal, lists);
                    lists.push(ParkedId(self.answers[answer].list));
                }
            }
        };
        for &item in self.current.all() {
            visit(item, &mut live, &mut lists);
        }
        while let Some(mut cursor) = lists.pop() {
            while cursor != ParkedId::NONE {
                live.parked[cursor] = cursor;
                visit(self.parked[cursor].wake(AnswerId::NONE), &mut live, &mut lists);
                cursor = self.parked[cursor].next;
            }
        }
        live
    }
}

/// Slides the live facts together, and notes where each has gone.
fn compact<I: Id, T: Copy>(facts: &mut Arena<I, T>, new: &mut Arena<I, I>) {
    let mut length = 1;
    for old in facts.ids().skip(1) {
        if new[old].index() != 0 {
            new[old] = I::new(length);
            facts[I::new(length)] = facts[old];
            length += 1;
        }
    }
    facts.truncate(length);
}
