//! Reading the inputs that a command is given.

use std::io::{self, Read};
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use mcfg_compiler::dynamic::Dynamic;
use mcfg_runtime::Error;

use crate::grammar::GrammarArgs;
use crate::report::Report;
use crate::status::{Failure, Status};

/// The arguments that name the inputs.
#[derive(Args, Debug)]
pub struct InputArgs {
    /// The files to read [default: standard input, also named `-`]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// A file, or one line of it.
#[derive(Debug)]
pub struct Input {
    /// The decoded text, without the line break at its end.
    pub text: String,
    name: String,
    line: usize,
}

impl InputArgs {
    /// Each file as one input or, with `lines`, each of its lines.
    pub fn read(
        &self,
        _grammar: &GrammarArgs,
        lines: bool,
    ) -> impl Iterator<Item = Result<Input, Failure>> {
        let files = if self.files.is_empty() { vec!["-".into()] } else { self.files.clone() };
        files.into_iter().flat_map(move |path| {
            let (name, mut text) = (path.display().to_string(), String::new());
            let read = match &*name {
                "-" => io::stdin().read_to_string(&mut text).map(|_| text),
                _ => std::fs::read_to_string(&path),
            };
            let input =
                |(text, line): (&str, _)| Ok(Input { text: text.into(), name: name.clone(), line });
            match read {
                Ok(text) if lines => text.lines().zip(1..).map(input).collect(),
                Ok(text) => vec![input((text.strip_suffix('\n').unwrap_or(&text), 1))],
                Err(error) => vec![Err(Failure::new(format!("cannot read {name}: {error}")))],
            }
        })
    }
}

impl Input {
    /// An error at some bytes of the text.
    pub fn error(&self, span: Range<usize>, message: impl ToString) -> Report {
        Report::error(message).at(&self.name, self.line, &self.text, span)
    }

    /// Reports why a parser of `grammar` refused this input.
    pub fn reject(&self, _grammar: &Dynamic, error: &Error) -> Status {
        self.error(error.span(), error.message()).print();
        Status::Rejected
    }
}
