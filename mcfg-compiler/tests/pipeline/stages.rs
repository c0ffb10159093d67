//! What each stage makes of the examples in the literature. `cargo insta review` shows changes.

use mcfg_compiler::{Stage, emit};

use crate::{CROSS_SERIAL, read, try_compile};

fn stages(grammar: &str) -> String {
    let compiled = try_compile(grammar).unwrap();
    let programs = [Stage::Datalog, Stage::Prefix, Stage::Adorned, Stage::Magic]
        .map(|stage| format!("== {stage:?}\n{}\n", stage.program(&compiled.ordered)));
    let (lowered, ordered, plan) = (&compiled.lowered, &compiled.ordered, &compiled.plan);
    format!("== Lowered\n{lowered}\n== Ordered\n{ordered}\n{}== Plan\n{plan}", programs.concat())
}

fn rust(grammar: &str) -> String {
    let items = emit::items(&read(grammar), &try_compile(grammar).unwrap(), "G");
    prettyplease::unparse(&syn::parse2(items).unwrap())
}

#[test]
fn cross_serial() {
    insta::assert_snapshot!(stages(CROSS_SERIAL));
}

#[test]
fn respectively() {
    insta::assert_snapshot!(stages(include_str!("../../../tests/grammars/core/resp.mcfg")));
}

#[test]
fn permuting_erasing_and_copying() {
    insta::assert_snapshot!(stages(r#"S(z x z) :- A(x, _y, z); A("a", "b", "c");"#));
}

#[test]
fn conjunction_and_negation() {
    insta::assert_snapshot!(stages(r#"S -> A & !(A A); A -> "a"+;"#));
}

#[test]
fn precedence_becomes_a_ladder() {
    let grammar = r#"left "+"; left "*"; right "^"; E -> E "+" E | E "*" E | E "^" E | "n";"#;
    insta::assert_snapshot!(try_compile(grammar).unwrap().ordered);
}

#[test]
fn generated_rust() {
    let grammar = r#"
        type S = usize;
        type P = usize;
        S(x y) :- P(x, y);
        P("", "") => { 0 };
        P("a" x, "b" y) :- n:P(x, y) => { n + 1 };
    "#;
    insta::assert_snapshot!(rust(grammar));
}
