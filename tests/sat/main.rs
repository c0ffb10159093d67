//! Grammars as SAT constraints, and the search for ambiguity, against brute force.
//!
//! `MCFG_CASES=100 cargo test --release --test sat` tries a hundred times as many grammars.

#[path = "../reference/mod.rs"]
mod reference;

mod ambiguity;
mod declaration;
mod formulas;
mod letters;
mod refusals;
mod sentences;

use std::fmt::Display;

use mcfg::Dynamic;
use mcfg::sat::Problem;

fn load(grammar: impl Display) -> Dynamic {
    Dynamic::new(&grammar.to_string()).unwrap_or_else(|error| panic!("{error}\n{grammar}"))
}

/// All solutions, sorted.
fn solve(problem: Problem<'_>) -> Vec<String> {
    let mut sentences: Vec<_> = problem.encode().unwrap().sentences().map(Result::unwrap).collect();
    sentences.sort();
    sentences
}

/// Every string of `length` of the sorted `letters` that `accepts` holds of, sorted.
fn strings_where(letters: &str, length: usize, accepts: impl Fn(&str) -> bool) -> Vec<String> {
    let mut strings = reference::strings(letters, length);
    strings.retain(|text| text.len() == length && accepts(text));
    strings
}
