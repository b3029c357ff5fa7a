//! Holding the volume of each connected piece of a surface while its vertices move.
//!
//! An open piece has no volume of its own. But its border stays in place, so the volume that it
//! gains or loses is known all the same.

use glam::DVec3;

use super::Surface;
use crate::model::{DisjointSets, area_vector, first_members};

/// Newton's method takes two rounds on a fine mesh, and about seven on a tetrahedron.
const MAX_ROUNDS: usize = 12;
/// Vertices that would move by less than this fraction of their piece's width are close enough.
const TOLERANCE: f64 = 1e-9;

pub(super) struct Volumes<'a> {
    triangles: &'a [[u32; 3]],
    piece_of: Vec<u32>,
    /// A point near each piece, to measure from.
    origins: Vec<DVec3>,
    /// `None` for a piece whose faces disagree about which side is outside.
    targets: Vec<Option<f64>>,
    is_free: Vec<bool>,
}

impl<'a> Volumes<'a> {
    pub(super) fn new(surface: &'a Surface, points: &[DVec3]) -> Self {
        let edges = surface.triangle_edges();
        let mut pieces = DisjointSets::new(points.len());
        edges.list.iter().map(|edge| edge.ends()).for_each(|[a, b]| pieces.join(a, b));
        let piece_of = pieces.into_labels();
        let origins = first_members(&piece_of).map(|first| points[first]).collect();
        let (triangles, targets, is_free) = (surface.triangles(), Vec::new(), Vec::new());
        let mut this = Self { triangles, piece_of, origins, targets, is_free };

        let (volumes, gradients) = this.measure(points);
        this.targets = volumes.into_iter().map(Some).collect();
        for edge in edges.list.iter().filter(|edge| edge.is_flipped && !edge.is_border()) {
            this.targets[this.piece_of[edge.ends()[0]] as usize] = None;
        }
        // Where faces lie back to back their areas cancel. That is the border of a two-sided sheet.
        let mut areas = vec![0.0; points.len()];
        surface.corners().flatten().for_each(|corner| areas[corner.vertex] += corner.twice_area);
        let vertices = edges.border_vertices().into_iter().zip(gradients).zip(areas);
        this.is_free = vertices
            .map(|((is_on_border, gradient), area)| {
                !is_on_border && gradient.length() > 1e-9 * area
            })
            .collect();
        this
    }

    /// Whether a vertex may move.
    pub(super) fn is_free(&self, vertex: usize) -> bool {
        self.is_free[vertex]
    }

    /// Moves the free vertices of each piece the same way along their normals.
    pub(super) fn restore(&self, points: &mut [DVec3]) {
        let free = || (0..self.is_free.len()).filter(|&vertex| self.is_free[vertex]);
        for _ in 0..MAX_ROUNDS {
            let (volumes, gradients) = self.measure(points);
            let mut areas = vec![0.0; volumes.len()];
            free().for_each(|i| areas[self.piece_of[i] as usize] += gradients[i].length());
            let offset = |((target, volume), area): ((&Option<f64>, f64), f64)| {
                let offset = (target.unwrap_or(volume) - volume) / area;
                if area > 0.0 && offset.abs() > TOLERANCE * area.sqrt() { offset } else { 0.0 }
            };
            let offsets: Vec<_> = self.targets.iter().zip(volumes).zip(areas).map(offset).collect();
            if offsets.iter().all(|&offset| offset == 0.0) {
                return;
            }
            for vertex in free() {
                let offset = offsets[self.piece_of[vertex] as usize];
                points[vertex] += gradients[vertex].normalize_or_zero() * offset;
            }
        }
    }

    /// The volume of each piece, and its gradient at each vertex.
    fn measure(&self, points: &[DVec3]) -> (Vec<f64>, Vec<DVec3>) {
        let mut volumes = vec![0.0; self.origins.len()];
        let mut gradients = vec![DVec3::ZERO; points.len()];
        for triangle in self.triangles.iter().map(|triangle| triangle.map(|i| i as usize)) {
            let third = area_vector(triangle.map(|vertex| points[vertex])) / 3.0;
            let piece = self.piece_of[triangle[0]] as usize;
            volumes[piece] += third.dot(points[triangle[0]] - self.origins[piece]);
            triangle.into_iter().for_each(|vertex| gradients[vertex] += third);
        }
        (volumes, gradients)
    }
}
