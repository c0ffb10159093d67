//! The back end that reads each step from the tables, where generated code has it compiled in.

use alloc::vec::Vec;

use crate::chart::{AnswerId, Chart, Env, Item, Program};
use crate::tables::{Arrival, Op, PredicateId, RuleId, Tables};

/// Runs a plan that was made at run time.
#[derive(Debug)]
pub struct Interpreter(pub Tables);

impl Program for Interpreter {
    fn tables(&self) -> &Tables {
        &self.0
    }

    fn close(&self, chart: &mut Chart) {
        let (tables, mut values) = (&self.0, Vec::new());
        while let Some(mut item) = chart.pop(tables) {
            while let Some(woken) = step(tables, chart, item, &mut values) {
                item = woken;
            }
        }
    }
}

#[inline(always)]
fn step(
    tables: &Tables,
    chart: &mut Chart,
    mut item: Item,
    values: &mut Vec<AnswerId>,
) -> Option<Item> {
    let (shape, operand) = (tables.shape(item.state), tables.operand(item.state));
    if shape.op == Op::Complete {
        return chart.complete(
            tables,
            tables.rules[operand as usize].predicate,
            RuleId(operand),
            item,
        );
    }
    let value = |chart: &Chart, index: u32| match index < shape.stored {
        true => chart.value(item.env, shape.stored, index),
        false => item.answer,
    };
    let argument = shape.op.argument().map_or(AnswerId::NONE, |index| value(chart, index));
    let env = match *tables.numbers(shape.keep) {
        [] => Env::EMPTY,
        [index] => chart.pack(&[value(chart, index)]),
        ref keep => {
            values.clear();
            values.extend(keep.iter().map(|&index| value(chart, index)));
            chart.pack(values)
        }
    };
    item.trace = match shape.arrival {
        Arrival::Plain | Arrival::Opens => item.trace,
        Arrival::Closes => chart.link(item),
        Arrival::Merges => chart.merge(item, env, shape.keep.len(), argument)?,
    };
    let (predicate, next) = (PredicateId(operand), item.next(env));
    match shape.op {
        Op::Scan => chart.scan(next),
        Op::Call => {
            let goal = chart.call(tables, predicate, next)?;
            chart.predict(tables, predicate, goal);
        }
        Op::Resume(_) => return chart.resume(tables, predicate, argument, next),
        Op::Copy(_) => chart.copy(tables, argument, next),
        Op::Suspend => return chart.suspend(tables, predicate, next),
        Op::Conjoin => chart.conjoin(tables, operand, item),
        Op::Accept => chart.accept(item),
        Op::Complete => unreachable!("handled above"),
    }
    None
}
