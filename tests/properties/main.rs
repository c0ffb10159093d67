//! Random grammars through `Dynamic`, against naive references.
//!
//! `MCFG_CASES=100 cargo test --release --test properties` tries a hundred times as many.

#[path = "../reference/mod.rs"]
mod reference;

mod boolean;
mod forests;
mod long_inputs;
mod precedence;
mod recognition;

use std::collections::BTreeSet;
use std::fmt::Display;

use mcfg::{Dynamic, Parser, Terminal};

fn parser(grammar: &impl Display) -> Parser<Dynamic> {
    Dynamic::new(&grammar.to_string()).unwrap_or_else(|error| panic!("{error}\n{grammar}")).parser()
}

fn letters(terminals: &[Terminal]) -> BTreeSet<char> {
    terminals.iter().map(|terminal| terminal.as_str().parse().expect("one letter")).collect()
}
