//! The automaton for `token` and `skip` declarations and the grammar's literals.

use super::ClassId;
use super::loops::Loop;
use super::scans::STRIDE;
use crate::index::{Slice, Table};

/// A deterministic automaton over bytes.
///
/// A state is the offset of its row in `rows`, and state 0 is dead. A row starts with the class of
/// the preferred token that ends there, if any, and goes on with a [`Transition`] for each column.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The column of each byte, from 1 upwards.
    pub columns: Table<u8>,
    /// The transitions.
    pub rows: Table<u32>,
    /// The initial state's transition for each byte, which saves looking up its column.
    pub firsts: Table<u32>,
    /// The length of a row.
    pub width: u32,
    /// The initial state.
    pub start: u32,
    /// Bytes on which some state leads to itself, as within a string, a name or white space.
    pub loops: Table<Loop>,
    /// For each row, the list in `classes` of the tokens that end there, the preferred one first.
    pub accepts: Table<Slice>,
    /// The pool of those lists.
    pub classes: Table<u32>,
}

/// A state with what scanning needs to know of it, so that a step waits for only one load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition(pub u32);

impl Transition {
    /// The most loops that can be named.
    pub const MOST_LOOPS: usize = 0xff;
    /// The transition to the dead state.
    pub const DEAD: Self = Self(0);
    const ACCEPTS: u32 = 1 << 8;
    const LAST: u32 = 1 << 9;
    const SHIFT: u32 = 10;

    /// The transition to `state`, unless that is too large. A state `is_last` if no byte outside
    /// its loop leads on from it.
    pub fn new(state: u32, accepts: bool, in_loop: Option<usize>, is_last: bool) -> Option<Self> {
        let flags = u32::from(accepts) * Self::ACCEPTS + u32::from(accepts && is_last) * Self::LAST;
        let in_loop = in_loop.map_or(0, |index| index as u32 + 1);
        Some(Self(state.checked_mul(1 << Self::SHIFT)? | flags | in_loop))
    }

    #[inline(always)]
    fn state(self) -> u32 {
        self.0 >> Self::SHIFT
    }

    #[inline(always)]
    fn in_loop(self) -> Option<usize> {
        (self.0 as usize & Self::MOST_LOOPS).checked_sub(1)
    }
}

/// A token that the text at some offset could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub class: ClassId,
    pub end: usize,
}

impl Lexer {
    /// The class of text to be skipped.
    pub const SKIP: ClassId = ClassId(0);

    /// The match that wins if the parser accepts it, unless it takes reading far past its end to
    /// know that. Such text would be read again, and is left to [`Scans`](super::Scans).
    #[inline(always)]
    pub(crate) fn longest(&self, text: &str, start: usize) -> Option<Match> {
        let (bytes, rows) = (text.as_bytes(), &*self.rows);
        let columns: &[u8; 256] = (*self.columns).try_into().expect("a column for each byte");
        let firsts: &[u32; 256] = (*self.firsts).try_into().expect("a transition for each byte");
        let (mut taken, mut at) = (Transition(firsts[bytes[start] as usize]), start);
        let matched = |state: u32, end| Match { class: ClassId(rows[state as usize]), end };
        let mut found = None;
        while taken != Transition::DEAD {
            at += 1;
            let is_out = taken.in_loop().is_none_or(|index| self.loops[index].run(bytes, &mut at));
            if taken.0 & Transition::LAST != 0 && is_out {
                return Some(matched(taken.state(), at));
            }
            if taken.0 & Transition::ACCEPTS != 0 {
                found = Some((taken.state(), at));
            }
            let Some(&byte) = bytes.get(at) else { break };
            taken = Transition(rows[taken.state() as usize + columns[byte as usize] as usize]);
        }
        found.filter(|&(_, end)| at - end <= STRIDE).map(|(state, end)| matched(state, end))
    }

    /// The tokens that match all of `text`, the preferred one first.
    pub fn classes_of(&self, text: &str) -> &[u32] {
        let state = text.bytes().fold(self.start, |state, byte| self.next(state, byte));
        self.ending_in(state)
    }

    /// Those of the `classes` of one text that the parser tries before it skips the text.
    pub fn unskipped(classes: &[u32]) -> impl Iterator<Item = ClassId> {
        classes.iter().map(|&class| ClassId(class)).take_while(|&class| class != Self::SKIP)
    }

    /// The state after reading `byte` in `state`.
    pub fn next(&self, state: u32, byte: u8) -> u32 {
        Transition(self.rows[state as usize + self.columns[byte as usize] as usize]).state()
    }

    /// The tokens that end in `state`, the preferred one first.
    pub fn ending_in(&self, state: u32) -> &[u32] {
        self.accepts[(state / self.width) as usize].of(&self.classes)
    }
}

/// Whether a byte can be part of a letter, a digit or `_`.
static MAY_BE_IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// Whether a token from `start` to `end` would split a word.
///
/// The `longest` match may end a number before a letter, as in `10px`.
#[inline(always)]
pub(crate) fn ends_inside_word(text: &str, start: usize, end: usize, longest: bool) -> bool {
    let may_be =
        |at| text.as_bytes().get(at).is_some_and(|&byte: &u8| MAY_BE_IN_WORD[byte as usize]);
    may_be(end - 1) & may_be(end) && splits_word(text, start, end, longest)
}

fn splits_word(text: &str, start: usize, end: usize, longest: bool) -> bool {
    let in_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut before = text[start..end].chars().rev().take_while(|&character| in_word(character));
    text[end..].starts_with(in_word)
        && if longest {
            before.last().is_some_and(|c| !c.is_numeric())
        } else {
            before.next().is_some()
        }
}
