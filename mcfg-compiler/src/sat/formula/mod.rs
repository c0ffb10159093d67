//! Where clauses go, and the gates that they are written in.

mod circuit;
mod dimacs;
mod solver;

pub(super) use self::circuit::{Bit, Circuit};
pub(super) use self::dimacs::{Dimacs, Tally};
pub(super) use self::solver::Solver;

/// A formula in conjunctive normal form that can grow: a solver, say, or a list of clauses.
///
/// As in DIMACS, a variable is a positive number, and its negation is the negative one.
pub trait Formula {
    /// A variable that has not been used.
    fn add_variable(&mut self) -> i32;

    /// Requires that one of `literals` is true. There is at least one.
    fn add_clause(&mut self, literals: &[i32]);
}
