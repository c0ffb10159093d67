//! `mcfg check`

use std::io::{self, Write};

use clap::Args;
use mcfg_compiler::datalog::{self, Program};
use mcfg_compiler::diagnostic::Lint;
use mcfg_compiler::dynamic::Dynamic;
use mcfg_compiler::grammar::{Grammar, Input, Role};
use mcfg_compiler::{Compiled, Stage};

use super::ambiguity::AmbiguityArgs;
use crate::grammar::{GrammarArgs, Loaded};
use crate::status::Outcome;

/// The most warnings of one kind that are printed without `--all`.
const MOST_WARNINGS: usize = 30;

/// Reports a grammar's errors and warnings, and how costly it can be to parse
#[derive(Args, Debug)]
#[command(after_help = "\
The exponent is a bound for the worst input; most grammars parse much faster.

Examples:
  mcfg check grammar.mcfg
  mcfg check treebank.rules --start TOP
  mcfg check grammar.mcfg --ambiguity 12")]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Print every warning, and not only the first 30 of each kind
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    ambiguity: AmbiguityArgs,
}

impl Check {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let loaded = self.grammar.compile()?;
        self.describe(&loaded, &loaded.grammar, out)?;
        self.ambiguity.run(&Dynamic::__new(loaded.grammar), out)
    }

    fn describe<T>(
        &self,
        loaded: &Loaded<T>,
        compiled: &Compiled,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for lint in Lint::ALL {
            loaded.warn(
                lint,
                if self.all { usize::MAX } else { MOST_WARNINGS },
                "--all lists them",
            );
        }
        let Compiled { lowered, ordered, .. } = compiled;
        let written = || lowered.rules.iter().filter(|rule| rule.role == Role::Node);
        let mut heads: Vec<_> = written().map(|rule| rule.head).collect();
        heads.sort_unstable();
        heads.dedup();
        let starts = lowered.starts.iter().map(|&start| &*lowered.nonterminals[start].name);
        let fan_out = lowered.rules.iter().map(|rule| rule.components.len()).max();
        let rank = lowered.rules.iter().map(|rule| rule.children.len()).max();
        let rows = [
            ("format", loaded.syntax.format.to_string()),
            ("input", input(&lowered.input).into()),
            ("start", Vec::from_iter(starts).join(", ")),
            ("nonterminals", heads.len().to_string()),
            ("terminals", lowered.terminals.len().to_string()),
            ("rules", written().count().to_string()),
            ("fan-out", fan_out.unwrap_or(0).to_string()),
            ("rank", rank.unwrap_or(0).to_string()),
            ("exponent", worst_case(ordered)),
            ("warnings", loaded.warnings.len().to_string()),
        ];
        rows.iter().try_for_each(|(name, value)| writeln!(out, "{name:<13} {value}"))
    }
}

fn input(input: &Input) -> &'static str {
    match input {
        Input::Characters => "characters",
        Input::Words => "words",
        Input::Tokens(_) => "tokens",
        Input::Extern => "extern tokens",
    }
}

/// A rule of the magic program fires at most once for each choice of its free positions.
fn worst_case(ordered: &Grammar) -> String {
    let magic = Stage::Magic.program(ordered);
    let widths = magic.rules.iter().map(|rule| (free_positions(&magic, rule), rule.origin));
    // Of the widest rules, the last of these is the first of the grammar.
    let Some((exponent, origin)) = widths.rev().max_by_key(|(width, _)| *width) else {
        return "0".into();
    };
    format!("{exponent}: at worst O(n^{exponent}), in {}", ordered.clause(&ordered.rules[origin]))
}

/// The variables of a rule, less those that a terminal or a copy ties to others.
fn free_positions(program: &Program, rule: &datalog::Rule) -> usize {
    let atoms = rule.body.iter().chain([&rule.head]);
    let mut variables: Vec<_> = atoms.flat_map(|atom| &atom.arguments).collect();
    variables.sort_unstable();
    variables.dedup();
    variables.len() - rule.body.iter().filter(|atom| program.kind(atom).is_given()).count()
}
