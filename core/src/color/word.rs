//! One pixel's bits, or a vector of them, so that a pixel formula is written once for both.

use core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr};

pub trait Word:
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
    /// Applies to each lane what has no vector form.
    fn each<const N: usize>(inputs: [Self; N], work: impl Fn([u32; N]) -> u32) -> Self;

    /// The bits of the entry at this index, or of any if there is none.
    fn look_up<T: Copy>(self, table: &[T], bits: impl Fn(T) -> u32) -> Self;
}

impl Word for u32 {
    #[inline(always)]
    fn each<const N: usize>(inputs: [Self; N], work: impl Fn([u32; N]) -> u32) -> Self {
        work(inputs)
    }

    #[inline(always)]
    fn look_up<T: Copy>(self, table: &[T], bits: impl Fn(T) -> u32) -> Self {
        table.get(self as usize).map_or(0, |&entry| bits(entry))
    }
}
