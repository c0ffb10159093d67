//! The interface of `Dynamic`.

use std::error::Error;
use std::{io, thread};

use mcfg::{Dynamic, GrammarError};

use crate::save;

#[test]
fn threads_share_a_grammar_and_its_errors() {
    let grammar = Dynamic::new(r#"S -> "a" S | "";"#).unwrap();
    let (verdict, error): (_, Box<dyn Error + Send + Sync>) = thread::scope(|scope| {
        let work = || (grammar.parser().recognize("aa"), Dynamic::new("S").unwrap_err().into());
        scope.spawn(work).join().unwrap()
    });
    assert_eq!(verdict, Ok(()));
    assert!(error.is::<GrammarError>());
}

#[test]
fn entry_points_have_names() {
    let text = r#"start A, B; A -> "a"; B -> C C; C -> "c";"#;
    let grammar = Dynamic::new(text).unwrap();
    assert_eq!(Vec::from_iter(grammar.starts()), ["A", "B"]);
    assert_eq!(grammar.parser().start(grammar.start("B").unwrap()).recognize("cc"), Ok(()));
    assert!(grammar.parser().recognize("cc").is_err());
    assert!(grammar.start("C").is_none());
    assert_eq!(Dynamic::builder().start("C").text(text).unwrap().parser().recognize("c"), Ok(()));
    assert!(Dynamic::builder().start("D").text(text).is_err());
}

#[test]
fn errors_and_warnings_have_positions() {
    let text = "Sum -> \"é\" Summ;\r\nSum -> Other;";
    let error = Dynamic::new(text).unwrap_err();
    let places = error.messages().iter().map(|m| (m.line(), m.column(), &text[m.span()], m.lint()));
    assert_eq!(Vec::from_iter(places), [(1, 12, "Summ", None), (2, 8, "Other", None)]);
    let first = "line 1, column 12: unknown nonterminal `Summ`\nhelp: did you mean `Sum`?\nline 2";
    assert!(error.to_string().starts_with(first), "{error}");

    let grammar = Dynamic::new("S -> \"a\";\nT -> \"b\";").unwrap();
    let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    assert_eq!((warning.line(), warning.lint()), (2, Some("unreachable_rule")));
}

#[test]
fn actions_are_ignored_and_extern_is_refused() {
    let grammar = Dynamic::new(r#"type S = u8; S -> "a" => { unreachable!() };"#).unwrap();
    assert_eq!(grammar.parser().parse("a").unwrap().to_string(), "(S a)");
    let error = Dynamic::new(r#"S -> "a"; extern { enum T { "a" => T::A } }"#).unwrap_err();
    assert!(error.to_string().starts_with("line 1, column 11: an `extern` block"), "{error}");
}

#[test]
fn text_includes_files_only_when_given_a_folder() {
    let included = save("folder/inner.mcfg", "T -> \"t\";");
    let absolute = format!("S -> T; include {:?};", included.to_str().unwrap());
    assert!(Dynamic::new(&absolute).unwrap_err().to_string().contains("reads no files"));

    let relative = r#"S -> T; include "inner.mcfg";"#;
    let by_folder = Dynamic::builder().include_folder(included.parent().unwrap()).text(relative);
    for grammar in [by_folder, Dynamic::from_file(save("folder/outer.mcfg", relative))] {
        assert_eq!(grammar.unwrap().parser().recognize("t"), Ok(()));
    }
}

#[test]
fn a_missing_file_is_the_source_of_the_error() {
    let error = Dynamic::from_file("no/such/file").unwrap_err();
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}
