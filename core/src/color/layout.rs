//! The bit layouts (565 and 888) in which pixels are shaded, before they are stored in a format.

use super::rgb::Color;
use super::shaded::{self, ShadedColor};
use crate::math::triple;

/// The positions of red, green and blue within a 32-bit word.
pub trait Layout: Sized + 'static {
    /// The width of red, green and blue in bits.
    const BITS: [u32; 3];
    /// The lowest bit of each channel.
    const SHIFTS: [u32; 3];
    const IS_565: bool;

    #[inline(always)]
    fn pack([red, green, blue]: [u32; 3]) -> u32 {
        (red << Self::SHIFTS[0]) | (green << Self::SHIFTS[1]) | (blue << Self::SHIFTS[2])
    }

    #[inline(always)]
    fn mask(channel: usize) -> u32 {
        ((1 << Self::BITS[channel]) - 1) << Self::SHIFTS[channel]
    }

    #[inline]
    fn from_shaded(color: ShadedColor) -> u32 {
        Self::pack(triple::map([0, 1, 2], |i| match Self::IS_565 {
            true => color[i] as u32 >> 5,
            false => shaded::rescale(&color, i, (1 << Self::BITS[i]) - 1) as u32,
        }))
    }

    /// Widens each channel to 8 bits by bit replication.
    #[inline(always)]
    fn to_rgb8(pixel: u32) -> [u8; 3] {
        triple::map([0, 1, 2], |i| {
            let top = (pixel & Self::mask(i)) >> Self::SHIFTS[i] << (8 - Self::BITS[i]);
            (top | top >> Self::BITS[i]) as u8
        })
    }

    /// Rounds a colour to this layout.
    #[inline(always)]
    fn from_color(color: Color) -> u32 {
        Self::pack(triple::zip(color.to_q15(), Self::BITS, |channel, bits| {
            (u32::from(channel) * ((1 << bits) - 1) + (1 << 14)) >> 15
        }))
    }
}

pub struct Layout565;

impl Layout for Layout565 {
    const BITS: [u32; 3] = [5, 6, 5];
    const SHIFTS: [u32; 3] = [11, 5, 0];
    const IS_565: bool = true;
}

pub struct Layout888;

impl Layout for Layout888 {
    const BITS: [u32; 3] = [8; 3];
    const SHIFTS: [u32; 3] = [0, 8, 16];
    const IS_565: bool = false;
}
