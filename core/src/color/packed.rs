//! Arithmetic on whole pixels, in which one multiplication serves several channels.

use core::ops::{Add, Mul, Shr};

/// RGB565 with green moved to the top half, which leaves five spare bits above each channel.
pub(crate) const SPREAD_565: u32 = 0x07e0_f81f;
/// Half a step of each spread channel, once it has five fraction bits.
pub(crate) const HALVES_565: u32 = (SPREAD_565 & !(SPREAD_565 << 1)) << 4;

#[inline(always)]
pub(crate) fn spread_565(pixel: u32) -> u32 {
    (pixel | pixel << 16) & SPREAD_565
}

/// Rounds red, green and blue bytes, from the lowest, to spread RGB565.
#[inline(always)]
pub(crate) fn spread_rgba8(bytes: u32) -> u32 {
    // These factors and offsets give the nearest of 31 or 63 steps for every byte.
    let red_and_blue = (bytes & 0x00ff_00ff) * 249 + 1014 * 0x0001_0001;
    let green = (bytes >> 8 & 0xff) * 253 + 505;
    red_and_blue & 0xf800 | red_and_blue >> 27 | green >> 10 << 21
}

/// The pixel for spread channels with five fraction bits each. Its top half is to be ignored.
#[inline(always)]
pub(crate) fn fold_565(word: u32) -> u32 {
    let spread = (word >> 5) & SPREAD_565;
    spread | spread >> 16
}

/// Interpolates between spread pixels by a weight in 32nds, to channels with five fraction bits.
#[inline(always)]
pub(crate) fn mix_565(from: u32, to: u32, weight: u32) -> u32 {
    (from << 5).wrapping_add(to.wrapping_sub(from).wrapping_mul(weight)).wrapping_add(HALVES_565)
}

/// Moves a byte towards a channel that has 18 fraction bits and half a step added, by a weight in Q15.
/// It serves one pixel, or a vector of them.
#[inline(always)]
pub(crate) fn mix_channel<T>(from: T, to: T, weight: u32) -> T
where
    T: Add<Output = T> + Add<u32, Output = T> + Mul<u32, Output = T> + Shr<u32, Output = T>,
{
    ((from * 4 + 2) * ((1 << 15) - weight) + (to >> 16) * weight) >> 17
}

/// The sum of two spread pixels, in which each channel stops at its greatest value.
#[inline(always)]
pub(crate) fn saturating_add_565(a: u32, b: u32) -> u32 {
    let sum = a + b;
    let (red_and_blue, green) = (sum & 0x0001_0020, sum & 0x0800_0000);
    (sum | (red_and_blue - (red_and_blue >> 5)) | (green - (green >> 6))) & SPREAD_565
}

/// A word of channels with room between them for a weight's bits.
pub(crate) trait Packing {
    /// The channels that one multiplication serves.
    const MASK: u32;
    /// The fraction bits of a weight.
    const WEIGHT_BITS: u32;
    /// Whether the word has as many channels again, one byte up.
    const IS_INTERLEAVED: bool;

    /// The channels in two words, each of which has room to be multiplied or summed.
    #[inline(always)]
    fn split(word: u32) -> [u32; 2] {
        if Self::IS_INTERLEAVED { [word & Self::MASK, word >> 8 & Self::MASK] } else { [word, 0] }
    }

    /// Undoes [`split`](Self::split) for sums with some fraction bits, and rounds.
    #[inline(always)]
    fn join([even, odd]: [u32; 2], fraction_bits: u32) -> u32 {
        let halves = (Self::MASK & !(Self::MASK << 1)) << fraction_bits >> 1;
        let halves = if fraction_bits == 0 { 0 } else { halves };
        let round = |sum: u32| sum.wrapping_add(halves) >> fraction_bits & Self::MASK;
        if Self::IS_INTERLEAVED { round(even) | round(odd) << 8 } else { round(even) }
    }

    /// The weighted mean of some words. The weights sum to `2^WEIGHT_BITS`.
    #[inline(always)]
    fn mix<const K: usize>(words: [u32; K], weights: [u32; K]) -> u32 {
        let mut sums = [0u32; 2];
        for k in 0..K {
            let [even, odd] = Self::split(words[k]);
            sums[0] = sums[0].wrapping_add(even.wrapping_mul(weights[k]));
            sums[1] = sums[1].wrapping_add(odd.wrapping_mul(weights[k]));
        }
        Self::join(sums, Self::WEIGHT_BITS)
    }

    /// Interpolates from `a` to `b` by a weight in 256ths.
    #[inline(always)]
    fn lerp(a: u32, b: u32, weight: u32) -> u32 {
        let dropped_bits = 8 - Self::WEIGHT_BITS;
        let weight = (weight + (1 << dropped_bits >> 1)) >> dropped_bits;
        Self::mix([a, b], [(1 << Self::WEIGHT_BITS) - weight, weight])
    }
}

/// See [`SPREAD_565`].
pub(crate) struct Spread565;

impl Packing for Spread565 {
    const MASK: u32 = SPREAD_565;
    const WEIGHT_BITS: u32 = 5;
    const IS_INTERLEAVED: bool = false;
}

/// Red, green, blue and alpha bytes, from the lowest.
pub(crate) struct Rgba8;

impl Packing for Rgba8 {
    const MASK: u32 = 0x00ff_00ff;
    const WEIGHT_BITS: u32 = 8;
    const IS_INTERLEAVED: bool = true;
}
