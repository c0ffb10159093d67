//! Meanings in both directions, and macro grammars.
//!
//! A grammar whose rules have `means` blocks gives each sentence its logical forms, which are
//! [`Term`]s, and each logical form its sentences: see [`Translator`]. A grammar with `macro` rules
//! has a [`Recognizer`]. Finding a term's sentences and recognising with macros are both Datalog
//! queries, after Kanazawa's *Parsing and Generation as Datalog Queries* (2007).

mod budget;
mod compose;
mod datalog;
mod distinct;
mod found;
mod lambda;
mod macros;
mod print;
mod realize;
mod tables;
mod term;
mod translator;

pub use self::compose::Meanings;
pub use self::macros::Recognizer;
pub use self::realize::Realizations;
pub use self::term::{Subterm, Term, TermKind};
pub use self::translator::Translator;

/// What the compiler and generated code use.
#[doc(hidden)]
pub mod __private {
    pub use super::budget::{Budget, Exhausted};
    pub use super::datalog::*;
    pub use super::lambda::*;
    pub use super::macros::Macros;
    pub use super::tables::*;
    pub use crate::held::Held;
}
