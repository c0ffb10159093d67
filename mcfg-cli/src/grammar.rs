//! Loading the grammar that a command is given.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;
use mcfg_compiler::diagnostic::{Diagnostic, counted};
use mcfg_compiler::dynamic::Dynamic;
use mcfg_compiler::source::{Source, Sources, Text};
use mcfg_compiler::syntax::{Syntax, read_file};

use crate::report::Report;
use crate::status::Failure;

/// The arguments that name a grammar and say how to read it.
#[derive(Args, Debug)]
pub struct GrammarArgs {
    /// The grammar, in our syntax or in another tool's format
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,

    /// The encoding of files that have no byte-order mark [default: UTF-8, or else Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("try a label such as utf-8, latin1, latin2, koi8-r, shift_jis or utf-16le")
}

impl GrammarArgs {
    /// The grammar, ready to parse with. Its errors are reported here.
    pub fn load(&self) -> Result<Dynamic, Failure> {
        let name = self.path.display().to_string();
        let text = read_file(&self.path)
            .map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
        let text =
            Text { name: name.clone(), path: Some(self.path.clone()), text, included_at: None };
        let mut syntax = Syntax::from_text(text, None, Vec::new());
        let compiled = mcfg_compiler::compile(&syntax.ast, &mut syntax.diagnostics);
        compiled.map(Dynamic::__new).ok_or_else(|| {
            let errors = syntax.diagnostics.finish(syntax.ast.allowed);
            errors.iter().for_each(|error| report(error, &syntax.sources).print());
            Failure::new(format!("{name} has {}", counted(errors.len(), "error")))
        })
    }
}

fn report(diagnostic: &Diagnostic, sources: &Sources) -> Report {
    let Diagnostic { lint, span, message, help } = diagnostic;
    let mut report = if lint.is_some() { Report::warning(message) } else { Report::error(message) };
    if let Source::Text(text) = &sources[span.source] {
        report = report.at(&text.name, 1, &text.text, span.range());
    }
    help.iter().fold(report, Report::help)
}
