//! `mcfg meaning` and `mcfg realize`

use std::fmt::Display;
use std::io::Write;
use std::num::NonZeroUsize;

use clap::Args;
use mcfg_compiler::dynamic::Dynamic;
use mcfg_runtime::Error;
use mcfg_runtime::meaning::{Term, Translator};

use crate::grammar::GrammarArgs;
use crate::input::{Input, InputArgs};
use crate::report::Report;
use crate::status::{Outcome, Status};

/// Translates sentences to their logical forms, one a line and best first
///
/// The forms are β-normal and η-long, and each is printed once.
#[derive(Args, Debug)]
#[command(after_help = r#"Examples:
  echo "John found a unicorn" | mcfg meaning unicorn.mcfg
  mcfg meaning unicorn.mcfg sentences.txt --lines"#)]
pub struct Meaning {
    #[command(flatten)]
    translation: Translation,
}

impl Meaning {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        self.translation.run(|grammar, translator, input, most| {
            match translator.meanings(&input.text) {
                Ok(terms) => self.translation.list(out, input, terms.take(most)),
                Err(error) => self.translation.refused(out, input.reject(grammar, &error)),
            }
        })
    }
}

/// Translates logical forms to their sentences, one a line and best first
///
/// Each sentence is printed once. If there are endlessly many, they go on until `--best` or the
/// reader stops them.
#[derive(Args, Debug)]
#[command(after_help = r#"Examples:
  echo "exists(|x| and(unicorn(x), find(x, john)))" | mcfg realize unicorn.mcfg
  mcfg realize unicorn.mcfg form.txt --best 10"#)]
pub struct Realize {
    #[command(flatten)]
    translation: Translation,
}

impl Realize {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        self.translation.run(|_, translator, input, most| {
            match input.text.parse().and_then(|term: Term| translator.realize(&term)) {
                Ok(sentences) => self.translation.list(out, input, sentences.take(most)),
                Err(error) => self.translation.refused(out, reject(input, &error)),
            }
        })
    }
}

/// The arguments of both directions.
#[derive(Args, Debug)]
struct Translation {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    inputs: InputArgs,

    /// Print only the best K results of each input
    #[arg(long, value_name = "K")]
    best: Option<NonZeroUsize>,

    /// Take each line as an input, and print one line for it: its best result, or nothing
    #[arg(long, conflicts_with = "best")]
    lines: bool,
}

impl Translation {
    /// Has `translate` print at most some number of results for each input.
    fn run(
        &self,
        mut translate: impl FnMut(&Dynamic, &mut Translator<Dynamic>, &Input, usize) -> Outcome,
    ) -> Outcome {
        let grammar = self.grammar.load()?;
        let mut translator = grammar.translator().ok_or_else(|| {
            Report::error("this grammar has no meanings")
                .help("declare their types with `meaning S: t;`, and give rules `means { .. }`")
        })?;
        let most = if self.lines { 1 } else { self.best.map_or(usize::MAX, NonZeroUsize::get) };
        let mut status = Status::Accepted;
        for input in self.inputs.read(&self.grammar, self.lines) {
            status = status.max(translate(&grammar, &mut translator, &input?, most)?);
        }
        Ok(status)
    }

    /// Prints the results of one input as they come.
    fn list(
        &self,
        out: &mut dyn Write,
        input: &Input,
        results: impl Iterator<Item = Result<impl Display, Error>>,
    ) -> Outcome {
        let mut results = results.peekable();
        if results.peek().is_none() {
            input.error(0..input.text.len(), "no sentence has this meaning").print();
            return self.refused(out, Status::Rejected);
        }
        for result in results {
            match result {
                Ok(result) => writeln!(out, "{result}").and_then(|()| out.flush())?,
                Err(error) => return self.refused(out, reject(input, &error)),
            }
        }
        Ok(Status::Accepted)
    }

    /// Ends an input whose rejection has been reported.
    fn refused(&self, out: &mut dyn Write, status: Status) -> Outcome {
        if self.lines {
            writeln!(out)?;
        }
        Ok(status)
    }
}

fn reject(input: &Input, error: &Error) -> Status {
    input.error(error.span(), error.message()).print();
    Status::Rejected
}
