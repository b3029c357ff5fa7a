//! The slab test of a ray against a node's eight boxes, in float and in fixed point. It is
//! conservative: boxes are padded, so rounding never hides a triangle.

use super::node::{Node, WIDTH};
use crate::math::integer::leading_zeros;
use crate::math::line::{Line, largest};
use crate::math::reciprocal::reciprocal;
use crate::math::{Arithmetic, Fine, triple};
use crate::trace::geometry::triangle::STEP_BITS;

/// The bits of a non-negative `t`, which in either number type compare as `t` does.
pub(super) type OrderedT = u32;

#[inline(always)]
pub(super) fn to_ordered<F: Fine>(t: F) -> OrderedT {
    bytemuck::cast(t.at_least(F::ZERO))
}

pub(super) trait SlabTest {
    /// Returns a mask of the children that the ray enters before `t_max`, and each one's entry `t`.
    fn test(&self, node: &Node, t_max: OrderedT) -> (u32, [OrderedT; WIDTH]);
}

/// A ray prepared for the slab test. It crosses the plane at grid step `s` when `t = s * scale +
/// offset`.
pub(super) struct FloatSlabs {
    pub(super) scales: [f32; 3],
    /// The offsets for the near planes, then for the far planes.
    pub(super) offsets: [[f32; 3]; 2],
    /// For each axis, 1 if the near plane is the box's maximum.
    pub(super) near_sides: [usize; 3],
}

impl FloatSlabs {
    #[inline(always)]
    pub(super) fn new(&Line { origin, direction }: &Line<f32>) -> Self {
        const STEP: f32 = 1.0 / 65536.0;
        let margin = 1.5 * STEP + largest(origin).shrunk(21);
        let inverse_direction = triple::map(direction, Fine::inverse);
        let offsets = |margin: f32| {
            triple::zip(origin, inverse_direction, |at, inverse| {
                margin * inverse.abs() - at * inverse
            })
        };
        Self {
            scales: triple::scale(inverse_direction, STEP),
            offsets: [offsets(-margin), offsets(margin)],
            near_sides: triple::map(inverse_direction, |inverse| usize::from(inverse < 0.0)),
        }
    }
}

impl SlabTest for FloatSlabs {
    #[inline(always)]
    fn test(&self, node: &Node, t_max: OrderedT) -> (u32, [OrderedT; WIDTH]) {
        let (mut mask, mut entries_t) = (0, [0; WIDTH]);
        for (slot, entry_t) in entries_t.iter_mut().enumerate() {
            let t = |axis: usize, end: usize| {
                let side =
                    i16::from_le_bytes(node.sides[axis][(self.near_sides[axis] ^ end) & 1][slot]);
                f32::from(side) * self.scales[axis] + self.offsets[end][axis]
            };
            let entry = t(0, 0).at_least(t(1, 0)).at_least(t(2, 0).at_least(0.0));
            let exit = t(0, 1).at_most(t(1, 1)).at_most(t(2, 1).at_most(f32::from_bits(t_max)));
            mask |= u32::from(entry <= exit) << slot;
            *entry_t = entry.to_bits();
        }
        (mask, entries_t)
    }
}

/// The slab test for a ray clipped to the unit cube, whose `t` runs from 0 to at most 1. Whole grid
/// steps are then precise enough, so each plane costs one 32-bit multiplication.
pub(super) struct FixedSlabs([FixedAxis; 3]);

/// The ray along one axis, in grid steps, mirrored if need be so that it increases.
#[derive(Clone, Copy)]
struct FixedAxis {
    /// All ones if it is mirrored.
    mirror: i32,
    start: i32,
    length: i32,
    /// `2^31 / length`.
    inverse: u32,
}

impl FixedSlabs {
    /// Padding in grid steps, for the rounding of `start`, `length` and `inverse`.
    const MARGIN: i32 = 8;

    pub(super) fn new<F: Fine>(line: &Line<F>) -> Self {
        Self(triple::zip(line.origin, line.direction, |origin, direction| {
            let mirror = direction.to_q27() >> 31;
            let length = (direction.abs().to_q27() >> STEP_BITS) + 1;
            let start = (origin.to_q27() >> STEP_BITS) ^ mirror;
            let spare_bits = leading_zeros(length as u32);
            let inverse =
                (reciprocal((length as u32) << spare_bits) as u32) << 1 >> (31 - spare_bits);
            FixedAxis { mirror, start, length, inverse }
        }))
    }

    #[inline(always)]
    fn entry(&self, node: &Node, slot: usize, t_max: OrderedT) -> Option<OrderedT> {
        let (mut entry, mut exit) = (0, t_max.min(1 << 27) << 4);
        for (&FixedAxis { mirror, start, length, inverse }, sides) in self.0.iter().zip(&node.sides)
        {
            let ahead = |end: i32| {
                (i32::from(i16::from_le_bytes(sides[((mirror ^ end) & 1) as usize][slot])) ^ mirror)
                    - start
            };
            let (near, far) = (ahead(0) - Self::MARGIN, ahead(1) + Self::MARGIN);
            if near > length || far < 0 {
                return None;
            }
            entry = entry.max(near.max(0) as u32 * inverse);
            exit = exit.min(far.min(length) as u32 * inverse);
        }
        (entry <= exit).then_some(entry >> 4)
    }
}

impl SlabTest for FixedSlabs {
    #[inline(never)]
    fn test(&self, node: &Node, t_max: OrderedT) -> (u32, [OrderedT; WIDTH]) {
        let (mut mask, mut entries_t) = (0, [0; WIDTH]);
        for (slot, entry_t) in entries_t.iter_mut().enumerate() {
            if let Some(entry) = self.entry(node, slot, t_max) {
                (mask, *entry_t) = (mask | 1 << slot, entry);
            }
        }
        (mask, entries_t)
    }
}
