//! Clipping in homogeneous space (Sutherland and Hodgman, "Reentrant Polygon Clipping", 1974).

use super::viewport::{Point, Viewport};
use crate::math::integer::mul_q30;
use crate::math::{Real, triple};

/// A vertex in clip space: x to the right, y down, and the distance ahead.
pub(super) type ClipPoint<R> = [R; 3];

/// All of a vertex in Q30.
const WHOLE: i32 = 1 << 30;

const NEAR: usize = 0;
const FAR: usize = 1;
const PLANES: usize = 6;

/// What is kept: `|x|` and `|y|` up to w, and distances from `near` to `far`.
///
/// In perspective w is the distance. In a parallel projection `near` is zero and w is `far`.
#[derive(Clone, Copy)]
pub(super) struct Volume<R> {
    pub(super) near: R,
    pub(super) far: R,
    pub(super) is_perspective: bool,
}

/// A vertex of a clipped primitive.
#[derive(Clone, Copy)]
pub(super) struct Piece<R> {
    pub(super) position: ClipPoint<R>,
    /// How much it has of the primitive's second and third corner, in Q30.
    weights: [i32; 2],
}

impl<R> Piece<R> {
    #[inline(always)]
    pub(super) fn blend<const N: usize>(&self, corners: &[[i32; N]; 3]) -> [i32; N] {
        blend(corners, self.weights)
    }
}

/// Blends what a primitive has at its corners, by the shares of the second and third in Q30.
#[inline(never)]
pub(super) fn blend<const N: usize>([a, b, c]: &[[i32; N]; 3], shares: [i32; 2]) -> [i32; N] {
    let mut blend = *a;
    for (i, value) in blend.iter_mut().enumerate() {
        // Rounding each term to nearest keeps the sum within one of the corners' range.
        let term = |corner: &[i32; N], share| (mul_q30((corner[i] - a[i]) << 1, share) + 1) >> 1;
        *value += term(b, shares[0]) + term(c, shares[1]);
    }
    blend
}

/// What is left of a triangle.
pub(super) struct Polygon<R> {
    /// Each plane adds at most one vertex to a convex polygon. One spare allows for rounding.
    vertices: [Piece<R>; 3 + PLANES + 1],
    count: usize,
}

impl<R> Polygon<R> {
    pub(super) fn vertices(&self) -> &[Piece<R>] {
        self.vertices.get(..self.count).unwrap_or_default()
    }

    fn push(&mut self, vertex: Piece<R>) {
        if let Some(place) = self.vertices.get_mut(self.count) {
            *place = vertex;
            self.count += 1;
        }
    }
}

impl<R: Real> Volume<R> {
    #[inline(always)]
    pub(super) fn w(&self, distance: R) -> R {
        if self.is_perspective { distance } else { self.far }
    }

    #[inline(always)]
    pub(super) fn contains(&self, [x, y, distance]: ClipPoint<R>) -> bool {
        let w = self.w(distance);
        self.near <= distance && distance <= self.far && x.is_within(w) && y.is_within(w)
    }

    /// One bit for each plane that a point is outside of. As an array, it would be stored for every vertex.
    #[cold]
    #[inline(never)]
    pub(super) fn outcode(&self, x: R, y: R, distance: R) -> u8 {
        let point = [x, y, distance];
        (0..PLANES)
            .fold(0, |code, plane| code | u8::from(self.inset(plane, point) < R::ZERO) << plane)
    }

    /// Whether all the points are beyond one side of the frame, which is smaller than the volume.
    #[inline(always)]
    pub(super) fn misses_frame(&self, points: &[ClipPoint<R>; 3], viewport: &Viewport) -> bool {
        let mut beyond = 0b1111;
        for point in points {
            let mut sides = 0;
            for (&coordinate, share) in point.iter().zip(viewport.frame_shares()) {
                let edge = self.w(point[2]).portion(share);
                sides =
                    sides << 2 | u32::from(coordinate > edge) << 1 | u32::from(coordinate < -edge);
            }
            beyond &= sides;
        }
        beyond != 0
    }

    /// Where a point in the volume is on the screen.
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    pub(super) fn project(&self, [x, y, distance]: ClipPoint<R>, viewport: &Viewport) -> Point {
        let nearness = if self.is_perspective { self.near } else { self.far - distance };
        viewport.point(R::perspective_divide([x, y, nearness], self.w(distance)))
    }

    /// [`project`](Self::project) for a point that rounding may have left just outside.
    #[inline(never)]
    pub(super) fn project_nearby(
        &self,
        [x, y, distance]: ClipPoint<R>,
        viewport: &Viewport,
    ) -> Point {
        let distance = distance.at_least(self.near).at_most(self.far);
        let w = self.w(distance);
        self.project([x.at_least(-w).at_most(w), y.at_least(-w).at_most(w), distance], viewport)
    }

    /// How far inside a plane a point is.
    #[inline(never)]
    fn inset(&self, plane: usize, [x, y, distance]: ClipPoint<R>) -> R {
        let (more, less) = match plane {
            NEAR => (distance, self.near),
            FAR => (self.far, distance),
            2 => (self.w(distance), x),
            3 => (self.w(distance), -x),
            4 => (self.w(distance), y),
            _ => (self.w(distance), -y),
        };
        more - less
    }

    /// Where an edge leaves through a plane. Always measuring from the inside end gives the two
    /// triangles at an edge the very same vertex.
    fn crossing(&self, plane: usize, inside: &Piece<R>, outside: &Piece<R>) -> Piece<R> {
        let inset = self.inset(plane, inside.position);
        let share = R::fraction(inset, inset - self.inset(plane, outside.position));
        let mut position =
            triple::zip(inside.position, outside.position, |a, b| a + (b - a).portion(share));
        if plane == NEAR {
            position[2] = self.near;
        }
        let weight =
            |i: usize| inside.weights[i] + mul_q30(outside.weights[i] - inside.weights[i], share);
        Piece { position, weights: [weight(0), weight(1)] }
    }

    #[inline(never)]
    pub(super) fn clip_triangle(&self, corners: [ClipPoint<R>; 3]) -> Polygon<R> {
        let [a, b, c] = pieces(corners);
        let mut polygon = Polygon { vertices: [a; _], count: 3 };
        (polygon.vertices[1], polygon.vertices[2]) = (b, c);
        for plane in 0..PLANES {
            let is_inside = |vertex: &Piece<R>| self.inset(plane, vertex.position) >= R::ZERO;
            if polygon.vertices().iter().all(is_inside) {
                continue;
            }
            let before = Polygon { ..polygon };
            polygon.count = 0;
            let mut previous = before.vertices().last().unwrap_or(&a);
            for vertex in before.vertices() {
                let is_kept = is_inside(vertex);
                if is_kept != is_inside(previous) {
                    let (inside, outside) =
                        if is_kept { (vertex, previous) } else { (previous, vertex) };
                    polygon.push(self.crossing(plane, inside, outside));
                }
                if is_kept {
                    polygon.push(*vertex);
                }
                previous = vertex;
            }
        }
        polygon
    }

    /// The ends of what is left of a segment, as pieces of a triangle whose first edge it is.
    pub(super) fn clip_line(&self, [from, to]: [ClipPoint<R>; 2]) -> Option<[Piece<R>; 2]> {
        let [mut from, mut to, _] = pieces([from, to, to]);
        for plane in 0..PLANES {
            let is_inside = |end: &Piece<R>| self.inset(plane, end.position) >= R::ZERO;
            match (is_inside(&from), is_inside(&to)) {
                (true, true) => {}
                (true, false) => to = self.crossing(plane, &from, &to),
                (false, true) => from = self.crossing(plane, &to, &from),
                (false, false) => return None,
            }
        }
        Some([from, to])
    }
}

fn pieces<R: Copy>(corners: [ClipPoint<R>; 3]) -> [Piece<R>; 3] {
    triple::zip(corners, [[0, 0], [WHOLE, 0], [0, WHOLE]], |position, weights| Piece {
        position,
        weights,
    })
}
