//! Seeded randomness that is the same on every platform and in every release.

use std::ops::Range;

/// SplitMix64, after any choices that a fuzzer has made.
pub struct Random {
    script: std::vec::IntoIter<u8>,
    state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { script: Default::default(), state: seed }
    }

    /// Makes one choice by each of `bytes`, while they last.
    pub fn scripted(bytes: &[u8]) -> Self {
        Self { script: Vec::from(bytes).into_iter(), state: 0 }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        if let Some(byte) = self.script.next() {
            return usize::from(byte) % bound;
        }
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ z >> 31) % bound as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Some number of things, each made by `make`.
    pub fn several<T>(
        &mut self,
        number: Range<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..number.start + self.below(number.len())).map(|_| make(self)).collect()
    }
}

/// A generator for each of `cases` seeds, or of `MCFG_CASES` times as many, for a deeper search.
pub fn seeds(cases: u64) -> impl Iterator<Item = Random> {
    let factor = std::env::var("MCFG_CASES").map_or(1, |text| text.parse().expect("a number"));
    (0..cases * factor).map(Random::new)
}
