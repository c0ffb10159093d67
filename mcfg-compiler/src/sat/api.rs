//! Grammars as SAT constraints: sentences that fit a pattern and several grammars at once, and the
//! search for ambiguity.
//!
//! A [`Problem`] describes the sentences of one length. Encoded, it is a [`Cnf`], which can be
//! solved, written as DIMACS or added to a [`Formula`] of your own. [`Ambiguity::find`] looks for a
//! sentence with two derivations.

pub use super::ambiguity::Ambiguity;
pub use super::error::{Error, ErrorKind, Limits};
pub use super::formula::Formula;
pub use super::problem::{Cnf, Problem, Sentences};
