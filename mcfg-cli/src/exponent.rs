//! A bound on the time to parse: a rule of the magic program fires at most once for each choice of
//! its free positions.
//!
//! Positions with only terminals between them are tied, and count as one.

use mcfg_compiler::Stage;
use mcfg_compiler::datalog::{Kind, PredicateId, Variable};
use mcfg_compiler::grammar::{Grammar, RuleId};
use mcfg_runtime::index::Arena;

/// The most free positions in a rule, and the first rule of `ordered` that leads to so many.
pub fn worst_case(ordered: &Grammar) -> Option<(usize, RuleId)> {
    let program = Stage::Magic.program(ordered);
    // The pairs of arguments that are tied in every fact of a predicate.
    let mut ties: Arena<PredicateId, Vec<(usize, usize)>> = (program.predicates.iter())
        .map(|predicate| {
            Vec::from_iter(matches!(predicate.kind, Kind::Terminal(_)).then_some((0, 1)))
        })
        .collect();
    let mut worst = None;
    for rule in &program.rules {
        // For each variable, one that stands for all that it is tied to.
        let mut leaders: Arena<Variable, _> = rule.table(()).ids().collect();
        for atom in &rule.body {
            for &(one, other) in &ties[atom.predicate] {
                let (kept, merged) = (leaders[atom.arguments[one]], leaders[atom.arguments[other]]);
                leaders
                    .iter_mut()
                    .filter(|leader| **leader == merged)
                    .for_each(|leader| *leader = kept);
            }
        }
        // These predicates have one rule each, which comes before their uses.
        if matches!(program.kind(&rule.head), Kind::Auxiliary | Kind::Supplementary) {
            let leader = |argument: usize| leaders[rule.head.arguments[argument]];
            let tie = |later| Some(((0..later).find(|&one| leader(one) == leader(later))?, later));
            ties[rule.head.predicate] = (0..rule.head.arguments.len()).filter_map(tie).collect();
        }
        let variables = rule.body.iter().chain([&rule.head]).flat_map(|atom| &atom.arguments);
        let mut free: Vec<_> = variables.map(|&variable| leaders[variable]).collect();
        free.sort_unstable();
        free.dedup();
        // Where a copy ends follows from where it starts.
        let copies = rule.body.iter().filter(|atom| program.kind(atom) == Kind::Copy).count();
        if worst.is_none_or(|(most, _)| free.len() - copies > most) {
            worst = Some((free.len() - copies, rule.origin));
        }
    }
    worst
}
