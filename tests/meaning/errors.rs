//! What the compiler refuses, and where it points.

use mcfg::{Dynamic, GrammarError};

/// Checks that `load` refuses a grammar with one error, on the text between `«` and `»`.
#[track_caller]
pub fn assert_refused<T>(load: fn(&str) -> Result<T, GrammarError>, marked: &str, message: &str) {
    let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
    let Err(error) = load(&marked.replace(['«', '»'], "")) else { panic!("accepted: {marked}") };
    let found: Vec<_> = error.messages().iter().map(|each| (each.message(), each.span())).collect();
    assert_eq!(found, [(message, place)], "{marked}");
}

const PRELUDE: &str = r#"const a: e; const p: e -> t; const and: t -> t -> t; const all: (e -> t) -> t;
    meaning S: t; meaning P: e -> t; start S; P -> "p" means { p };"#;

#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (marked, message) in cases {
        assert_refused(Dynamic::new, &format!("{PRELUDE} {marked}"), message);
    }
}

#[test]
fn a_term_has_to_be_well_typed() {
    assert_errors(&[
        (r#"S -> "s" means { p(«b») };"#, "unknown constant `b`"),
        (r#"S -> "s" means { and(p(a), «p») };"#, "expected `t`, found `e -> t`"),
        (r#"S -> q:P means { q(«q(a)») };"#, "expected `e`, found `t`"),
        (r#"S -> "s" means { «|x| p(x)» };"#, "expected `t`, found a function"),
        (r#"S -> "s" means { p(a «a») };"#, "expected `,` or `)`, found `a`"),
        (r#"S -> "s" means { «}»;"#, "expected a term, found the end"),
        (
            r#"S -> s:"s" means { p(«s») };"#,
            "`s` names an item that does not have exactly one meaning",
        ),
    ]);
}

#[test]
fn a_term_has_to_be_almost_linear() {
    assert_errors(&[
        (r#"S -> "s" means { all(|«x»| p(a)) };"#, "`x` is never used"),
        (r#"S -> «q»:P means { p(a) };"#, "`q` is never used"),
        (r#"S -> P means «{ p(a) }»;"#, "the meaning of `P`, which has no label, is never used"),
        (
            r#"S -> q:P means { and(q(a), «q»(a)) };"#,
            "`q` is used twice, but its type `e -> t` is not atomic",
        ),
        (
            r#"S -> "s" means { (|f| and(f(a), all(«f»)))(p) };"#,
            "`f` is used twice, but its type `e -> t` is not atomic",
        ),
    ]);
}

#[test]
fn declarations_and_rules_have_to_agree() {
    assert_errors(&[
        (r#"S -> «P»;"#, "`S` has a meaning of type `t`, but this rule gives none"),
        (
            r#"S -> A means { p(a) }; A -> "a" means «{» a } | "b" means { a };"#,
            "`A` has no meaning, but this rule gives it one",
        ),
        (
            r#"S -> A means { p(a) }; A -> «P»;"#,
            "`A` has no meaning, but a child here has one, which would be lost",
        ),
        (r#"S -> S; S -> "s"; meaning «Q»: t;"#, "unknown nonterminal `Q`"),
        (r#"S -> "s"; const «a»: t;"#, "`a` is declared twice"),
        (r#"S -> "s"; const b: e «t»;"#, "expected `->` or `;`, found `t`"),
        (r#"S -> "s" means { p(a) }; start A; «A» -> "a";"#, "the start symbol `A` has no meaning"),
    ]);
}

#[test]
fn what_could_not_be_said_or_read_back_is_refused() {
    let sugar =
        "this option, repetition or group does not always hold exactly one meaning of one type";
    assert_errors(&[
        (r#"S -> q:«P?» means { q(a) };"#, sugar),
        (r#"S -> q:«P»+ means { q(a) };"#, sugar),
        (
            r#"S -> «_» means { p(a) };"#,
            "a grammar with meanings has to write `_`, but it matches more than 256 texts",
        ),
        (
            r#"skip " "; token N = "[0-9]"; S -> «N» means { p(a) };"#,
            "a grammar with meanings has to write `N`, but a pattern does not say which text",
        ),
        (
            r#"skip " "; S -> «"a" "a b"» means { p(a) };"#,
            r#"a grammar with meanings has to write `"a"`, but between blanks it would not always be read back as that token"#,
        ),
        (
            r#"S -> «"a" & !"b"» means { p(a) };"#,
            "a grammar with meanings cannot have `&` or `!`: whether a term has a sentence would be undecidable",
        ),
    ]);
}

#[test]
fn a_grammar_without_meanings_has_no_translator() {
    assert!(Dynamic::new(r#"S -> "a";"#).unwrap().translator().is_none());
}
