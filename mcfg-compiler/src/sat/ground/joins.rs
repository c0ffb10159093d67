//! The magic program, indexed for bottom-up evaluation.
//!
//! Each of its rules starts with a *guard*, a magic or supplementary atom, and has at most one
//! subgoal to join it with. Whatever follows that is further conjuncts over the same span.

use mcfg_runtime::index::{Arena, Id};

use crate::datalog::{Kind, PredicateId, Program, Rule, Stage};
use crate::grammar::Grammar;
use crate::numbering::Numbering;

mcfg_runtime::ids! {
    /// The number of a rule of the magic program.
    pub struct JoinId;
    /// The number of a way to look up facts: a predicate, and the columns that are known.
    pub struct IndexId;
}

pub struct Joins {
    pub joins: Arena<JoinId, Join>,
    /// The known columns of each index.
    pub columns: Arena<IndexId, Vec<usize>>,
    pub predicates: Arena<PredicateId, Uses>,
    /// For each entry point, its predicate and the magic one that asks for it.
    pub queries: Vec<(PredicateId, PredicateId)>,
    /// The most variables that a rule has.
    pub variables: usize,
}

pub struct Join {
    pub rule: Rule,
    pub subgoal: Subgoal,
}

/// Where the facts for the subgoal of a rule come from.
#[derive(Clone, Copy)]
pub enum Subgoal {
    Absent,
    Terminal { checking: bool },
    Copy,
    Derived(IndexId),
}

/// What the facts of one predicate take part in.
pub struct Uses {
    pub kind: Kind,
    /// Whether they only steer the evaluation.
    pub redundant: bool,
    pub guards: Vec<JoinId>,
    pub indices: Vec<IndexId>,
}

impl Joins {
    pub fn new(ordered: &Grammar) -> Self {
        let Program { predicates, rules, queries } = Stage::Magic.program(ordered);
        let uses = predicates.iter().map(|predicate| {
            let redundant = match predicate.kind {
                Kind::Prefix(id, components) => components < ordered.nonterminals[id].fan_out,
                kind => matches!(kind, Kind::Magic(_)),
            };
            Uses { kind: predicate.kind, redundant, guards: Vec::new(), indices: Vec::new() }
        });
        let mut predicates: Arena<PredicateId, _> = uses.collect();
        let (mut joins, mut indices) = (Arena::default(), Numbering::default());
        for rule in rules {
            let guard = &rule.body[0];
            let subgoal = rule.body.get(1).map_or(Subgoal::Absent, |atom| {
                match predicates[atom.predicate].kind {
                    Kind::Terminal(_) => {
                        let head = ordered.rules[rule.origin].head;
                        Subgoal::Terminal { checking: ordered.nonterminals[head].checking }
                    }
                    Kind::Copy => Subgoal::Copy,
                    _ => {
                        let known =
                            |&column: &usize| guard.arguments.contains(&atom.arguments[column]);
                        let columns = Vec::from_iter((0..atom.arguments.len()).filter(known));
                        Subgoal::Derived(IndexId::new(indices.number((atom.predicate, columns))))
                    }
                }
            });
            predicates[guard.predicate].guards.push(joins.next_id());
            joins.add(Join { rule, subgoal });
        }
        let mut columns = Arena::default();
        for (predicate, known) in indices.keys {
            predicates[predicate].indices.push(columns.add(known));
        }
        let with_magic = |query| {
            let magic = predicates.entries().find(|(_, uses)| uses.kind == Kind::Magic(query));
            (query, magic.expect("a query is not given").0)
        };
        let queries = queries.into_iter().map(with_magic).collect();
        let atoms = joins.iter().flat_map(|join| &join.rule.body);
        let last = atoms.flat_map(|atom| &atom.arguments).max();
        let variables = last.map_or(0, |variable| variable.index() + 1);
        Self { joins, columns, predicates, queries, variables }
    }
}
