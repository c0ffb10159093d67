//! Splits a rule that leaves the choice of its operator to a child, so that each copy has one level.
//!
//! ```text
//! E -> E Op E;                         E -> E Op'1 E %prec "+" | E Op'2 E %prec "*";
//! Op -> "+" | "-" | "*";       =>      Op'1 -> "+" | "-";    Op'2 -> "*";
//! ```
//!
//! An optional ending, as in `"if" E S ("else" S)?`, is such a choice too.

use hashbrown::HashMap;
use mcfg_runtime::index::Arena;

use crate::grammar::{Grammar, Level, Nonterminal, NonterminalId, Role, Rule, Symbol};

/// A nonterminal's rules of one level, as a nonterminal of their own.
type Part = (Option<Level>, NonterminalId);

struct Splitting {
    nonterminals: Arena<NonterminalId, Nonterminal>,
    rules: Arena<NonterminalId, Vec<Rule>>,
    parts: HashMap<NonterminalId, Vec<Part>>,
}

pub(super) fn split(grammar: Grammar) -> Grammar {
    let mut rules = grammar.nonterminals.filled(Vec::new());
    grammar.rules.iter().for_each(|rule| rules[rule.head].push(rule.clone()));
    // Groups come first, and inner ones before outer ones, since their levels decide their parents'.
    let mut heads: Vec<_> = rules.ids().collect();
    heads.sort_by_key(|&head| rules[head].iter().any(|rule| rule.role == Role::Node));
    let nonterminals = grammar.nonterminals;
    let mut splitting = Splitting { nonterminals, rules, parts: HashMap::new() };
    for head in heads {
        let whole = splitting.rules[head].clone();
        splitting.rules[head] = whole.into_iter().flat_map(|rule| splitting.copies(rule)).collect();
    }
    let Splitting { nonterminals, rules, .. } = splitting;
    Grammar { nonterminals, rules: rules.iter().flatten().cloned().collect(), ..grammar }
}

impl Splitting {
    fn copies(&mut self, rule: Rule) -> Vec<Rule> {
        let Some(index) = self.deciding_child(&rule) else { return vec![rule] };
        let copy = |(level, part): Part| {
            let mut copy = Rule { level: level.or(rule.level), ..rule.clone() };
            copy.children[index] = part;
            copy
        };
        self.parts(rule.children[index]).into_iter().map(copy).collect()
    }

    /// The child on which the level of `rule` depends.
    fn deciding_child(&self, rule: &Rule) -> Option<usize> {
        let ([symbols], []) = (&rule.components[..], &rule.checks[..]) else { return None };
        let choices = |child: usize| self.rules[rule.children[child]].iter();
        let has_operator = |child| choices(child).any(|choice| choice.level.is_some());
        if let Some(&Symbol::Variable(last)) = symbols.last()
            && has_operator(last.child)
            && choices(last.child).any(Rule::is_empty)
            && choices(last.child).all(|choice| !choice.children.contains(&choice.head))
        {
            return Some(last.child);
        }
        let is_inline = |choice: &Rule| {
            choice.role != Role::Node || choice.children.is_empty() && choice.level.is_some()
        };
        let children = rule.variables().map(|variable| variable.child);
        let decides = |&child: &usize| has_operator(child) && choices(child).all(is_inline);
        children.filter(decides).last().filter(|_| rule.level.is_none())
    }

    fn parts(&mut self, whole: NonterminalId) -> Vec<Part> {
        let split = || {
            let mut rules = self.rules[whole].clone();
            rules.sort_by_key(|rule| rule.level.map(|level| level.height));
            let levels: Vec<_> = rules.chunk_by(|a, b| a.level == b.level).collect();
            let part = |(number, rules): (usize, &&[Rule])| {
                if levels.len() == 1 {
                    return (rules[0].level, whole);
                }
                let original = self.nonterminals[whole].clone();
                let name = format!("{}'{}", original.name, number + 1);
                let head = self.nonterminals.add(Nonterminal { name, ..original });
                self.rules.add(rules.iter().map(|rule| Rule { head, ..rule.clone() }).collect());
                (rules[0].level, head)
            };
            levels.iter().enumerate().map(part).collect()
        };
        self.parts.entry(whole).or_insert_with(split).clone()
    }
}
