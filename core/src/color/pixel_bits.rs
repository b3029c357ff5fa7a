//! A trait over one pixel's bits and a SIMD vector of them, so that each formula is written once.

use core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr};

/// A `u32`, or a vector of them.
pub trait PixelBits:
    Copy
    + Add<Output = Self>
    + Add<u32, Output = Self>
    + Mul<Output = Self>
    + Mul<u32, Output = Self>
    + BitAnd<u32, Output = Self>
    + BitOr<Output = Self>
    + BitOr<u32, Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// Applies a scalar function, which has no vector form, to each lane.
    fn map_lanes<const N: usize>(inputs: [Self; N], work: impl Fn([u32; N]) -> u32) -> Self;

    /// Loads `table[self]` in each lane. An index out of range gives an unspecified value.
    fn gather<T: Copy>(self, table: &[T], bits: impl Fn(T) -> u32) -> Self;
}

impl PixelBits for u32 {
    #[inline(always)]
    fn map_lanes<const N: usize>(inputs: [Self; N], work: impl Fn([u32; N]) -> u32) -> Self {
        work(inputs)
    }

    #[inline(always)]
    fn gather<T: Copy>(self, table: &[T], bits: impl Fn(T) -> u32) -> Self {
        table.get(self as usize).map_or(0, |&entry| bits(entry))
    }
}
