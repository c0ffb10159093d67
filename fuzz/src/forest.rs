//! Walks a forest, and compares its answers with one another.

use mcfg::{Forest, Tree};

const TREES: usize = 4;

/// Checks that the count, the weights, the trees and the nodes of `forest` fit together.
pub fn check_forest(forest: &Forest<'_>) {
    let (count, trees) = (forest.count(), Vec::from_iter(forest.trees().take(TREES)));
    assert!(count.to_u128().is_none_or(|count| trees.len() as u128 <= count), "{count}");
    assert_eq!(forest.is_ambiguous(), count != 1, "{count}");
    assert_eq!(forest.ambiguities().is_empty(), count == 1, "{count}");
    assert_eq!(trees[0], forest.best());
    assert!(trees.is_sorted_by(|a, b| a.log_weight() >= b.log_weight()), "{trees:?}");
    let (total, best) = (forest.log_total_weight(), trees[0].log_weight());
    assert!(total >= best - 1e-4 * (1.0 + best.abs()), "{total} is below {best}");
    trees.iter().flat_map(|tree| [Some(tree), tree.derived()]).flatten().for_each(check_tree);

    let mut pending = vec![forest.root()];
    for _ in 0..8 {
        let Some(node) = pending.pop() else { break };
        assert_eq!(node.spans().len(), node.fan_out(), "{node}");
        let alternatives: Vec<_> = node.alternatives().take(2).collect();
        assert!(!alternatives.is_empty(), "{node}");
        pending.extend(alternatives.iter().flat_map(|alternative| alternative.children()));
    }
}

fn check_tree(tree: &Tree<'_>) {
    assert!(tree.to_string().starts_with('('));
    assert!(tree.leaves().all(|leaf| tree.text().get(leaf.span()) == Some(leaf.text())));
    for node in tree.nodes() {
        for (component, span) in node.spans().enumerate() {
            assert_eq!(span.map(|span| &tree.text()[span]), node.text(component), "{node}");
        }
    }
}
