//! `mcfg cnf`

use std::io::Write;

use clap::Args;

use crate::grammar::GrammarArgs;
use crate::status::{Failure, Outcome};

/// Writes the sentences of one length as a formula in DIMACS
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  mcfg cnf grammar.mcfg --length 8")]
pub struct Cnf {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Cnf {
    pub fn run(self, _out: &mut dyn Write) -> Outcome {
        let _grammar = self.grammar.load()?;
        Err(Failure::new("not implemented"))
    }
}
