//! Declared precedence leaves exactly the derivations that yacc would find.

use mcfg::Node;

use super::reference::operators::Table;
use super::reference::random::Random;
use super::{letters, parser};

fn bracketed(node: Node<'_>) -> String {
    let children = node.children().map(|child| (child.span(0).unwrap().start, bracketed(child)));
    let leaves = node.leaves().map(|leaf| (leaf.span().start, leaf.text().into()));
    let mut parts: Vec<_> = children.chain(leaves).filter(|(_, text)| !text.is_empty()).collect();
    parts.sort();
    let text: String = parts.iter().map(|(_, text)| &**text).collect();
    if parts.len() <= 1 { text } else { format!("({text})") }
}

pub fn trees_and_errors_are_those_of_yacc(mut random: Random) {
    let table = Table::random(&mut random);
    let mut parser = parser(&table);
    for size in 1..16 {
        let mut text = table.sample(&mut random, size / 2 + 1);
        if random.percent(30) {
            text.remove(random.below(text.len()));
        }
        let (found, case) = (parser.forest(&text), format!("{text}\n{table}"));
        let tree = found.as_ref().map(|forest| bracketed(forest.best().root()));
        assert_eq!(tree.map_err(mcfg::Error::offset), table.parse(&text), "{case}");
        match found {
            Ok(forest) => assert_eq!(forest.count().to_u128(), Some(1), "{case}"),
            Err(error) => {
                let before = &text[..error.offset()];
                let fits = |c: &char| table.parse(&format!("{before}{c}")) != Err(before.len());
                let expected = "n[]+-*/^!".chars().filter(fits).collect();
                assert_eq!(letters(error.expected()), expected, "{case}");
            }
        }
    }
}
