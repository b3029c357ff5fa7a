//! The slab test in SIMD, with a node's eight boxes in eight lanes. Each lane does the same
//! arithmetic as the scalar test, so the results are identical.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x8, i32x8, u8x16};

use super::node::{Node, WIDTH};
use super::slab::{FloatSlabs, OrderedT, SlabTest};

/// [`FloatSlabs`] in every lane.
pub(super) struct SimdSlabs<S: Simd> {
    simd: S,
    scales: [f32x8<S>; 3],
    offsets: [[f32x8<S>; 3]; 2],
    near_sides: [usize; 3],
}

impl<S: Simd> SimdSlabs<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, &FloatSlabs { scales, offsets, near_sides }: &FloatSlabs) -> Self {
        #[inline(always)]
        fn splat<S: Simd>(simd: S, [x, y, z]: [f32; 3]) -> [f32x8<S>; 3] {
            [f32x8::splat(simd, x), f32x8::splat(simd, y), f32x8::splat(simd, z)]
        }
        let offsets = [splat(simd, offsets[0]), splat(simd, offsets[1])];
        Self { simd, scales: splat(simd, scales), offsets, near_sides }
    }

    /// The `t` of one plane of each box, as integer bits, which compare faster. Only negative
    /// values are then misordered, and those never matter.
    #[inline(always)]
    fn t(&self, node: &Node, axis: usize, end: usize) -> i32x8<S> {
        let sides = node.sides[axis][(self.near_sides[axis] ^ end) & 1].as_flattened();
        let (low, high) = i16x8::from_bytes(u8x16::from_slice(self.simd, sides)).widen();
        let steps = f32x8::float_from(low.combine(high));
        (steps * self.scales[axis] + self.offsets[end][axis]).bitcast()
    }
}

impl<S: Simd> SlabTest for SimdSlabs<S> {
    #[inline(always)]
    fn test(&self, node: &Node, t_max: OrderedT) -> (u32, [OrderedT; WIDTH]) {
        let entry = self.t(node, 0, 0).max(self.t(node, 1, 0)).max(self.t(node, 2, 0).max(0));
        let t_max = t_max.cast_signed();
        let exit = self.t(node, 0, 1).min(self.t(node, 1, 1)).min(self.t(node, 2, 1).min(t_max));
        (entry.simd_le(exit).to_bitmask() as u32, bytemuck::cast::<[i32; WIDTH], _>(entry.into()))
    }
}
