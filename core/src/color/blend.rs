//! Alpha blending: compositing a source fragment over the pixel that is already there.

use super::format::Format;
use super::rgb::Color;
use crate::math::triple;

/// 1.0 in Q15: a fully opaque alpha, or a full weight.
pub(crate) const ONE_Q15: u32 = 1 << 15;

/// The colour and alpha to blend into a pixel, and how to blend them.
#[derive(Clone, Copy)]
pub(crate) struct SourceFragment {
    pub(crate) color: Color,
    /// In Q15.
    pub(crate) alpha: u32,
    /// Whether the blend is additive rather than "over".
    pub(crate) is_additive: bool,
}

impl SourceFragment {
    /// Blends into a pixel. With `is_linear`, the colour is linear light and the pixel is sRGB.
    #[inline]
    pub(crate) fn blend_into<F: Format>(&self, pixel: &mut F::Pixel, is_linear: bool) {
        if self.alpha > 0 {
            let (color, alpha) = self.over_rgba8(read::<F>(pixel), is_linear);
            *pixel = with_alpha::<F>(color, alpha);
        }
    }

    #[inline(never)]
    pub(crate) fn over_rgba8(
        &self,
        [red, green, blue, alpha]: [u8; 4],
        is_linear: bool,
    ) -> (Color, u32) {
        let below = Color::from_rgb8(red, green, blue);
        let (sums, alpha) =
            self.over(if is_linear { below.to_linear() } else { below }, to_q15(alpha));
        let color = unpremultiply(sums, alpha);
        (if is_linear { color.to_srgb() } else { color }, alpha)
    }

    /// Porter and Duff's "over", or addition, on a colour with straight alpha. Returns the
    /// premultiplied channels in Q30, and the alpha in Q15.
    #[inline(always)]
    pub(crate) fn over(&self, below: Color, below_alpha: u32) -> ([u32; 3], u32) {
        // An additive fragment hides nothing, and covers in proportion to its brightness.
        let (hidden, coverage) = match self.is_additive {
            true => (0, (self.alpha * self.color.max_channel()) >> 15),
            false => (self.alpha, self.alpha),
        };
        let below_weight = (below_alpha * (ONE_Q15 - hidden)) >> 15;
        let sums = triple::zip(self.color.to_q15(), below.to_q15(), |source, below| {
            u32::from(source) * self.alpha + u32::from(below) * below_weight
        });
        (sums, (coverage + below_weight).min(ONE_Q15))
    }
}

/// The straight colour for channels in Q30 that are premultiplied by an alpha in Q15.
#[inline]
pub(crate) fn unpremultiply(sums: [u32; 3], alpha: u32) -> Color {
    Color::saturating(triple::map(sums, |sum| match alpha {
        ONE_Q15 => sum >> 15,
        _ => sum / alpha.max(1),
    }))
}

/// Widens an alpha from 0..=255 to Q15.
#[inline(always)]
pub(crate) fn to_q15(alpha: u8) -> u32 {
    Color::from_rgb8(alpha, 0, 0).to_q15()[0].into()
}

/// Rounds an alpha in Q15 to 0..=255.
#[inline(always)]
pub(crate) fn from_q15(alpha: u32) -> u8 {
    ((alpha * 255 + ONE_Q15 / 2) >> 15) as u8
}

/// A pixel's red, green, blue and alpha.
#[inline(always)]
pub(crate) fn read<F: Format>(pixel: &F::Pixel) -> [u8; 4] {
    F::PIXEL_FORMAT.read_rgba8(bytemuck::bytes_of(pixel), 0).unwrap_or_default()
}

/// Encodes a colour and a Q15 alpha. A format with no alpha channel drops the alpha.
#[inline(always)]
pub(crate) fn with_alpha<F: Format>(color: Color, alpha: u32) -> F::Pixel {
    let mut pixel = F::encode(color);
    if let [_, _, _, byte] = bytemuck::bytes_of_mut(&mut pixel) {
        *byte = from_q15(alpha);
    }
    pixel
}
