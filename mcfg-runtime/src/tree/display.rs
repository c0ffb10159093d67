//! Trees in bracket form.

use alloc::vec::Vec;
use core::fmt;

use super::{Leaf, Node, Tree};
use crate::extent::Extent;

enum Piece<'tree> {
    Open(Node<'tree>),
    Leaf(Leaf<'tree>),
    Close,
}

impl<'tree> Node<'tree> {
    /// Whether the node's terminals have a gap between them.
    fn is_discontinuous(self) -> bool {
        let present = || self.extents().iter().filter(|extent| extent.width() > 0);
        let start = present().map(|extent| extent.start).min().unwrap_or(0);
        let end = present().map(|extent| extent.end).max().unwrap_or(0);
        end - start != present().map(|extent| extent.width()).sum()
    }

    /// Children and leaves by their first terminal; erased children last.
    fn pieces(self) -> impl DoubleEndedIterator<Item = Piece<'tree>> {
        let place = |node: Node<'_>| {
            let first =
                node.extents().iter().min_by_key(|extent| (extent.width() == 0, extent.start));
            first.copied().unwrap_or(Extent::ERASED)
        };
        let children = self.children().map(|child| (place(child), Piece::Open(child)));
        let leaves = self.leaves().map(|leaf| {
            let start = leaf.position as u32;
            (Extent { start, end: start + 1 }, Piece::Leaf(leaf))
        });
        let mut pieces: Vec<_> = children.chain(leaves).collect();
        pieces.sort_by_key(|(place, _)| *place);
        pieces.into_iter().map(|(_, piece)| piece)
    }
}

/// The subtree in the bracket form of [`Tree`].
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbered = self.descendants().any(Node::is_discontinuous);
        let (mut pending, mut gap) = (alloc::vec![Piece::Open(*self)], "");
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Open(node) => {
                    write!(f, "{gap}({}", Atom(node.nonterminal()))?;
                    pending.push(Piece::Close);
                    pending.extend(node.pieces().rev());
                }
                Piece::Leaf(leaf) if numbered => {
                    write!(f, " {}={}", leaf.position, Atom(leaf.text))?
                }
                Piece::Leaf(leaf) => write!(f, " {}", Atom(leaf.text))?,
                Piece::Close => f.write_str(")")?,
            }
            gap = " ";
        }
        Ok(())
    }
}

/// A label or terminal, quoted if it could be taken for part of the notation.
struct Atom<'a>(&'a str);

impl fmt::Display for Atom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let special = |c: char| c.is_whitespace() || c.is_control() || "()\"".contains(c);
        if self.0.contains(special) { write!(f, "{:?}", self.0) } else { f.write_str(self.0) }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
