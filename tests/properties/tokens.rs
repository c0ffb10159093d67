//! Which token is taken, against trying every pattern at every place.

use super::parser;
use super::reference::grammar::{Family, Grammar};
use super::reference::random::Random;
use super::reference::strings;
use super::reference::tokens::Tokens;

pub fn the_longest_match_that_fits_is_taken(mut random: Random) {
    let tokens = Tokens::random(&mut random);
    let mut parser = parser(&tokens);
    for _ in 0..8 {
        let text = tokens.sample(&mut random);
        let found = parser.parse(&text).map_err(|error| error.offset()).map(|tree| {
            let own = tree.nodes().filter(|node| node.nonterminal().starts_with("Token"));
            own.map(|node| (node.rule() - 1, node.span(0).unwrap())).collect()
        });
        assert_eq!(found, tokens.cut(&text), "{text:?}\n{tokens}");
    }
}

/// A pattern then reads as a class of characters does, also where it is copied.
pub fn a_keyword_that_fits_nowhere_changes_nothing(mut random: Random) {
    let rules = Grammar::random(&mut random, Family::PARALLEL).to_string();
    let characters = rules.replace(r#""a""#, "['a' | 'k']");
    let tokens = rules.replace(r#""a""#, "[NAME]").replace("start N0", "start N0, Other")
        + r#"token NAME = "[ak]"; skip " "; Other -> "k";"#;
    let (mut found, mut expected) = (parser(&tokens), parser(&characters));
    for text in strings("abk", 4) {
        let spaced: String = text.chars().flat_map(|letter| [letter, ' ']).collect();
        assert_eq!(
            found.forest(&spaced).map(|forest| forest.count()).map_err(|e| e.offset() / 2),
            expected.forest(&text).map(|forest| forest.count()).map_err(|e| e.offset()),
            "{text:?}\n{tokens}"
        );
    }
}
