//! The command line.

mod ambiguity;
mod check;
mod cnf;
mod meaning;
mod solve;

use std::io::Write;

use clap::{Parser, Subcommand};

use crate::status::Outcome;

/// Checks, runs, explains and converts multiple context-free grammars
#[derive(Debug, Parser)]
#[command(name = "mcfg", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// The help of each is on its arguments.
#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Check),
    Cnf(cnf::Cnf),
    Solve(solve::Solve),
    Meaning(meaning::Meaning),
    Realize(meaning::Realize),
}

impl Cli {
    /// Runs the command, with its results going to `out`.
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        match self.command {
            Command::Check(command) => command.run(out),
            Command::Cnf(command) => command.run(out),
            Command::Solve(command) => command.run(out),
            Command::Meaning(command) => command.run(out),
            Command::Realize(command) => command.run(out),
        }
    }
}
