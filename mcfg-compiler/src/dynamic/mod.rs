//! Grammars loaded at run time.

mod builder;
mod error;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use mcfg_runtime::actions::Parsed;
use mcfg_runtime::interpreter::Interpreter;
use mcfg_runtime::meaning::Recognizer;
use mcfg_runtime::program::Handle;
use mcfg_runtime::{Error, Grammar, Parser, Start, Tree};

pub use self::builder::DynamicBuilder;
pub use self::error::{GrammarError, GrammarMessage};
use crate::compile::{Compiled, compile};
use crate::diagnostic::Diagnostic;
pub use crate::import::Format;
use crate::syntax::Syntax;

/// A grammar loaded at run time.
///
/// Its parsers give the same answers, errors and trees as generated ones. Actions and types are
/// ignored, so the value of a parse is always a [`Tree`]. A clone is cheap, and threads can share
/// one.
///
/// ```
/// # mod mcfg { pub use mcfg_compiler::dynamic::Dynamic; }
/// let grammar = mcfg::Dynamic::new(r#"S(x x) :- W(x); W -> "a" W | "b";"#)?;
/// assert!(grammar.parser().recognize("abab").is_ok());
/// assert_eq!(grammar.parser().recognize("abb").unwrap_err().offset(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Dynamic {
    program: Arc<Interpreter>,
    compiled: Arc<Compiled>,
    warnings: Arc<[GrammarMessage]>,
}

impl Dynamic {
    /// Compiles a grammar in our syntax or in another tool's [`Format`], told by its content.
    ///
    /// This reads no files, so that the text may come from anywhere: an `include` is an error.
    ///
    /// # Errors
    ///
    /// If the grammar has errors, or an `extern` block.
    pub fn new(text: &str) -> Result<Self, GrammarError> {
        Self::builder().text(text)
    }

    /// Compiles the grammar in a file. An `include` is relative to the file that has it.
    ///
    /// The file may be compressed by gzip, and be in UTF-8 or UTF-16. Lines in neither are read as
    /// Windows-1252, with a warning.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if the file cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, GrammarError> {
        Self::builder().file(path)
    }

    /// Compiles a grammar with `macro` rules, which has a recogniser but no parser.
    ///
    /// # Errors
    ///
    /// If the grammar has errors, or something that macro grammars do not support.
    pub fn recognizer(text: &str) -> Result<Recognizer, GrammarError> {
        Self::builder().recognizer(text)
    }

    /// Sets out to load a grammar in a given format, or with another start symbol.
    pub fn builder() -> DynamicBuilder {
        DynamicBuilder::default()
    }

    /// A parser for the default entry point.
    pub fn parser(&self) -> Parser<Self> {
        Parser::__new(Handle::Shared(self.program.clone()))
    }

    /// The names of the entry points. The first is the default.
    pub fn starts(&self) -> impl ExactSizeIterator<Item = &str> {
        let grammar = &self.compiled.lowered;
        grammar.starts.iter().map(|&start| &*grammar.nonterminals[start].name)
    }

    /// The entry point of this name, for [`Parser::start`] on a parser of this grammar.
    pub fn start(&self, name: &str) -> Option<Start<Self>> {
        self.starts().position(|start| start == name).map(Start::__new)
    }

    /// What is doubtful in the grammar, in the order of its text.
    pub fn warnings(&self) -> &[GrammarMessage] {
        &self.warnings
    }

    /// Compiles a grammar that has been read, and leaves its errors and warnings with it.
    #[doc(hidden)]
    pub fn __load(syntax: &mut Syntax) -> Option<Self> {
        if let Some(block) = &syntax.ast.external {
            let message = "an `extern` block needs Rust code, so only the macro can use it";
            let error = Diagnostic::error(block.span, message);
            syntax.diagnostics.push(error.help("declare the tokens with `token` and `skip`"));
        }
        compile(&syntax.ast, &mut syntax.diagnostics).map(Self::__new)
    }

    /// A grammar that must not parse text if it has an `extern` block.
    #[doc(hidden)]
    pub fn __new(compiled: Compiled) -> Self {
        let program = Arc::new(Interpreter(compiled.plan.tables.clone()));
        Self { program, compiled: Arc::new(compiled), warnings: Arc::default() }
    }

    /// The grammar at the stages that back ends need.
    #[doc(hidden)]
    pub fn __compiled(&self) -> &Compiled {
        &self.compiled
    }
}

impl fmt::Debug for Dynamic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts: Vec<_> = self.starts().collect();
        f.debug_struct("Dynamic").field("starts", &starts).finish_non_exhaustive()
    }
}

impl Grammar for Dynamic {
    type Value<'input> = Tree<'input>;

    fn __value<'input>(parsed: Parsed<'_, 'input>) -> Result<Tree<'input>, Error> {
        Ok(parsed.tree())
    }
}
