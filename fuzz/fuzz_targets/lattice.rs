//! A lattice in OpenFst's text format, and a grammar to parse it with.

#![no_main]

use std::sync::LazyLock;

use mcfg::{Dynamic, Lattice};
use mcfg_fuzz::{CHART_BYTES, check_forest, split};

/// For a lattice that comes without a grammar: one for each kind of terminal.
static GRAMMARS: LazyLock<[Dynamic; 3]> = LazyLock::new(|| {
    [
        r#"S -> S S @ 0.3 | "a" @ 0.5 | "é" ['b'..='z']? | "" @ 0.1;"#,
        r#"input words; S(y x) :- A(x, y, _z); A("a" x, y "b", z _) :- A(x, y, z); A("", "", "");"#,
        r#"token N = "[0-9a]+"; skip " "; left "+"; right "b"; E -> E ("+" | "b") E | N;"#,
    ]
    .map(|text| Dynamic::new(text).unwrap())
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, grammar) = split(text);
    let lattice = match text.parse::<Lattice>() {
        Ok(lattice) => lattice,
        Err(error) => return assert!(error.line() <= text.lines().count().max(1), "{error}"),
    };
    let own = Dynamic::new(grammar).map(|grammar| [grammar]);
    for grammar in own.as_ref().map_or(&GRAMMARS[..], |own| own) {
        if let Ok(forest) = grammar.parser().max_chart_bytes(CHART_BYTES).lattice_forest(&lattice) {
            check_forest(&forest);
        }
    }
});
