//! The interpreter, beside generated code.

use crate::linguistic::{Workload, time_parses, workloads};
use crate::measure::{compare, fastest};
use crate::{dense, json};

pub fn run() {
    let row = |name: &str, dynamic, generated| {
        compare(&format!("`Dynamic`: {name}"), "the macro", (dynamic, generated))
    };
    for Workload { name, grammar, inputs, generated } in workloads() {
        row(name, time_parses(grammar.parser(), &inputs), generated(&inputs));
    }
    let recognition = |grammar: &str, input: &str| {
        let mut parser = mcfg::Dynamic::new(grammar).unwrap().parser();
        fastest(|| parser.recognize(input).unwrap())
    };
    let (document, mut parser) = (json::document(), json::Json::parser());
    row(
        "JSON, recognise",
        recognition(include_str!("../grammars/json.mcfg"), &document),
        fastest(|| parser.recognize(&document)),
    );
    let (letters, mut parser) = ("a".repeat(400), dense::Catalan::parser());
    row(
        dense::NAME,
        recognition(include_str!("../grammars/catalan.mcfg"), &letters),
        fastest(|| parser.recognize(&letters)),
    );
}
