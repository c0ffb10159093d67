//! Elementary trees: `tree #[na] A["a" A* B!]`.

use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Lints};
use crate::syntax::ast::{Body, Constraint, Rule, TreeChild, TreeNode};
use crate::syntax::token::Kind;

impl Parser<'_> {
    pub(super) fn elementary_tree(&mut self, allowed: Lints) -> Parsed<()> {
        let start = self.cursor.span();
        let TreeChild::Node(root) = self.tree_child()? else {
            let error = Diagnostic::error(start, "a tree starts with a label and brackets");
            return Err(error.help(r#"as in `tree S["a" B!];`"#));
        };
        let (head, tail) = (root.label.clone(), Box::new(self.tail()?));
        self.syntax.ast.default_start.get_or_insert_with(|| head.clone());
        self.syntax.ast.rules.push(Rule {
            head,
            body: Body::Tree(root, tail),
            allowed,
            imported: false,
        });
        Ok(())
    }

    fn tree_child(&mut self) -> Parsed<TreeChild> {
        let mut constraints = Vec::new();
        while self.cursor.eat("#[").is_some() {
            constraints.extend(self.list("]", Self::constraint)?);
        }
        let named = matches!(self.cursor.peek(0), Kind::Ident(name) if name != "_");
        let mark = ["[", "*", "!"].into_iter().find(|mark| named && self.cursor.sees_at(1, mark));
        if let Some(Constraint { kind, .. }) =
            constraints.first().filter(|_| matches!(mark, None | Some("!")))
        {
            let error = Diagnostic::error(
                kind.span,
                "nothing adjoins at a terminal or a substitution node",
            );
            self.report(error.help("remove this, or put it on the root of the substituted tree"));
        }
        let Some(mark) = mark else {
            let expected = "`B[..]`, a foot `B*`, a substitution `B!`, a terminal or `]`";
            return self
                .symbol()?
                .map(TreeChild::Terminal)
                .ok_or_else(|| self.cursor.expected(expected));
        };
        let label = self.cursor.name("a label")?;
        self.cursor.bump();
        match mark {
            "*" => return Ok(TreeChild::Foot(label, constraints)),
            "!" => return Ok(TreeChild::Substitution(label)),
            _ => self.descend(label.span)?,
        }
        let mut children = Vec::new();
        while self.cursor.eat("]").is_none() {
            children.push(self.tree_child()?);
        }
        self.depth -= 1;
        Ok(TreeChild::Node(TreeNode { label, constraints, children }))
    }

    fn constraint(&mut self) -> Parsed<Constraint> {
        let kind = self.cursor.name("`na`, `oa`, `sa` or `name`")?;
        let names = match self.cursor.eat("(") {
            Some(_) => self.list(")", |parser| parser.cursor.name("the name of a tree"))?,
            None => Vec::new(),
        };
        Ok(Constraint { kind, names })
    }
}
