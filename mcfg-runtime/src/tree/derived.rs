//! The derived tree of a tree-adjoining grammar: the elementary trees, put together.

use alloc::vec::Vec;

use super::{Nodes, Stored};
use crate::derivation::{self, Derivation};
use crate::index::{Id, Slice};
use crate::tables::{Role, Tables};

/// An application to be put in, and what belongs at its foot.
#[derive(Clone, Copy)]
struct Place {
    application: usize,
    /// The index of what goes at the foot.
    foot: usize,
    /// The number of the elementary tree, or of the rule, that it is part of.
    rule: u32,
}

enum Task {
    Open(Place),
    /// Makes the node for a place, over the orphans from this one on.
    Close(Place, usize),
}

impl Nodes {
    pub(super) fn derived(tables: &Tables, derivation: &Derivation) -> Self {
        let children = derivation.children();
        let rule_at = |index: usize| &tables.rules[derivation.applications[index].rule.index()];
        let (mut derived, mut orphans, mut feet) = (Self::default(), Vec::new(), Vec::new());
        let mut tasks = alloc::vec![Task::Open(Place { application: 0, foot: 0, rule: 0 })];
        while let Some(task) = tasks.pop() {
            let mut place = match task {
                Task::Open(place) => place,
                Task::Close(place, first) => {
                    derived.close(tables, derivation, place, &orphans[first..]);
                    orphans.truncate(first);
                    orphans.push(derived.nodes.len() as u32 - 1);
                    continue;
                }
            };
            let (rule, below) = (rule_at(place.application), children.of(place.application));
            let child = |place: Place, child: u32| Place { application: child as usize, ..place };
            match (rule.role, below) {
                (Role::Foot, _) => tasks.push(Task::Open(feet[place.foot])),
                (Role::Adjoin, &[site, node]) => {
                    feet.push(child(place, node));
                    tasks.push(Task::Open(Place { foot: feet.len() - 1, ..child(place, site) }));
                }
                _ => {
                    if rule.role == Role::Node {
                        place.rule = rule.source;
                    }
                    // The rule of an elementary tree only stands for the tree's root.
                    let is_root = |&only: &u32| {
                        matches!(rule_at(only as usize).role, Role::Inner(_) | Role::Adjoin)
                    };
                    if matches!(rule.role, Role::Inner(_))
                        || rule.role == Role::Node && !below.iter().any(is_root)
                    {
                        tasks.push(Task::Close(place, orphans.len()));
                    }
                    tasks.extend(below.iter().rev().map(|&index| Task::Open(child(place, index))));
                }
            }
        }
        derived
    }

    fn close(&mut self, tables: &Tables, derivation: &Derivation, place: Place, children: &[u32]) {
        let application = &derivation.applications[place.application];
        let (rule, parsed) =
            (&tables.rules[application.rule.index()], derivation.extents(application));
        let Role::Inner(label) = rule.role else { return self.add(tables, rule, parsed, children) };
        // What goes at the foot fills the gap between the two components.
        let extents = Slice::append(&mut self.extents, [derivation::hull(rule, parsed)]);
        let children = self.add_children(children);
        self.nodes.push(Stored { rule: place.rule, nonterminal: label, children, extents });
    }
}
