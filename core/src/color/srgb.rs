//! The transfer function of sRGB (IEC 61966-2-1), by a table, so that it needs no float.

use super::rgb::Color;
use crate::math::triple;

/// The bits of a Q15 channel that lie between two entries.
const STEP_BITS: u32 = 7;

/// The linear value of each 256th of the sRGB range, in Q15, and one entry past white.
static LINEAR: [u16; 258] = {
    let (mut table, mut i) = ([0; 258], 0);
    while i < table.len() {
        table[i] = (linear(i as f64 / 256.0) * 32768.0 + 0.5) as u16;
        i += 1;
    }
    table
};

const fn linear(encoded: f64) -> f64 {
    if encoded <= 0.04045 {
        return encoded / 12.92;
    }
    // The power 2.4 is the square times its fifth root, which Newton's method finds.
    let base = (encoded + 0.055) / 1.055;
    let (square, mut root, mut step) = (base * base, 1.0, 0);
    while step < 20 {
        root = (4.0 * root + square / (root * root * root * root)) / 5.0;
        step += 1;
    }
    square * root
}

/// One piece of the piecewise linear curve: its first value and its rise.
#[inline(always)]
fn segment(step: usize) -> (u32, u32) {
    let step = step.min(256);
    (LINEAR[step].into(), (LINEAR[step + 1] - LINEAR[step]).into())
}

impl Color {
    /// Decodes sRGB to linear values.
    ///
    /// ```
    /// use trilume::Color;
    ///
    /// let grey = Color::from_rgb8(188, 188, 188);
    /// assert!((grey.to_linear().to_f32()[0] - 0.503).abs() < 0.001);
    /// assert_eq!(grey.to_linear().to_srgb().to_rgb8(), [188; 3]);
    /// ```
    #[inline]
    pub fn to_linear(self) -> Self {
        Self::saturating(triple::map(self.to_q15(), |encoded| {
            let (start, rise) = segment(usize::from(encoded >> STEP_BITS));
            let within = u32::from(encoded) % (1 << STEP_BITS);
            start + ((rise * within + (1 << STEP_BITS >> 1)) >> STEP_BITS)
        }))
    }

    /// Encodes linear values as sRGB.
    pub fn to_srgb(self) -> Self {
        Self::saturating(triple::map(self.to_q15(), |linear| {
            let step = LINEAR.partition_point(|&start| start <= linear).saturating_sub(1);
            let (start, rise) = segment(step);
            let within = ((u32::from(linear) - start) << STEP_BITS).checked_div(rise);
            ((step as u32) << STEP_BITS) + within.unwrap_or(0)
        }))
    }
}
