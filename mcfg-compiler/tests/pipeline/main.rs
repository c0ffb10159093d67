//! The compiler's stages, seen from inside.

#[path = "../../../tests/reference/mod.rs"]
mod reference;

mod equivalence;
mod evaluator;
mod robustness;
mod stages;

use mcfg_compiler::source::Text;
use mcfg_compiler::syntax::{Reader, Syntax};
use mcfg_compiler::{Compiled, compile};

const CROSS_SERIAL: &str = include_str!("../../../tests/grammars/core/cross_serial.mcfg");

fn read(text: &str) -> Syntax {
    Reader::default().text(Text { text: text.into(), ..Text::default() })
}

/// The compiled grammar, or the messages of its errors.
fn try_compile(text: &str) -> Result<Compiled, Vec<String>> {
    let Syntax { ast, mut diagnostics, .. } = read(text);
    let compiled = compile(&ast, &mut diagnostics);
    compiled.ok_or_else(|| diagnostics.finish(ast.allowed).into_iter().map(|d| d.message).collect())
}
