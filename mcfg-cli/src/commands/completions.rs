//! `mcfg completions`

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;

use crate::status::{Outcome, Status};

/// Writes a script that makes a shell complete this command's arguments
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  mcfg completions bash > ~/.local/share/bash-completion/completions/mcfg
  mcfg completions zsh > ~/.zfunc/_mcfg
  mcfg completions fish > ~/.config/fish/completions/mcfg.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command, out: &mut dyn Write) -> Outcome {
        // The generator panics if it cannot write, as on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "mcfg", &mut script);
        out.write_all(&script)?;
        Ok(Status::Accepted)
    }
}
