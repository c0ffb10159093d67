//! The ground program: every fact that the parser could derive on some input, with its derivations.
//!
//! ```text
//! S(i, k) :- sup_1.1(i, j), S(j, k).    =>    S(0, 3) :- sup_1.1(0, 1), S(1, 3).
//!                                             S(0, 3) :- sup_1.1(0, 2), S(2, 3).
//! ```
//!
//! Magic facts and proper prefixes of nonterminals decide what is grounded, but are no premises:
//! whatever they say, the other premises say too. So the derivation trees of a goal are exactly
//! those of the grammar, and left recursion makes no cycle.

mod evaluate;
mod joins;
mod tuples;

use mcfg_runtime::components::Components;
use mcfg_runtime::index::{Arena, Slice};

pub(super) use self::evaluate::Grounder;
pub(super) use self::tuples::Tuples;
use crate::datalog::{Kind, PredicateId};
use crate::grammar::TerminalId;

mcfg_runtime::ids! {
    /// The number of a ground atom.
    pub struct FactId;
    /// The number of a ground rule.
    pub struct DerivationId;
}

/// A ground program.
pub struct Ground {
    kinds: Arena<PredicateId, Kind>,
    /// Each fact as its predicate and positions. A terminal's also says whether it is in a check.
    facts: Tuples<FactId>,
    /// The last derivation of each fact. The others are linked to it.
    latest: Arena<FactId, Option<DerivationId>>,
    derivations: Arena<DerivationId, Derivation>,
    premises: Vec<Premise>,
}

struct Derivation {
    premises: Slice,
    earlier: Option<DerivationId>,
}

/// A fact in the body of a derivation.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub fact: FactId,
    pub negated: bool,
}

/// A fact that the input decides.
#[derive(Clone, Copy, Debug)]
pub enum Given {
    /// The terminal matches at a position, perhaps within a conjunct other than the first.
    Terminal { terminal: TerminalId, at: usize, checking: bool },
    /// The terminals at `to` repeat those at `from`.
    Copy { from: usize, to: usize, length: usize },
}

impl Ground {
    /// The predicate of `fact`, and its positions.
    pub fn atom(&self, fact: FactId) -> (PredicateId, &[u32]) {
        let tuple = self.facts.get(fact);
        (PredicateId(tuple[0]), &tuple[1..])
    }

    /// What `fact` says of the input, unless it is one that rules derive.
    pub fn given(&self, fact: FactId) -> Option<Given> {
        let (predicate, arguments) = self.atom(fact);
        let argument = |index: usize| arguments[index] as usize;
        match self.kinds[predicate] {
            Kind::Terminal(terminal) => {
                Some(Given::Terminal { terminal, at: argument(0), checking: argument(2) != 0 })
            }
            Kind::Copy => {
                let (from, to) = (argument(0), argument(2));
                Some(Given::Copy { from, to, length: argument(1) - from })
            }
            _ => None,
        }
    }

    /// The start and end of each component, if `fact` is a nonterminal's.
    pub fn spans(&self, fact: FactId) -> impl Iterator<Item = (usize, usize)> {
        let (predicate, positions) = self.atom(fact);
        let is_nonterminal = matches!(self.kinds[predicate], Kind::Prefix(..));
        let positions = if is_nonterminal { positions } else { &[] };
        positions.chunks(2).map(|span| (span[0] as usize, span[1] as usize))
    }

    /// The derivations of `fact`.
    pub fn derivations(&self, fact: FactId) -> impl Iterator<Item = DerivationId> {
        std::iter::successors(self.latest[fact], |&id| self.derivations[id].earlier)
    }

    /// The body of a derivation.
    pub fn premises(&self, derivation: DerivationId) -> &[Premise] {
        self.derivations[derivation].premises.of(&self.premises)
    }

    /// The facts that have to hold for a derivation.
    pub fn positive_premises(&self, derivation: DerivationId) -> impl Iterator<Item = FactId> {
        let positive = self.premises(derivation).iter().filter(|premise| !premise.negated);
        positive.map(|premise| premise.fact)
    }

    /// The premises of all derivations of `fact`.
    pub fn below(&self, fact: FactId) -> impl Iterator<Item = Premise> {
        self.derivations(fact).flat_map(|id| self.premises(id)).copied()
    }

    /// The facts that `roots` depend on, in strongly connected components, premises first.
    pub fn components(&self, roots: impl IntoIterator<Item = FactId>) -> Components<FactId> {
        Components::new(self.latest.len(), roots, |fact| self.below(fact).map(|below| below.fact))
    }

    /// A table with `value` for each fact.
    pub fn for_facts<T: Clone>(&self, value: T) -> Arena<FactId, T> {
        self.latest.filled(value)
    }

    /// A table with `value` for each derivation.
    pub fn for_derivations<T: Clone>(&self, value: T) -> Arena<DerivationId, T> {
        self.derivations.filled(value)
    }

    fn intern(&mut self, tuple: &[u32]) -> FactId {
        let (fact, new) = self.facts.intern(tuple);
        self.latest.extend(new.then_some(None));
        fact
    }

    fn derive(&mut self, fact: FactId, premises: impl IntoIterator<Item = Premise>) {
        let premises = Slice::append(&mut self.premises, premises);
        let derivation = Derivation { premises, earlier: self.latest[fact] };
        self.latest[fact] = Some(self.derivations.add(derivation));
    }
}
