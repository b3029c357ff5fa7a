//! Shadow map lookup (Williams, "Casting Curved Shadows on Curved Surfaces", 1978) with
//! percentage-closer filtering (Reeves, Salesin and Cook, 1987). The rasterizer draws the maps.

use core::fmt;

use crate::canvas::q30_to_depth;
use crate::math::reciprocal::Divisor;
use crate::math::{Real, Wide, opaque, wide};

/// Homogeneous shadow map coordinates: x, y and reversed Z, each from 0 to w, and w.
type ShadowCoord = [i32; 4];

/// A depth map of a scene as one light sees it, from which the rasterizer casts shadows.
///
/// ```
/// use trilume::{Light, Mesh, Object, Scene, ShadowMap, ShadowOptions, Vec3, workspace_words};
///
/// let mesh = Mesh::new(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[[0u16, 1, 2]])?;
/// let (objects, lights) = ([Object::new(&mesh)], [Light::directional(Vec3::Z)]);
/// let scene = Scene::new(&objects).with_lights(&lights);
/// let (mut depths, mut workspace) = ([0; 64 * 64], [0; workspace_words(0, 0)]);
/// let maps = [ShadowMap::new(&scene, 0, &ShadowOptions::new(64), &mut depths, &mut workspace)?];
/// let scene = scene.with_shadows(&maps);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ShadowMap<'a, R: Real> {
    /// The light's index in the scene.
    pub(crate) light: usize,
    pub(crate) depths: &'a [u16],
    pub(crate) size: i32,
    pub(crate) softness: i32,
    /// The matrix from world space to a [`ShadowCoord`].
    pub(crate) rows: [[R::Wide; 4]; 4],
}

impl<R: Real> ShadowMap<'_, R> {
    /// Projects a triangle's vertices onto the map. All three are scaled alike, to fit Q28.
    pub(crate) fn project(&self, corners: &[[R::Wide; 4]; 3]) -> [ShadowCoord; 3] {
        let mut points = corners.map(|corner| self.rows.map(|row| wide::dot(&row, &corner)));
        wide::moderate(points.as_flattened_mut());
        points.map(|point| point.map(|value| value.shifted(28).rounded()))
    }

    /// The fraction of the light that reaches a point, in Q15. A point off the map is fully lit.
    #[inline(never)]
    pub(crate) fn visibility(&self, [x, y, reversed_z, w]: ShadowCoord) -> i32 {
        if w <= 0 || x as u32 > w as u32 || y as u32 > w as u32 || reversed_z > w {
            return 1 << 15;
        }
        let per_w = Divisor::new(w);
        let depth = q30_to_depth(per_w.ratio(reversed_z.max(0))) >> 15;
        // A box filter: each texel is weighted by its overlap with the box, in 16ths along each
        // axis.
        let side = 2 * self.softness + 1;
        let [(left, across), (top, down)] = [x, y].map(|value| {
            let start = (((per_w.ratio(value) >> 14) * self.size) >> 12) - 8 * side;
            (start >> 4, start & 15)
        });
        // Only the first and last row and column are partly inside the box.
        let last = self.size - 1;
        let is_inside = left >= 0 && left + side <= last;
        let mut lit = 0;
        for row in 0..side + 1 {
            let start = (top + row).min(last).max(0) * self.size;
            let is_lit = |stored: &u16| i32::from(i32::from(*stored) <= depth);
            let at = |column: i32| {
                let column =
                    if is_inside { left + column } else { (left + column).min(last).max(0) };
                self.depths.get((start + column) as usize).map_or(1, is_lit)
            };
            let first = at(0);
            let (mut count, mut column) = (first, 1);
            while column < side {
                (count, column) = (count + at(column), opaque(column + 1));
            }
            let weight = match row {
                0 => 16 - down,
                _ if row == side => down,
                _ => 16,
            };
            lit += weight * (16 * count + across * (at(side) - first));
        }
        // `2^23 / side^2`, rounded up so that full light stays full.
        const PER_AREA: [i32; 4] = [1 << 23, 932_068, 335_545, 171_197];
        ((lit as u32 * PER_AREA[self.softness as usize % 4] as u32) >> 16) as i32
    }
}

impl<R: Real> fmt::Debug for ShadowMap<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "ShadowMap({0} x {0} for light {1})", self.size, self.light)
    }
}
