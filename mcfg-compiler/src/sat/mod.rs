//! Grammars as SAT constraints, and the search for ambiguity.
//!
//! ```text
//! alphabet    the few symbols that stand for all that the grammars tell apart
//! ground      the magic program, run over "any terminal at each position"
//! encode      a variable for each fact, which implies one of its derivations
//! uses        `problem`: DIMACS, a caller's formula, sentences | `ambiguity`: a witness
//! ```
//!
//! The ground program is Neil's (2015) spine sets, for any fan-out. Nothing here is compiled
//! without the feature `solver`.

#[cfg(feature = "solver")]
pub mod alphabet;
#[cfg(feature = "solver")]
mod ambiguity;
#[cfg(feature = "solver")]
pub mod api;
#[cfg(feature = "solver")]
mod encode;
#[cfg(feature = "solver")]
mod error;
#[cfg(feature = "solver")]
mod formula;
#[cfg(feature = "solver")]
mod ground;
#[cfg(feature = "solver")]
mod problem;

#[cfg(feature = "solver")]
use self::ambiguity::objection;
use crate::compile::Compiled;
use crate::diagnostic::Diagnostics;
use crate::syntax::ast::Ast;

/// Checks an `unambiguous` declaration.
pub(crate) fn check_declaration(ast: &Ast, compiled: &Compiled, diagnostics: &mut Diagnostics) {
    if let Some(error) = ast.unambiguous.as_ref().and_then(|length| objection(compiled, length)) {
        diagnostics.push(error);
    }
}

#[cfg(not(feature = "solver"))]
fn objection(
    _: &Compiled,
    length: &crate::syntax::ast::Spanned<usize>,
) -> Option<crate::diagnostic::Diagnostic> {
    let message = "`unambiguous` needs the SAT solver, which is not built by default";
    let help = "turn on the feature `ambiguity` of `mcfg-parser`, or `sat` for a `Dynamic` grammar";
    Some(crate::diagnostic::Diagnostic::error(length.span, message).help(help))
}
