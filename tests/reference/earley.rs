//! Earley's algorithm as in the textbook, for long inputs to context-free grammars.

use std::collections::BTreeSet;

use super::grammar::{Grammar, Rule, Symbol};

/// A rule, the symbols of it that have been read, and where it started.
type Item = (usize, usize, usize);

/// How far a text could be read, and what could have come there.
#[derive(Debug, PartialEq, Eq)]
pub struct Stop {
    pub offset: usize,
    pub next: BTreeSet<char>,
}

/// Checks that `text` is a sentence.
pub fn recognize(grammar: &Grammar, text: &str) -> Result<(), Stop> {
    let rules = grammar.productive_rules();
    let symbol = |&(rule, dot, _): &Item| rules[rule].components[0].get(dot).copied();
    let mut sets = vec![predictions(&rules, 0, 0).collect::<BTreeSet<_>>()];
    loop {
        let offset = sets.len() - 1;
        close(&rules, &mut sets);
        let (set, letter) = (&sets[offset], text[offset..].chars().next());
        let ends = |item: &Item| symbol(item).is_none() && rules[item.0].head == 0 && item.2 == 0;
        if letter.is_none() && set.iter().any(ends) {
            return Ok(());
        }
        let letter_of =
            |item| if let Some(Symbol::Letter(c)) = symbol(item) { Some(c) } else { None };
        let scanned = set.iter().filter(|item| letter.is_some() && letter_of(item) == letter);
        let scanned: BTreeSet<_> = scanned.map(advance).collect();
        if scanned.is_empty() {
            return Err(Stop { offset, next: set.iter().filter_map(letter_of).collect() });
        }
        sets.push(scanned);
    }
}

fn advance(&(rule, dot, origin): &Item) -> Item {
    (rule, dot + 1, origin)
}

fn predictions(rules: &[&Rule], head: usize, at: usize) -> impl Iterator<Item = Item> {
    (0..rules.len()).filter(move |&rule| rules[rule].head == head).map(move |rule| (rule, 0, at))
}

/// Predicts and completes in the last set until nothing is new.
fn close(rules: &[&Rule], sets: &mut [BTreeSet<Item>]) {
    let awaited = |&(rule, dot, _): &Item| match rules[rule].components[0].get(dot) {
        Some(&Symbol::Variable(child, _)) => Some(rules[rule].children[child]),
        _ => None,
    };
    let at = sets.len() - 1;
    let (mut pending, mut empty) = (Vec::from_iter(sets[at].iter().copied()), BTreeSet::new());
    while let Some(item @ (rule, dot, origin)) = pending.pop() {
        let (head, mut found) = (rules[rule].head, Vec::new());
        if let Some(child) = awaited(&item) {
            found.extend(predictions(rules, child, at));
            found.extend(empty.contains(&child).then(|| advance(&item)));
        } else if dot == rules[rule].components[0].len() {
            empty.extend((origin == at).then_some(head));
            found.extend(sets[origin].iter().filter(|i| awaited(i) == Some(head)).map(advance));
        }
        pending.extend(found.into_iter().filter(|&item| sets[at].insert(item)));
    }
}
