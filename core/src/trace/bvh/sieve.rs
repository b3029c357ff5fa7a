//! Which of a node's boxes a ray may pass through. The boxes count as a little larger than they
//! are, so that rounding never hides a triangle.

use super::node::{Node, WIDTH};
use crate::math::integer::leading_zeros;
use crate::math::line::{Line, largest};
use crate::math::reciprocal::reciprocal;
use crate::math::{Arithmetic, Fine, triple};
use crate::trace::triangle::STEP_BITS;

/// The bits of a `t` that is not negative. In either number type they sort as it does.
pub(super) type Rank = u32;

#[inline(always)]
pub(super) fn rank<F: Fine>(t: F) -> Rank {
    bytemuck::cast(t.at_least(F::ZERO))
}

pub(super) trait Sieve {
    /// A bit for each child that is entered within `reach`, and where each is entered.
    fn sift(&self, node: &Node, reach: Rank) -> (u32, [Rank; WIDTH]);
}

/// Along each axis, the ray is at a side's step when `t = step * rate + offset`.
pub(super) struct FloatSieve {
    pub(super) rates: [f32; 3],
    /// For the sides that it enters by, and for those that it leaves by.
    pub(super) offsets: [[f32; 3]; 2],
    /// 1 where it enters by the high sides.
    pub(super) entries: [usize; 3],
}

impl FloatSieve {
    #[inline(always)]
    pub(super) fn new(&Line { origin, direction }: &Line<f32>) -> Self {
        const STEP: f32 = 1.0 / 65536.0;
        let margin = 1.5 * STEP + largest(origin).shrunk(21);
        let paces = triple::map(direction, Fine::inverse);
        let offsets =
            |margin: f32| triple::zip(origin, paces, |at, pace| margin * pace.abs() - at * pace);
        Self {
            rates: triple::scale(paces, STEP),
            offsets: [offsets(-margin), offsets(margin)],
            entries: triple::map(paces, |pace| usize::from(pace < 0.0)),
        }
    }
}

impl Sieve for FloatSieve {
    #[inline(always)]
    fn sift(&self, node: &Node, reach: Rank) -> (u32, [Rank; WIDTH]) {
        let (mut passed, mut ranks) = (0, [0; WIDTH]);
        for (slot, rank) in ranks.iter_mut().enumerate() {
            let t = |axis: usize, end: usize| {
                let side =
                    i16::from_le_bytes(node.sides[axis][(self.entries[axis] ^ end) & 1][slot]);
                f32::from(side) * self.rates[axis] + self.offsets[end][axis]
            };
            let entry = t(0, 0).at_least(t(1, 0)).at_least(t(2, 0).at_least(0.0));
            let exit = t(0, 1).at_most(t(1, 1)).at_most(t(2, 1).at_most(f32::from_bits(reach)));
            passed |= u32::from(entry <= exit) << slot;
            *rank = entry.to_bits();
        }
        (passed, ranks)
    }
}

/// For a chord, which is in the cube from `t` of 0 to at most 1. Whole steps are precise enough for
/// it, so a side costs one 32-bit multiplication.
pub(super) struct FixedSieve([Stride; 3]);

/// A chord along one axis, mirrored if need be so that it moves up.
#[derive(Clone, Copy)]
struct Stride {
    /// All ones if it is mirrored.
    mirror: i32,
    start: i32,
    length: i32,
    /// `2^31 / length`.
    pace: u32,
}

impl FixedSieve {
    /// In steps, for the rounding of the start, the length and the pace.
    const MARGIN: i32 = 8;

    pub(super) fn new<F: Fine>(line: &Line<F>) -> Self {
        Self(triple::zip(line.origin, line.direction, |origin, direction| {
            let mirror = direction.to_q27() >> 31;
            let length = (direction.abs().to_q27() >> STEP_BITS) + 1;
            let start = (origin.to_q27() >> STEP_BITS) ^ mirror;
            let spare_bits = leading_zeros(length as u32);
            let pace = (reciprocal((length as u32) << spare_bits) as u32) << 1 >> (31 - spare_bits);
            Stride { mirror, start, length, pace }
        }))
    }

    #[inline(always)]
    fn entry(&self, node: &Node, slot: usize, reach: Rank) -> Option<Rank> {
        let (mut entry, mut exit) = (0, reach.min(1 << 27) << 4);
        for (&Stride { mirror, start, length, pace }, sides) in self.0.iter().zip(&node.sides) {
            let ahead = |end: i32| {
                (i32::from(i16::from_le_bytes(sides[((mirror ^ end) & 1) as usize][slot])) ^ mirror)
                    - start
            };
            let (near, far) = (ahead(0) - Self::MARGIN, ahead(1) + Self::MARGIN);
            if near > length || far < 0 {
                return None;
            }
            entry = entry.max(near.max(0) as u32 * pace);
            exit = exit.min(far.min(length) as u32 * pace);
        }
        (entry <= exit).then_some(entry >> 4)
    }
}

impl Sieve for FixedSieve {
    #[inline(never)]
    fn sift(&self, node: &Node, reach: Rank) -> (u32, [Rank; WIDTH]) {
        let (mut passed, mut ranks) = (0, [0; WIDTH]);
        for (slot, rank) in ranks.iter_mut().enumerate() {
            if let Some(entry) = self.entry(node, slot, reach) {
                (passed, *rank) = (passed | 1 << slot, entry);
            }
        }
        (passed, ranks)
    }
}
