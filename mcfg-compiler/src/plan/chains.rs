//! Reads each rule's chain of supplementary predicates off the magic program.
//!
//! The chart numbers facts instead of storing positions. So a subgoal's bound arguments become a
//! reference to the earlier subgoal that bound them, and `m_aux_k`, which only repeats `m_A_k`,
//! needs no facts of its own.

use mcfg_runtime::index::{Arena, Id};
use mcfg_runtime::tables::PredicateId;

use crate::datalog::{self, Atom, Kind, Program};
use crate::grammar::{Grammar, NonterminalId, TerminalId};

/// A prefix predicate.
pub(super) struct Predicate {
    pub name: String,
    pub nonterminal: NonterminalId,
}

/// One link of a chain. An index is that of an earlier link, whose answer it needs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Subgoal {
    Scan(TerminalId),
    Call { predicate: PredicateId, continues: Option<usize>, closes: bool },
    Copy(usize),
    Suspend(PredicateId),
}

/// The subgoals of one rule of the ordered grammar. Those of a conjunction are its conjuncts.
#[derive(Clone, Debug, Default)]
pub(super) struct Chain {
    pub subgoals: Vec<Subgoal>,
    /// The predicate that it completes.
    pub predicate: PredicateId,
}

pub(super) struct Chains {
    pub predicates: Vec<Predicate>,
    /// By the number of the ordered rule.
    pub rules: Vec<Chain>,
    pub entries: Vec<PredicateId>,
}

struct Reader<'a> {
    magic: &'a Program,
    grammar: &'a Grammar,
    numbers: Arena<datalog::PredicateId, PredicateId>,
    /// The one rule of each supplementary or auxiliary predicate.
    definitions: Arena<datalog::PredicateId, Option<&'a datalog::Rule>>,
    /// The prefix predicate that each auxiliary one answers.
    projections: Arena<datalog::PredicateId, PredicateId>,
}

impl Chains {
    pub fn read(magic: &Program, grammar: &Grammar) -> Self {
        let (mut predicates, mut numbers) = (Vec::new(), magic.predicates.filled(PredicateId(0)));
        for (id, predicate) in magic.predicates.entries() {
            if let Kind::Prefix(nonterminal, _) = predicate.kind {
                numbers[id] = PredicateId::new(predicates.len());
                predicates.push(Predicate { name: predicate.name.clone(), nonterminal });
            }
        }
        let (definitions, projections) = (magic.predicates.filled(None), numbers.clone());
        let mut reader = Reader { magic, grammar, numbers, definitions, projections };
        let mut last_rules = Vec::new();
        for rule in &magic.rules {
            match magic.kind(&rule.head) {
                Kind::Auxiliary | Kind::Supplementary => {
                    reader.definitions[rule.head.predicate] = Some(rule)
                }
                Kind::Prefix(..) if reader.is_whole(&rule.head) => last_rules.push(rule),
                Kind::Prefix(..) => {
                    reader.projections[rule.body[1].predicate] = reader.numbers[rule.head.predicate]
                }
                _ => {}
            }
        }
        let mut rules = vec![Chain::default(); grammar.rules.len()];
        last_rules.into_iter().for_each(|last| rules[last.origin.index()] = reader.chain(last));
        let entries = magic.queries.iter().map(|&query| reader.numbers[query]).collect();
        Self { predicates, rules, entries }
    }

    pub fn copies(&self) -> bool {
        self.rules
            .iter()
            .flat_map(|chain| &chain.subgoals)
            .any(|subgoal| matches!(subgoal, Subgoal::Copy(_)))
    }
}

impl Reader<'_> {
    fn is_whole(&self, atom: &Atom) -> bool {
        matches!(self.magic.kind(atom), Kind::Prefix(id, k) if k == self.grammar.nonterminals[id].fan_out)
    }

    /// The chain that ends in `last`.
    fn chain(&self, last: &datalog::Rule) -> Chain {
        let (mut atoms, mut rule) = (Vec::new(), Some(last));
        while let Some(datalog::Rule { body, .. }) = rule {
            atoms.extend(body[1..].iter().rev());
            rule = body.iter().find_map(|atom| self.definitions[atom.predicate]);
        }
        atoms.reverse();
        // Each subgoal binds a variable of its own, for the position where it ends.
        let mut binders = Vec::new();
        let subgoal = |(index, atom): (usize, &&Atom)| {
            let earlier =
                |binders: &[usize]| Some(binders[atom.arguments.iter().nth_back(2)?.index()]);
            match self.magic.kind(atom) {
                Kind::Terminal(terminal) => Subgoal::Scan(terminal),
                Kind::Copy => Subgoal::Copy(earlier(&binders).expect("a copy has four arguments")),
                Kind::Auxiliary => Subgoal::Suspend(self.projections[atom.predicate]),
                _ => {
                    let (continues, end) =
                        (earlier(&binders), atom.arguments[atom.arguments.len() - 1]);
                    binders.resize(end.index() + 1, index);
                    Subgoal::Call {
                        predicate: self.numbers[atom.predicate],
                        continues,
                        closes: self.is_whole(atom),
                    }
                }
            }
        };
        Chain {
            subgoals: atoms.iter().enumerate().map(subgoal).collect(),
            predicate: self.numbers[last.head.predicate],
        }
    }
}
