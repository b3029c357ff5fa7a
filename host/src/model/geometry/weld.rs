//! Finding the vertices that share a position.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The most memory that [`position_ids`] takes: a key, an id, and up to 16/7 slots of 5 bytes.
pub(crate) const BYTES_PER_POSITION: usize = 12 + 4 + 12;

/// Numbers distinct positions from 0, in order of first appearance.
///
/// Welding waits on memory, so the table, which is visited at random, holds only ids. The
/// positions lie in order of appearance, where a repeat tends to find its twin in the cache.
pub(crate) struct Welder {
    ids: HashTable<u32>,
    positions: Vec<[u32; 3]>,
}

impl Welder {
    pub(crate) fn with_capacity(positions: usize) -> Self {
        Self { ids: HashTable::with_capacity(positions), positions: Vec::with_capacity(positions) }
    }

    #[inline]
    pub(crate) fn id(&mut self, [x, y, z]: [f32; 3]) -> u32 {
        let Self { ids, positions } = self;
        let key = [value_bits(x), value_bits(y), value_bits(z)];
        let hash = |[x, y, z]: [u32; 3]| FxBuildHasher.hash_one((x, y, z));
        if let Some(&id) = ids.find(hash(key), |&id| positions[id as usize] == key) {
            return id;
        }
        let id = positions.len() as u32;
        positions.push(key);
        ids.insert_unique(hash(key), id, |&id| hash(positions[id as usize]));
        id
    }

    pub(crate) fn len(&self) -> usize {
        self.positions.len()
    }
}

/// Bits that are equal when the values are: adding zero turns -0 into +0.
pub(crate) fn value_bits(value: f32) -> u32 {
    (value + 0.0).to_bits()
}

/// An id for each of a list of positions.
#[derive(Default)]
pub(crate) struct PositionIds {
    pub(crate) ids: Vec<u32>,
    pub(crate) distinct: usize,
}

pub(crate) fn position_ids(positions: &[[f32; 3]]) -> PositionIds {
    let mut welder = Welder::with_capacity(positions.len());
    let ids = positions.iter().map(|&p| welder.id(p)).collect();
    let distinct = welder.len();
    PositionIds { ids, distinct }
}
