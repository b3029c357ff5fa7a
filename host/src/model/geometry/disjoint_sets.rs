//! Union-find: disjoint sets of the numbers below a count.

use crate::error::Result;
use crate::memory::TryGrow;

/// A forest in which the root of each set is its least member.
#[derive(Default)]
pub(crate) struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    pub(crate) fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    /// As `new`, in the same memory.
    pub(crate) fn reset(&mut self, count: usize) -> Result<()> {
        self.parents.clear();
        self.parents.try_extend(0..count as u32)
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b) as u32;
    }

    pub(crate) fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    /// The set of each member, counting from 0 in order of first appearance.
    pub(crate) fn into_labels(self) -> Vec<u32> {
        let (mut labels, mut count) = (self.parents, 0);
        for member in 0..labels.len() {
            // A parent comes before its child, so it has its label by now.
            let parent = labels[member] as usize;
            labels[member] = if parent == member { count } else { labels[parent] };
            count += u32::from(parent == member);
        }
        labels
    }
}

/// The least member of each set, from [`DisjointSets::into_labels`].
pub(crate) fn first_members(labels: &[u32]) -> impl Iterator<Item = usize> {
    let mut count = 0;
    (0..labels.len()).filter(move |&member| {
        let is_first = labels[member] == count;
        count += u32::from(is_first);
        is_first
    })
}
