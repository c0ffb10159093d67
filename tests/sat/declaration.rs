//! `unambiguous N;`

use mcfg::Dynamic;

mcfg::grammar! {
    grammar Sums;
    unambiguous 9;
    left "+";
    E -> E "+" E | "n";
}

mcfg::grammar! {
    grammar Namesakes;
    unambiguous 9;
    extern { enum u8 { NUM => 0, "NUM" => 1 } }
    S -> NUM | "NUM";
}

#[test]
fn a_true_declaration_changes_nothing() {
    assert_eq!(Namesakes::forest([Ok((0, 1, 1))]).unwrap().count(), 1);
    assert_eq!(Sums::forest("n+n+n").unwrap().count(), 1);
}

#[test]
fn a_false_one_is_an_error_from_the_length_of_the_witness_on() {
    let declared = |length| Dynamic::new(&format!(r#"unambiguous {length}; S -> S S | "a";"#));
    assert!(declared(2).is_ok());
    assert!(declared(3).unwrap_err().to_string().contains(r#"ambiguous: "aaa""#));
}

#[test]
fn in_the_macro_the_error_is_on_the_rule() {
    trybuild::TestCases::new().compile_fail("tests/sat/ui/*.rs");
}
