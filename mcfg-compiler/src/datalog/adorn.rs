//! Marks which arguments are bound when subgoals are solved from left to right.
//!
//! ```text
//! S(i, m) :- P(i, j, k, l), Q(j, k, l, m).    =>    S^bf(i, m) :- P^bfff(i, j, k, l), Q^bbbf(j, k, l, m).
//! ```

use mcfg_runtime::index::Arena;

use super::{Atom, Predicate, PredicateId, Program, Rule};

struct Adorning<'a> {
    source: &'a Program,
    result: Program,
    /// The adorned versions of each predicate.
    versions: Arena<PredicateId, Vec<PredicateId>>,
    /// The predicate that each adorned one is a version of.
    originals: Arena<PredicateId, PredicateId>,
}

/// The program with a copy of each predicate for each way in which the queries lead to a call of it.
///
/// A predicate that already has an adornment keeps it, also where a call binds more.
pub fn adorn(program: &Program) -> Program {
    let versions = program.predicates.filled(Vec::new());
    let mut adorning = Adorning {
        source: program,
        result: Program::default(),
        versions,
        originals: Arena::default(),
    };
    for &query in &program.queries {
        let adornment = (0..program.predicates[query].arity).map(|index| index == 0).collect();
        let version = adorning.version(query, adornment);
        adorning.result.queries.push(version);
    }
    let by_head = program.rules_by_head();
    for version in (0..).map(PredicateId) {
        let Some(&original) = adorning.originals.get(version.0 as usize) else { break };
        by_head[original].iter().for_each(|rule| adorning.rule(version, rule));
    }
    adorning.result.rules.sort_by_key(|rule| rule.origin);
    adorning.result
}

impl Adorning<'_> {
    fn version(&mut self, original: PredicateId, adornment: Vec<bool>) -> PredicateId {
        let predicate = &self.source.predicates[original];
        let adornment =
            if predicate.adornment.is_empty() { adornment } else { predicate.adornment.clone() };
        let known = self.versions[original]
            .iter()
            .find(|&&v| self.result.predicates[v].adornment == adornment);
        known.copied().unwrap_or_else(|| {
            let version = self.result.predicates.add(Predicate {
                name: predicate.name.clone(),
                adornment,
                ..*predicate
            });
            self.versions[original].push(version);
            self.originals.add(original);
            version
        })
    }

    fn rule(&mut self, version: PredicateId, rule: &Rule) {
        let mut bound = rule.table(false);
        for (&variable, &is_bound) in
            rule.head.arguments.iter().zip(&self.result.predicates[version].adornment)
        {
            bound[variable] |= is_bound;
        }
        let mut body = Vec::with_capacity(rule.body.len());
        for atom in &rule.body {
            let adornment = atom.arguments.iter().map(|&variable| bound[variable]).collect();
            body.push(Atom { predicate: self.version(atom.predicate, adornment), ..atom.clone() });
            if !rule.parallel {
                atom.arguments.iter().for_each(|&variable| bound[variable] = true);
            }
        }
        self.result.rules.push(Rule {
            head: Atom::new(version, rule.head.arguments.clone()),
            body,
            ..*rule
        });
    }
}
