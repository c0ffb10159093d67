//! Elementary trees.

use super::*;

#[derive(Default)]
pub(super) struct Sites<'a>(std::marker::PhantomData<&'a ()>);

impl<'a> Lowering<'a> {
    pub(super) fn declare_trees(&mut self) {
        self.sites = Sites::default();
    }

    pub(super) fn elementary_tree(&mut self, root: &ast::TreeNode, _: &Tail) -> (Rule, Reduction) {
        self.report(Diagnostic::error(root.label.span, "elementary trees are not supported"));
        (Rule::new(self.owner, vec![Vec::new()], Vec::new(), root.label.span), Reduction::default())
    }
}
