//! Formulas that keep nothing. DIMACS has its counts first, so it is counted and then written.

use std::fmt::{self, Write};

use super::Formula;

/// Counts what is added.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub variables: usize,
    pub clauses: usize,
}

impl Formula for Tally {
    fn add_variable(&mut self) -> i32 {
        self.variables += 1;
        self.variables as i32
    }

    fn add_clause(&mut self, _: &[i32]) {
        self.clauses += 1;
    }
}

/// Writes each clause as a line, up to the first failure.
pub struct Dimacs<'a> {
    out: &'a mut dyn Write,
    tally: Tally,
    line: String,
    written: fmt::Result,
}

impl<'a> Dimacs<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, tally: Tally::default(), line: String::new(), written: Ok(()) }
    }

    /// Whether every clause was written.
    pub fn finish(self) -> fmt::Result {
        self.written
    }
}

impl Formula for Dimacs<'_> {
    fn add_variable(&mut self) -> i32 {
        self.tally.add_variable()
    }

    fn add_clause(&mut self, literals: &[i32]) {
        self.written = self.written.and_then(|()| {
            self.line.clear();
            literals.iter().try_for_each(|literal| write!(self.line, "{literal} "))?;
            self.line.push_str("0\n");
            self.out.write_str(&self.line)
        });
    }
}
