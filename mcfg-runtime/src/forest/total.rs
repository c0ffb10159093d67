//! The total weight of all derivations, in log space.
//!
//! Within a cycle the totals are the least solution of quadratic equations. Plain iteration can
//! need millions of rounds to get near it, so this uses Newton's method, which gains at least a bit
//! a round and shows when the sum diverges.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use libm::{exp, log, log1p};

use super::graph::{Edge, NodeId};
use super::packed::Packed;
use crate::index::Arena;
use crate::tables::Rule;
use crate::tree::log_weight;

const ROUNDS: usize = 200;
/// Equations that hold to this relative error are solved.
const SOLVED: f64 = 1e-14;
/// A pivot this small is zero: the weights round some cycle add up to 1 or more.
const SINGULAR: f64 = 1e-12;

/// The logarithm of the total weight of the root; infinite if the sum diverges.
pub(super) fn log_total(packed: &Packed, rules: &[Rule]) -> f64 {
    let mut totals = packed.graph.table(f64::NEG_INFINITY);
    totals[NodeId::NONE] = 0.0;
    for component in packed.components.iter() {
        if component.cyclic {
            component.nodes.iter().for_each(|&n| totals[n] = log_weight(packed.best.cost(n)));
            if solve(packed, rules, component.nodes, &mut totals).is_none() {
                return f64::INFINITY;
            }
        } else {
            let edges = packed.graph.edges(component.nodes[0]).iter();
            let terms = edges.map(|&edge| term(edge, rules, &totals));
            totals[component.nodes[0]] = terms.fold(f64::NEG_INFINITY, log_add);
        }
    }
    totals[NodeId::ROOT]
}

fn term(edge: Edge, rules: &[Rule], totals: &Arena<NodeId, f64>) -> f64 {
    log_weight(edge.cost(rules)) + totals[edge.before] + totals[edge.child]
}

fn log_add(a: f64, b: f64) -> f64 {
    a.max(b) + log1p(exp(a.min(b) - a.max(b)))
}

/// One equation of a Newton step: `step = residual + slopes · steps`, relative to the totals.
#[derive(Clone, Default)]
struct Equation {
    residual: f64,
    slopes: BTreeMap<usize, f64>,
}

/// Raises the `totals` of `nodes` from below to the least solution, if there is one.
fn solve(
    packed: &Packed,
    rules: &[Rule],
    nodes: &[NodeId],
    totals: &mut Arena<NodeId, f64>,
) -> Option<()> {
    // Children before parents, as far as a cycle allows, which keeps the elimination sparse.
    let nodes: Vec<_> = nodes.iter().rev().copied().collect();
    let places: BTreeMap<_, _> = nodes.iter().copied().zip(0..).collect();
    for _ in 0..ROUNDS {
        let equation = |&node: &NodeId| {
            let mut equation = Equation { residual: -1.0, ..Equation::default() };
            for &edge in packed.graph.edges(node) {
                let share = exp(term(edge, rules, totals) - totals[node]);
                equation.residual += share;
                for place in [edge.before, edge.child].iter().filter_map(|child| places.get(child))
                {
                    *equation.slopes.entry(*place).or_default() += share;
                }
            }
            equation
        };
        let equations: Vec<_> = nodes.iter().map(equation).collect();
        let error = equations.iter().map(|equation| equation.residual).fold(0.0, f64::max);
        // Logarithms far from zero carry fewer digits.
        let scale = nodes.iter().map(|&node| totals[node].abs()).fold(1.0, f64::max);
        if error <= SOLVED * scale {
            return Some(());
        }
        if error > 1e6 {
            // Far from the solution the shares can overflow, and plain iteration is safe.
            for &node in &nodes {
                let terms = packed.graph.edges(node).iter().map(|&edge| term(edge, rules, totals));
                totals[node] = terms.fold(f64::NEG_INFINITY, log_add);
            }
            continue;
        }
        for (&node, step) in nodes.iter().zip(eliminate(equations)?) {
            totals[node] += log(1.0 + step);
        }
    }
    None
}

/// Solves the equations by Gaussian elimination. All slopes are positive, so it needs no pivoting.
fn eliminate(mut equations: Vec<Equation>) -> Option<Vec<f64>> {
    for row in 0..equations.len() {
        let (solved, rest) = equations.split_at_mut(row);
        let Equation { residual, slopes } = &mut rest[0];
        while let Some(entry) = slopes.first_entry().filter(|entry| *entry.key() < row) {
            let (column, factor) = entry.remove_entry();
            *residual += factor * solved[column].residual;
            for (&later, slope) in &solved[column].slopes {
                *slopes.entry(later).or_default() += factor * slope;
            }
        }
        let pivot = 1.0 - slopes.remove(&row).unwrap_or(0.0);
        if pivot < SINGULAR {
            return None;
        }
        *residual /= pivot;
        slopes.values_mut().for_each(|slope| *slope /= pivot);
    }
    let mut steps = alloc::vec![0.0; equations.len()];
    for (row, Equation { residual, slopes }) in equations.iter().enumerate().rev() {
        steps[row] = residual + slopes.iter().map(|(&later, s)| s * steps[later]).sum::<f64>();
    }
    Some(steps)
}
