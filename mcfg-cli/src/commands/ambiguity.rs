//! `mcfg check --ambiguity`

use std::io::Write;

use mcfg_compiler::dynamic::Dynamic;

use crate::status::{Failure, Outcome};

/// Looks for a sentence of at most `length` terminals that has two derivations.
pub fn run(_grammar: &Dynamic, _length: usize, _out: &mut dyn Write) -> Outcome {
    Err(Failure::new("not implemented"))
}
