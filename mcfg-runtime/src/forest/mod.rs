//! All derivations of an input, shared and packed.

mod best;
mod count;
mod graph;
mod node;
mod packed;
mod ranked;
mod ties;
mod total;
mod truth;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

pub use self::count::Count;
pub use self::graph::{Edge, EdgeId, Graph, NodeId};
pub use self::node::{Alternative, ForestNode};
pub use self::packed::Packed;
pub use self::ranked::Ranked;
pub(crate) use self::truth::{Model, Truth};
use crate::derivation::Derivation;
use crate::extent::ByteSpan;
use crate::program::Handle;
use crate::tree::Tree;

/// All derivations of an input, in space polynomial in its length.
///
/// The forest is reduced: it holds nothing that is not part of a derivation of the whole input.
#[derive(Clone)]
pub struct Forest<'input> {
    program: Handle,
    packed: Packed,
    text: Cow<'input, str>,
    terminals: Vec<ByteSpan>,
    max_nodes: usize,
}

impl<'input> Forest<'input> {
    /// A forest, unless its best tree has more than `max_nodes` nodes.
    pub(crate) fn new(
        program: Handle,
        packed: Packed,
        text: Cow<'input, str>,
        terminals: Vec<ByteSpan>,
        max_nodes: usize,
    ) -> Option<Self> {
        let fits = packed.best.size(NodeId::ROOT) <= max_nodes;
        fits.then_some(Self { program, packed, text, terminals, max_nodes })
    }

    /// The number of derivations.
    pub fn count(&self) -> Count {
        Count::__of(&self.packed)
    }

    /// Whether there is more than one derivation.
    pub fn is_ambiguous(&self) -> bool {
        let graph = &self.packed.graph;
        graph.nodes().any(|node| graph.edges(node).len() > 1)
    }

    /// Where the input is ambiguous: the nodes with more than one alternative, sorted by where they
    /// start, the shortest first.
    pub fn ambiguities(&self) -> Vec<ForestNode<'_>> {
        let nodes = self.packed.ambiguous_nodes(self.program.tables());
        nodes.into_iter().map(|node| ForestNode::new(self, node)).collect()
    }

    /// The derivation that `parse` chooses, and the first of [`trees`](Self::trees).
    pub fn best(&self) -> Tree<'input> {
        let mut derivation = Derivation::default();
        let built = self.packed.derive_best(self.program.tables(), self.max_nodes, &mut derivation);
        built.expect("checked when the forest was made");
        self.tree(&derivation)
    }

    /// Every derivation once, lazily, by falling weight and in the same order on every run.
    ///
    /// The iterator is endless if the [`count`](Self::count) is infinite. It ends early at a tree
    /// with more nodes than the parser's limit allows.
    pub fn trees(&self) -> Trees<'_, 'input> {
        Trees { forest: self, ranked: Some(Ranked::default()), derivation: Derivation::default() }
    }

    /// The natural logarithm of the sum of the weights of all derivations, or infinity if that sum
    /// diverges. For a probabilistic grammar, the sum is the probability of the input.
    pub fn log_total_weight(&self) -> f64 {
        total::log_total(&self.packed, &self.program.tables().rules)
    }

    /// The node of the start symbol.
    pub fn root(&self) -> ForestNode<'_> {
        ForestNode::new(self, NodeId::ROOT)
    }

    /// The same forest with a copy of the input, so that it can outlive it.
    pub fn into_owned(self) -> Forest<'static> {
        let Self { program, packed, text, terminals, max_nodes } = self;
        Forest { program, packed, text: text.into_owned().into(), terminals, max_nodes }
    }

    #[doc(hidden)]
    pub fn __packed(&self) -> &Packed {
        &self.packed
    }

    fn tree(&self, derivation: &Derivation) -> Tree<'input> {
        Tree::new(self.program.clone(), derivation, self.text.clone(), self.terminals.clone())
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("root", &self.root()).finish_non_exhaustive()
    }
}

/// The iterator of [`Forest::trees`].
#[derive(Debug)]
pub struct Trees<'forest, 'input> {
    forest: &'forest Forest<'input>,
    ranked: Option<Ranked>,
    derivation: Derivation,
}

impl<'input> Iterator for Trees<'_, 'input> {
    type Item = Tree<'input>;

    fn next(&mut self) -> Option<Self::Item> {
        let Forest { program, packed, max_nodes, .. } = self.forest;
        let tables = program.tables();
        let built = self.ranked.as_mut()?.next(packed, &tables.rules, |choose| {
            packed.derive(tables, *max_nodes, &mut self.derivation, choose)
        })?;
        if built.is_err() {
            self.ranked = None;
        }
        built.ok().map(|()| self.forest.tree(&self.derivation))
    }
}

impl FusedIterator for Trees<'_, '_> {}
