//! Meanings beside the rest of the grammar language, and in great numbers.

use mcfg::ErrorKind;

use crate::{meanings, sentences, translator};

mcfg::grammar! {
    grammar Arithmetic;
    skip r"\s+";
    start Sum, Digit;
    left "+";
    left "*";

    const one: n;
    const two: n;
    const plus: n -> n -> n;
    const times: n -> n -> n;
    meaning Sum: n;
    meaning Digit: n;

    type Sum = u32;
    type Digit = u32;
    Sum -> a:Sum "+" b:Sum => { a + b } means { plus(a, b) }
        | a:Sum "*" b:Sum => { a * b } means { times(a, b) }
        | "(" Sum ")" @ 0.5
        | Digit;
    Digit -> ["1" | "one"] => { 1 } means { one } | "2" => { 2 } means { two };
}

mcfg::grammar! {
    grammar Gaps;
    input words;

    const ann: e;
    const likes: e -> e -> t;
    const who: (e -> t) -> t;
    meaning S: t;
    meaning Gap: e -> (e -> t) -> t;
    meaning Verb: e -> e -> t;

    S -> "who Ann" v:Verb g:Gap means { who(|x| g(x, |y| v(ann, y))) }
        | "who" v:Verb "themself" means { who(|x| v(x, x)) };
    Gap -> "" means { |x, scope| scope(x) };
    Verb -> "likes" means { likes } | "is liked by" means { |x, y| likes(y, x) };
}

#[test]
fn realisations_respect_precedence() {
    let mut translator = Arithmetic::translator();
    assert_eq!(meanings(&mut translator, "2+2*one", 9), ["plus(two, times(two, one))"]);
    assert_eq!(sentences(&mut translator, "times(plus(two, two), two)", 1), ["( 2 + 2 ) * 2"]);
    let term = "plus(one, plus(two, times(one, two)))";
    let found = sentences(&mut translator, term, 50);
    assert_eq!(found.len(), 50);
    assert!(found[..4].iter().all(|best| best.matches('(').count() == 1), "{found:?}");
    for sentence in found {
        assert_eq!(meanings(&mut translator, &sentence, 9), [term]);
        assert_eq!(Arithmetic::parse(&sentence), Ok(5));
    }
}

#[test]
fn another_entry_point_has_its_own_sentences() {
    let mut digits = Arithmetic::translator().start(Arithmetic::Digit);
    assert_eq!(sentences(&mut digits, "one", 9), ["1", "one"]);
    assert_eq!(sentences(&mut digits, "plus(one, one)", 9), [""; 0]);
    assert!(digits.meanings("1 + 1").is_err());
}

#[test]
fn gaps_and_repeated_variables_are_realised() {
    let mut translator = Gaps::translator();
    assert_eq!(sentences(&mut translator, "who(likes(ann))", 9), ["who Ann likes"]);
    assert_eq!(sentences(&mut translator, "who(|x| likes(x, ann))", 9), ["who Ann is liked by"]);
    let reflexive = ["who likes themself", "who is liked by themself"];
    assert_eq!(sentences(&mut translator, "who(|x| likes(x, x))", 9), reflexive);
}

#[test]
fn a_start_symbol_may_mean_a_function() {
    let mut translator = translator(
        r#"const r: e -> e -> t; meaning S: e -> e -> t;
        S -> "a" means { r } | "b" means { |x, y| r(y, x) };"#,
    );
    assert_eq!(meanings(&mut translator, "a", 9), ["|x1, x2| r(x1, x2)"]);
    assert_eq!(sentences(&mut translator, "r", 9), ["a"]);
    assert_eq!(sentences(&mut translator, "|x, y| r(y, x)", 9), ["b"]);
}

#[test]
fn equal_subterms_are_shared_up_to_the_names_of_their_own_variables() {
    let mut translator = translator(
        r#"const all: (e -> t) -> t; const r: e -> e -> t; const and: t -> t -> t;
        meaning S: t; meaning P: e -> t;
        S -> p:P means { all(|x| (|q| and(q, all(|y| and(r(y, y), q))))(p(x))) };
        P -> "p" means { |x| all(|z| r(x, z)) };"#,
    );
    let with = |second| format!("all(|x| and(all(|u| r(x, u)), all(|y| and(r(y, y), {second}))))");
    assert_eq!(sentences(&mut translator, &with("all(|v| r(x, v))"), 9), ["p"]);
    assert_eq!(sentences(&mut translator, &with("all(|v| r(y, v))"), 9), [""; 0]);
}

#[test]
fn groups_pass_a_meaning_on_and_other_sugar_is_said_in_every_way() {
    let mut translator = translator(
        r#"const a: e; const b: e; const f: e -> t; meaning S: t; meaning A: e; meaning B: e;
        S -> x:(A | "<" B ">") ['0'..='1']? means { f(x) } | y:("!" A) "x"i+ @ 0.1 means { f(y) };
        A -> "a" means { a }; B -> "b" means { b };"#,
    );
    assert_eq!(sentences(&mut translator, "f(b)", 9), ["<b>0", "<b>", "<b>1"]);
    assert_eq!(sentences(&mut translator, "f(a)", 5)[3..], ["!aX", "!ax"]);
    assert_eq!(meanings(&mut translator, "!axXx", 9), ["f(a)"]);
}

#[test]
fn endlessly_many_derivations_of_one_result_end() {
    let mut translator = translator(
        r#"const a: t; meaning S: t; meaning T: t;
        S -> T | S Nothing | "a" means { a }; T -> S; Nothing -> "" | Nothing Nothing;"#,
    );
    assert_eq!(meanings(&mut translator, "a", 9), ["a"]);
    assert_eq!(sentences(&mut translator, "a", 9), ["a"]);
}

#[test]
fn exponentially_many_derivations_of_one_result_end() {
    let mut translator = translator(
        r#"const f: t -> t; const a: t; meaning S: t; meaning F: t -> t;
        S -> g:F means { g(a) }; F -> g:F h:F means { |x| g(h(x)) } | "f" means { f };"#,
    );
    let (sentence, term) = ("f".repeat(30), format!("{}a{}", "f(".repeat(30), ")".repeat(30)));
    assert_eq!(meanings(&mut translator, &sentence, 9), [&*term]);
    assert_eq!(sentences(&mut translator, &term, 9), [sentence]);
}

#[test]
fn endlessly_many_results_come_lazily_and_none_is_starved() {
    let mut translator = translator(
        r#"const a: t; const not: t -> t; meaning S: t;
        S -> "a" means { a } | "x" S | S "y" | s:S @ 0.5 means { not(s) };"#,
    );
    assert_eq!(meanings(&mut translator, "a", 3), ["a", "not(a)", "not(not(a))"]);
    let mut first = sentences(&mut translator, "a", 6);
    first.sort();
    assert_eq!(first, ["a", "ay", "ayy", "xa", "xay", "xxa"]);
}

#[test]
fn a_deep_term_needs_no_deep_stack() {
    let work = || {
        let mut translator = translator(
            r#"const a: t; const f: t -> t; meaning S: t;
            S -> s:S "f" means { f(s) } | ["a" | "b"] means { a };"#,
        );
        let sentence = format!("a{}", "f".repeat(30_000));
        let term = translator.meanings(&sentence).unwrap().next().unwrap().unwrap();
        assert_eq!(term.to_string().len(), 90_001);
        let found: Vec<_> = translator.realize(&term).unwrap().map(Result::unwrap).collect();
        assert_eq!(found, [sentence.clone(), sentence.replace('a', "b")]);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_result_of_astronomical_size_is_an_error_that_ends_the_list() {
    let mut translator = translator(
        r#"const a: t; const f: t -> t; const g: t -> t -> t; meaning S: t;
        S -> "a" means { a } | "g" s:S means { g(s, s) }; S(x x) :- s:S(x) means { f(s) };"#,
    )
    .max_chart_bytes(1 << 20);
    let kinds = |error: mcfg::Error| error.kind();
    let sentence = format!("{}a", "g".repeat(60));
    let found = translator.meanings(&sentence).unwrap().map(|result| result.map_err(kinds));
    assert_eq!(Vec::from_iter(found), [Err(ErrorKind::Limit)]);
    let term = crate::term(&format!("{}a{}", "f(".repeat(60), ")".repeat(60)));
    let found = translator.realize(&term).unwrap().map(|result| result.map_err(kinds));
    assert_eq!(Vec::from_iter(found), [Err(ErrorKind::Limit)]);
}
