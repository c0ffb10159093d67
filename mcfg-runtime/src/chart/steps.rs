//! The operations that a program's steps are made of.
//!
//! An item is only put on the agenda if its state can succeed under the current look-ahead.

use super::rows::{self, RowsId};
use super::{Answer, AnswerId, Chart, Copying, Env, Goal, GoalId, Item, Link, LinkId};
use super::{Parked, ParkedId};
use crate::extent::Extent;
use crate::index::Id;
use crate::tables::{Look, PredicateId, RuleId, StateId, Tables};

impl Chart {
    /// The next item to step, unless the position is closed or the budget spent.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Item> {
        self.budget.fuel -= 1;
        if self.budget.fuel < 0 {
            self.refuel();
        }
        self.agenda.pop()
    }

    /// Steps `item` or, if it is a prediction, the first item of each rule that can succeed here.
    #[inline(always)]
    pub fn dispatch(&mut self, tables: &Tables, item: Item, mut step: impl FnMut(&mut Self, Item)) {
        let own = [item.state.0];
        let predicate = tables.predicates.get(item.state.index());
        for &state in predicate.map_or(&own[..], |predicate| tables.numbers(predicate.predictions))
        {
            if self.sees(tables.looks[state as usize]) {
                step(self, item.at(StateId(state)));
            }
        }
    }

    /// Whether the look-ahead is in `look`.
    #[inline(always)]
    pub fn sees(&self, look: Look) -> bool {
        self.look & look != 0
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, tables: &Tables, item: Item) {
        if self.sees(tables.looks[item.state.index()]) {
            self.agenda.push(item);
        }
    }

    /// The environment that holds `values`.
    #[inline(always)]
    pub fn pack(&mut self, values: &[AnswerId]) -> Env {
        match *values {
            [] => Env::EMPTY,
            [only] => Env(only.0),
            _ => {
                let env = Env::new(self.values.len());
                self.values.extend_from_slice(values);
                env
            }
        }
    }

    /// The answer at `index` of the `stored` that `env` holds.
    #[inline(always)]
    pub fn value(&self, env: Env, stored: u32, index: u32) -> AnswerId {
        if stored == 1 { AnswerId(env.0) } else { self.values[env.index() + index as usize] }
    }

    /// Adds the child that has just ended to the item's trace.
    #[inline(always)]
    pub fn link(&mut self, item: &mut Item) {
        if self.recording {
            let (before, child) = (item.trace, item.answer);
            item.trace =
                self.links.add(Link { rule: Link::PARTIAL, before, child, next: LinkId::NONE });
        }
    }

    /// Hands `item` on to the next position.
    #[inline(always)]
    pub fn scan(&mut self, item: Item) {
        self.next.items.push(item);
    }

    /// Hands `item` on to the position where the span of `source` has been read again.
    pub fn copy(&mut self, tables: &Tables, source: AnswerId, item: Item) {
        let Answer { goal, end, .. } = self.answers[source];
        let rest = Extent { start: self.goals[goal].start, end };
        if rest.width() == 0 {
            self.offer(tables, item);
        } else {
            self.next.copies.push(Copying { item, rest });
        }
    }

    /// Makes `waiter` wait for the first component of a child.
    #[inline(always)]
    pub fn call(&mut self, tables: &Tables, predicate: PredicateId, waiter: Item) {
        let known = self.latest[predicate];
        if known >= self.mark.goals {
            self.join(tables, known, waiter);
        } else if let Some(goal) = self.add_goal(predicate, AnswerId::NONE, waiter) {
            self.latest[predicate] = goal;
            self.agenda.push(Item { state: StateId(predicate.0), goal, ..Item::default() });
        }
    }

    /// Makes `waiter` wait for the component that follows those of `answer`.
    #[inline]
    pub fn resume(
        &mut self,
        tables: &Tables,
        predicate: PredicateId,
        answer: AnswerId,
        waiter: Item,
    ) {
        let Answer { continued, list, .. } = self.answers[answer];
        if continued >= self.mark.goals {
            self.join(tables, continued, waiter);
        } else if let Some(goal) = self.add_goal(predicate, answer, waiter) {
            self.answers[answer].continued = goal;
            let mut cursor = ParkedId(list);
            while cursor != ParkedId::NONE {
                let suspended = self.parked[cursor];
                self.offer(tables, Item { goal, ..suspended.wake(AnswerId::NONE) });
                self.budget.fuel -= 1;
                cursor = suspended.next;
            }
        }
    }

    /// Ends a component, and keeps `item` for whoever asks for the next one.
    #[inline]
    pub fn suspend(&mut self, tables: &Tables, item: Item) {
        let known = self.goals[item.goal].answer;
        if known >= self.mark.answers {
            let Answer { list, continued, .. } = self.answers[known];
            self.answers[known].list = self.park(item, ParkedId(list)).0;
            // The goal for the next component came first, and has missed this item.
            if continued != GoalId::NONE {
                self.offer(tables, Item { goal: continued, ..item });
            }
        } else if self.may_end(item.goal) {
            let list = self.park(item, ParkedId::NONE).0;
            let answer = self.add_answer(item.goal, list);
            self.announce(tables, item.goal, answer);
        }
    }

    /// Ends a rule.
    #[inline]
    pub fn complete(&mut self, tables: &Tables, rule: RuleId, item: Item) {
        let link = Link { rule, before: item.trace, child: item.answer, next: LinkId::NONE };
        let Some(answer) = self.derive(item.goal, link) else { return };
        if tables.predicates[self.goals[item.goal].predicate.index()].leo {
            self.announce_at_top(tables, item.goal, answer);
        } else {
            self.announce(tables, item.goal, answer);
        }
    }

    /// Notes that the input up to here is a sentence.
    #[inline]
    pub fn accept(&mut self, item: Item) {
        self.accepted = item.answer;
    }

    /// Records one derivation of the answer that `goal` has here. Returns the answer if it is new.
    #[inline(always)]
    pub(super) fn derive(&mut self, goal: GoalId, link: Link) -> Option<AnswerId> {
        let known = self.goals[goal].answer;
        if known >= self.mark.answers {
            if self.recording {
                self.add_link(known, link);
            }
            return None;
        }
        if !self.may_end(goal) {
            return None;
        }
        let list = if self.recording { self.links.add(link).0 } else { 0 };
        Some(self.add_answer(goal, list))
    }

    #[inline]
    pub(super) fn add_link(&mut self, answer: AnswerId, link: Link) {
        let next = LinkId(self.answers[answer].list);
        self.answers[answer].list = self.links.add(Link { next, ..link }).0;
    }

    /// Passes a new answer to everything that waits for its goal.
    #[inline(always)]
    pub(super) fn announce(&mut self, tables: &Tables, goal: GoalId, answer: AnswerId) {
        let Goal { predicate, waiters, rows, .. } = self.goals[goal];
        for &state in tables.numbers(tables.predicates[predicate.index()].recursions) {
            self.offer(tables, Item { state: StateId(state), goal, answer, ..Item::default() });
        }
        if rows != RowsId::NONE {
            return self.announce_by_rows(tables, rows, answer);
        }
        let (mut cursor, mut count) = (waiters, 0);
        while cursor != ParkedId::NONE {
            let waiter = self.parked[cursor];
            self.offer(tables, waiter.wake(answer));
            (cursor, count) = (waiter.next, count + 1);
        }
        if count >= rows::MANY {
            self.budget.fuel -= count;
            if !self.recording && goal < self.mark.goals {
                self.build_rows(tables, goal);
            }
        }
    }

    /// Adds a waiter to a goal of this position.
    #[inline]
    fn join(&mut self, tables: &Tables, goal: GoalId, waiter: Item) {
        let Goal { waiters, answer, .. } = self.goals[goal];
        self.goals[goal].waiters = self.park(waiter, waiters);
        // An empty answer came first, and has missed this waiter.
        if answer != AnswerId::NONE {
            self.offer(tables, Item { answer, ..waiter });
        }
    }

    #[inline(always)]
    fn add_goal(
        &mut self,
        predicate: PredicateId,
        continues: AnswerId,
        waiter: Item,
    ) -> Option<GoalId> {
        let start = self.position;
        if self.filter.as_ref().is_some_and(|filter| !filter.may_start(predicate, start)) {
            return None;
        }
        let waiters = self.park(waiter, ParkedId::NONE);
        Some(self.goals.add(Goal { predicate, continues, start, waiters, ..Goal::default() }))
    }

    #[inline(always)]
    fn may_end(&self, goal: GoalId) -> bool {
        self.filter.as_ref().is_none_or(|filter| {
            let Goal { predicate, start, .. } = self.goals[goal];
            filter.may_span(predicate, Extent { start, end: self.position })
        })
    }

    #[inline(always)]
    fn add_answer(&mut self, goal: GoalId, list: u32) -> AnswerId {
        let end = self.position;
        let answer = self.answers.add(Answer { goal, end, list, continued: GoalId::NONE });
        self.goals[goal].answer = answer;
        answer
    }

    #[inline(always)]
    fn park(&mut self, Item { state, goal, env, trace, .. }: Item, next: ParkedId) -> ParkedId {
        self.parked.add(Parked { state, goal, env, trace, next })
    }
}
