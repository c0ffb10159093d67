//! `mcfg meaning` and `mcfg realize`

use std::io::Write;

use clap::Args;

use crate::grammar::GrammarArgs;
use crate::input::InputArgs;
use crate::status::{Failure, Outcome};

/// Translates sentences to logical forms
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  mcfg meaning grammar.mcfg sentence.txt")]
pub struct Meaning {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Meaning {
    pub fn run(self, _out: &mut dyn Write) -> Outcome {
        let _grammar = self.grammar.load()?;
        Err(Failure::new("not implemented"))
    }
}

/// Translates logical forms to sentences
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  mcfg realize grammar.mcfg form.txt")]
pub struct Realize {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

impl Realize {
    pub fn run(self, _out: &mut dyn Write) -> Outcome {
        let _grammar = self.grammar.load()?;
        Err(Failure::new("not implemented"))
    }
}
