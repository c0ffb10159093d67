//! Generated code against the interpreter, on random grammars.
//!
//! The macro needs its grammars at compile time, so `grammars.rs` holds those of the first seeds.
//! `INSTA_UPDATE=always cargo test --test backends` writes it anew.

#[path = "../reference/mod.rs"]
mod reference;

use mcfg::{Dynamic, Forest, Node, Parser, Tree};
use reference::grammar::{Family, Grammar};
use reference::operators::Table;
use reference::random::Random;
use reference::rules::Rules;
use reference::strings;
use reference::tokens::Tokens;

const SEEDS: u64 = 40;

/// The grammar of a seed, and inputs for it.
fn case(seed: u64) -> (String, Vec<String>) {
    let random = &mut Random::new(seed);
    match seed % 8 {
        0 => {
            let tokens = Tokens::random(random);
            (tokens.to_string(), random.several(20..21, |random| tokens.sample(random)))
        }
        1 => {
            let table = Table::random(random);
            (table.to_string(), (1..20).map(|size| table.sample(random, size)).collect())
        }
        2 | 3 => {
            let rules = std::iter::repeat_with(|| Rules::random(random, seed % 8 == 2));
            let mut texts = rules.map(|rules| rules.to_string());
            (texts.find(|text| Dynamic::new(text).is_ok()).unwrap(), strings("ab", 5))
        }
        _ => {
            let family = random.pick(&[Family::LINEAR, Family::PARALLEL]);
            let family = random.pick(&[family, family.weighted()]);
            let grammar = Grammar::random(random, family);
            let sentences = (0..10).map(|size| grammar.sample(random, size));
            let inputs = sentences.filter(|text| text.len() < 30).chain(strings("ab", 4));
            (format!("{grammar:#}"), inputs.collect())
        }
    }
}

/// What parsing gives, in a form that a tree has too.
trait Value {
    fn assert_is_that_of(self, tree: Tree<'_>);
}

impl Value for Tree<'_> {
    fn assert_is_that_of(self, tree: Tree<'_>) {
        assert_eq!(self, tree);
    }
}

/// The actions of random clauses list the rule, and each child's value and variables.
impl Value for String {
    fn assert_is_that_of(self, tree: Tree<'_>) {
        fn value(node: Node<'_>) -> String {
            let children = node.children().map(|child| {
                let texts = (0..child.fan_out()).map(|at| child.text(at).unwrap_or_default());
                texts.fold(format!(" {}", value(child)), |all, text| all + "/" + text)
            });
            format!("({}{})", node.rule(), String::from_iter(children))
        }
        assert_eq!(self, value(tree.root()));
    }
}

fn agree<G: mcfg::Grammar>(mut generated: Parser<G>, seed: u64)
where
    for<'input> G::Value<'input>: Value,
{
    let (grammar, inputs) = case(seed);
    let mut interpreted = Dynamic::new(&grammar).unwrap().parser();
    let summary = |forest: Forest<'_>| {
        (forest.count(), Vec::from_iter(forest.trees().take(10).map(Tree::into_owned)))
    };
    for text in &inputs {
        assert_eq!(generated.recognize(text), interpreted.recognize(text), "{text:?}");
        let forests = [generated.forest(text), interpreted.forest(text)];
        let [ours, theirs] = forests.map(|forest| forest.map(summary));
        assert_eq!(ours, theirs, "{text:?}");
        match (generated.parse(text), interpreted.parse(text)) {
            (Ok(value), Ok(tree)) => value.assert_is_that_of(tree),
            (ours, theirs) => assert_eq!(ours.err(), theirs.err(), "{text:?}"),
        }
    }
}

macro_rules! case {
    ($name:ident $seed:literal $($grammar:tt)*) => {
        #[test]
        fn $name() {
            mcfg::grammar! { #[allow(warnings)] grammar Generated; $($grammar)* }
            agree(Generated::parser(), $seed);
        }
    };
}

include!("grammars.rs");

#[test]
fn the_grammars_are_those_of_their_seeds() {
    let cases =
        (0..SEEDS).map(|seed| format!("\ncase! {{ seed_{seed} {seed}\n{}}}\n", case(seed).0));
    let file = format!("// Written by `main.rs`.\n{}", String::from_iter(cases));
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write("tests/backends/grammars.rs", &file).unwrap();
    } else {
        assert!(file.lines().eq(include_str!("grammars.rs").lines()), "`grammars.rs` is outdated");
    }
}
