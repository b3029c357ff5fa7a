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
    /// Whether `color` is linear light, and the pixel sRGB.
    pub(crate) is_linear: bool,
}

impl SourceFragment {
    #[inline]
    pub(crate) fn blend_into<F: Format>(&self, pixel: &mut F::Pixel) {
        if self.alpha >= ONE_Q15 && !self.is_additive {
            *pixel = F::encode(if self.is_linear { self.color.to_srgb() } else { self.color });
        } else if self.alpha > 0 {
            let (color, alpha) = self.over(read::<F>(pixel));
            *pixel = with_alpha::<F>(color, alpha);
        }
    }

    /// Porter and Duff's "over", or addition, on a pixel with straight (not premultiplied) alpha.
    #[inline(never)]
    fn over(&self, [red, green, blue, alpha]: [u8; 4]) -> (Color, u32) {
        let (below, below_alpha) = (Color::from_rgb8(red, green, blue), to_q15(alpha));
        let below = if self.is_linear { below.to_linear() } else { below };
        let below_weight = if self.is_additive {
            below_alpha
        } else {
            (below_alpha * (ONE_Q15 - self.alpha)) >> 15
        };
        let sums = triple::zip(self.color.to_q15(), below.to_q15(), |source, below| {
            u32::from(source) * self.alpha + u32::from(below) * below_weight
        });
        // An additive fragment covers the pixel in proportion to its brightness.
        let coverage = if self.is_additive {
            (self.alpha * self.color.max_channel()) >> 15
        } else {
            self.alpha
        };
        let alpha = (coverage + below_weight).min(ONE_Q15);
        let color = Color::saturating(triple::map(sums, |sum| {
            if alpha == ONE_Q15 { sum >> 15 } else { sum / alpha.max(1) }
        }));
        (if self.is_linear { color.to_srgb() } else { color }, alpha)
    }
}

/// Widens an alpha from 0..=255 to Q15.
#[inline(always)]
pub(crate) fn to_q15(alpha: u8) -> u32 {
    Color::from_rgb8(alpha, 0, 0).to_q15()[0].into()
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
        *byte = ((alpha * 255 + ONE_Q15 / 2) >> 15) as u8;
    }
    pixel
}
