//! Conjunction and negation with the other features.

use mcfg::ErrorKind;

#[test]
fn a_name_is_a_word_that_is_no_keyword() {
    mcfg::grammar! {
        grammar Characters;
        type Names = Vec<&'input str>;
        Names -> Name ++ ",";
        Name -> ['a'..='z']+ & !("if" | "else");
    }
    mcfg::grammar! {
        grammar Words;
        input words;
        type Names = Vec<&'input str>;
        Names -> Name ++ ",";
        Name -> _ & !("if" | "else" | ",");
    }
    mcfg::grammar! {
        grammar Tokens;
        token WORD = "[a-z]+";
        type Names = Vec<&'input str>;
        Names -> Name ++ ",";
        Name -> WORD & !Keyword;
        Keyword -> "if" | "else";
    }
    assert_eq!(Characters::parse("i,iffy").unwrap(), ["i", "iffy"]);
    assert_eq!(Words::parse("i , iffy").unwrap(), ["i", "iffy"]);
    assert_eq!(Tokens::parse("i,iffy").unwrap(), ["i", "iffy"]);
    assert_eq!(Characters::parse("a,if,b").unwrap_err().offset(), 4);
    assert_eq!(Words::parse("a , if , b").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Tokens::parse("a,if,b").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn checking_names_takes_linear_space() {
    mcfg::grammar! {
        grammar Text;
        Text -> (Name | Comment) ++ " ";
        Name -> ['a'..='z']+ & !"if";
        Comment -> "/*" ([^ '/']* & !(_* "**" _*)) "*/";
    }
    let text = "iffy /* a*b */ ".repeat(2000) + "x";
    assert!(Text::parser().max_chart_bytes(1000 * text.len()).parse(&text).is_ok());
}

mcfg::grammar! {
    grammar Both;
    start Tree, Counts;
    type Counts = (usize, usize);
    type As = usize;
    type Bs = usize;

    Tree -> As "b"* & "a"* Bs & !Empty;
    Counts -> a:As "b"* & "a"* b:Bs & !Empty => { (a, b) };
    As -> all:"a"* => { all.len() };
    Bs -> all:"b"* => { all.len() };
    Empty -> "";
}

#[test]
fn trees_and_actions_have_each_positive_conjunct() {
    let tree = Both::parse("aab").unwrap();
    let children: Vec<_> = tree.root().children().map(|c| (c.nonterminal(), c.text(0))).collect();
    assert_eq!(children, [("As", Some("aa")), ("Bs", Some("b"))]);
    assert_eq!(Both::parser().start(Both::Counts).parse("aab"), Ok((2, 1)));
    assert!(Both::parse("").is_err());
}

#[test]
fn a_conjunct_may_have_several_names_and_spans() {
    mcfg::grammar! {
        grammar Halves;
        type S = String;
        S -> x:"a"+ y:"b" & _ rest:(_ _) => { format!("{x:?} {y} {rest} {:?} {:?}", span!(y), span!(rest)) };
    }
    assert_eq!(Halves::parse("aab").unwrap(), r#"["a", "a"] b ab 2..3 1..3"#);
}

#[test]
fn counts_and_weights_multiply_over_conjuncts() {
    mcfg::grammar! {
        grammar Product;
        S -> A & A & !B;
        A -> A A @ 0.5 | "a";
        B -> "b" @ 0.1;
    }
    let forest = Product::forest("aaa").unwrap();
    assert_eq!((forest.count().to_u128(), forest.trees().count()), (Some(4), 4));
    assert!((forest.best().log_weight() - 0.0625_f64.ln()).abs() < 1e-6);
}

#[test]
fn two_languages_of_clauses_intersect() {
    mcfg::grammar! {
        grammar Intersection;
        S -> Twice & Mirrored;
        Twice(x x) :- Any(x);
        Any -> ['a' | 'b']*;
        Mirrored(x y) :- Mirror(x, y);
        Mirror("", "");
        Mirror("a" x, y "a") :- Mirror(x, y);
        Mirror("b" x, y "b") :- Mirror(x, y);
    }
    let verdicts = ["abaaba", "abab", "abba"].map(|text| Intersection::parse(text).is_ok());
    assert_eq!(verdicts, [true, false, false]);
}

#[test]
fn a_paradox_is_undefined_and_mere_self_support_is_false() {
    mcfg::grammar! {
        #[allow(negation_cycle)]
        grammar Logic;
        S -> "l" Liar | "s" Supported;
        Liar -> !Liar;
        Supported -> Supported | "x" & "y";
    }
    assert_eq!(Logic::parse("l").unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(Logic::parse("s").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn tokens_from_a_lexer_can_be_negated() {
    mcfg::grammar! {
        grammar Letters;
        extern { enum char { "x" => 'x', "y" => 'y' } }
        type S = Vec<char>;
        S -> all:_+ & !(_* "x" "x" _*);
    }
    let parse = |text: &str| Letters::parse(text.chars().map(|c| Ok((0, c, 0)))).ok();
    assert_eq!((parse("xyx"), parse("yxxy")), (Some(vec!['x', 'y', 'x']), None));
}
