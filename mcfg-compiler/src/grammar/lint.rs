//! Rules that can never be used, or that say the same twice.

use hashbrown::HashSet;

use super::reduce::productive;
use super::{Grammar, Role, Rule, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};

/// Reports a start symbol that derives nothing, and warns of useless and repeated rules.
pub fn lint(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let productive = productive(grammar);
    let reachable = grammar.reachable(grammar.starts.iter().copied(), |rule| &rule.children);
    for &start in grammar.starts.iter().filter(|&&start| !productive[start]) {
        let start = &grammar.nonterminals[start];
        let error = Diagnostic::error(
            start.span,
            format!("the start symbol `{}` derives nothing", start.name),
        );
        diagnostics.push(
            error.help("every derivation goes on for ever: add a rule that ends the recursion"),
        );
    }
    let (mut seen, mut unreachable) = (HashSet::new(), HashSet::new());
    for rule in grammar.rules.iter().filter(|rule| rule.role == Role::Node) {
        let head = &grammar.nonterminals[rule.head];
        let barren = rule.positive_children().iter().find(|&&child| !productive[child]);
        let warning = if !reachable[rule.head] {
            if rule.allowed.contains(Lint::UnreachableRule) || !unreachable.insert(rule.head) {
                continue;
            }
            let message = format!("no start symbol leads to `{}`", head.name);
            Diagnostic::warning(Lint::UnreachableRule, head.span, message)
                .help("use it, remove it, or list it after `start`")
        } else if let Some(&child) = barren {
            let message = match grammar.nonterminals[child].name.contains('.') {
                true => "this rule derives nothing".into(),
                false => format!(
                    "this rule derives nothing, because `{}` does not",
                    grammar.nonterminals[child].name
                ),
            };
            Diagnostic::warning(Lint::UnproductiveRule, rule.span, message)
                .help("add a rule that ends the recursion")
        } else if !seen.insert(shape(rule)) {
            let message = format!(
                "this repeats an earlier rule of `{}`, and so doubles its derivations",
                head.name
            );
            Diagnostic::warning(Lint::DuplicateRule, rule.span, message)
                .help("remove one of the two")
        } else {
            continue;
        };
        diagnostics.warn(rule.allowed, warning);
    }
}

/// What a rule says, whatever the order of its body.
fn shape(rule: &Rule) -> impl std::hash::Hash + Eq + use<> {
    let (mut numbers, mut children) = (vec![None; rule.children.len()], Vec::new());
    let mut rename = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(_) => *symbol,
        Symbol::Variable(variable) => {
            let child = *numbers[variable.child].get_or_insert_with(|| {
                children.push(rule.children[variable.child]);
                children.len() - 1
            });
            Symbol::variable(child, variable.component)
        }
    };
    let components: Vec<Vec<_>> =
        rule.components.iter().map(|c| c.iter().map(&mut rename).collect()).collect();
    children.extend(
        rule.children
            .iter()
            .zip(numbers)
            .filter(|(_, used)| used.is_none())
            .map(|(child, _)| *child),
    );
    (rule.head, components, children, rule.checks.clone())
}
