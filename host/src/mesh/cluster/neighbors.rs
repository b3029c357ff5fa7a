//! Adjacency for clustering: the primitives at each position that are not yet in a cluster.

use glam::DVec3;

use crate::model::Welder;

/// How many of a position's primitives are offered at once. It keeps a huge fan from taking
/// quadratic time.
const WINDOW: usize = 24;

/// Goes by position rather than vertex, so that clusters grow across seams and creases.
pub(super) struct Neighbors {
    position_of_vertex: Vec<u32>,
    /// Each position's part of `primitives`. Its start moves past those that are taken.
    ranges: Vec<[u32; 2]>,
    primitives: Vec<u32>,
    /// How many corners of free primitives each vertex has.
    uses: Vec<u32>,
    is_taken: Vec<bool>,
}

impl Neighbors {
    pub(super) fn new(positions: &[DVec3], primitives: &[[u32; 3]]) -> Self {
        let mut welder = Welder::with_capacity(positions.len());
        let position_of_vertex: Vec<_> =
            positions.iter().map(|position| welder.id(position.as_vec3().into())).collect();

        let (mut uses, mut counts) = (vec![0; positions.len()], vec![0; welder.len()]);
        for &vertex in primitives.as_flattened() {
            uses[vertex as usize] += 1;
            counts[position_of_vertex[vertex as usize] as usize] += 1;
        }
        let mut total = 0;
        let empty_range = |count: u32| {
            total += count;
            [total - count; 2]
        };
        let mut ranges: Vec<_> = counts.into_iter().map(empty_range).collect();
        let mut lists = vec![0; primitives.len() * 3];
        for (corner, &vertex) in primitives.as_flattened().iter().enumerate() {
            let [_, end] = &mut ranges[position_of_vertex[vertex as usize] as usize];
            lists[*end as usize] = (corner / 3) as u32;
            *end += 1;
        }
        let is_taken = vec![false; primitives.len()];
        Self { position_of_vertex, ranges, primitives: lists, uses, is_taken }
    }

    pub(super) fn is_free(&self, primitive: u32) -> bool {
        !self.is_taken[primitive as usize]
    }

    pub(super) fn uses(&self, vertex: u32) -> u32 {
        self.uses[vertex as usize]
    }

    pub(super) fn take(&mut self, primitive: u32, corners: [u32; 3]) {
        self.is_taken[primitive as usize] = true;
        corners.iter().for_each(|&vertex| self.uses[vertex as usize] -= 1);
    }

    /// Free primitives that touch the position of `vertex`.
    pub(super) fn around(&mut self, vertex: u32) -> &[u32] {
        let range = &mut self.ranges[self.position_of_vertex[vertex as usize] as usize];
        let [mut start, end] = range.map(|index| index as usize);
        let mut next = start;
        while next < end && next - start < WINDOW {
            if self.is_taken[self.primitives[next] as usize] {
                self.primitives.swap(start, next);
                start += 1;
            }
            next += 1;
        }
        range[0] = start as u32;
        &self.primitives[start..next]
    }
}
