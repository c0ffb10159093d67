//! The automaton for `token` and `skip` declarations and the grammar's literals.

use super::scans::STRIDE;
use crate::index::Slice;
use crate::tables::{ClassId, Table};

/// A deterministic automaton over bytes.
///
/// A state is the offset of its row in `rows`. State 0 is dead, and a row's first entry is the
/// index of the state's entry in `accepts`, or 0 if nothing ends there.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The column of each byte, from 1 upwards.
    pub columns: Table<u8>,
    /// The transitions.
    pub rows: Table<u32>,
    /// The initial state.
    pub start: u32,
    /// Lists in `classes` of the tokens that end in some state, the preferred one first.
    pub accepts: Table<Slice>,
    /// The pool of those lists.
    pub classes: Table<u32>,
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
        let next = |state: u32, byte: u8| rows[state as usize + columns[byte as usize] as usize];
        let (mut state, mut at, mut found) = (self.start, start, (0, start));
        while let Some(&byte) = bytes.get(at) {
            state = next(state, byte);
            if state == 0 {
                break;
            }
            at += 1;
            // While the state stays the same, no load waits for the one before it.
            while bytes.get(at).is_some_and(|&byte| next(state, byte) == state) {
                at += 1;
            }
            if rows[state as usize] != 0 {
                found = (rows[state as usize], at);
            }
        }
        let (accept, end) = found;
        let first = || self.classes[self.accepts[accept as usize].0 as usize];
        (accept != 0 && at - end <= STRIDE).then(|| Match { class: ClassId(first()), end })
    }

    /// The tokens that match all of `text`, the preferred one first.
    pub fn classes_of(&self, text: &str) -> &[u32] {
        let state = text.bytes().fold(self.start, |state, byte| self.next(state, byte));
        self.ending_in(state)
    }

    /// The state after reading `byte` in `state`.
    pub fn next(&self, state: u32, byte: u8) -> u32 {
        self.rows[state as usize + self.columns[byte as usize] as usize]
    }

    /// The tokens that end in `state`, the preferred one first.
    pub fn ending_in(&self, state: u32) -> &[u32] {
        self.accepts[self.rows[state as usize] as usize].of(&self.classes)
    }
}

/// Whether a token from `start` to `end` would split a word.
///
/// The `longest` match may end a number before a letter, as in `10px`.
#[inline(always)]
pub(crate) fn ends_inside_word(text: &str, start: usize, end: usize, longest: bool) -> bool {
    let in_word = |character: char| character.is_alphanumeric() || character == '_';
    let plainly_outside =
        |byte: u8| byte.is_ascii() & !byte.is_ascii_alphanumeric() & (byte != b'_');
    let bytes = text.as_bytes();
    if plainly_outside(bytes[end - 1]) | bytes.get(end).is_none_or(|&byte| plainly_outside(byte)) {
        return false;
    }
    let mut before = text[start..end].chars().rev().take_while(|&character| in_word(character));
    text[end..].starts_with(in_word)
        && if longest {
            before.last().is_some_and(|c| !c.is_numeric())
        } else {
            before.next().is_some()
        }
}
