//! Following a ray with vectors: all of a node's children at once, and all of a triangle's corners.
//!
//! Each lane does the very sums of the plain code, so the hits are the same.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i16x8, i32x8, u8x16};

use super::node::{Node, Tree, WIDTH};
use super::part::{Closest, Way, always_inlined, each_key};
use super::sieve::{FloatSieve, Rank, Sieve};
use crate::math::line::Line;
use crate::math::{Real, triple};
use crate::scene::Vertices;
use crate::trace::triangle::{Axis, Crossing, Shear, Triangles, from_steps};

#[derive(Clone, Copy)]
pub(in crate::trace) struct Vectors<S>(pub(in crate::trace) S);

impl<S: Simd> Way for Vectors<S> {
    /// Only for `f32`.
    #[inline(always)]
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut Closest<R::Fine>,
    ) {
        let (Self(simd), line, reach) = (self, line.as_float(), closest.reach);
        let (sieve, shear) = (FloatSieve::new(&line), Shear::new(&line));
        let center =
            Axis::pick(shear.axes, &triple::map(triangles.gauge.center, R::to_f32), |&at| at);
        let visit = always_inlined(
            #[inline(always)]
            |key| {
                let corners = corner_lanes(simd, triangles, key, shear.axes, center);
                closest.offer(key, cross(simd, corners, &shear).map(Crossing::into_fine))
            },
        );
        match tree {
            Some(tree) => tree.each_key(&VectorSieve::new(simd, &sieve), reach, visit),
            None => each_key(triangles, visit),
        }
    }
}

/// [`FloatSieve`] in every lane.
pub(super) struct VectorSieve<S: Simd> {
    simd: S,
    rates: [f32x8<S>; 3],
    offsets: [[f32x8<S>; 3]; 2],
    entries: [usize; 3],
}

impl<S: Simd> VectorSieve<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, &FloatSieve { rates, offsets, entries }: &FloatSieve) -> Self {
        #[inline(always)]
        fn splat<S: Simd>(simd: S, [x, y, z]: [f32; 3]) -> [f32x8<S>; 3] {
            [f32x8::splat(simd, x), f32x8::splat(simd, y), f32x8::splat(simd, z)]
        }
        let offsets = [splat(simd, offsets[0]), splat(simd, offsets[1])];
        Self { simd, rates: splat(simd, rates), offsets, entries }
    }

    /// As bits, which compare sooner. Only negative ones are out of order, and those never count.
    #[inline(always)]
    fn t(&self, node: &Node, axis: usize, end: usize) -> i32x8<S> {
        let sides = node.sides[axis][(self.entries[axis] ^ end) & 1].as_flattened();
        let (low, high) = i16x8::from_bytes(u8x16::from_slice(self.simd, sides)).widen();
        let steps = f32x8::float_from(low.combine(high));
        (steps * self.rates[axis] + self.offsets[end][axis]).bitcast()
    }
}

impl<S: Simd> Sieve for VectorSieve<S> {
    #[inline(always)]
    fn sift(&self, node: &Node, reach: Rank) -> (u32, [Rank; WIDTH]) {
        let entry = self.t(node, 0, 0).max(self.t(node, 1, 0)).max(self.t(node, 2, 0).max(0));
        let reach = reach.cast_signed();
        let exit = self.t(node, 0, 1).min(self.t(node, 1, 1)).min(self.t(node, 2, 1).min(reach));
        (entry.simd_le(exit).to_bitmask() as u32, bytemuck::cast::<[i32; WIDTH], _>(entry.into()))
    }
}

/// For each of `axes`, a triangle's corners in its cube, and then the first again. `center` is the
/// gauge's, along the same axes.
#[inline(always)]
fn corner_lanes<S: Simd, R: Real>(
    simd: S,
    triangles: &Triangles<'_, R>,
    key: u32,
    axes: [Axis; 3],
    center: [f32; 3],
) -> Option<[f32x4<S>; 3]> {
    let [a, b, c] = triangles.sources(key)?;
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
            let per_side: f32 = bytemuck::cast(triangles.gauge.per_side);
            triple::zip(
                axes,
                center,
                #[inline(always)]
                |axis, center| {
                    let values = lanes(triple::map(corners, |corner| corner[axis].to_f32()));
                    (values - center) * per_side
                },
            )
        }
    })
}

/// [`Shear::cross`], with a corner in each lane.
#[inline(always)]
fn cross<S: Simd>(
    simd: S,
    corners: Option<[f32x4<S>; 3]>,
    shear: &Shear<f32>,
) -> Option<Crossing<f32>> {
    let [x, y, depths] = sheared(simd, corners?, shear);
    let areas = x * y.rotate_elements_left::<1>() - y * x.rotate_elements_left::<1>();
    let is_positive = areas.simd_gt(0.0).to_bitmask() & 0b111 != 0;
    if is_positive == (areas.simd_lt(0.0).to_bitmask() & 0b111 != 0) {
        return None;
    }
    Some(shear.crossing(
        [areas[1], areas[2], areas[0]],
        [-depths[0], -depths[1], -depths[2]],
        is_positive,
    ))
}

/// Points as the ray sees them, across it and then along it, but negated. That leaves areas as they
/// are, and lets each subtraction read its point straight from memory.
#[inline(always)]
pub(super) fn sheared<S: Simd, V: SimdFloat<S, Element = f32>>(
    simd: S,
    [x, y, z]: [V; 3],
    Shear { origin, slopes, .. }: &Shear<f32>,
) -> [V; 3] {
    let origin = triple::map(
        *origin,
        #[inline(always)]
        |at| V::splat(simd, at),
    );
    let depth = origin[2] - z;
    [origin[0] - x - depth * slopes[0], origin[1] - y - depth * slopes[1], depth]
}
