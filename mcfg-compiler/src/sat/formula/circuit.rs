//! Gates that fold constants.
//!
//! Most gates go one way only: the output implies the condition, and may be false although the
//! condition holds. That is all that a positive occurrence needs, at half the clauses.

use std::ops::Not;

use super::Formula;

/// A literal, or a value that is known without solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    False,
    True,
    Literal(i32),
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Bit::False => Bit::True,
            Bit::True => Bit::False,
            Bit::Literal(literal) => Bit::Literal(-literal),
        }
    }
}

/// Writes gates into a formula.
pub struct Circuit<'a> {
    formula: &'a mut dyn Formula,
    clauses: usize,
    literals: Vec<i32>,
}

impl<'a> Circuit<'a> {
    /// This many bits exclude one another pair by pair; then one new bit stands for them all.
    const MOST_PAIRWISE: usize = 4;

    pub fn new(formula: &'a mut dyn Formula) -> Self {
        Self { formula, clauses: 0, literals: Vec::new() }
    }

    /// The number of clauses written so far.
    pub fn clauses(&self) -> usize {
        self.clauses
    }

    /// A new variable.
    pub fn fresh(&mut self) -> Bit {
        Bit::Literal(self.formula.add_variable())
    }

    /// Requires that one of `bits` is true.
    pub fn require(&mut self, bits: impl IntoIterator<Item = Bit>) {
        self.literals.clear();
        for bit in bits {
            match bit {
                Bit::False => {}
                Bit::True => return,
                Bit::Literal(literal) => self.literals.push(literal),
            }
        }
        if self.literals.is_empty() {
            // Not every solver reads an empty clause.
            let contradiction = self.fresh();
            self.require([contradiction]);
            return self.require([!contradiction]);
        }
        self.formula.add_clause(&self.literals);
        self.clauses += 1;
    }

    /// Requires that `bit` is true if all `conditions` are.
    pub fn conclude(&mut self, conditions: &[Bit], bit: Bit) {
        if !conditions.contains(&bit) {
            self.require(conditions.iter().map(|&condition| !condition).chain([bit]));
        }
    }

    /// A bit that implies all of `bits`.
    pub fn all(&mut self, bits: &[Bit]) -> Bit {
        fold(bits, Bit::True).unwrap_or_else(|| {
            let gate = self.fresh();
            bits.iter().for_each(|&bit| self.require([!gate, bit]));
            gate
        })
    }

    /// A bit that implies one of `bits`.
    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        fold(bits, Bit::False).unwrap_or_else(|| {
            let gate = self.fresh();
            self.require([!gate].into_iter().chain(bits.iter().copied()));
            gate
        })
    }

    /// A bit that implies two of `bits`.
    pub fn two(&mut self, bits: &[Bit]) -> Bit {
        let Some((&last, rest)) = bits.split_last() else { return Bit::False };
        let (mut earlier, mut seconds) = (Bit::False, Vec::new());
        for &bit in rest {
            seconds.push(self.all(&[earlier, bit]));
            earlier = self.any(&[earlier, bit]);
        }
        seconds.push(self.all(&[earlier, last]));
        self.any(&seconds)
    }

    /// A bit that implies `a < b`. The numbers are of one width, their lowest bits first.
    pub fn less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        a.iter().zip(b).filter(|(a, b)| a != b).fold(Bit::False, |lower, (&a, &b)| {
            let gate = self.fresh();
            for (one, other) in [(!a, b), (!a, lower), (b, lower)] {
                self.require([!gate, one, other]);
            }
            gate
        })
    }

    /// Requires that exactly one of `bits` is true.
    pub fn exactly_one(&mut self, bits: &[Bit]) {
        self.require(bits.iter().copied());
        let mut group = Vec::new();
        for &bit in bits.iter().filter(|&&bit| bit != Bit::False) {
            if group.len() == Self::MOST_PAIRWISE {
                let earlier = self.fresh();
                group.drain(..).for_each(|member| self.conclude(&[member], earlier));
                group.push(earlier);
            }
            group.iter().for_each(|&member| self.require([!member, !bit]));
            group.push(bit);
        }
    }
}

/// The output of a gate that ignores `neutral` inputs, if it needs no variable.
fn fold(bits: &[Bit], neutral: Bit) -> Option<Bit> {
    if bits.contains(&!neutral) {
        return Some(!neutral);
    }
    let mut open = bits.iter().copied().filter(|&bit| bit != neutral);
    let first = open.next().unwrap_or(neutral);
    open.all(|bit| bit == first).then_some(first)
}
