//! Conjunction and negation, against the well-founded model.

use mcfg::{Dynamic, Error, ErrorKind, Parser, TerminalKind};

use crate::reference::random::seeds;
use crate::reference::rules::Rules;
use crate::reference::strings;

fn verdict<T>(result: Result<T, Error>) -> Option<bool> {
    match result.map_err(|error| error.kind()) {
        Ok(_) => Some(true),
        Err(ErrorKind::Syntax) => Some(false),
        Err(ErrorKind::Undefined) => None,
        Err(other) => panic!("no verdict: {other:?}"),
    }
}

/// The parser, unless the grammar is refused for having no sentence.
fn load(rules: &Rules, declarations: &str) -> Option<Parser<Dynamic>> {
    let loaded = Dynamic::new(&format!("{declarations}\n{rules}")).inspect_err(|error| {
        assert!(error.to_string().contains("derives nothing"), "{error}\n{rules}");
        assert!(strings("ab", 3).iter().all(|text| rules.verdict(text) == Some(false)), "{rules}");
    });
    Some(loaded.ok()?.parser())
}

#[test]
fn verdicts_are_those_of_the_well_founded_model() {
    let inputs =
        [("", ""), ("input words;", " "), (r#"token A = "a"; token B = "b"; skip " ";"#, " ")];
    for mut random in seeds(150) {
        let (rules, (declarations, gap)) = (Rules::random(&mut random, true), random.pick(&inputs));
        let Some(mut parser) = load(&rules, declarations) else { continue };
        let long = random.several(1..2, |r| r.several(10..20, |r| r.pick(&["a", "b"])).concat());
        for letters in strings("ab", 4).into_iter().chain(long) {
            let text = Vec::from_iter(letters.matches(|_| true)).join(gap);
            let (expected, case) =
                (rules.verdict(&letters), format!("{text:?}\n{declarations}\n{rules}"));
            assert_eq!(verdict(parser.recognize(&text)), expected, "{case}");
            let (tree, forest) = (parser.parse(&text), parser.forest(&text));
            assert_eq!(tree, forest.map(|forest| forest.best()), "{case}");
            assert_eq!(verdict(tree), expected, "{case}");
        }
    }
}

#[test]
fn no_prefix_of_a_sentence_is_refused_and_no_terminal_is_missed() {
    for mut random in seeds(150) {
        let rules = Rules::random(&mut random, true);
        let Some(mut parser) = load(&rules, "") else { continue };
        let mut session = parser.incremental();
        let start = session.checkpoint();
        for text in strings("ab", 4) {
            let (is_sentence, case) =
                (rules.verdict(&text) == Some(true), format!("{text:?}\n{rules}"));
            session.rollback(start);
            let read = text.matches(|_| true).all(|letter| {
                let mut expected = session.expected().into_iter();
                let foreseen =
                    expected.any(|t| t.as_str() == letter || t.kind() == TerminalKind::Class);
                assert!(foreseen || !is_sentence, "{case}");
                session.push(letter).is_ok()
            });
            assert_eq!(read && session.is_complete(), is_sentence, "{case}");
        }
    }
}
