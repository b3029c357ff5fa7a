//! Q15, the [`Unit`] type of `Fixed`: 15 fraction bits, so that a product needs only a 32-bit
//! multiply.

use super::operators::operators;
use crate::math::integer::leading_zeros;
use crate::math::real::{Arithmetic, Unit};
use crate::math::reciprocal::inverse_sqrt;
use crate::math::triple;

#[derive(Clone, Copy, PartialEq, PartialOrd, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Q15(pub(super) i32);

impl Arithmetic for Q15 {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1 << 15);
}

impl Unit for Q15 {
    #[inline(always)]
    fn from_q15(value: i32) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn to_q15(self) -> i32 {
        self.0
    }

    #[inline(always)]
    fn round_q15(self) -> i32 {
        self.0
    }

    #[inline(always)]
    fn dot(a: [Self; 3], b: [Self; 3]) -> Self {
        Self((a[0].0 * b[0].0 + a[1].0 * b[1].0 + a[2].0 * b[2].0) >> 15)
    }

    /// Takes components of any size.
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline)]
    fn normalize(vector: [Self; 3]) -> [Self; 3] {
        let [x, y, z] = triple::map(vector, |value| value.0.unsigned_abs());
        if x | y | z == 0 {
            return vector;
        }
        // Make the largest component 15 bits long.
        let spare_bits = leading_zeros((x | y | z).min(i32::MAX as u32)) - 1;
        normalize_moderate(triple::map(vector, |value| value.0 << spare_bits >> 16))
    }

    #[inline(always)]
    fn normalize_q30(vector: [i32; 3]) -> [Self; 3] {
        let short = triple::map(vector, |value| value >> 16);
        let [x, y, z] = triple::map(short, |value| (value * value) as u32);
        match x + y + z {
            square @ 0x0400_0000..0x2000_0000 => divide_by_root(short, square << 2, 1),
            _ => normalize_apart(short),
        }
    }

    #[inline(always)]
    fn normalize_short(vector: [i32; 3]) -> [Self; 3] {
        normalize_moderate(triple::map(vector, |value| value << 8))
    }
}

#[cold]
#[inline(never)]
fn normalize_apart(vector: [i32; 3]) -> [Q15; 3] {
    Q15::normalize(triple::map(vector, Q15))
}

/// For a length from `2^14` up to `2^16`.
#[cfg_attr(for_size, inline(never))]
#[cfg_attr(not(for_size), inline(always))]
fn normalize_moderate(vector: [i32; 3]) -> [Q15; 3] {
    let [x, y, z] = triple::map(vector, |value| (value * value) as u32);
    divide_by_root(vector, x + y + z, 0)
}

/// Normalizes `vector << shift`, whose length squared is `square`.
#[inline(always)]
fn divide_by_root(vector: [i32; 3], square: u32, shift: u32) -> [Q15; 3] {
    let doubled = u32::from(square >> 30 == 0);
    let inverse = inverse_sqrt(square << (2 * doubled)) << doubled << shift;
    triple::map(vector, |value| Q15((value * inverse + (1 << 14)) >> 15))
}

operators! {
    Q15, |a, b|
    add: a + b,
    sub: a - b,
    mul: (a * b) >> 15,
    neg: -a
}
