//! Clipping in homogeneous space (Sutherland and Hodgman, "Reentrant Polygon Clipping", 1974).

use crate::math::integer::mul_q30;
use crate::math::{Real, triple};
use crate::raster::viewport::{Point, Viewport};

/// A vertex in clip space: x to the right, y down, and the distance ahead.
pub(crate) type ClipPoint<R> = [R; 3];

/// A weight of 1 in Q30.
const WHOLE: i32 = 1 << 30;

const NEAR: usize = 0;
const FAR: usize = 1;
const PLANES: usize = 6;

/// What is kept: `|x|` and `|y|` up to w, and distances from `near` to `far`.
///
/// In perspective w is the distance. In a parallel projection `near` is zero and w is `far`.
#[derive(Clone, Copy)]
pub(crate) struct ClipVolume<R> {
    pub(crate) near: R,
    pub(crate) far: R,
    pub(crate) is_perspective: bool,
}

/// The barycentric weights of a primitive's second and third corner, in Q30.
pub(crate) type Weights = [i32; 2];

/// A vertex of a clipped primitive, in clip space or on the screen.
#[derive(Clone, Copy)]
pub(crate) struct ClipVertex<P> {
    pub(crate) position: P,
    pub(crate) weights: Weights,
}

/// The values at three points of a primitive, for those at its corners.
#[inline(never)]
pub(crate) fn interpolate(&[a, b, c]: &[i32; 3], points: &[Weights; 3]) -> [i32; 3] {
    let mut values = [a; 3];
    for (value, weights) in values.iter_mut().zip(points).filter(|_| a != b || a != c) {
        // Rounding each term to nearest keeps the sum within one of the corners' range.
        let term = |corner: i32, weight| (mul_q30((corner - a) << 1, weight) + 1) >> 1;
        *value += term(b, weights[0]) + term(c, weights[1]);
    }
    values
}

/// What is left of a triangle.
pub(crate) struct Polygon<P> {
    /// Each plane adds at most one vertex to a convex polygon. One spare allows for rounding.
    vertices: [ClipVertex<P>; 3 + PLANES + 1],
    count: usize,
}

impl<P> Polygon<P> {
    fn vertices(&self) -> &[ClipVertex<P>] {
        self.vertices.get(..self.count).unwrap_or_default()
    }

    pub(crate) fn vertices_mut(&mut self) -> &mut [ClipVertex<P>] {
        self.vertices.get_mut(..self.count).unwrap_or_default()
    }

    fn push(&mut self, vertex: ClipVertex<P>) {
        if let Some(place) = self.vertices.get_mut(self.count) {
            *place = vertex;
            self.count += 1;
        }
    }
}

impl<R: Real> ClipVolume<R> {
    #[inline(always)]
    pub(crate) fn w(&self, distance: R) -> R {
        if self.is_perspective { distance } else { self.far }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, [x, y, distance]: ClipPoint<R>) -> bool {
        let w = self.w(distance);
        self.near <= distance && distance <= self.far && x.is_within(w) && y.is_within(w)
    }

    /// One bit for each plane that a point is outside of. As an array, it would be stored for every vertex.
    #[cold]
    #[inline(never)]
    pub(crate) fn outcode(&self, x: R, y: R, distance: R) -> u8 {
        let point = [x, y, distance];
        (0..PLANES)
            .fold(0, |code, plane| code | u8::from(self.inset(plane, point) < R::ZERO) << plane)
    }

    /// Whether all the points are beyond one side of the frame, which is smaller than the volume.
    #[inline(always)]
    pub(crate) fn misses_frame(&self, points: &[ClipPoint<R>; 3], viewport: &Viewport) -> bool {
        let mut beyond = 0b1111;
        for point in points {
            let mut sides = 0;
            for (&coordinate, fraction) in point.iter().zip(viewport.frame_fractions()) {
                let edge = self.w(point[2]).portion(fraction);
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
    pub(crate) fn project(&self, [x, y, distance]: ClipPoint<R>, viewport: &Viewport) -> Point {
        let nearness = if self.is_perspective { self.near } else { self.far - distance };
        viewport.point(R::perspective_divide([x, y, nearness], self.w(distance)))
    }

    /// [`project`](Self::project) for a point that rounding may have left just outside.
    #[inline(never)]
    pub(crate) fn project_nearby(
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
    fn crossing(
        &self,
        plane: usize,
        inside: &ClipVertex<ClipPoint<R>>,
        outside: &ClipVertex<ClipPoint<R>>,
    ) -> ClipVertex<ClipPoint<R>> {
        let inset = self.inset(plane, inside.position);
        let fraction = R::fraction(inset, inset - self.inset(plane, outside.position));
        let mut position =
            triple::zip(inside.position, outside.position, |a, b| a + (b - a).portion(fraction));
        if plane == NEAR {
            position[2] = self.near;
        }
        let weight = |i: usize| {
            inside.weights[i] + mul_q30(outside.weights[i] - inside.weights[i], fraction)
        };
        ClipVertex { position, weights: [weight(0), weight(1)] }
    }

    #[inline(never)]
    pub(crate) fn clip_triangle(
        &self,
        corners: &[ClipPoint<R>; 3],
        viewport: &Viewport,
    ) -> Polygon<Point> {
        let [a, b, c] = with_weights(*corners);
        let mut polygon = Polygon { vertices: [a; _], count: 3 };
        (polygon.vertices[1], polygon.vertices[2]) = (b, c);
        for plane in 0..PLANES {
            let is_inside =
                |vertex: &ClipVertex<ClipPoint<R>>| self.inset(plane, vertex.position) >= R::ZERO;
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
        let unused = ClipVertex { position: Point::default(), weights: [0; 2] };
        let mut projected = Polygon { vertices: [unused; _], count: 0 };
        polygon
            .vertices()
            .iter()
            .for_each(|vertex| projected.push(self.on_screen(vertex, viewport)));
        projected
    }

    #[inline(always)]
    fn on_screen(
        &self,
        vertex: &ClipVertex<ClipPoint<R>>,
        viewport: &Viewport,
    ) -> ClipVertex<Point> {
        ClipVertex {
            position: self.project_nearby(vertex.position, viewport),
            weights: vertex.weights,
        }
    }

    /// The ends of what is left of a triangle's first edge.
    pub(crate) fn clip_line(
        &self,
        corners: &[ClipPoint<R>; 3],
        viewport: &Viewport,
    ) -> Option<[ClipVertex<Point>; 2]> {
        let [mut from, mut to, _] = with_weights(*corners);
        for plane in 0..PLANES {
            let is_inside =
                |end: &ClipVertex<ClipPoint<R>>| self.inset(plane, end.position) >= R::ZERO;
            match (is_inside(&from), is_inside(&to)) {
                (true, true) => {}
                (true, false) => to = self.crossing(plane, &from, &to),
                (false, true) => from = self.crossing(plane, &to, &from),
                (false, false) => return None,
            }
        }
        Some([self.on_screen(&from, viewport), self.on_screen(&to, viewport)])
    }
}

fn with_weights<R: Copy>(corners: [ClipPoint<R>; 3]) -> [ClipVertex<ClipPoint<R>>; 3] {
    triple::zip(corners, [[0, 0], [WHOLE, 0], [0, WHOLE]], |position, weights| ClipVertex {
        position,
        weights,
    })
}
