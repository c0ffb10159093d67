//! Interning for millions of short tuples, in one flat pool.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use mcfg_runtime::index::{Arena, Id};

/// Numbers tuples in the order in which they are first seen.
#[derive(Default)]
pub struct Tuples<I> {
    pool: Vec<u32>,
    /// Where each tuple ends in the pool.
    ends: Arena<I, usize>,
    table: HashTable<I>,
    hasher: DefaultHashBuilder,
}

impl<I: Id> Tuples<I> {
    /// The number of `tuple`, and whether it is new.
    pub fn intern(&mut self, tuple: &[u32]) -> (I, bool) {
        let hash = self.hasher.hash_one(tuple);
        if let Some(&id) = self.table.find(hash, |&id| self.get(id) == tuple) {
            return (id, false);
        }
        let Self { pool, ends, table, hasher } = self;
        pool.extend(tuple);
        let id = ends.add(pool.len());
        table.insert_unique(hash, id, |&id| hasher.hash_one(stretch(pool, ends, id)));
        (id, true)
    }

    /// The tuple of that number.
    pub fn get(&self, id: I) -> &[u32] {
        stretch(&self.pool, &self.ends, id)
    }
}

fn stretch<'a, I: Id>(pool: &'a [u32], ends: &Arena<I, usize>, id: I) -> &'a [u32] {
    let start = id.index().checked_sub(1).map_or(0, |before| ends[I::new(before)]);
    &pool[start..ends[id]]
}
