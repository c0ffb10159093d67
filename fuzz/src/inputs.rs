//! Finds inputs for a grammar, and reads them in every way.

use mcfg::meaning::Translator;
use mcfg::{Dynamic, Parser};

use crate::{CHART_BYTES, check_forest, is_limit};

/// A text made of terminals that the parser expects, which is often a sentence.
pub fn walk(parser: &mut Parser<Dynamic>, turn: usize) -> String {
    let mut session = parser.incremental();
    for step in 0..12 {
        if session.is_complete() && step > turn % 8 {
            break;
        }
        let expected = session.expected();
        let texts = expected.iter().map(|terminal| terminal.as_str());
        // Classes and tokens have names, which seldom match them.
        let mut texts: Vec<_> = texts.chain(["a", "1"]).collect();
        texts.rotate_left(turn.wrapping_mul(step + 1) / 2 % expected.len().max(1));
        if !texts.iter().take(4).any(|text| session.push(text).is_ok()) {
            break;
        }
    }
    session.text().into()
}

/// Checks that `recognize`, `parse` and `forest` agree.
pub fn check_input(parser: &mut Parser<Dynamic>, input: &str) {
    let (verdict, tree, forest) =
        (parser.recognize(input), parser.parse(input), parser.forest(input));
    if is_limit(&verdict) || is_limit(&tree) || is_limit(&forest) {
        return;
    }
    assert_eq!(verdict.as_ref().err(), tree.as_ref().err(), "{input:?}");
    match forest {
        Ok(forest) => {
            assert_eq!(tree, Ok(forest.best()), "{input:?}");
            check_forest(&forest);
        }
        Err(error) => {
            assert!(input.get(error.span()).is_some(), "{error:?}");
            assert_eq!(tree, Err(error), "{input:?}");
        }
    }
}

/// Checks that a meaning is a term that can be read back, and that has its type.
pub fn check_meanings(translator: Translator<Dynamic>, input: &str) {
    let mut translator = translator.max_chart_bytes(4 * CHART_BYTES);
    let Ok(meanings) = translator.meanings(input) else { return };
    for term in meanings.take(2).flatten() {
        assert_eq!(term.to_string().parse().as_ref(), Ok(&term));
        let sentences = translator.realize(&term);
        assert!(is_limit(&sentences) || sentences.unwrap().take(2).count() > 0, "{term}");
    }
}
