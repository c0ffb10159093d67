//! Keeps lexing linear where it reads far ahead in vain.
//!
//! An unclosed comment, or a long match that the parser refuses, is read to its end, and then again
//! from the next token. But two scans that are in one state at one offset go on alike, so the later
//! can stop there and take the earlier's matches (after Reps, *"Maximal-munch" tokenization in
//! linear time*).

use alloc::vec::Vec;
use core::cmp::Reverse;

use hashbrown::HashMap;

use super::ClassId;
use super::lexer::{Lexer, Match, ends_inside_word};

/// Scans are compared at the multiples of this offset.
pub(super) const STRIDE: usize = 64;

/// The long scans of one text.
#[derive(Default)]
pub(crate) struct Scans {
    /// For an offset and a state, the scan that has been there.
    visits: HashMap<(usize, u32), usize>,
    matches: Vec<Vec<Match>>,
    /// The last offset in `visits`. A scan that starts there or later has nothing to gain.
    pub reach: usize,
}

impl Scans {
    /// The matches at `start`, from the most preferred to the least.
    ///
    /// Unless `all` are wanted, a class has at most one that is shorter than the longest match.
    pub fn matches(&mut self, lexer: &Lexer, text: &str, start: usize, all: bool) -> Vec<Match> {
        if start >= self.reach {
            *self = Self::default();
        }
        let (mut state, mut matches, mut visited) = (lexer.start, Vec::new(), false);
        for (end, &byte) in (start + 1..).zip(&text.as_bytes()[start..]) {
            state = lexer.next(state, byte);
            if state == 0 {
                break;
            }
            let ending = lexer.ending_in(state).iter();
            matches.extend(ending.map(|&class| Match { class: ClassId(class), end }));
            if !all && end % STRIDE == 0 && end - start >= STRIDE {
                let scan = *self.visits.entry((end, state)).or_insert(self.matches.len());
                if let Some(earlier) = self.matches.get(scan) {
                    matches.extend(earlier.iter().filter(|found| found.end > end));
                    break;
                }
                (visited, self.reach) = (true, self.reach.max(end));
                rank(&mut matches, text, start, all);
            }
        }
        rank(&mut matches, text, start, all);
        self.matches.extend(visited.then(|| matches.clone()));
        matches
    }
}

/// Sorts `matches`, and drops the shorter ones that split a word or, unless `all`, repeat a class.
fn rank(matches: &mut Vec<Match>, text: &str, start: usize, all: bool) {
    matches.sort_by_key(|found| Reverse(found.end));
    let (longest, mut classes) = (matches.first().map(|found| found.end), Vec::new());
    matches.retain(|&Match { class, end }| {
        if Some(end) == longest {
            return true;
        }
        let is_kept = !classes.contains(&class)
            && (class == Lexer::SKIP || !ends_inside_word(text, start, end, false));
        classes.extend((is_kept && !all).then_some(class));
        is_kept
    });
}
