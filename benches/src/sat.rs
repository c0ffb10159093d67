//! The size of the SAT encoding, and the time to solve with it.

use mcfg::Dynamic;
use mcfg::sat::{Ambiguity, Limits, Problem};

use crate::measure::{exponent, fastest, row, time};

fn json_of_forty() {
    let grammar = Dynamic::new(include_str!("../grammars/json_characters.mcfg")).unwrap();
    let cnf = Problem::new(&grammar, 40).encode().unwrap();
    grammar.parser().recognize(&cnf.sentences().next().unwrap().unwrap()).unwrap();
}

fn dangling_else() {
    let grammar = Dynamic::new(include_str!("../../tests/sat/grammars/language.mcfg")).unwrap();
    let found = Ambiguity::find(&grammar, 30, Limits::default()).unwrap().unwrap();
    assert_eq!(found.trees()[0].leaves().len(), 15);
}

fn no_dangling_else() {
    let text =
        concat!(include_str!("../../tests/sat/grammars/language.mcfg"), r#"right "then" "else";"#);
    assert!(
        Ambiguity::find(&Dynamic::new(text).unwrap(), 17, Limits::default()).unwrap().is_none()
    );
}

pub fn run() {
    let grammar = Dynamic::new(include_str!("../grammars/catalan.mcfg")).unwrap();
    let counts = [10, 20, 40, 80, 160]
        .map(|n| (n, Problem::new(&grammar, n).encode().unwrap().clauses() as f64));
    let [a, b, c, d, e] = counts.map(|(_, clauses)| clauses.to_string());
    row(
        ["grammar", "clauses at n = 10", "20", "40", "80", "160", "exponent"],
        [r#"`S -> S S \| "a"`"#, &a, &b, &c, &d, &e, &format!("{:.2}", exponent(&counts))],
    );
    let header = ["work, from the grammar's text", "time"];
    row(header, ["JSON of 40 characters, encoded and solved", &time(fastest(json_of_forty))]);
    row(
        header,
        [
            "the dangling `else` of a 50-rule language, found at 15 tokens",
            &time(fastest(dangling_else)),
        ],
    );
    row(
        header,
        [
            "that language mended, shown unambiguous up to 17 tokens",
            &time(fastest(no_dangling_else)),
        ],
    );
}
