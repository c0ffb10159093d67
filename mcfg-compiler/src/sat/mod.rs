//! Grammars as SAT constraints.

use crate::compile::Compiled;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::ast::Ast;

/// Checks an `unambiguous` declaration.
pub(crate) fn check_declaration(ast: &Ast, _compiled: &Compiled, diagnostics: &mut Diagnostics) {
    if let Some(length) = &ast.unambiguous {
        diagnostics.push(Diagnostic::error(length.span, "this needs the SAT solver"));
    }
}

/// What `mcfg::sat` exports.
pub mod api {}
