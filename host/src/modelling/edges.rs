//! Edge adjacency of a polygon mesh. A corner is an index into the items of their lists.

use crate::model::{DisjointSets, IndexLists};

const NONE: u32 = u32::MAX;

/// The corners of a polygon that are left once its edges of no length are gone, if they still make
/// a face. `ids` are equal where positions are.
pub(super) fn proper_corners(polygon: &[u32], ids: &[u32]) -> Option<impl Iterator<Item = usize>> {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let has_length = |&(&from, &to): &(&u32, &u32)| ids[from as usize] != ids[to as usize];
    let corners = edges.filter(has_length).map(|(&from, _)| from as usize);
    corners.clone().nth(2).map(|_| corners)
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    ends: [u32; 2],
    /// Where it starts in its first face and in its last.
    corners: [u32; 2],
    face_count: u32,
    /// Whether those faces run the same way along it, so that one is back to front.
    pub(super) is_flipped: bool,
}

impl Edge {
    /// The lesser vertex comes first.
    pub(super) fn ends(&self) -> [usize; 2] {
        self.ends.map(|end| end as usize)
    }

    /// Each end, with the other.
    pub(super) fn both_ways(&self) -> [(usize, usize); 2] {
        let [a, b] = self.ends();
        [(a, b), (b, a)]
    }

    pub(super) fn corners(&self) -> [usize; 2] {
        self.corners.map(|corner| corner as usize)
    }

    /// Where more than two faces meet, each of them ends, so that is a border too.
    pub(super) fn is_border(&self) -> bool {
        self.face_count != 2
    }
}

pub(super) struct Edges {
    pub(super) list: Vec<Edge>,
    /// For each corner, the edge that leaves it.
    leaving: Vec<u32>,
    /// For each corner, the next one round its face.
    next: Vec<u32>,
    vertex_count: usize,
}

impl Edges {
    /// Takes linear time, however many edges meet at a vertex.
    pub(super) fn new(faces: &IndexLists, vertex_count: usize) -> Self {
        let vertices = &faces.items;
        let mut next: Vec<u32> = (1..=vertices.len() as u32).collect();
        faces.ranges().for_each(|face| next[face.end - 1] = face.start as u32);
        let ends_of = |corner: usize| {
            let (from, to) = (vertices[corner], vertices[next[corner] as usize]);
            [from.min(to), from.max(to)]
        };

        // Chains the corners whose edges have the same lesser end. The links later give way to edges.
        let (mut heads, mut leaving) = (vec![NONE; vertex_count], vec![NONE; vertices.len()]);
        for corner in (0..vertices.len()).rev() {
            let head = &mut heads[ends_of(corner)[0] as usize];
            leaving[corner] = std::mem::replace(head, corner as u32);
        }
        let mut list: Vec<Edge> = Vec::with_capacity(vertices.len() / 2);
        let mut latest_to = vec![NONE; vertex_count];
        for mut corner in heads {
            while corner != NONE {
                let ends = ends_of(corner as usize);
                let index = &mut latest_to[ends[1] as usize];
                if let Some(edge) = list.get_mut(*index as usize).filter(|edge| edge.ends == ends) {
                    edge.corners[1] = corner;
                    edge.face_count += 1;
                    edge.is_flipped = vertices[edge.corners()[0]] == vertices[corner as usize];
                } else {
                    *index = list.len() as u32;
                    list.push(Edge {
                        ends,
                        corners: [corner; 2],
                        face_count: 1,
                        is_flipped: false,
                    });
                }
                corner = std::mem::replace(&mut leaving[corner as usize], *index);
            }
        }
        Self { list, leaving, next, vertex_count }
    }

    pub(super) fn leaving(&self, corner: usize) -> usize {
        self.leaving[corner] as usize
    }

    pub(super) fn next(&self, corner: usize) -> usize {
        self.next[corner] as usize
    }

    /// At each end of an edge, the corners of its two faces.
    pub(super) fn sides(&self, edge: &Edge) -> [[usize; 2]; 2] {
        let [a, b] = edge.corners();
        let (after_a, after_b) = (self.next(a), self.next(b));
        if edge.is_flipped { [[a, b], [after_a, after_b]] } else { [[a, after_b], [after_a, b]] }
    }

    /// From a value for each edge, one for each corner that it leaves.
    pub(super) fn per_corner(&self, values: &[bool]) -> Vec<bool> {
        self.leaving.iter().map(|&edge| values[edge as usize]).collect()
    }

    /// Whether each vertex lies on a border.
    pub(super) fn border_vertices(&self) -> Vec<bool> {
        let mut is_on_border = vec![false; self.vertex_count];
        for end in self.list.iter().filter(|edge| edge.is_border()).flat_map(Edge::ends) {
            is_on_border[end] = true;
        }
        is_on_border
    }

    /// Numbers each corner's fan, in order of first appearance. A fan is the corners at one vertex
    /// that reach each other without crossing a border, or an edge that `is_cut`.
    pub(super) fn fans(&self, is_cut: impl Fn(&Edge) -> bool) -> Vec<u32> {
        let mut fans = DisjointSets::new(self.next.len());
        for edge in self.list.iter().filter(|edge| !edge.is_border() && !is_cut(edge)) {
            self.sides(edge).into_iter().for_each(|[a, b]| fans.join(a, b));
        }
        fans.into_labels()
    }
}
