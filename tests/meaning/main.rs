//! Meanings in both directions, and macro grammars.

#[allow(dead_code, reason = "each binary uses a part")]
#[path = "../reference/random.rs"]
mod random;

mod errors;
mod features;
mod macros;
mod paper;
mod reference;
mod round_trip;
mod terms;

use mcfg::Dynamic;
use mcfg::meaning::{Term, Translator};

const UNICORN: &str = include_str!("unicorn.mcfg");

fn translator(grammar: &str) -> Translator<Dynamic> {
    let loaded = Dynamic::new(grammar).unwrap_or_else(|error| panic!("{error}\n{grammar}"));
    loaded.translator().expect("the grammar has meanings")
}

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The first `most` meanings of a sentence, as they print.
fn meanings<G: mcfg::Grammar>(of: &mut Translator<G>, sentence: &str, most: usize) -> Vec<String> {
    let terms = of.meanings(sentence).unwrap_or_else(|error| panic!("{error}\n{sentence}"));
    terms.take(most).map(|term| term.unwrap().to_string()).collect()
}

/// The first `most` sentences of a term.
fn sentences<G: mcfg::Grammar>(of: &mut Translator<G>, text: &str, most: usize) -> Vec<String> {
    let found = of.realize(&term(text)).unwrap_or_else(|error| panic!("{error}\n{text}"));
    found.take(most).map(Result::unwrap).collect()
}
