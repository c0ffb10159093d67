//! The pipeline, from what was read to the plan.

use crate::datalog::{self, Program};
use crate::diagnostic::Diagnostics;
use crate::grammar::semantics::Semantics;
use crate::grammar::{Grammar, lint, lower, order, precedence, reduce, support};
use crate::plan::{self, Classes, Plan};
use crate::syntax::ast::Ast;
use crate::{meaning, sat};

/// A grammar without errors, at the stages that back ends need.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The grammar without sugar. Trees and actions speak of its rules.
    pub lowered: Grammar,
    /// How those rules make values.
    pub semantics: Semantics,
    /// The grammar that is parsed.
    pub ordered: Grammar,
    /// How it is parsed.
    pub plan: Plan,
    /// How it translates to and from terms, if it has meanings.
    pub meanings: Option<meaning::Meanings>,
}

/// Compiles a grammar, unless it or the `diagnostics` so far have errors.
pub fn compile(ast: &Ast, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    meaning::macros::refuse(ast).map_err(|error| diagnostics.push(error)).ok()?;
    let (lowered, semantics) = lower::lower(ast, diagnostics);
    lint::lint(&lowered, diagnostics);
    let classes = Classes::new(&lowered, diagnostics);
    let classes = classes.filter(|_| diagnostics.errors() == 0)?;

    let reduced = precedence::resolve(lowered.clone()).map(reduce::reduce);
    let ordered = reduced.and_then(|reduced| order::order(&reduced));
    let ordered = ordered.map_err(|error| diagnostics.push(error)).ok()?;
    support::check(&ordered, &semantics, &classes.members, diagnostics);
    (diagnostics.errors() == 0).then_some(())?;

    let magic = Stage::Magic.program(&ordered);
    let plan = plan::plan(&magic, &ordered, &lowered, classes, diagnostics);
    let mut compiled = Compiled { lowered, semantics, ordered, plan, meanings: None };
    compiled.meanings = meaning::compile(ast, &compiled, diagnostics);
    sat::check_declaration(ast, &compiled, diagnostics);
    (diagnostics.errors() == 0).then_some(compiled)
}

/// A Datalog program on the way from the ordered grammar to the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The direct translation.
    Datalog,
    /// With the prefix predicates.
    Prefix,
    /// With adornments.
    Adorned,
    /// After magic-sets rewriting.
    Magic,
}

impl Stage {
    /// The program of an ordered grammar at this stage.
    pub fn program(self, ordered: &Grammar) -> Program {
        match self {
            Stage::Datalog => datalog::translate(ordered),
            Stage::Prefix => datalog::insert_prefixes(&Stage::Datalog.program(ordered)),
            Stage::Adorned => datalog::adorn(&Stage::Prefix.program(ordered)),
            Stage::Magic => datalog::rewrite_magic(&Stage::Adorned.program(ordered)),
        }
    }
}
