//! `mcfg generate`

use std::io::Write;

use clap::Args;

use crate::generate::{End, Language};
use crate::grammar::GrammarArgs;
use crate::report::Report;
use crate::status::{Outcome, Status};

const DEFAULT_COUNT: usize = 20;
const DEFAULT_MAX_LENGTH: u64 = 1000;

/// Prints sentences of a grammar: the shortest first, or at random
#[derive(Args, Debug)]
#[command(after_help = "\
A token, or a class of more than 256 characters, is spelled by a sample of its texts.
The status is 1 if no sentence is found.

Examples:
  mcfg generate grammar.mcfg
  mcfg generate grammar.mcfg --max-length 6
  mcfg generate english.pcfg --seed 1 --count 1000 --max-length 25")]
pub struct Generate {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The most sentences [default: 20, or all with --max-length and no --seed]
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<usize>,

    /// The most terminals in a sentence [default: 1000]
    #[arg(long, value_name = "N")]
    max_length: Option<u64>,

    /// Pick rules at random by their weights; the same seed gives the same sentences
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Print each sentence as a Rust string literal, which has no line break
    #[arg(long)]
    quote: bool,
}

impl Generate {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let language = Language::new(self.grammar.load()?)?;
        let max_length = self.max_length.unwrap_or(DEFAULT_MAX_LENGTH);
        let mut sentences = language.sentences(max_length, self.seed);
        let all = self.max_length.is_some() && self.seed.is_none();
        for printed in 0..self.count.unwrap_or(if all { usize::MAX } else { DEFAULT_COUNT }) {
            match sentences.next() {
                Ok(sentence) if self.quote => writeln!(out, "{sentence:?}")?,
                Ok(sentence) => writeln!(out, "{sentence}")?,
                Err(end) => return Ok(self.stop(end, printed)),
            }
            out.flush()?;
        }
        Ok(Status::Accepted)
    }

    fn stop(&self, end: End, printed: usize) -> Status {
        let is_asked_for = match end {
            End::Exhausted => true,
            End::Length(_) => self.max_length.is_some(),
            End::Steps | End::Memory => false,
        };
        if printed == 0 {
            Report::error(format!("no sentence was found: {end}")).print();
            return Status::Rejected;
        }
        if !is_asked_for {
            Report::warning(format!("stopped early: {end}")).print();
        }
        Status::Accepted
    }
}
