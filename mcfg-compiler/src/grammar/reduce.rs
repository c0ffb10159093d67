//! Drops the rules that derive nothing. With them, the parser would go on reading prefixes that no
//! sentence has.
//!
//! ```text
//! S("a").    S("b" x1) :- Loop(x1).    Loop("c" x1) :- Loop(x1).    =>    S("a").
//! ```

use mcfg_runtime::index::{Arena, Id};

use super::{Grammar, NonterminalId, Rule};
use crate::horn;

/// Which nonterminals derive something. A negated conjunct is taken not to stand in the way.
pub fn productive(grammar: &Grammar) -> Arena<NonterminalId, bool> {
    let clauses = grammar.rules.iter().map(|rule| {
        (rule.head.index(), rule.positive_children().iter().map(|child| child.index()))
    });
    horn::least_model(grammar.nonterminals.len(), clauses).into()
}

/// The grammar without its unproductive rules.
pub fn reduce(mut grammar: Grammar) -> Grammar {
    let productive = productive(&grammar);
    grammar.rules.retain(|rule| rule.positive_children().iter().all(|&child| productive[child]));
    for Rule { children, checks, .. } in grammar.rules.iter_mut() {
        // What is left to drop is negated conjuncts that never match.
        let before = children.len();
        children.retain(|&child| productive[child]);
        checks.truncate(checks.len() - (before - children.len()));
    }
    grammar
}
