//! One cell of marching cubes: finds the polygons of the isosurface within a cube.
//!
//! No table lists the cases. The surface's border is drawn on each face from that face's own four
//! values, so two cubes always agree on it, and its pieces join into loops that are then filled.

/// An edge of a cube. Bits 0, 1 and 2 of a corner's number are its x, y and z.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Edge {
    /// The lesser of its two corners.
    pub(super) corner: usize,
    pub(super) axis: usize,
}

impl Edge {
    fn between(a: usize, b: usize) -> Self {
        Self { corner: a & b, axis: (a ^ b).trailing_zeros() as usize }
    }

    pub(super) fn shares_a_face_with(self, other: Self) -> bool {
        (self.corner ^ other.corner) | 1 << self.axis | 1 << other.axis != 0b111
    }
}

/// The corners of a face, counter-clockwise from outside the cube.
fn face(axis: usize, side: usize) -> [usize; 4] {
    let (u, v) = (1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3));
    let around = if side == 1 { [0, u, u | v, v] } else { [0, v, u | v, u] };
    around.map(|corner| corner | side << axis)
}

/// Calls `fill` with each loop of crossed edges, counter-clockwise from outside the solid. A corner
/// is inside if its value is above zero.
pub(super) fn each_loop(values: &[f64; 8], mut fill: impl FnMut(&[Edge])) {
    let mut following = [[None; 3]; 8];
    for corners in (0..6).map(|index| face(index / 2, index % 2)) {
        let value = |index: usize| values[corners[index % 4]];
        let is_inside = |index: usize| value(index) > 0.0;
        let edge = |index: usize| Edge::between(corners[index % 4], corners[(index + 1) % 4]);
        for entry in (0..4).filter(|&index| !is_inside(index) && is_inside(index + 1)) {
            // Two corners across from each other are joined if the saddle between them is inside
            // too (Nielson and Hamann, "The Asymptotic Decider", 1991).
            let is_joined =
                || value(entry + 1) * value(entry + 3) > value(entry) * value(entry + 2);
            let exit = match (is_inside(entry + 2), is_inside(entry + 3)) {
                (true, true) => entry + 3,
                (true, false) => entry + 2,
                (false, true) if is_joined() => entry + 3,
                (false, _) => entry + 1,
            };
            let Edge { corner, axis } = edge(entry);
            following[corner][axis] = Some(edge(exit));
        }
    }
    for start in 0..24 {
        let (mut ring, mut length) = ([Edge::default(); 12], 0);
        let mut edge = Edge { corner: start / 3, axis: start % 3 };
        while let Some(next) = following[edge.corner][edge.axis].take() {
            (ring[length], edge) = (edge, next);
            length += 1;
        }
        if length > 0 {
            fill(&ring[..length]);
        }
    }
}
