//! What a syntax error says.

use mcfg::{ParseError, TerminalKind};

use crate::listed;

mcfg::grammar! {
    grammar Lines;
    Text -> Line ++ ("\r"? "\n");
    Line -> (['a'..='z' | 'é' | '語'] | "(" Line ")")*;
}

#[test]
fn lines_and_columns_count_characters() {
    for (text, place) in [
        ("é語?", (5, 1, 3)),
        ("a\r\né?", (5, 2, 2)),
        ("a\r\n\r\n(", (6, 3, 2)),
        ("a\n(\r\n", (3, 2, 2)),
    ] {
        let error = Lines::recognize(text).unwrap_err();
        assert_eq!((error.offset(), error.line(), error.column()), place, "{text:?}");
    }
}

#[test]
fn the_message_has_what_was_found_and_expected() {
    let error = Lines::recognize("a🦀").unwrap_err();
    assert_eq!((error.found(), error.span()), (Some("🦀"), 1..5));
    assert_eq!(error.expected()[3].kind(), TerminalKind::Class);
    assert_eq!(
        error.to_string(),
        r#"line 1, column 2: unexpected "🦀"; expected "\n", "\r", "(", ['a'..='z' | 'é' | '語'] or end of input"#
    );
}

#[test]
fn words_lie_between_any_white_space() {
    mcfg::grammar! { grammar Words; input words; S -> "good morning" [^ "nobody"] _?; }
    assert_eq!(Words::recognize("\u{3000}good\tmorning\u{a0}Ada\n"), Ok(()));
    let error = Words::recognize("good  morning nobody").unwrap_err();
    assert_eq!((error.span(), &*listed(error.expected())), (14..20, r#"[^ "nobody"]"#));
    assert_eq!(Words::recognize("good ").unwrap_err().offset(), 5);
    assert_eq!(Words::recognize("goodmorning").unwrap_err().span(), 0..11);
}

#[test]
fn errors_convert_to_those_of_lalrpop() {
    mcfg::grammar! { grammar Ab; S -> "a" "b"; }
    let convert =
        |text| ParseError::<_, _, Box<mcfg::Error>>::from(Ab::recognize(text).unwrap_err());
    let expected = || vec![r#""b""#.to_owned()];
    assert_eq!(convert("a"), ParseError::UnrecognizedEof { location: 1, expected: expected() });
    let token = (1, "é".into(), 3);
    assert_eq!(convert("aé"), ParseError::UnrecognizedToken { token, expected: expected() });
    assert_eq!(convert("abb"), ParseError::ExtraToken { token: (2, "b".into(), 3) });
}
