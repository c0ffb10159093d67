//! `mcfg check`

use std::io::Write;

use clap::Args;

use super::ambiguity;
use crate::grammar::GrammarArgs;
use crate::status::{Outcome, Status};

/// Reports a grammar's errors and warnings, and how costly it can be to parse
#[derive(Args, Debug)]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Look for a sentence of at most N terminals that has two derivations
    #[arg(long, value_name = "N")]
    ambiguity: Option<usize>,
}

impl Check {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let grammar = self.grammar.load()?;
        self.ambiguity.map_or(Ok(Status::Accepted), |length| ambiguity::run(&grammar, length, out))
    }
}
