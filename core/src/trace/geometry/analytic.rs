//! Ray intersection with the analytic sphere and box, each of which fills the unit cube.

use crate::math::line::Line;
use crate::math::{Fine, triple};

/// The `t` at which a ray enters and leaves a shape, if it hits.
pub(crate) type Span<F> = Option<[F; 2]>;

/// Solves the quadratic about the ray's closest point to the centre, which stays precise from afar
/// (Haines et al., "Precision Improvements for Ray/Sphere Intersection", 2019).
#[inline]
pub(crate) fn intersect_sphere<F: Fine>(line: &Line<F>) -> Span<F> {
    let inverse_square = triple::dot(line.direction, line.direction).inverse();
    let middle = -triple::dot(line.origin, line.direction).times(inverse_square);
    let nearest = line.at(middle);
    let discriminant = F::ONE.shrunk(2) - triple::dot(nearest, nearest);
    (discriminant > F::ZERO).then(|| {
        let half = discriminant.times(inverse_square).root();
        [middle - half, middle + half]
    })
}

#[inline]
pub(crate) fn intersect_box<F: Fine>(line: &Line<F>) -> Span<F> {
    let [entry, exit] = line.through_box([F::HALF; 3]);
    (entry <= exit).then_some([entry, exit])
}

/// Projects a nearby point onto the sphere. Returns that and the normal.
#[inline]
pub(crate) fn project_to_sphere<F: Fine>(point: [F; 3]) -> [[F; 3]; 2] {
    let normal = F::normalize(point);
    [triple::map(normal, |value| value.shrunk(1)), normal]
}

/// Projects a nearby point onto the box. Returns that and the normal.
#[inline]
pub(crate) fn project_to_box<F: Fine>(mut point: [F; 3]) -> [[F; 3]; 2] {
    let (axis, mut normal) = (triple::longest_axis(point), [F::ZERO; 3]);
    normal[axis] = if point[axis] < F::ZERO { -F::ONE } else { F::ONE };
    point[axis] = normal[axis].shrunk(1);
    [point, normal]
}

/// The directions of u and v on the box's face at a point. The texture is upright on the four
/// sides, and as seen from +Z on the top and the bottom.
pub(crate) fn cuboid_axes(point: [i32; 3]) -> [[i32; 3]; 3] {
    let axis = (0..3).max_by_key(|&axis| point[axis].unsigned_abs()).unwrap_or(0);
    let (outward, down, none) = (point[axis].signum(), [0, -1, 0], [0; 3]);
    match axis {
        0 => [[0, 0, -outward], down, none],
        1 => [[1, 0, 0], [0, 0, outward], none],
        _ => [[outward, 0, 0], down, none],
    }
}
