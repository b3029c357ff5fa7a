//! Quantizing positions to a 16-bit grid, normals to octahedral codes, and texture coordinates.

use glam::{DVec3, Vec2, Vec3};
use trilume::encoding::{Grid, PackedNormal, PackedPosition, PackedUv, UV_LIMIT, UvRange};
use trilume::encoding::{unfold_normal, unpack_position};

use super::kd_sort::bounding_box;
use crate::model::Part;

/// The steps along a side of a grid.
pub(crate) const GRID_STEPS: f64 = 65536.0;

/// The least grid on which every position of `parts` rounds to an `i16`.
pub(crate) fn grid_around(parts: &[Part]) -> Grid<f32> {
    grid_around_points(parts.iter().flat_map(|part| &part.positions).map(|&p| Vec3::from(p)))
}

pub(crate) fn grid_around_points(points: impl Iterator<Item = Vec3> + Clone) -> Grid<f32> {
    let (low, high) = bounding_box(points.clone());
    let center = low.midpoint(high);
    let reach = f64::from((high - center).max(center - low).max_element());
    let size = if reach > 0.0 { (reach * GRID_STEPS / f64::from(i16::MAX)) as f32 } else { 1.0 };
    let grid = Grid { center: center.into(), size, radius: 0 };
    let farthest = points.map(|p| to_steps(&grid, p.into()).length()).fold(0.0, f64::max);
    // Rounding moves a position by less than one step.
    Grid { radius: farthest.ceil() as u16 + 1, ..grid }
}

/// A position in steps from the grid's centre, not yet rounded.
pub(crate) fn to_steps(grid: &Grid<f32>, position: [f32; 3]) -> DVec3 {
    let offset = Vec3::from(position).as_dvec3() - Vec3::from(grid.center).as_dvec3();
    offset * (GRID_STEPS / f64::from(grid.size))
}

/// The inverse of [`to_steps`].
pub(crate) fn from_steps(grid: &Grid<f32>, steps: DVec3) -> DVec3 {
    let offset = steps * (f64::from(grid.size) / GRID_STEPS);
    Vec3::from(grid.center).as_dvec3() + offset
}

pub(crate) fn unpack_steps(packed: &PackedPosition) -> DVec3 {
    unpack_position(*packed).map(f64::from).into()
}

pub(crate) fn nearest_steps(grid: &Grid<f32>, position: [f32; 3]) -> [i16; 3] {
    to_steps(grid, position).to_array().map(|steps| steps.round() as i16)
}

/// The octahedral code that is nearest in angle, which need not be the nearest on the octahedron.
pub(crate) fn pack_normal(normal: [f32; 3]) -> PackedNormal {
    let normal = Vec3::from(normal).as_dvec3();
    let [x, y, z] = (normal * (127.0 / normal.abs().element_sum())).to_array();
    let folded = |along: f64, across: f64| (127.0 - across.abs()).copysign(along);
    let [x, y] = if z < 0.0 { [folded(x, y), folded(y, x)] } else { [x, y] };
    let either_side = |value: f64| [value.floor(), value.ceil()].map(|v| (v as i8).max(-127) as u8);
    let ([left, right], [below, above]) = (either_side(x), either_side(y));
    let codes = [[left, below], [right, below], [left, above], [right, above]];
    let scored = codes.map(|code| (unpack_normal(code).dot(normal), code));
    scored.into_iter().fold(scored[0], |best, next| if next.0 > best.0 { next } else { best }).1
}

pub(crate) fn unpack_normal(code: PackedNormal) -> DVec3 {
    DVec3::from(unfold_normal(code).map(f64::from)).normalize_or(DVec3::Z)
}

/// One repeat of a texture, in Q16.16.
pub(crate) const UV_ONE: f32 = 65536.0;

fn to_q16(coordinate: f32) -> i32 {
    ((coordinate * UV_ONE).round() as i32).clamp(-UV_LIMIT, UV_LIMIT)
}

/// The least and the greatest of each coordinate; zero if there are none.
pub(crate) fn uv_bounds(uvs: &[[f32; 2]]) -> (Vec2, Vec2) {
    let corners = uvs.iter().map(|&uv| (Vec2::from(uv), Vec2::from(uv)));
    corners.reduce(|(low, high), (uv, _)| (low.min(uv), high.max(uv))).unwrap_or_default()
}

/// The finest range for `uvs`. The greatest may fall one step short, so that coordinates from 0 to
/// exactly 1 keep all their bits.
pub(crate) fn uv_range(uvs: &[[f32; 2]]) -> UvRange {
    let (low, high) = uv_bounds(uvs);
    let (low, high) = (low.to_array().map(to_q16), high.to_array().map(to_q16));
    let span = (high[0] - low[0]).max(high[1] - low[1]);
    let fits = |&shift: &u8| span <= 0x1_0000 << shift;
    let shift = (0..UvRange::MAX_SHIFT).find(fits).unwrap_or(UvRange::MAX_SHIFT);
    UvRange { origin: low.map(|low| low.min(UV_LIMIT - (0xffff << shift))), shift }
}

pub(crate) fn pack_uv(range: &UvRange, uv: [f32; 2]) -> PackedUv {
    let [[u0, u1], [v0, v1]] = [0, 1].map(|axis| {
        let offset = to_q16(uv[axis]) - range.origin[axis];
        let steps = (offset + (1 << range.shift >> 1)) >> range.shift;
        u16::try_from(steps).unwrap_or(u16::MAX).to_le_bytes()
    });
    [u0, u1, v0, v1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_code_is_nearer_to_a_normal_than_its_own() {
        let mut random = fastrand::Rng::with_seed(1);
        let codes = (-127..=127i8).flat_map(|x| (-127..=127i8).map(move |y| [x as u8, y as u8]));
        let directions: Vec<_> = codes.map(unpack_normal).collect();
        for _ in 0..200 {
            let normal = Vec3::from([(); 3].map(|()| random.f32() - 0.5)).normalize();
            let cosine = |direction: &DVec3| direction.dot(normal.as_dvec3());
            let best = directions.iter().map(cosine).fold(-1.0, f64::max);
            assert!(cosine(&unpack_normal(pack_normal(normal.into()))) > best - 1e-12);
        }
    }

    #[test]
    fn the_uv_shift_is_the_least_that_fits() {
        for (span, shift) in [(0.0, 0), (1.0, 0), (1.001, 1), (4.0, 2), (4.5, 3), (1e9, 14)] {
            let uvs = [[-3.0, 0.25], [-3.0 + span, 0.25]];
            let range = uv_range(&uvs);
            assert_eq!(range.shift, shift, "span {span}");
            for uv in uvs {
                let [u, _] = range.unpack(pack_uv(&range, uv));
                assert!((u - to_q16(uv[0])).abs() <= 1 << shift, "span {span}");
            }
        }
    }
}
