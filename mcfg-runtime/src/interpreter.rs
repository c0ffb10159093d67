//! The back end that reads each step from the tables, where generated code has it compiled in.

use alloc::vec::Vec;

use crate::chart::{AnswerId, Chart, Env, Item};
use crate::program::Program;
use crate::tables::{Arrival, Op, PredicateId, RuleId, Tables};

/// Runs a plan that was made at run time.
#[derive(Debug)]
pub struct Interpreter(pub Tables);

impl Program for Interpreter {
    fn tables(&self) -> &Tables {
        &self.0
    }

    fn close(&self, chart: &mut Chart) {
        let tables = &self.0;
        let mut values = Vec::new();
        while let Some(item) = chart.pop() {
            chart.dispatch(tables, item, |chart, item| step(tables, chart, item, &mut values));
        }
    }
}

#[inline(always)]
fn step(tables: &Tables, chart: &mut Chart, mut item: Item, values: &mut Vec<AnswerId>) {
    let (shape, operand) = (tables.shape(item.state), tables.operand(item.state));
    if shape.op == Op::Complete {
        return chart.complete(tables, RuleId(operand), item);
    }
    let value = |chart: &Chart, index: u32| match index < shape.stored {
        true => chart.value(item.env, shape.stored, index),
        false => item.answer,
    };
    let argument = shape.op.argument().map(|index| value(chart, index));
    let env = match *tables.numbers(shape.keep) {
        [] => Env::EMPTY,
        [index] => chart.pack(&[value(chart, index)]),
        ref keep => {
            values.clear();
            values.extend(keep.iter().map(|&index| value(chart, index)));
            chart.pack(values)
        }
    };
    match shape.arrival {
        Arrival::Plain | Arrival::Opens => {}
        Arrival::Closes => chart.link(&mut item),
        Arrival::Merges => {
            if !chart.merge(&mut item, env, shape.keep.len(), argument.unwrap_or_default()) {
                return;
            }
        }
    }
    let argument = argument.unwrap_or_default();
    match shape.op {
        Op::Scan => chart.scan(item.next(env)),
        Op::Call => chart.call(tables, PredicateId(operand), item.next(env)),
        Op::Resume(_) => chart.resume(tables, PredicateId(operand), argument, item.next(env)),
        Op::Copy(_) => chart.copy(tables, argument, item.next(env)),
        Op::Suspend => chart.suspend(tables, item.next(env)),
        Op::Conjoin => chart.conjoin(tables, operand, item),
        Op::Accept => chart.accept(item),
        Op::Predict | Op::Complete => unreachable!("handled above"),
    }
}
