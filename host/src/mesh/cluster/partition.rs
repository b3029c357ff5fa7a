//! Growing clusters one primitive at a time.
//!
//! A cluster starts in the tightest corner that earlier ones have left. It then takes whichever
//! neighbour adds the fewest vertices, keeps it roundest and flattest, and leaves no sliver behind.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec3, Vec3};
use trilume::encoding::{CLUSTER_TRIANGLES, CLUSTER_VERTICES};

use super::neighbors::Neighbors;
use crate::mesh::kd_sort::kd_sort;

/// A cluster that runs out of neighbours goes on within a cell of this many nearby primitives.
const CELL: usize = 2 * CLUSTER_VERTICES;

// What a candidate costs, in new vertices.
/// For lying one radius from the cluster's centre.
const DISTANCE_COST: f32 = 0.6;
/// For facing at right angles to the cluster.
const BEND_COST: f32 = 1.5;
/// For each vertex of the cluster that it would finish, so that no other cluster repeats it.
const FINISH_COST: f32 = -1.0;

const ABSENT: u8 = u8::MAX;

#[derive(Default)]
pub(super) struct Cluster {
    pub(super) vertices: Vec<u32>,
    /// Indices into `vertices`.
    pub(super) faces: Vec<[usize; 3]>,
    /// The index that each face has among the primitives.
    pub(super) sources: Vec<u32>,
    center_sum: Vec3,
    normal_sum: Vec3,
    /// The farthest that a primitive was from the centre when it joined.
    radius: f32,
}

impl Cluster {
    fn center(&self) -> Vec3 {
        self.center_sum / self.faces.len() as f32
    }
}

#[derive(Clone, Copy)]
struct Primitive {
    source: u32,
    corners: [u32; 3],
    center: Vec3,
    /// Zero for lines and points.
    normal: Vec3,
}

pub(super) struct Partitioner {
    /// In spatial order, so that a cell is a run of them.
    primitives: Vec<Primitive>,
    neighbors: Neighbors,
    cluster: Cluster,
    /// Where each vertex is in the cluster, or [`ABSENT`].
    slots: Vec<u8>,
    candidates: Vec<u32>,
    is_candidate: Vec<bool>,
    /// Primitives beside finished clusters, those with the fewest free neighbours first.
    seeds: BinaryHeap<Reverse<(u32, u32)>>,
    /// All primitives before this one are taken.
    first_free: u32,
}

impl Partitioner {
    pub(super) fn new(positions: &[DVec3], corners: &[[u32; 3]]) -> Self {
        let points = |corners: [u32; 3]| corners.map(|vertex| positions[vertex as usize].as_vec3());
        let centers = corners.iter().map(|&corners| points(corners).iter().sum::<Vec3>() / 3.0);
        let primitives: Vec<_> = kd_sort(centers, CELL)
            .into_iter()
            .map(|item| {
                let corners = corners[item.index as usize];
                let [a, b, c] = points(corners);
                let normal = (b - a).cross(c - a).normalize_or_zero();
                Primitive { source: item.index, corners, center: item.position, normal }
            })
            .collect();
        let ordered: Vec<_> = primitives.iter().map(|primitive| primitive.corners).collect();
        Self {
            neighbors: Neighbors::new(positions, &ordered),
            cluster: Cluster::default(),
            slots: vec![ABSENT; positions.len()],
            candidates: Vec::new(),
            is_candidate: vec![false; primitives.len()],
            seeds: BinaryHeap::new(),
            first_free: 0,
            primitives,
        }
    }

    pub(super) fn next_cluster(&mut self) -> Option<Cluster> {
        let seed = self.next_seed()?;
        self.add(seed);
        while self.cluster.faces.len() < CLUSTER_TRIANGLES {
            if self.candidates.is_empty() {
                self.offer_cell_of(seed);
            }
            let Some(best) = self.cheapest_candidate() else { break };
            let primitive = self.candidates.swap_remove(best);
            self.add(primitive);
        }
        for primitive in self.candidates.drain(..) {
            self.is_candidate[primitive as usize] = false;
            let corners = self.primitives[primitive as usize].corners;
            let openness = corners.iter().map(|&vertex| self.neighbors.uses(vertex)).sum();
            self.seeds.push(Reverse((openness, primitive)));
        }
        self.cluster.vertices.iter().for_each(|&vertex| self.slots[vertex as usize] = ABSENT);
        Some(std::mem::take(&mut self.cluster))
    }

    fn next_seed(&mut self) -> Option<u32> {
        while let Some(Reverse((_, seed))) = self.seeds.pop() {
            if self.neighbors.is_free(seed) {
                return Some(seed);
            }
        }
        let mut rest = self.first_free..self.primitives.len() as u32;
        self.first_free = rest.find(|&primitive| self.neighbors.is_free(primitive))?;
        Some(self.first_free)
    }

    fn offer_cell_of(&mut self, seed: u32) {
        let start = seed as usize / CELL * CELL;
        for primitive in start..self.primitives.len().min(start + CELL) {
            if self.neighbors.is_free(primitive as u32) {
                self.is_candidate[primitive] = true;
                self.candidates.push(primitive as u32);
            }
        }
    }

    /// An index into `candidates`, if any of them fits.
    fn cheapest_candidate(&self) -> Option<usize> {
        let room = CLUSTER_VERTICES - self.cluster.vertices.len();
        let (center, axis) = (self.cluster.center(), self.cluster.normal_sum.normalize_or_zero());
        let distance_cost = DISTANCE_COST / self.cluster.radius.max(1.0);
        let mut best = (f32::INFINITY, None);
        for (index, &candidate) in self.candidates.iter().enumerate() {
            let primitive = &self.primitives[candidate as usize];
            let (added, finished) = self.vertex_changes(primitive.corners);
            if added == 0 {
                return Some(index);
            }
            let cost = added as f32
                + FINISH_COST * finished as f32
                + distance_cost * primitive.center.distance(center)
                + BEND_COST * (1.0 - primitive.normal.dot(axis));
            if added <= room && cost < best.0 {
                best = (cost, Some(index));
            }
        }
        best.1
    }

    /// How many vertices a primitive would add to the cluster, and how many it is the last user of.
    fn vertex_changes(&self, corners: [u32; 3]) -> (usize, usize) {
        let (mut added, mut finished) = (0, 0);
        for (corner, &vertex) in corners.iter().enumerate() {
            let is_new = self.slots[vertex as usize] == ABSENT;
            added += usize::from(is_new && !corners[..corner].contains(&vertex));
            finished += usize::from(self.neighbors.uses(vertex) == 1);
        }
        (added, finished)
    }

    fn add(&mut self, primitive: u32) {
        let Primitive { source, corners, center, normal } = self.primitives[primitive as usize];
        self.neighbors.take(primitive, corners);
        let face = corners.map(|vertex| self.slot_for(vertex));
        let cluster = &mut self.cluster;
        cluster.faces.push(face);
        cluster.sources.push(source);
        cluster.center_sum += center;
        cluster.normal_sum += normal;
        cluster.radius = cluster.radius.max(center.distance(cluster.center()));
    }

    fn slot_for(&mut self, vertex: u32) -> usize {
        if self.slots[vertex as usize] == ABSENT {
            self.slots[vertex as usize] = self.cluster.vertices.len() as u8;
            self.cluster.vertices.push(vertex);
            for &neighbor in self.neighbors.around(vertex) {
                if !std::mem::replace(&mut self.is_candidate[neighbor as usize], true) {
                    self.candidates.push(neighbor);
                }
            }
        }
        self.slots[vertex as usize].into()
    }
}
