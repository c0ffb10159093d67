//! The best derivation of every node: the cheapest, and among those the preferred.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Edge, EdgeId, Graph, NodeId};
use super::ties::Ties;
use crate::components::Components;
use crate::index::Arena;
use crate::tables::{Role, Rule};

#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    cost: u128,
    edge: EdgeId,
    /// The number of rules in the derivation, up to `u32::MAX`.
    size: u32,
    settled: bool,
}

/// An edge for each node. Following them never goes round a cycle.
#[derive(Clone, Debug)]
pub struct Best(Arena<NodeId, Choice>);

/// An edge of a cyclic component, listed under a child that is in the component too.
type Wait = (NodeId, usize, EdgeId);

impl Best {
    pub(super) fn new(graph: &Graph, components: &Components<NodeId>, rules: &[Rule]) -> Self {
        let mut best = Self(graph.table(Choice::default()));
        best.0[NodeId::NONE].settled = true;
        let mut ties = Ties::new(graph, rules);
        for component in components.iter() {
            if component.cyclic {
                let waits = best.waits(graph, component.nodes);
                best.find_costs(graph, rules, component.nodes, &waits);
                best.break_ties(&mut ties, component.nodes, &waits);
            } else {
                let node = component.nodes[0];
                let edge = best.preferred(&mut ties, graph.edge_ids(node));
                best.settle(graph, rules, node, edge.expect("every node has an edge"));
            }
        }
        best
    }

    /// The edge of the best derivation of `node`.
    #[inline]
    pub fn edge(&self, node: NodeId) -> EdgeId {
        self.0[node].edge
    }

    /// The cost of the best derivation of `node`.
    #[inline]
    pub fn cost(&self, node: NodeId) -> u128 {
        self.0[node].cost
    }

    /// The number of rules in the best derivation of `node`, up to `u32::MAX`.
    pub fn size(&self, node: NodeId) -> usize {
        self.0[node].size as usize
    }

    /// The cost of the best derivation that starts with `edge`.
    #[inline]
    pub fn cost_by(&self, edge: Edge, rules: &[Rule]) -> u128 {
        edge.cost(rules)
            .saturating_add(self.cost(edge.before))
            .saturating_add(self.cost(edge.child))
    }

    #[inline]
    fn preferred(
        &self,
        ties: &mut Ties<'_>,
        edges: impl Iterator<Item = EdgeId>,
    ) -> Option<EdgeId> {
        let (graph, rules) = (ties.graph, ties.rules);
        let costed = edges.map(|edge| (self.cost_by(graph.edge(edge), rules), edge));
        Some(costed.min_by(|a, b| a.0.cmp(&b.0).then_with(|| ties.compare(self, a.1, b.1)))?.1)
    }

    #[inline]
    fn settle(&mut self, graph: &Graph, rules: &[Rule], node: NodeId, id: EdgeId) {
        let edge = graph.edge(id);
        let own = edge.rule(rules).is_some_and(|rule| rule.role != Role::Transparent);
        let below = self.0[edge.before].size.saturating_add(self.0[edge.child].size);
        let (cost, size) = (self.cost_by(edge, rules), below.saturating_add(own.into()));
        self.0[node] = Choice { cost, edge: id, size, settled: true };
    }

    fn is_ready(&self, edge: Edge) -> bool {
        self.0[edge.before].settled && self.0[edge.child].settled
    }

    fn waits(&self, graph: &Graph, nodes: &[NodeId]) -> Vec<Wait> {
        let mut waits = Vec::new();
        for (owner, id) in owned_edges(graph, nodes) {
            let Edge { before, child, .. } = graph.edge(id);
            let open = [before, child].into_iter().filter(|&node| !self.0[node].settled);
            waits.extend(open.map(|node| (node, owner, id)));
        }
        waits.sort_unstable();
        waits
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_costs(&mut self, graph: &Graph, rules: &[Rule], nodes: &[NodeId], waits: &[Wait]) {
        let entry = |best: &Self, (owner, id): (usize, EdgeId)| {
            let edge = graph.edge(id);
            best.is_ready(edge).then(|| Reverse((best.cost_by(edge, rules), owner, id)))
        };
        let mut queue: BinaryHeap<_> =
            owned_edges(graph, nodes).filter_map(|edge| entry(self, edge)).collect();
        while let Some(Reverse((_, owner, id))) = queue.pop() {
            if !self.0[nodes[owner]].settled {
                self.settle(graph, rules, nodes[owner], id);
                queue.extend(waiting(waits, nodes[owner]).filter_map(|edge| entry(self, edge)));
            }
        }
    }

    /// Chooses again among the cheapest edges. A node waits for the edge that it prefers; where the
    /// preferences form a cycle, the node furthest from the root takes the best that is ready.
    fn break_ties(&mut self, ties: &mut Ties<'_>, nodes: &[NodeId], waits: &[Wait]) {
        let (graph, rules) = (ties.graph, ties.rules);
        let wishes: Vec<_> =
            nodes.iter().map(|&node| self.preferred(ties, graph.edge_ids(node))).collect();
        nodes.iter().for_each(|&node| self.0[node].settled = false);
        let entry = |best: &Self, (owner, id): (usize, EdgeId)| {
            let edge = graph.edge(id);
            let usable =
                best.is_ready(edge) && best.cost_by(edge, rules) == best.cost(nodes[owner]);
            usable.then_some((wishes[owner] == Some(id), owner))
        };
        let mut queue: BinaryHeap<_> =
            owned_edges(graph, nodes).filter_map(|edge| entry(self, edge)).collect();
        while let Some((granted, owner)) = queue.pop() {
            let node = nodes[owner];
            if !self.0[node].settled {
                let ready = graph.edge_ids(node).filter(|&id| self.is_ready(graph.edge(id)));
                let edge = if granted { wishes[owner] } else { self.preferred(ties, ready) };
                self.settle(graph, rules, node, edge.expect("queued for an edge that is ready"));
                queue.extend(waiting(waits, node).filter_map(|edge| entry(self, edge)));
            }
        }
    }
}

/// The edges of `nodes`, each with the index of its node.
fn owned_edges(graph: &Graph, nodes: &[NodeId]) -> impl Iterator<Item = (usize, EdgeId)> {
    let edges = move |(owner, &node)| graph.edge_ids(node).map(move |id| (owner, id));
    nodes.iter().enumerate().flat_map(edges)
}

fn waiting(waits: &[Wait], node: NodeId) -> impl Iterator<Item = (usize, EdgeId)> {
    let first = waits.partition_point(|wait| wait.0 < node);
    waits[first..].iter().take_while(move |wait| wait.0 == node).map(|wait| (wait.1, wait.2))
}
