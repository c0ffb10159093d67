//! `->` rules with sugar, conjunction and negation, and their well-founded model over spans.

use std::fmt;

use super::grammar::{Grammar, Rule, Symbol};
use super::random::Random;

#[derive(Clone, Debug)]
pub enum Expr {
    Letter(char),
    Nonterminal(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    /// The element, any separator, and whether there may be no element.
    List(Box<Expr>, Option<Box<Expr>>, bool),
    All(Vec<Expr>),
    Not(Box<Expr>),
}

/// The alternatives of each nonterminal. It displays as a grammar.
#[derive(Clone, Debug)]
pub struct Rules(pub Vec<Vec<Expr>>);

/// For each nonterminal and each start, the set of ends, as bits.
type Spans = Vec<Vec<u128>>;

impl Rules {
    pub fn random(random: &mut Random, boolean: bool) -> Self {
        let size = 1 + random.below(4);
        let alternatives =
            |_| random.several(1..4, |random| Expr::random(random, size, boolean, 2));
        Self((0..size).map(alternatives).collect())
    }

    /// Whether `text` is a sentence; `None` if that is undefined. By van Gelder's alternating
    /// fixpoint, in which `!!A` is not `A`: each `!` negates an atom of its own.
    pub fn verdict(&self, text: &str) -> Option<bool> {
        let mut flat = self.clone();
        for head in 0..self.0.len() {
            flat.0[head] = self.0[head].iter().map(|expr| expr.name_negated(&mut flat)).collect();
        }
        let mut sure = vec![vec![0; text.len() + 1]; flat.0.len()];
        loop {
            let possible = flat.least_model(text, &sure);
            let surer = flat.least_model(text, &possible);
            if surer == sure {
                let [sure, possible] = [sure, possible].map(|spans| spans[0][0] >> text.len() == 1);
                return (sure == possible).then_some(sure);
            }
            sure = surer;
        }
    }

    /// What follows if negations are looked up in `assumed`.
    fn least_model(&self, text: &str, assumed: &Spans) -> Spans {
        let mut spans = vec![vec![0; text.len() + 1]; self.0.len()];
        loop {
            let before = spans.clone();
            for start in (0..=text.len()).rev() {
                for (head, alternatives) in self.0.iter().enumerate() {
                    for expr in alternatives {
                        spans[head][start] |=
                            Model { text, spans: &spans, assumed }.ends(expr, start);
                    }
                }
            }
            if spans == before {
                return spans;
            }
        }
    }

    /// Plain rules with as many derivations. Lists recurse to the right here.
    pub fn without_sugar(&self) -> Grammar {
        let (mut pending, mut grammar) = (self.0.clone(), Grammar::default());
        for head in 0.. {
            let Some(alternatives) = pending.get(head).cloned() else { break };
            for expr in alternatives {
                let items = if let Expr::Sequence(items) = expr { items } else { vec![expr] };
                let mut children = Vec::new();
                let symbol = |item: Expr| {
                    children.push(match item {
                        Expr::Letter(letter) => return Symbol::Letter(letter),
                        Expr::Nonterminal(child) => child,
                        sugar => {
                            pending.push(sugar.unfold(pending.len()));
                            pending.len() - 1
                        }
                    });
                    Symbol::Variable(children.len() - 1, 0)
                };
                let components = vec![items.into_iter().map(symbol).collect()];
                grammar.rules.push(Rule { head, components, children, weight: 1.0 });
            }
        }
        grammar
    }
}

struct Model<'a> {
    text: &'a str,
    spans: &'a Spans,
    assumed: &'a Spans,
}

impl Model<'_> {
    fn ends(&self, expr: &Expr, start: usize) -> u128 {
        let each = |expr| self.ends(expr, start);
        match expr {
            Expr::Letter(letter) => {
                u128::from(self.text[start..].starts_with(*letter)) << (start + 1)
            }
            Expr::Nonterminal(child) => self.spans[*child][start],
            Expr::Sequence(items) => items.iter().fold(1 << start, |at, item| self.after(item, at)),
            Expr::Choice(items) => items.iter().map(each).fold(0, |a, b| a | b),
            Expr::All(items) => items.iter().map(each).fold(!0, |a, b| a & b),
            Expr::Optional(inner) => each(inner) | 1 << start,
            Expr::List(element, separator, optional) => {
                let (mut ends, mut new) = (0, each(element));
                while new != 0 {
                    ends |= new;
                    let starts = separator.as_ref().map_or(new, |s| self.after(s, new));
                    new = self.after(element, starts) & !ends;
                }
                ends | u128::from(*optional) << start
            }
            Expr::Not(inner) => {
                let all = (2 << self.text.len()) - (1 << start);
                all & !Model { spans: self.assumed, ..*self }.ends(inner, start)
            }
        }
    }

    fn after(&self, expr: &Expr, starts: u128) -> u128 {
        let starts = (0..=self.text.len()).filter(|start| starts >> start & 1 == 1);
        starts.fold(0, |ends, start| ends | self.ends(expr, start))
    }
}

impl Expr {
    fn random(random: &mut Random, size: usize, boolean: bool, depth: usize) -> Self {
        let inner = |random: &mut Random| Self::random(random, size, boolean, depth - 1);
        let kinds = if depth == 0 {
            3
        } else if boolean {
            15
        } else {
            10
        };
        match random.below(kinds) {
            0 | 1 => Self::Letter(random.pick(&['a', 'b'])),
            2 => Self::Nonterminal(random.below(size)),
            3 | 4 => Self::Sequence(random.several(2..4, inner)),
            5 => Self::Sequence(random.several(0..3, inner)),
            6 => Self::Choice(random.several(2..4, inner)),
            7 => Self::Optional(inner(random).into()),
            8 | 9 => {
                let separator = random.percent(40).then(|| inner(random).into());
                Self::List(inner(random).into(), separator, random.percent(50))
            }
            10 | 11 => Self::All(random.several(2..4, inner)),
            12 => Self::All(vec![inner(random), Self::Not(inner(random).into())]),
            _ => Self::Not(inner(random).into()),
        }
    }

    /// The same, with a new nonterminal of `rules` under each `!`.
    fn name_negated(&self, rules: &mut Rules) -> Self {
        let mut copy = self.clone();
        let inner: Vec<&mut Self> = match &mut copy {
            Self::Letter(_) | Self::Nonterminal(_) => Vec::new(),
            Self::Sequence(items) | Self::Choice(items) | Self::All(items) => {
                items.iter_mut().collect()
            }
            Self::Optional(inner) | Self::Not(inner) => vec![inner],
            Self::List(element, separator, _) => {
                separator.iter_mut().chain([element]).map(|e| &mut **e).collect()
            }
        };
        inner.into_iter().for_each(|expr| *expr = expr.name_negated(rules));
        if let Self::Not(inner) = &mut copy {
            let name = Self::Nonterminal(rules.0.len());
            rules.0.push(vec![std::mem::replace(inner, name)]);
        }
        copy
    }

    /// The alternatives of the nonterminal `itself` that stands for this.
    fn unfold(self, itself: usize) -> Vec<Self> {
        let empty = Self::Sequence(Vec::new());
        match self {
            Self::Choice(items) => items,
            Self::Optional(inner) => vec![*inner, empty],
            Self::List(element, separator, true) => {
                vec![Self::List(element, separator, false), empty]
            }
            Self::List(element, separator, false) => {
                let separator = separator.map_or(empty, |separator| *separator);
                vec![
                    *element.clone(),
                    Self::Sequence(vec![*element, separator, Self::Nonterminal(itself)]),
                ]
            }
            Self::All(_) | Self::Not(_) => panic!("no plain rules say this"),
            plain => vec![plain],
        }
    }
}

fn joined(items: &[Expr], joint: &str) -> String {
    Vec::from_iter(items.iter().map(Expr::to_string)).join(joint)
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(f, "{letter:?}"),
            Self::Nonterminal(number) => write!(f, "N{number}"),
            Self::Sequence(items) if items.is_empty() => write!(f, "\"\""),
            Self::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Self::Choice(items) => write!(f, "({})", joined(items, " | ")),
            Self::All(items) => write!(f, "({})", joined(items, " & ")),
            Self::Optional(inner) => write!(f, "({inner})?"),
            Self::Not(inner) => write!(f, "!{inner}"),
            Self::List(element, separator, optional) => {
                let mark = if *optional { '*' } else { '+' };
                match separator {
                    Some(separator) => write!(f, "({element}) {mark}{mark} ({separator})"),
                    None => write!(f, "({element}){mark}"),
                }
            }
        }
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..)
            .zip(&self.0)
            .try_for_each(|(head, rules)| writeln!(f, "N{head} -> {};", joined(rules, " | ")))
    }
}
