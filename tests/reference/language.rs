//! All that a grammar derives, by brute force, with every component cut off at some length.
//!
//! Cutting commutes with concatenation, so the tuples are finitely many, and yet they give exactly
//! the prefixes up to that length and the derivations of the shorter sentences.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::Grammar;

/// A nonterminal, and the beginning of each of its components.
type Fact = (usize, Vec<String>);

/// A rule, and the number of a fact for each child.
pub type Step = (usize, Vec<usize>);

pub struct Language<'a> {
    grammar: &'a Grammar,
    /// The answers hold for strings that are shorter than this.
    pub horizon: usize,
    pub facts: Vec<Fact>,
    /// The ways to derive each fact.
    pub steps: Vec<Vec<Step>>,
    numbers: BTreeMap<Fact, usize>,
}

impl<'a> Language<'a> {
    /// With the farthest horizon that takes at most `budget` steps, if one does.
    pub fn new(grammar: &'a Grammar, budget: usize) -> Option<Self> {
        [3, 4, 5, 7, 9].into_iter().map_while(|at| Self::cut(grammar, at, budget)).last()
    }

    fn cut(grammar: &'a Grammar, horizon: usize, mut budget: usize) -> Option<Self> {
        let (facts, steps, numbers) = Default::default();
        let mut language = Self { grammar, horizon, facts, steps, numbers };
        // Each round takes the steps whose newest child is the fact before `known`.
        let mut known: usize = 0;
        while known <= language.facts.len() {
            for (number, rule) in grammar.rules.iter().enumerate() {
                for children in language.choices(&rule.children, known.checked_sub(1), budget)? {
                    budget = budget.checked_sub(1)?;
                    language.add((number, children));
                }
            }
            known += 1;
        }
        Some(language)
    }

    /// Every choice of a fact for each of `children` in which the highest is `newest`.
    fn choices(
        &self,
        children: &[usize],
        newest: Option<usize>,
        most: usize,
    ) -> Option<Vec<Vec<usize>>> {
        let Some(newest) = newest else {
            return Some(Vec::from_iter(children.is_empty().then(Vec::new)));
        };
        let mut all = Vec::new();
        for first in (0..children.len()).filter(|&at| children[at] == self.facts[newest].0) {
            let mut choices = vec![Vec::new()];
            for (at, &child) in children.iter().enumerate() {
                let range = if at == first {
                    newest..newest + 1
                } else {
                    0..newest + usize::from(at > first)
                };
                let facts: Vec<_> = range.filter(|&fact| self.facts[fact].0 == child).collect();
                (choices.len() * facts.len() <= most).then_some(())?;
                let longer =
                    choices.iter().flat_map(|c| facts.iter().map(|&f| [&c[..], &[f]].concat()));
                choices = longer.collect();
            }
            all.extend(choices);
        }
        Some(all)
    }

    fn add(&mut self, step: Step) {
        let rule = &self.grammar.rules[step.0];
        let mut components = rule.apply(|child, index| &self.facts[step.1[child]].1[index]);
        components.iter_mut().for_each(|text| text.truncate(self.horizon));
        let number = *self.numbers.entry((rule.head, components)).or_insert_with_key(|fact| {
            self.facts.push(fact.clone());
            self.steps.push(Vec::new());
            self.facts.len() - 1
        });
        self.steps[number].push(step);
    }

    /// The fact that `text` is a sentence, if it is.
    pub fn sentence(&self, text: &str) -> Option<usize> {
        self.numbers.get(&(0, vec![text.into()])).copied()
    }

    /// Every beginning of a sentence, with the letters that can follow it.
    pub fn prefixes(&self) -> BTreeMap<&str, BTreeSet<char>> {
        let mut prefixes = BTreeMap::<_, BTreeSet<_>>::new();
        for (_, components) in self.facts.iter().filter(|fact| fact.0 == 0) {
            let text = &components[0];
            for end in 0..=text.len().min(self.horizon - 1) {
                prefixes.entry(&text[..end]).or_default().extend(text[end..].chars().next());
            }
        }
        prefixes
    }

    /// The number of derivations of each fact; `None` for infinitely many.
    pub fn counts(&self) -> Vec<Option<u128>> {
        self.fixpoint(None, usize::MAX, |counts, steps| {
            let product = |(_, children): &Step| {
                children.iter().map(|&c| counts[c]).product::<Option<u128>>()
            };
            steps.iter().map(product).sum()
        })
        .unwrap()
    }

    /// The weight of the best derivation of each fact.
    pub fn best_weights(&self) -> Vec<f64> {
        let best = |best: &[f64], steps: &[Step]| {
            steps.iter().map(|step| self.weight(step, best)).fold(0.0, f64::max)
        };
        self.fixpoint(0.0, usize::MAX, best).unwrap()
    }

    /// The total weight of each fact, unless the sums take too long to settle.
    pub fn total_weights(&self) -> Option<Vec<f64>> {
        self.fixpoint(0.0, 150, |totals, steps| steps.iter().map(|s| self.weight(s, totals)).sum())
    }

    fn weight(&self, (rule, children): &Step, weights: &[f64]) -> f64 {
        if children.iter().any(|&child| weights[child] == 0.0) {
            return 0.0;
        }
        children.iter().fold(self.grammar.rules[*rule].weight, |product, &c| product * weights[c])
    }

    fn fixpoint<T: Copy + PartialEq>(
        &self,
        bottom: T,
        rounds: usize,
        value: impl Fn(&[T], &[Step]) -> T,
    ) -> Option<Vec<T>> {
        let mut values = vec![bottom; self.facts.len()];
        for _ in 0..rounds {
            let before = values.clone();
            for (fact, steps) in self.steps.iter().enumerate() {
                values[fact] = value(&values, steps);
            }
            if values == before {
                return Some(values);
            }
        }
        None
    }
}
