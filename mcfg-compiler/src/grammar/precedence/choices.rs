//! Splits a rule that leaves the choice of its operator to a child, so that each copy has one level.
//!
//! ```text
//! E -> E Op E;                         E -> E Op'1 E %prec "+" | E Op'2 E %prec "*";
//! Op -> "+" | "-" | "*";       =>      Op'1 -> "+" | "-";    Op'2 -> "*";
//! ```
//!
//! An optional ending, as in `"if" E S ("else" S)?`, is such a choice too.

use hashbrown::{HashMap, HashSet};
use mcfg_runtime::components::Components;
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
    let children =
        |head: NonterminalId| rules[head].iter().flat_map(|rule: &Rule| &rule.children).copied();
    let components = Components::new(rules.len(), rules.ids(), children);
    let mut splitting =
        Splitting { nonterminals: grammar.nonterminals, rules, parts: HashMap::new() };
    // The levels of children decide those of their parents. Round a cycle, groups come first.
    for component in components.iter() {
        let mut heads = component.nodes.to_vec();
        heads.sort_by_key(|&head| {
            (splitting.rules[head].iter().any(|rule| rule.role == Role::Node), head)
        });
        let cycle = heads.iter().copied().collect();
        for head in heads {
            let whole = splitting.rules[head].clone().into_iter();
            splitting.rules[head] = whole.flat_map(|rule| splitting.copies(rule, &cycle)).collect();
        }
    }
    let Splitting { nonterminals, rules, .. } = splitting;
    Grammar { nonterminals, rules: rules.iter().flatten().cloned().collect(), ..grammar }
}

impl Splitting {
    fn copies(&mut self, rule: Rule, cycle: &HashSet<NonterminalId>) -> Vec<Rule> {
        let Some(index) = self.deciding_child(&rule, cycle) else { return vec![rule] };
        let copy = |(level, part): Part| {
            let mut copy = Rule { level: level.or(rule.level), ..rule.clone() };
            copy.children[index] = part;
            copy
        };
        self.parts(rule.children[index]).into_iter().map(copy).collect()
    }

    /// The child on which the level of `rule` depends. Its operands are those on its `cycle`.
    fn deciding_child(&self, rule: &Rule, cycle: &HashSet<NonterminalId>) -> Option<usize> {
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
        // An operand that faces the rest of the rule would make the child an operation of its own.
        let is_operator = |choice: &Rule, is_last: bool| {
            let is_operand = |end: Option<&Symbol>| matches!(end, Some(Symbol::Variable(v)) if cycle.contains(&self.nonterminals[choice.children[v.child]].source));
            let own = &choice.components[0];
            choice.level.is_some()
                && !is_operand(own.first())
                && (is_last || !is_operand(own.last()))
        };
        let decides = |&child: &usize| {
            let is_last = symbols.last() == Some(&Symbol::variable(child, 0));
            has_operator(child)
                && choices(child)
                    .all(|choice| choice.role != Role::Node || is_operator(choice, is_last))
        };
        rule.variables()
            .map(|variable| variable.child)
            .filter(decides)
            .last()
            .filter(|_| rule.level.is_none())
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
