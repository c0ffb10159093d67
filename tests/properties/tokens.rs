//! Which token is taken, against trying every pattern at every place.

use super::parser;
use super::reference::random::Random;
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
