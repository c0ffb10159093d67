//! Text or tokens to an [`Ast`](ast::Ast), with as many of its syntax errors as can be found.

pub mod ast;
mod include;
mod lex;
mod parse;
pub mod token;

use std::path::PathBuf;

use proc_macro2::TokenStream;

use self::ast::Ast;
pub use self::include::{MOST_BYTES, read_file};
pub use self::lex::lex;
pub use self::parse::{Cursor, MOST_NESTING};
use crate::diagnostic::Diagnostics;
use crate::import::{self, Format};
use crate::source::{Source, Sources, Text};

/// A grammar that has been read, well or badly.
#[derive(Debug, Default)]
pub struct Syntax {
    /// What it was read from.
    pub sources: Sources,
    /// What could be made of it.
    pub ast: Ast,
    /// What could not.
    pub diagnostics: Diagnostics,
    /// Where an `include` is looked for, after the folder of the file that has it.
    folders: Vec<PathBuf>,
}

impl Syntax {
    /// Reads the macro's input. An `include` is looked for in each of `folders`.
    pub fn from_tokens(stream: TokenStream, folders: Vec<PathBuf>) -> Self {
        let mut syntax = Self { folders, ..Self::default() };
        let (tokens, trees) = token::flatten(stream, syntax.sources.next_id());
        syntax.sources.add(Source::Macro(trees));
        parse::parse(&tokens, &mut syntax);
        syntax
    }

    /// Reads a text in `format`, or in the format that its content shows.
    ///
    /// An `include` is looked for beside the file that has it, and then in each of `folders`.
    pub fn from_text(text: Text, format: Option<Format>, folders: Vec<PathBuf>) -> Self {
        let mut syntax = Self { folders, ..Self::default() };
        syntax.add_text(text, format);
        syntax
    }

    fn add_text(&mut self, text: Text, format: Option<Format>) {
        let source = self.sources.next_id();
        match format.unwrap_or_else(|| Format::detect(&text.text)) {
            Format::Native => {
                let tokens = lex(&text.text, source, &mut self.diagnostics);
                self.sources.add(Source::Text(text));
                parse::parse(&tokens, self);
            }
            #[allow(unreachable_patterns)]
            foreign => import::read(foreign, text, self),
        }
    }
}
