//! The sentences of one length, under further constraints.

mod cnf;

use mcfg_runtime::tables::Tables;

pub use self::cnf::{Cnf, Sentences};
use self::cnf::{Constraint, Spelling};
use super::alphabet::{self, Reading};
use super::encode::Matches;
use super::error::{Error, ErrorKind, Limits};
use super::ground::Grounder;
use crate::compiled::Compiled;
use crate::diagnostic::counted;
use crate::dynamic::Dynamic;
use crate::numbering::Numbering;

/// A set of characters that the grammars do not tell apart is spelled out up to this size.
const MOST_SPELLED_OUT: usize = 128;

/// The sentences of one length that some grammars all accept, and that fit a pattern.
#[derive(Clone, Debug)]
pub struct Problem<'grammar> {
    grammars: Vec<&'grammar Dynamic>,
    length: usize,
    start: Option<String>,
    fixed: Vec<(usize, String)>,
    alphabet: Option<Vec<String>>,
    limits: Limits,
}

impl<'grammar> Problem<'grammar> {
    /// The sentences of `grammar` that have `length` terminals.
    pub fn new(grammar: &'grammar Dynamic, length: usize) -> Self {
        let (grammars, limits) = (vec![grammar], Limits::default());
        Self { grammars, length, start: None, fixed: Vec::new(), alphabet: None, limits }
    }

    /// Takes the sentences of another of the first grammar's entry points.
    #[must_use]
    pub fn start(self, name: impl Into<String>) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// Keeps the sentences that `grammar` accepts too. It has to read the same kind of input.
    #[must_use]
    pub fn and(mut self, grammar: &'grammar Dynamic) -> Self {
        self.grammars.push(grammar);
        self
    }

    /// Keeps the sentences that have `terminal` at `position`, counted from 0.
    ///
    /// A terminal is a character, a word, the text of a token, or the name of an `extern` token.
    #[must_use]
    pub fn fix(mut self, position: usize, terminal: impl Into<String>) -> Self {
        self.fixed.push((position, terminal.into()));
        self
    }

    /// Keeps the sentences that consist of these `terminals` and the fixed ones.
    ///
    /// By default there is every terminal that a grammar names, every member of a set of up to 128
    /// characters, and a [sample](Cnf::samples) of each other set that the grammars tell apart.
    /// That is enough to find a sentence if there is one.
    #[must_use]
    pub fn alphabet(self, terminals: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { alphabet: Some(terminals.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets the limits on the encoding and on the solver.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The formula whose models, read on its letter variables, are exactly these sentences.
    ///
    /// # Errors
    ///
    /// Past a limit; for a bad position, terminal or start symbol; and if the grammars read different
    /// kinds of input, or one has a cycle through negation or a token that loses to another on each
    /// of its texts.
    pub fn encode(&self) -> Result<Cnf<'grammar>, Error> {
        let grammars: Vec<_> = self.grammars.iter().map(|grammar| grammar.__compiled()).collect();
        let tables: Vec<_> = grammars.iter().map(|grammar| &grammar.plan.tables).collect();
        grammars.iter().copied().try_for_each(refuse_shadowed)?;
        let spelling = self.spelling(&tables)?;
        let first = self.start.as_ref().map_or(Ok(0), |name| entry(self.grammars[0], name))?;
        let entries = [first].into_iter().chain(std::iter::repeat(0));
        let constraints = grammars.into_iter().zip(entries).map(|(grammar, entry)| {
            let tables = &grammar.plan.tables;
            let readings = spelling.letters.iter().map(|letter| reading(tables, letter));
            let matches = Matches::new(tables, readings.collect::<Result<Vec<_>, _>>()?);
            let mut grounder = Grounder::new(grammar, [entry])?;
            let goal = grounder.goal(entry, self.length, self.limits)?;
            Ok(Constraint { ground: grounder.into_ground(), goal, matches })
        });
        Cnf::new(constraints.collect::<Result<_, _>>()?, spelling, self.limits)
    }

    fn spelling(&self, tables: &[&Tables]) -> Result<Spelling, Error> {
        let sorts = alphabet::sorts(tables, self.length, MOST_SPELLED_OUT, self.limits)?;
        let (mut letters, mut samples) = (Numbering::default(), Vec::new());
        for letter in self.alphabet.iter().flatten() {
            letters.number(letter.clone());
        }
        for sort in sorts.into_iter().filter(|_| self.alphabet.is_none()) {
            for member in sort.members {
                let letter = letters.number(member);
                samples.extend(sort.sampled.then_some(letter));
            }
        }
        let mut fixed = Vec::new();
        for (position, terminal) in &self.fixed {
            if *position >= self.length {
                let length = counted(self.length, "terminal");
                let message = format!("a sentence of {length} has no position {position}");
                return Err(Error::new(ErrorKind::Argument, message));
            }
            fixed.push((*position, letters.number(terminal.clone())));
        }
        let variables = self.length.saturating_mul(letters.keys.len().max(1));
        self.limits.admit(variables, "letter variables")?;
        let separator = alphabet::separator(tables[0]);
        Ok(Spelling { length: self.length, letters: letters.keys, samples, fixed, separator })
    }
}

/// Whether such a token is read depends on what the parser could accept instead, which the formula
/// does not know.
fn refuse_shadowed(grammar: &Compiled) -> Result<(), Error> {
    let Some(&class) = alphabet::shadowed(grammar).first() else { return Ok(()) };
    let name = alphabet::name(&grammar.plan.tables, class);
    let message =
        format!("the token `{name}` cannot be encoded: another wins on each of its texts");
    Err(Error::new(ErrorKind::Unsupported, message))
}

fn reading(tables: &Tables, letter: &str) -> Result<Reading, Error> {
    let aliases = alphabet::classes_of(tables, letter);
    let class = aliases.first().copied().ok_or_else(|| {
        Error::new(ErrorKind::Argument, format!("{letter:?} is not one {}", alphabet::noun(tables)))
    })?;
    Ok(Reading { class, aliases })
}

fn entry(grammar: &Dynamic, name: &str) -> Result<usize, Error> {
    let entry = grammar.starts().position(|start| start == name);
    entry.ok_or_else(|| Error::new(ErrorKind::Argument, format!("`{name}` is not an entry point")))
}
