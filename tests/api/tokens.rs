//! `token` and `skip`, and the rule that the longest match that fits wins.

use crate::listed;

mcfg::grammar! {
    grammar Code;
    token NAME = r"[\p{Alphabetic}_][\p{Alphabetic}0-9_]*";
    token NUMBER = "[0-9]+";
    skip r"\s+";
    skip "//[^\n]*";

    Statement -> "if" Value | "let" NAME ":" Type | NAME "+=" Value | NAME "+" "=" "?"
               | "select"i NAME | NUMBER NAME;
    Type -> NAME ("<" Type ++ "," ">")?;
    Value -> NAME | NAME ">>" NAME | NAME ">" ">" "?" | NAME "/" NAME;
}

fn tokens(text: &str) -> Result<String, usize> {
    let tree = Code::parse(text).map_err(|error| error.offset())?;
    Ok(tree.leaves().map(mcfg::Leaf::text).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_long_operator_is_split_only_where_it_does_not_fit() {
    assert_eq!(tokens("let x: A<B<C>>").unwrap(), "let x : A < B < C > >");
    assert_eq!(tokens("if a>>b").unwrap(), "if a >> b");
    assert_eq!(tokens("if a>>?"), Err(6));
    assert_eq!(tokens("x+=y").unwrap(), "x += y");
    assert_eq!(tokens("x+=?"), Err(3));
    assert_eq!(tokens("x+ =y"), Err(4));
}

#[test]
fn a_keyword_is_a_name_where_no_keyword_fits() {
    assert_eq!(tokens("let if: let").unwrap(), "let if : let");
    assert_eq!(tokens("if += x"), Err(3));
}

#[test]
fn a_word_stays_whole() {
    assert_eq!(tokens("iffy += x").unwrap(), "iffy += x");
    assert_eq!(tokens("iffy"), Err(4));
    assert_eq!(tokens("ifé"), Err(4));
    assert_eq!(tokens("10px").unwrap(), "10 px");
}

#[test]
fn keywords_can_match_in_either_case() {
    assert_eq!(tokens("SeLeCt x").unwrap(), "SeLeCt x");
    assert_eq!(tokens("IF x"), Err(3));
    mcfg::grammar! { grammar Characters; S -> "é1"i; }
    assert_eq!(Characters::recognize("É1"), Ok(()));
}

#[test]
fn skipped_text_is_outside_the_spans() {
    let tree = Code::parse(" // first\n if a / b // last").unwrap();
    assert_eq!(tree.root().text(0), Some("if a / b"));
}

#[test]
fn errors_name_tokens() {
    let error = Code::recognize("  § x").unwrap_err();
    assert_eq!((error.span(), error.found()), (2..4, Some("§")));
    assert_eq!(listed(error.expected()), r#""if" "let" "select" NAME NUMBER"#);
    assert_eq!(Code::recognize("let x // y").unwrap_err().offset(), 10);
}

#[test]
fn on_a_tie_the_earlier_pattern_that_fits_wins() {
    mcfg::grammar! {
        grammar Ties;
        token HEX = "[0-9a-f]+";
        token WORD = "[a-z]+";
        skip " ";
        type S = &'static str;
        S -> WORD => { "word" } | HEX => { "hex" } | "!" WORD => { "only word" };
    }
    let found = ["face", "fact", "!face"].map(|text| Ties::parse(text).unwrap());
    assert_eq!(found, ["hex", "word", "only word"]);
}

#[test]
fn a_copy_compares_the_text_of_tokens_and_not_the_gaps() {
    mcfg::grammar! {
        grammar Echo;
        token WORD = "[a-z]+";
        skip " +";
        S(x "=" x) :- Words(x);
        Words -> WORD+;
    }
    assert_eq!(Echo::recognize("ab  c=ab c"), Ok(()));
    let error = Echo::recognize("ab c = ab cd").unwrap_err();
    assert_eq!((error.span(), &*listed(error.expected())), (10..12, r#""c""#));
}

#[test]
fn a_copy_neither_depends_on_the_choice_of_token_nor_makes_it() {
    mcfg::grammar! {
        grammar Names;
        token NAME = "[a-z]+";
        skip " ";
        S(x "," x) :- NAME(x);
        S -> NAME "," "if" "?";
        S(x x) :- Tag(x);
        S -> Tag "<" NAME "!";
        Tag -> "<" NAME;
    }
    // The copy begins where a keyword fits, and goes on where only a name does.
    for sentence in ["if , if", "if , if ?", "< if < if", "< if < if !"] {
        assert_eq!(Names::recognize(sentence), Ok(()), "{sentence}");
        let mut parser = Names::parser();
        let mut prefix = parser.incremental();
        sentence.split(' ').for_each(|token| prefix.push(token).unwrap());
        assert!(prefix.is_complete(), "{sentence}");
    }
}

#[test]
fn classes_range_over_tokens() {
    mcfg::grammar! {
        grammar Soup;
        token WORD = "[a-z]+";
        skip " ";
        S -> ([^ "(" | ")"] | "(" S ")")* ["." | WORD];
    }
    assert_eq!(Soup::recognize("a . (b c) ."), Ok(()));
    assert_eq!(Soup::recognize("a ) b").unwrap_err().offset(), 2);
    assert_eq!(Soup::recognize("a ? b").unwrap_err().offset(), 2);
}
