//! Passing over the rungs of a ladder of precedence.
//!
//! ```text
//! E -> E "+" E'1 | E'1;    E'1 -> E'1 "*" E'2 | E'2;    E'2 -> "n";
//! ```
//!
//! Before a `+`, an `n` would be an answer to `E'2`, `E'1` and `E` in turn. The rules between them
//! are transparent and show in no result, so it answers `E` at once.

use super::{Chart, GoalId, ParkedId};
use crate::index::Id;
use crate::tables::{Look, PredicateId, Tables};

impl Chart {
    /// The first test is made at compile time for a predicate that is on no ladder.
    #[inline(always)]
    fn sees_only(&self, look: Look) -> bool {
        look != 0 && !self.sees(!look)
    }

    /// The first goal, from `goal` upwards, at which an answer can do more than be passed on.
    #[inline(always)]
    pub(super) fn climb(
        &self,
        tables: &Tables,
        mut predicate: PredicateId,
        mut goal: GoalId,
    ) -> (PredicateId, GoalId) {
        // Only a goal of an earlier position has got all its waiters.
        while self.sees_only(tables.predicates[predicate.index()].passed_over)
            && goal < self.mark.goals
        {
            let waiter = self.parked[self.goals[goal].waiters];
            if waiter.next != ParkedId::NONE || !tables.shape(waiter.state).transparent {
                break;
            }
            goal = waiter.goal;
            predicate = self.goals[goal].predicate;
        }
        (predicate, goal)
    }
}
