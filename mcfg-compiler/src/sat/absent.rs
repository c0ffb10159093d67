//! What stands in for this module when the solver is not built.

use crate::compiled::Compiled;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::ast::Ast;

/// An `unambiguous` declaration cannot be checked, and must not be ignored.
pub(crate) fn check_declaration(ast: &Ast, _: &Compiled, diagnostics: &mut Diagnostics) {
    if let Some(length) = &ast.unambiguous {
        let message = "`unambiguous` needs the SAT solver, which is not built by default";
        let help =
            "turn on the feature `ambiguity` of `mcfg-parser`, or `sat` for a `Dynamic` grammar";
        diagnostics.push(Diagnostic::error(length.span, message).help(help));
    }
}
