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

/// Below this linear value in Q15 the curve is steep, so [`ENCODED`] has finer steps.
const DARK: u32 = 2048;
const COARSE_OFFSET: u32 = DARK / 16 - DARK / 256;

/// The sRGB value in Q15 for every 16th dark linear value, and then for every 256th.
static ENCODED: [u16; 250] = {
    let (mut table, mut i, mut step) = ([0; 250], 0, 0);
    while i < table.len() as u32 {
        let wanted = if i < DARK / 16 { i * 16 } else { (i - COARSE_OFFSET) * 256 };
        // Inverting the other table, and not the curve, makes the two undo each other.
        while step < 256 && LINEAR[step + 1] as u32 <= wanted {
            step += 1;
        }
        let (start, end) = (LINEAR[step] as u32, LINEAR[step + 1] as u32);
        let within = ((wanted - start) << STEP_BITS) / (end - start);
        table[i as usize] = (((step as u32) << STEP_BITS) + within) as u16;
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
    #[inline]
    pub fn to_srgb(self) -> Self {
        Self::saturating(triple::map(self.to_q15(), |linear| {
            let linear = u32::from(linear);
            let (bits, first) = if linear < DARK { (4, 0) } else { (8, COARSE_OFFSET) };
            let step = ((first + (linear >> bits)) as usize).min(ENCODED.len() - 2);
            let (start, end) = (u32::from(ENCODED[step]), u32::from(ENCODED[step + 1]));
            start + (((end - start) * (linear % (1 << bits)) + (1 << bits >> 1)) >> bits)
        }))
    }
}
