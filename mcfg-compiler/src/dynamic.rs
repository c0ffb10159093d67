//! Grammars loaded at run time.

use std::fmt;
use std::sync::Arc;

use mcfg_runtime::actions::Parsed;
use mcfg_runtime::interpreter::Interpreter;
use mcfg_runtime::program::Handle;
use mcfg_runtime::{Error, Grammar, Parser, Tree};

use crate::compile::{Compiled, compile};
use crate::source::Text;
use crate::syntax::Syntax;

/// A grammar loaded at run time.
#[derive(Clone, Debug)]
pub struct Dynamic {
    program: Arc<Interpreter>,
    compiled: Arc<Compiled>,
}

/// Why a grammar was not loaded.
#[derive(Clone, Debug)]
pub struct GrammarError(Vec<String>);

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for GrammarError {}

impl Dynamic {
    /// Compiles a grammar.
    pub fn new(text: &str) -> Result<Self, GrammarError> {
        let mut syntax =
            Syntax::from_text(Text { text: text.into(), ..Text::default() }, None, Vec::new());
        match compile(&syntax.ast, &mut syntax.diagnostics) {
            Some(compiled) => Ok(Self::__new(compiled)),
            None => Err(GrammarError(
                syntax
                    .diagnostics
                    .finish(syntax.ast.allowed)
                    .into_iter()
                    .map(|d| d.message)
                    .collect(),
            )),
        }
    }

    #[doc(hidden)]
    pub fn __new(compiled: Compiled) -> Self {
        let program = Arc::new(Interpreter(compiled.plan.tables.clone()));
        Self { program, compiled: Arc::new(compiled) }
    }

    /// The grammar at the stages that back ends need.
    #[doc(hidden)]
    pub fn __compiled(&self) -> &Compiled {
        &self.compiled
    }

    /// A parser for the default entry point.
    pub fn parser(&self) -> Parser<Self> {
        Parser::__new(Handle::Shared(self.program.clone()))
    }
}

impl Grammar for Dynamic {
    type Value<'input> = Tree<'input>;

    fn __value<'input>(parsed: Parsed<'_, 'input>) -> Result<Tree<'input>, Error> {
        Ok(parsed.tree())
    }
}
