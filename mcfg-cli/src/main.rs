//! The `mcfg` command.
//!
//! Each of the `commands` loads a `grammar`, reads `input`, writes its results to standard output
//! and its `report`s to standard error, and ends with a `status`.

// Until the commands that use them are there.
#![allow(dead_code)]

mod commands;
mod grammar;
mod input;
mod report;
mod status;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use self::commands::Cli;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut out = BufWriter::new(io::stdout());
    let outcome = cli.run(&mut out);
    let flushed = out.flush();
    status::exit_code(outcome.and_then(|status| Ok(flushed.map(|()| status)?)))
}
