//! `mcfg explain`

use std::io::Write;

use clap::{Args, ValueEnum};
use mcfg_compiler::dynamic::Dynamic;
use mcfg_compiler::syntax::Syntax;
use mcfg_compiler::{Compiled, emit};
use mcfg_runtime::chart::Fact;
use mcfg_runtime::index::Id;

use crate::grammar::{GrammarArgs, Loaded};
use crate::input::Input;
use crate::status::{Failure, Outcome, Status};

/// Shows what the compiler makes of a grammar, and the chart for an input
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  mcfg explain grammar.mcfg
  mcfg explain grammar.mcfg --stage magic
  mcfg explain grammar.mcfg --input aabccd")]
pub struct Explain {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The stage to show [default: all but `rust`, or none with --input]
    #[arg(long, value_enum)]
    stage: Option<Stage>,

    /// Show the chart for this input: the goals and the answers at each position
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Stage {
    /// The grammar as plain clauses
    Lowered,
    /// Without useless rules, permutation or erasure
    Ordered,
    /// As Datalog over positions
    Datalog,
    /// With a predicate for the first k components of each nonterminal
    Prefix,
    /// With the arguments marked as bound or free
    Adorned,
    /// After magic-sets rewriting: the program that runs
    Magic,
    /// The states of that program, and their look-ahead
    Plan,
    /// The code that the macro generates
    Rust,
}

impl Explain {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        if let Some(text) = self.input {
            let Loaded { grammar, syntax, .. } =
                self.grammar.read(Dynamic::__load)?.warn_of_reading();
            if let Some(stage) = self.stage {
                writeln!(out, "{}", stage.show(grammar.__compiled(), &syntax)?)?;
            }
            return chart(&grammar, &Input::argument("<input>", text), out);
        }
        let Loaded { grammar, syntax, .. } = self.grammar.compile()?.warn_of_reading();
        if let Some(stage) = self.stage {
            write!(out, "{}", stage.show(&grammar, &syntax)?)?;
            return Ok(Status::Accepted);
        }
        for stage in Stage::value_variants().iter().filter(|&&stage| stage != Stage::Rust) {
            let value = stage.to_possible_value().expect("no stage is hidden");
            let (name, about) = (value.get_name(), value.get_help().expect("each has its help"));
            writeln!(out, "% {name}. {about}.\n\n{}", stage.show(&grammar, &syntax)?)?;
        }
        Ok(Status::Accepted)
    }
}

impl Stage {
    fn show(self, compiled: &Compiled, syntax: &Syntax) -> Result<String, Failure> {
        let program = |stage: mcfg_compiler::Stage| stage.program(&compiled.ordered).to_string();
        Ok(match self {
            Self::Lowered => compiled.lowered.to_string(),
            Self::Ordered => compiled.ordered.to_string(),
            Self::Datalog => program(mcfg_compiler::Stage::Datalog),
            Self::Prefix => program(mcfg_compiler::Stage::Prefix),
            Self::Adorned => program(mcfg_compiler::Stage::Adorned),
            Self::Magic => program(mcfg_compiler::Stage::Magic),
            Self::Plan => compiled.plan.to_string(),
            Self::Rust => {
                let file = syn::parse2(emit::items(syntax, compiled, "Grammar")).map_err(|error| {
                    Failure::new(format!("an action or a type of the grammar is not Rust: {error}"))
                });
                prettyplease::unparse(&file?)
            }
        })
    }
}

/// The facts by the position at which they were derived, named as in the magic program.
fn chart(grammar: &Dynamic, input: &Input, out: &mut dyn Write) -> Outcome {
    let (facts, read) = grammar.parser().__engine().facts(&input.text);
    for facts in facts.chunk_by(|one, other| one.positions.last() == other.positions.last()) {
        writeln!(out, "% position {}", facts[0].positions.last().unwrap_or(&0))?;
        for Fact { predicate, positions } in facts {
            let magic = if positions.len() % 2 == 1 { "m_" } else { "" };
            let name = &grammar.__compiled().plan.predicates[predicate.index()];
            let positions: Vec<_> = positions.iter().map(u32::to_string).collect();
            writeln!(out, "{magic}{name}({}).", positions.join(", "))?;
        }
    }
    out.flush()?;
    Ok(read.map_or_else(|error| input.reject(grammar, &error), |()| Status::Accepted))
}
