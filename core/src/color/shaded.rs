//! The fixed-point colour that the rasterizer interpolates across a triangle.
//!
//! Each channel is an RGB565 channel with five fraction bits, biased by half a step. So RGB565,
//! which microcontrollers draw, needs no conversion; truncating rounds to nearest; and a small
//! interpolation error cannot overflow either way. Eight-bit colours still come through exactly.

use crate::math::triple;

/// Red, green and blue, each from [`BLACK`] to that plus its [`SPANS`].
pub(crate) type ShadedColor = [i32; 3];

const BLACK: i32 = 16;
const SPANS: [i32; 3] = [31 << 5, 63 << 5, 31 << 5];

/// Converts from Q15 channels, 0 to `2^15`.
#[inline(always)]
pub(crate) fn from_q15(channels: [i32; 3]) -> ShadedColor {
    triple::zip(channels, SPANS, |channel, span| BLACK + ((channel * span) >> 15))
}

/// Converts one channel to the range from 0 to `full`, which must be at most 1024.
#[inline(always)]
pub(crate) fn rescale(color: &ShadedColor, channel: usize, full: i32) -> i32 {
    let factor = ((full << 16) + SPANS[channel] / 2) / SPANS[channel];
    ((color[channel] - BLACK) * factor + (1 << 15)) >> 16
}

/// Converts to Q14 channels, at the middle of the values that [`from_q15`] rounds down to each.
#[inline(always)]
pub(crate) fn to_q14(color: ShadedColor) -> [i32; 3] {
    triple::zip(color, SPANS, |channel, span| {
        ((2 * (channel - BLACK) + 1) * ((1 << 24) / span)) >> 11
    })
}

/// Packs the channels into one word, green on top. Packing is linear, so gradients pack too.
#[inline(always)]
pub(crate) fn pack([red, green, blue]: ShadedColor) -> u32 {
    (green << 21).wrapping_add(red << 11).wrapping_add(blue) as u32
}

#[inline(always)]
pub(crate) fn unpack(word: u32) -> ShadedColor {
    triple::map([word << 11 >> 22, word >> 21, word << 22 >> 22], |channel| channel as i32)
}
