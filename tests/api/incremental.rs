//! One terminal at a time.

use mcfg::{Error, ErrorKind};

use crate::listed;

mcfg::grammar! {
    grammar Call;
    token NAME = "[a-z]+";
    skip " ";
    type Call = (&'input str, Vec<&'input str>);
    Call -> name:NAME "(" arguments:NAME ** "," ")";
}

#[test]
fn a_refused_terminal_changes_nothing() -> Result<(), Error> {
    let mut parser = Call::parser();
    let mut session = parser.incremental();
    session.push("f")?;
    for refused in ["g", "", " ", "((", "( ", "?"] {
        assert_eq!(session.push(refused).unwrap_err().kind(), ErrorKind::Syntax, "{refused:?}");
        assert_eq!((session.text(), &*listed(&session.expected())), ("f", r#""(""#));
    }
    ["(", "x", ",", "y", ")"].into_iter().try_for_each(|token| session.push(token))?;
    assert!(session.is_complete());
    assert_eq!(session.finish()?, ("f", vec!["x", "y"]));
    Ok(())
}

#[test]
fn a_checkpoint_lasts_while_its_terminals_do() -> Result<(), Error> {
    let mut parser = Call::parser();
    let mut session = parser.incremental();
    let empty = session.checkpoint();
    session.push("f")?;
    let named = session.checkpoint();
    session.push("(")?;
    assert!(session.rollback(named) && session.rollback(named) && session.rollback(empty));
    assert!(!session.rollback(named));
    session.push("g")?;
    assert!(!session.rollback(named));
    assert_eq!(listed(session.finish().unwrap_err().expected()), r#""(""#);
    assert_eq!(parser.parse("h()")?, ("h", vec![]));
    Ok(())
}

#[test]
fn a_literal_of_several_characters_is_pushed_one_by_one() -> Result<(), Error> {
    mcfg::grammar! { grammar Hi; S -> "hi"; }
    let mut parser = Hi::parser();
    let mut session = parser.incremental();
    assert!(session.push("hi").is_err());
    session.push("h")?;
    assert_eq!(listed(&session.expected()), r#""i""#);
    Ok(())
}
