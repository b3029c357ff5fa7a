//! Cutting a polygon into triangles inside its outline.

use earcut::Earcut;
use glam::DVec3;

use super::widen;

/// The normal of a polygon, as long as its area. For one that is not flat, this is the normal of
/// the plane on which its shadow is largest.
#[inline]
pub(crate) fn area_vector(corners: impl IntoIterator<Item = DVec3>) -> DVec3 {
    let mut corners = corners.into_iter();
    let first = corners.next().unwrap_or_default();
    let mut previous = corners.next().unwrap_or_default() - first;
    let mut sum = DVec3::ZERO;
    for corner in corners {
        let spoke = corner - first;
        sum += previous.cross(spoke);
        previous = spoke;
    }
    sum / 2.0
}

/// The triangles of a strip, all wound like the first. Those that repeat a vertex only stitch
/// strips together, and are left out.
pub(crate) fn strip_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let triangle = |(i, v): (usize, &[u32])| [v[0], v[1 + i % 2], v[2 - i % 2]];
    let triangles = strip.windows(3).enumerate().map(triangle);
    triangles.filter(|[a, b, c]| a != b && b != c && c != a)
}

/// The triangles that join the first vertex to each later edge.
pub(crate) fn fan_triangles(fan: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    fan.windows(2).skip(1).map(|edge| [fan[0], edge[0], edge[1]])
}

/// Keeps its working memory from one polygon to the next.
#[derive(Default)]
pub(crate) struct Triangulator {
    earcut: Earcut<f64>,
    /// From the polygon's first corner to each corner.
    spokes: Vec<DVec3>,
    /// Three corners for each triangle.
    ears: Vec<usize>,
    is_used: Vec<bool>,
}

impl Triangulator {
    /// Appends triangles that cover `polygon` and wind as it does.
    pub(crate) fn cut(
        &mut self,
        polygon: &[u32],
        positions: &[[f32; 3]],
        triangles: &mut Vec<[u32; 3]>,
    ) {
        let position = |&vertex: &u32| widen(positions[vertex as usize]);
        let first = position(&polygon[0]);
        self.spokes.clear();
        self.spokes.extend(polygon.iter().map(|vertex| position(vertex) - first));
        self.ears.clear();
        if let Some(normal) = area_vector(self.spokes.iter().copied()).try_normalize()
            && !self.fan_fits(normal)
        {
            self.cut_ears(normal);
        }
        if self.ears.is_empty() {
            triangles.extend(fan_triangles(polygon));
        }
        let ears = self.ears.as_chunks::<3>().0.iter();
        triangles.extend(ears.map(|ear| ear.map(|corner| polygon[corner])));
    }

    /// Whether a fan stays inside the outline. One that leaves it has a triangle that faces
    /// backwards; a triangle that merely stands on edge shows a warped polygon, and may stay.
    fn fan_fits(&self, normal: DVec3) -> bool {
        const BACKWARDS_COSINE: f64 = -0.5;
        self.spokes[1..].windows(2).all(|edge| {
            let facing = edge[0].cross(edge[1]);
            facing.dot(normal) > BACKWARDS_COSINE * facing.length()
        })
    }

    fn cut_ears(&mut self, normal: DVec3) {
        if self.spokes.len() == 4 {
            // The other diagonal.
            self.ears.extend([1, 2, 3, 1, 3, 0]);
            return;
        }
        // In this plane the outline runs counter-clockwise, as earcut's triangles do.
        let u = normal.any_orthonormal_vector();
        let v = normal.cross(u);
        let outline = self.spokes.iter().map(|spoke| [spoke.dot(u), spoke.dot(v)]);
        self.earcut.earcut(outline, &[], &mut self.ears);
        self.restore_dropped_corners();
    }

    /// Earcut may drop a corner in the middle of a straight side, which would open a crack
    /// towards the faces that use it. This splits the triangle that passes it by.
    fn restore_dropped_corners(&mut self) {
        let count = self.spokes.len();
        let next = |corner: usize| (corner + 1) % count;
        self.is_used.clear();
        self.is_used.resize(count, false);
        for &corner in &self.ears {
            self.is_used[corner] = true;
        }
        let mut slot = 0;
        while slot < self.ears.len() {
            let in_ear = |step: usize| slot - slot % 3 + (slot + step) % 3;
            let [mut from, to, apex] = [0, 1, 2].map(|step| self.ears[in_ear(step)]);
            let mut following = next(from);
            while !self.is_used[following] {
                following = next(following);
            }
            if following == to && next(from) != to {
                // The ear keeps the first piece of the side, and new ears take the others.
                from = next(from);
                self.ears[in_ear(1)] = from;
                while from != to {
                    self.is_used[from] = true;
                    self.ears.extend([from, next(from), apex]);
                    from = next(from);
                }
            }
            slot += 1;
        }
    }
}
