//! The SIMD search of one instance, which tests a triangle with one vertex in each lane. Each lane
//! does the same arithmetic as the scalar code, so the hits are identical.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::node::Tree;
use super::part::{Backend, ClosestHit, always_inlined, each_key};
use super::slab::FloatSlabs;
use super::slab_simd::SimdSlabs;
use crate::math::line::Line;
use crate::math::{Real, triple};
use crate::scene::Vertices;
use crate::trace::geometry::triangle::{Axis, ShearedRay, TriangleHit, Triangles, from_steps};

#[derive(Clone, Copy)]
pub(crate) struct Vectorized<S>(pub(crate) S);

impl<S: Simd> Backend for Vectorized<S> {
    /// Only for `f32`.
    #[inline(always)]
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut ClosestHit<R::Fine>,
    ) {
        let (Self(simd), line, t_max) = (self, line.as_float(), closest.t_max);
        let (slabs, shear) = (FloatSlabs::new(&line), ShearedRay::new(&line));
        let center =
            Axis::pick(shear.axes, &triple::map(triangles.mapping.center, R::to_f32), |&at| at);
        let visit = always_inlined(
            #[inline(always)]
            |key| {
                let corners = corner_lanes(simd, triangles, key, shear.axes, center);
                closest.update(key, intersect(simd, corners, &shear).map(TriangleHit::into_fine))
            },
        );
        match tree {
            Some(tree) => tree.each_key(&SimdSlabs::new(simd, &slabs), t_max, visit),
            None => each_key(triangles, visit),
        }
    }
}

/// A triangle in the unit cube, as one vector for each of `axes`, with the first vertex repeated in
/// the fourth lane. `center` is the cube's, along the same axes.
#[inline(always)]
fn corner_lanes<S: Simd, R: Real>(
    simd: S,
    triangles: &Triangles<'_, R>,
    key: u32,
    axes: [Axis; 3],
    center: [f32; 3],
) -> Option<[f32x4<S>; 3]> {
    let [a, b, c] = triangles.vertex_indices(key)?;
    let axes = triple::map(axes, |axis| axis as usize);
    let lanes = |[a, b, c]: [f32; 3]| f32x4::load_array(simd, [a, b, c, a]);
    Some(match triangles.vertices {
        Vertices::Packed { positions, .. } => {
            let corners: [&[[u8; 2]; 3]; 3] = triple::map(
                [positions.get(a)?, positions.get(b)?, positions.get(c)?],
                bytemuck::cast_ref,
            );
            triple::map(
                axes,
                #[inline(always)]
                |axis| {
                    lanes(triple::map(corners, |corner| {
                        from_steps(i16::from_le_bytes(corner[axis]))
                    }))
                },
            )
        }
        Vertices::Plain { positions, .. } => {
            let corners = [positions.get(a)?, positions.get(b)?, positions.get(c)?];
            let inv_size: f32 = bytemuck::cast(triangles.mapping.inv_size);
            triple::zip(
                axes,
                center,
                #[inline(always)]
                |axis, center| {
                    let values = lanes(triple::map(corners, |corner| corner[axis].to_f32()));
                    (values - center) * inv_size
                },
            )
        }
    })
}

/// [`ShearedRay::intersect`], with a corner in each lane.
#[inline(always)]
fn intersect<S: Simd>(
    simd: S,
    corners: Option<[f32x4<S>; 3]>,
    shear: &ShearedRay<f32>,
) -> Option<TriangleHit<f32>> {
    let [x, y, depths] = sheared(simd, corners?, shear);
    let areas = x * y.rotate_elements_left::<1>() - y * x.rotate_elements_left::<1>();
    let is_positive = areas.simd_gt(0.0).to_bitmask() & 0b111 != 0;
    if is_positive == (areas.simd_lt(0.0).to_bitmask() & 0b111 != 0) {
        return None;
    }
    Some(shear.finish_hit(
        [areas[1], areas[2], areas[0]],
        [-depths[0], -depths[1], -depths[2]],
        is_positive,
    ))
}

/// Points in the ray's sheared space, negated. The sign does not change the edge functions, and
/// lets each subtraction read its point straight from memory.
#[inline(always)]
pub(super) fn sheared<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    [x, y, z]: [V; 3],
    ShearedRay { origin, slopes, .. }: &ShearedRay<f32>,
) -> [V; 3] {
    let origin = triple::map(
        *origin,
        #[inline(always)]
        |at| V::splat(simd, at),
    );
    let depth = origin[2] - z;
    [origin[0] - x - depth * slopes[0], origin[1] - y - depth * slopes[1], depth]
}
