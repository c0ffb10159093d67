//! The automaton for `token` and `skip` declarations and the grammar's literals.

use super::scans::STRIDE;
use crate::index::Slice;
use crate::tables::{ClassId, Table};

/// A deterministic automaton over bytes.
///
/// A state is the offset of its row in `rows`, and state 0 is dead. A row starts with the state's
/// [`summary`](Self::summary).
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The column of each byte, from 1 upwards.
    pub columns: Table<u8>,
    /// The transitions.
    pub rows: Table<u32>,
    /// The length of a row.
    pub width: u32,
    /// The initial state.
    pub start: u32,
    /// For each byte, a bit for each of up to eight sets that it is in. Such a set holds the bytes
    /// on which some state leads to itself, as within a string, a name or white space.
    pub loops: Table<u8>,
    /// For each row, the list in `classes` of the tokens that end there, the preferred one first.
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

    /// What scanning needs to know of a state: the `preferred` token that ends there, and the bit
    /// of the set that it loops on.
    pub fn summary(preferred: Option<ClassId>, loop_bit: u8) -> u32 {
        preferred.map_or(0, |class| class.0 + 1) << 8 | u32::from(loop_bit)
    }

    /// The match that wins if the parser accepts it, unless it takes reading far past its end to
    /// know that. Such text would be read again, and is left to [`Scans`](super::Scans).
    #[inline(always)]
    pub(crate) fn longest(&self, text: &str, start: usize) -> Option<Match> {
        let (bytes, rows) = (text.as_bytes(), &*self.rows);
        let columns: &[u8; 256] = (*self.columns).try_into().expect("a column for each byte");
        let loops: &[u8; 256] = (*self.loops).try_into().expect("sets for each byte");
        let (mut state, mut at, mut found) = (self.start, start, (0, start));
        while let Some(&byte) = bytes.get(at) {
            state = rows[state as usize + columns[byte as usize] as usize];
            if state == 0 {
                break;
            }
            at += 1;
            let summary = rows[state as usize];
            if bytes.get(at).is_some_and(|&next| loops[next as usize] & summary as u8 != 0) {
                at += run(&bytes[at..], loops, summary as u8);
            }
            if summary >> 8 != 0 {
                found = (summary >> 8, at);
            }
        }
        let (class, end) = found;
        (class != 0 && at - end <= STRIDE).then(|| Match { class: ClassId(class - 1), end })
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
        self.accepts[(state / self.width) as usize].of(&self.classes)
    }
}

/// How many of the first `bytes` are in the set with this `bit`, leaving out the last few. It looks
/// at eight at a time, so that the length of a short run costs no mispredicted branch.
#[inline(always)]
fn run(bytes: &[u8], sets: &[u8; 256], bit: u8) -> usize {
    let mut length = 0;
    for chunk in bytes.as_chunks::<8>().0 {
        let members =
            chunk.iter().rev().fold(0, |all, &byte| all << 8 | u64::from(sets[byte as usize]));
        let outside = !members & u64::from_le_bytes([bit; 8]);
        if outside != 0 {
            return length + outside.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length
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
