//! Runs the magic program over an input that has any terminal at each position.
//!
//! As in a parser, facts are made position by position. So one ground program serves every length,
//! and its growth over the first positions tells how large it is going to be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mcfg_runtime::index::{Arena, Id};

use super::joins::{IndexId, JoinId, Joins, Subgoal};
use super::{FactId, Ground, Premise, Tuples};
use crate::compiled::Compiled;
use crate::datalog::{Atom, Variable};
use crate::sat::error::{Error, ErrorKind, Limits};

mcfg_runtime::ids! {
    /// The number of a [`Meeting`].
    struct MeetingId;
}

/// The guards and the facts that agree on the known columns of one index.
#[derive(Default)]
struct Meeting {
    guards: Vec<(JoinId, FactId)>,
    answers: Vec<FactId>,
}

/// A ground program that grows with the length of the input.
pub struct Grounder {
    joins: Joins,
    chart: Chart,
    /// The size after each position so far.
    sizes: Vec<usize>,
}

struct Chart {
    ground: Ground,
    /// The facts that are yet to be joined, by their last position.
    agenda: BinaryHeap<Reverse<(u32, FactId)>>,
    /// Whether each fact has been put on the agenda.
    reached: Vec<bool>,
    keys: Tuples<MeetingId>,
    meetings: Arena<MeetingId, Meeting>,
    /// The number of rule instances, also those with a redundant head.
    instances: usize,
    /// The position of each variable of the rule at hand.
    bindings: Arena<Variable, u32>,
    tuple: Vec<u32>,
    premises: Vec<Premise>,
}

impl Grounder {
    /// Starts on some entry points of a grammar.
    pub fn new(
        grammar: &Compiled,
        entries: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        if grammar.plan.tables.unstratified {
            let message =
                "a cycle through negation cannot be encoded: its answers can be undefined";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let joins = Joins::new(&grammar.ordered);
        let ground = Ground {
            kinds: joins.predicates.iter().map(|uses| uses.kind).collect(),
            facts: Tuples::default(),
            latest: Arena::default(),
            derivations: Arena::default(),
            premises: Vec::new(),
        };
        let mut chart = Chart {
            ground,
            agenda: BinaryHeap::new(),
            reached: Vec::new(),
            keys: Tuples::default(),
            meetings: Arena::default(),
            instances: 0,
            bindings: vec![0; joins.variables].into(),
            tuple: Vec::new(),
            premises: Vec::new(),
        };
        for entry in entries {
            let seed = chart.ground.intern(&[joins.queries[entry].1.0, 0]);
            chart.reach(seed);
        }
        Ok(Self { joins, chart, sizes: Vec::new() })
    }

    /// The fact that an input of `length` terminals is a sentence of an entry point. Grounds all
    /// that it depends on, unless that is past the limit or on course to be.
    pub fn goal(&mut self, entry: usize, length: usize, limits: Limits) -> Result<FactId, Error> {
        while self.sizes.len() <= length && !self.is_exhausted() {
            self.forecast(length, limits)?;
            while let Some(&Reverse((position, fact))) = self.chart.agenda.peek()
                && position as usize <= self.sizes.len()
            {
                self.chart.agenda.pop();
                self.chart.join(&self.joins, fact);
                limits.admit(self.size(), "facts and rule instances")?;
            }
            self.sizes.push(self.size());
        }
        Ok(self.chart.ground.intern(&[self.joins.queries[entry].0.0, 0, length as u32]))
    }

    /// Whether no sentence is longer than those grounded so far.
    pub fn is_exhausted(&self) -> bool {
        self.chart.agenda.is_empty()
    }

    /// The number of facts and rule instances so far.
    pub fn size(&self) -> usize {
        self.chart.ground.latest.len() + self.chart.instances
    }

    pub fn ground(&self) -> &Ground {
        &self.chart.ground
    }

    pub fn into_ground(self) -> Ground {
        self.chart.ground
    }

    /// Fits a power law to the sizes so far, and refuses a `length` at which it is past the limit.
    ///
    /// Growth is steepest where rules first come into play. So the fit waits for a fair sample, and
    /// only refuses what would be too large even at three quarters of its exponent.
    fn forecast(&self, length: usize, limits: Limits) -> Result<(), Error> {
        let (positions, size) = (self.sizes.len(), self.size());
        if positions < 4 || size < limits.size / 64 {
            return Ok(());
        }
        let half = positions / 2;
        let ratio = |a: usize, b: usize| a as f64 / b as f64;
        let exponent = ratio(size, self.sizes[half - 1]).log(ratio(positions, half));
        let estimate = |exponent| size as f64 * ratio(length + 1, positions).powf(exponent);
        if estimate(0.75 * exponent) <= limits.size as f64 {
            return Ok(());
        }
        let message = format!(
            "the encoding needs about {:.1e} facts and rule instances, and the limit is {}",
            estimate(exponent),
            limits.size
        );
        Err(Error::new(ErrorKind::Size, message))
    }
}

impl Chart {
    /// Applies every rule to `fact` and the facts that were joined before it.
    fn join(&mut self, joins: &Joins, fact: FactId) {
        let uses = &joins.predicates[self.ground.atom(fact).0];
        for &join in &uses.guards {
            self.pursue(joins, join, fact);
        }
        for &index in &uses.indices {
            let meeting = self.meeting(joins, index, |chart, at| chart.ground.atom(fact).1[at]);
            self.meetings[meeting].answers.push(fact);
            for waiting in 0..self.meetings[meeting].guards.len() {
                let (join, guard) = self.meetings[meeting].guards[waiting];
                self.bind(&joins.joins[join].rule.body[0], guard);
                self.answer(joins, join, guard, fact);
            }
        }
    }

    /// Solves the subgoal of a rule under `guard`.
    fn pursue(&mut self, joins: &Joins, join: JoinId, guard: FactId) {
        let body = &joins.joins[join].rule.body;
        if !self.bind(&body[0], guard) {
            return;
        }
        let at = |chart: &Self, column: usize| chart.bindings[body[1].arguments[column]];
        let given = match joins.joins[join].subgoal {
            Subgoal::Absent => return self.fire(joins, join, [guard]),
            Subgoal::Terminal { checking } => {
                let start = at(self, 0);
                self.ground.intern(&[body[1].predicate.0, start, start + 1, checking.into()])
            }
            Subgoal::Copy => {
                let [from, end, to] = [0, 1, 2].map(|column| at(self, column));
                self.ground.intern(&[body[1].predicate.0, from, end, to, to + (end - from)])
            }
            Subgoal::Derived(index) => {
                let meeting = self.meeting(joins, index, at);
                self.meetings[meeting].guards.push((join, guard));
                for answer in 0..self.meetings[meeting].answers.len() {
                    self.answer(joins, join, guard, self.meetings[meeting].answers[answer]);
                }
                return;
            }
        };
        self.answer(joins, join, guard, given);
    }

    /// Applies a rule whose guard is bound, with `answer` for its subgoal.
    fn answer(&mut self, joins: &Joins, join: JoinId, guard: FactId, answer: FactId) {
        if self.bind(&joins.joins[join].rule.body[1], answer) {
            self.fire(joins, join, [guard, answer]);
        }
    }

    /// Derives the head of a rule whose variables are bound to the `matched` facts.
    ///
    /// Further conjuncts are taken on trust. One that is never derived is false in the formula.
    fn fire<const N: usize>(&mut self, joins: &Joins, join: JoinId, matched: [FactId; N]) {
        let rule = &joins.joins[join].rule;
        let matters = |atom: &Atom| !joins.predicates[atom.predicate].redundant;
        let head = self.instantiate(&rule.head);
        self.instances += 1;
        self.reach(head);
        if !matters(&rule.head) {
            return;
        }
        for (index, atom) in rule.body.iter().enumerate().filter(|(_, atom)| matters(atom)) {
            let fact = matched.get(index).copied().unwrap_or_else(|| self.instantiate(atom));
            self.premises.push(Premise { fact, negated: atom.negated });
        }
        self.ground.derive(head, self.premises.drain(..));
    }

    /// Binds the variables of `atom` to the positions of `fact`. Fails if one would need two.
    fn bind(&mut self, atom: &Atom, fact: FactId) -> bool {
        let pairs = || atom.arguments.iter().zip(self.ground.atom(fact).1);
        pairs().for_each(|(&variable, &position)| self.bindings[variable] = position);
        pairs().all(|(&variable, &position)| self.bindings[variable] == position)
    }

    fn instantiate(&mut self, atom: &Atom) -> FactId {
        self.tuple.clear();
        self.tuple.push(atom.predicate.0);
        self.tuple.extend(atom.arguments.iter().map(|&variable| self.bindings[variable]));
        self.ground.intern(&self.tuple)
    }

    fn reach(&mut self, fact: FactId) {
        self.reached.resize(self.ground.latest.len(), false);
        if !std::mem::replace(&mut self.reached[fact.index()], true) {
            let last = self.ground.atom(fact).1.iter().copied().max();
            self.agenda.push(Reverse((last.unwrap_or(0), fact)));
        }
    }

    /// The meeting of an index, given the position in each of its known columns.
    fn meeting(
        &mut self,
        joins: &Joins,
        index: IndexId,
        position: impl Fn(&Self, usize) -> u32,
    ) -> MeetingId {
        self.tuple.clear();
        self.tuple.push(index.0);
        for &column in &joins.columns[index] {
            self.tuple.push(position(self, column));
        }
        let (meeting, new) = self.keys.intern(&self.tuple);
        self.meetings.extend(new.then(Meeting::default));
        meeting
    }
}
