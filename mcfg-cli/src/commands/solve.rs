//! `mcfg solve`

use std::io::Write;

use clap::Args;

use crate::grammar::GrammarArgs;
use crate::status::{Failure, Outcome};

/// Finds sentences under constraints
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  mcfg solve grammar.mcfg --length 8")]
pub struct Solve {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Solve {
    pub fn run(self, _out: &mut dyn Write) -> Outcome {
        let _grammar = self.grammar.load()?;
        Err(Failure::new("not implemented"))
    }
}
