//! The grammar of Kanazawa 2007, generated and interpreted.

use std::collections::BTreeSet;

use mcfg::meaning::Translator;
use mcfg::{Dynamic, ErrorKind};

use crate::{UNICORN, meanings, sentences, term, translator};

mcfg::grammar! {
    grammar Unicorn;
    include "unicorn.mcfg";
}

fn translates_the_pairs<G: mcfg::Grammar>(mut translator: Translator<G>) {
    for line in include_str!("unicorn.jsonl").lines() {
        let pair: serde_json::Value = serde_json::from_str(line).unwrap();
        let (sentence, meaning) = (pair["sentence"].as_str(), pair["meaning"].as_str().unwrap());
        assert_eq!(sentences(&mut translator, meaning, 9), Vec::from_iter(sentence));
        if let Some(sentence) = sentence {
            assert_eq!(meanings(&mut translator, sentence, 9), [meaning]);
        }
    }
}

#[test]
fn both_back_ends_translate_both_ways() {
    translates_the_pairs(Unicorn::translator());
    translates_the_pairs(translator(UNICORN));
}

/// A rule with its subgoals sorted by name, and its variables numbered from the left. Subgoals of
/// one name give several spellings.
fn spellings(rule: &str) -> BTreeSet<String> {
    let atoms = rule.split(')').filter_map(|atom| atom.split_once('('));
    let mut atoms: Vec<_> =
        atoms.map(|(name, rest)| (name.trim_matches([' ', ',', ':', '-']), rest)).collect();
    let spell = |_| {
        atoms[1..].reverse();
        atoms[1..].sort_by_key(|(name, _)| *name);
        let variables: Vec<_> = atoms.iter().flat_map(|(_, rest)| rest.split(", ")).collect();
        let numbers = variables.iter().map(|each| variables.iter().position(|first| first == each));
        let shapes = atoms.iter().map(|(name, rest)| (name, rest.split(", ").count()));
        format!("{:?} {:?}", Vec::from_iter(shapes), Vec::from_iter(numbers))
    };
    (0..2).map(spell).collect()
}

#[test]
fn the_program_is_figure_9() {
    let figure = [
        "S(p1) :- NP(p1, p2, p3), VP(p2, p3).",
        "VP(p1, p4) :- V(p2, p4, p3), NP(p1, p2, p3).",
        "V(p1, p4, p3) :- V(p2, p4, p3), Conj(p1, p5, p2), V(p5, p4, p3).",
        "NP(p1, p4, p5) :- Det(p1, p4, p5, p2, p3), N(p2, p3).",
        "NP(p1, p1, p2) :- john(p2).",
        "V(p1, p3, p2) :- find(p1, p3, p2).",
        "V(p1, p3, p2) :- catch(p1, p3, p2).",
        "Conj(p1, p3, p2) :- and(p1, p3, p2).",
        "Det(p1, p5, p4, p3, p4) :- exists(p1, p2, p4), and(p2, p5, p3).",
        "N(p1, p2) :- unicorn(p1, p2).",
        "?- S(0).",
    ];
    let grammar = Dynamic::new(UNICORN).unwrap();
    let program = grammar.__compiled().meanings.as_ref().unwrap().datalog.to_string();
    let sorted = |rules: Vec<&str>| {
        let mut rules: Vec<_> = rules.into_iter().map(spellings).collect();
        rules.sort();
        rules
    };
    assert_eq!(sorted(program.lines().collect()), sorted(figure.into()));
}

#[test]
fn a_term_is_normalised_and_expanded_first() {
    let mut translator = Unicorn::translator();
    let redex = "(|u| u(john))(|x| (|n, v| exists(|y| and(n(y))(v(y))))(unicorn, |y| find(y, x)))";
    assert_eq!(sentences(&mut translator, redex, 9), ["John found a unicorn"]);
    assert_eq!(
        sentences(&mut translator, "(|x, y| catch(x, x))(john, exists)", 9),
        ["John caught John"]
    );
    for unrealisable in [
        "exists(unicorn)",
        "exists(|x| find(john, john))",
        "exists(|x| and(unicorn(john), find(x, john)))",
    ] {
        assert_eq!(sentences(&mut translator, unrealisable, 9), [""; 0]);
    }
}

#[test]
fn a_bad_term_is_an_error_at_its_place() {
    for (text, at, message) in [
        ("find(john, mary)", "mary", "unknown constant `mary`"),
        ("find(john)", "find(john)", "expected `t`, found `e -> t`"),
        ("and(unicorn(john),\n  john)", "john", "expected `t`, found `e`"),
        ("unicorn(|x| x)", "|x| x", "expected `e`, found a function"),
        ("unicorn(john, find)", "find", "this is one argument too many for the type `e -> t`"),
        ("exists(|x| x)", "x", "expected `t`, found `e`"),
    ] {
        let error = Unicorn::realize(&term(text)).unwrap_err();
        assert_eq!((error.kind(), &text[error.span()]), (ErrorKind::Type, at));
        assert_eq!(error.offset(), text.rfind(at).unwrap());
        assert_eq!(
            (error.line(), error.message().to_string()),
            (text.lines().count(), message.into())
        );
    }
    let endless = Unicorn::realize(&term("(|x| x(x))(|x| x(x))")).unwrap_err();
    assert!(endless.to_string().ends_with("the type would have to contain itself"), "{endless}");
}

#[test]
fn an_error_in_a_term_that_was_never_text_is_placed_in_its_printed_form() {
    let mut other =
        translator(r#"const f: e -> t; const john: e; meaning S: t; S -> "x" means { f(john) };"#);
    let found = Unicorn::meanings("John caught John").unwrap().next().unwrap().unwrap();
    assert_eq!(other.realize(&found).unwrap_err().span(), 0.."catch".len());
}

#[test]
fn a_term_of_astronomical_normal_form_is_refused() {
    let doubled =
        (0..60).fold("unicorn(john)".into(), |inner, _| format!("(|p| and(p, p))({inner})"));
    let error =
        Unicorn::translator().max_chart_bytes(1 << 20).realize(&term(&doubled)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(error.to_string(), "normalising this term takes more than the limit of 8192 steps");
}
