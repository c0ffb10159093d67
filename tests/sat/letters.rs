//! Classes, words and tokens, also under copying and between grammars.

use mcfg::sat::Problem;

use crate::{load, solve};

#[test]
fn a_small_class_is_spelled_out_and_a_large_one_has_a_sample() {
    let grammar = load("S -> ['0'..='2'] ['一'..='鿿'];");
    assert_eq!(solve(Problem::new(&grammar, 2)), ["0一", "1一", "2一"]);
    assert!(Problem::new(&grammar, 2).encode().unwrap().samples().eq(["一"]));
    assert_eq!(solve(Problem::new(&grammar, 2).fix(0, "1").fix(1, "字")), ["1字"]);
}

#[test]
fn a_class_may_reach_across_the_surrogates() {
    let grammar = load(r"S -> ['\u{d7ff}'..='\u{e000}' | '\u{10ffff}' | '\0'];");
    assert_eq!(solve(Problem::new(&grammar, 1)), ["\0", "\u{d7ff}", "\u{e000}", "\u{10ffff}"]);
}

#[test]
fn a_copy_repeats_the_character_and_not_just_its_class() {
    let grammar = load("S(x x) :- D(x); D -> ['0'..='2'];");
    assert_eq!(solve(Problem::new(&grammar, 2)), ["00", "11", "22"]);
    let any = load("S(x x) :- A(x); A -> _;");
    assert_eq!(solve(Problem::new(&any, 2).fix(1, "ж")), ["жж"]);
    assert!(solve(Problem::new(&any, 2).fix(0, "ж").fix(1, "я")).is_empty());
}

#[test]
fn classes_of_several_grammars_are_cut_against_one_another() {
    let low = load(r"S -> ['\u{1000}'..='\u{2001}'];");
    let high = load(r"S -> [^ '\0'..='\u{1fff}'];");
    assert_eq!(solve(Problem::new(&low, 1).and(&high)), ["\u{2000}", "\u{2001}"]);
}

#[test]
fn a_negated_copy_gets_enough_samples_to_differ() {
    for input in ["", "input words;", r#"token T = "[a-z]+"; skip " ";"#] {
        let rules =
            "S -> _ _ _ & !(_* Twice _*); Twice(x y x) :- One(x), Any(y); One -> _; Any -> _*;";
        let grammar = load(format!("{input} {rules}"));
        let sentences = solve(Problem::new(&grammar, 3));
        assert_eq!(sentences.len(), 6, "{sentences:?}");
        assert!(sentences.iter().all(|text| grammar.parser().recognize(text).is_ok()));
    }
}

#[test]
fn any_word_is_one_of_any_grammar_or_none() {
    let grammar = load(r#"input words; S -> "see" [^ "see"];"#);
    let filter = load(r#"input words; S -> _ [^ "other" | "me"] | _ "me";"#);
    assert_eq!(solve(Problem::new(&grammar, 2)), ["see other"]);
    assert_eq!(solve(Problem::new(&grammar, 2).and(&filter)), ["see me", "see other2"]);
}

#[test]
fn a_token_gets_a_text_that_is_no_keyword() {
    let grammar = load(r#"token ID = "[ab]+"; token Ω = "ω+!"; skip "~"; S -> "a" "b" ID Ω;"#);
    assert_eq!(solve(Problem::new(&grammar, 4)), ["a~b~aa~ω!"]);
    assert_eq!(solve(Problem::new(&grammar, 4).fix(2, "bab")), ["a~b~bab~ω!"]);
}

#[test]
fn a_text_is_found_that_every_lexer_takes() {
    let ends = load(r#"token A = "[a-z]*z"; S -> A;"#);
    let starts = load(r#"token B = "q[a-z]{2,}"; S -> B;"#);
    assert_eq!(solve(Problem::new(&ends, 1).and(&starts)), ["qaz"]);
}

#[test]
fn a_later_conjunct_sees_every_token_of_a_text() {
    let tokens = r#"token ID = "[a-z]"; token HEX = "[0-9a-f]";"#;
    let letters = |rule| solve(Problem::new(&load(format!("{tokens} {rule}")), 1));
    assert_eq!(letters("S -> ID & HEX;"), ["a"]);
    assert_eq!(letters("S -> ID & !HEX;"), ["g"]);
}

#[test]
fn json_is_found_at_length_forty() {
    let grammar = load(include_str!("grammars/json.mcfg"));
    let cnf = Problem::new(&grammar, 40).fix(0, "{").fix(20, "[").encode().unwrap();
    let text = cnf.sentences().next().unwrap().unwrap();
    assert_eq!((text.len(), &text[20..21]), (40, "["));
    assert_eq!(grammar.parser().recognize(&text), Ok(()));
}
