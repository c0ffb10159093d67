//! A plan as a list of states.

use std::fmt;

use mcfg_runtime::index::Id;
use mcfg_runtime::tables::{Arrival, ClassId, LOOK_END, Look, Op, Shape, StateId};

use super::Plan;

/// The most terminals that are listed as a state's look-ahead.
const LISTED: usize = 8;

impl Plan {
    fn action(&self, shape: &Shape, operand: u32) -> String {
        let predicate = || &self.predicates[operand as usize];
        let mut text = match shape.op {
            Op::Scan => format!("scan {}", self.tables.terminals[operand as usize]),
            Op::Call => format!("call {}", predicate()),
            Op::Resume(value) => format!("call {} after #{value}", predicate()),
            Op::Copy(value) => format!("copy #{value}"),
            Op::Suspend => format!("suspend {}", predicate()),
            Op::Complete => format!(
                "complete {}",
                self.predicates[self.tables.rules[operand as usize].predicate.index()]
            ),
            Op::Conjoin => format!("join conjunction {operand}"),
            Op::Accept => "accept".into(),
        };
        if shape.arrival == Arrival::Merges {
            text.insert_str(0, "merge, ");
        }
        for (index, value) in self.tables.numbers(shape.keep).iter().enumerate() {
            text += &format!("{} #{value}", if index == 0 { ", keep" } else { "" });
        }
        text
    }

    fn look_ahead(&self, look: Look) -> String {
        let tables = &self.tables;
        let possible = tables.terminals.iter().zip(tables.members.iter()).filter(|(_, members)| {
            !members.is_empty()
                && tables.numbers(**members).iter().all(|&class| ClassId(class).look() & look != 0)
        });
        let mut names: Vec<_> =
            possible.take(LISTED + 1).map(|(terminal, _)| terminal.to_string()).collect();
        if names.len() > LISTED {
            names[LISTED] = "..".into();
        }
        names.extend((look & LOOK_END != 0).then(|| "$".into()));
        names.join(" ")
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = &self.tables;
        for (name, predicate) in self.predicates.iter().zip(tables.predicates.iter()) {
            let (predictions, recursions) =
                (tables.numbers(predicate.predictions), tables.numbers(predicate.recursions));
            match predictions {
                [] => write!(f, "{name}: resumes suspended items")?,
                _ => write!(f, "{name}: predicts {predictions:?}")?,
            }
            if !recursions.is_empty() {
                write!(f, ", recurs in {recursions:?}")?;
            }
            writeln!(f, "{}", if predicate.leo { ", Leo" } else { "" })?;
        }
        let mut starts_rule = true;
        for state in (0..tables.states.len()).map(StateId::new) {
            let shape = tables.shape(state);
            let (action, look) = (
                self.action(shape, tables.operand(state)),
                self.look_ahead(tables.looks[state.index()]),
            );
            writeln!(
                f,
                "{}{:>4}: {action:<40} on {look}",
                if starts_rule { "\n" } else { "" },
                state.0
            )?;
            starts_rule = matches!(shape.op, Op::Complete | Op::Conjoin | Op::Accept);
        }
        Ok(())
    }
}
