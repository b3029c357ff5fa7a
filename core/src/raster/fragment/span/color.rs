//! The stages of a span that work on its colours: coverage, and coloured light.

use super::output::Values;
use super::output::{CLEAR, CLEARNESS_SHIFT, to_32nds};
use crate::color::blend::ONE_Q15;
use crate::color::packed::{SPREAD_565, spread_565, spread_rgba8};
use crate::color::{Layout, Layout565};
use crate::math::{Real, Unit, triple};
use crate::raster::fragment::ramp::Linear;
use crate::raster::fragment::row;
use crate::raster::fragment::stages::Stages;
use crate::raster::lights::DirectionalLighting;
use crate::scene::{Alpha, Texel};

/// The stage that rounds RGBA texels to RGB565, and gives each colour its clearness.
pub(super) struct Coverage {
    /// Takes the colours, and the vertices' alpha.
    pub(super) apply: fn(&Self, &mut [u32], &Linear),
    alpha: Alpha,
    opacity: u8,
    has_vertex_alpha: bool,
    /// The least RGBA texel that is kept. Its alpha is its top byte.
    threshold: u32,
}

impl Coverage {
    /// `None` if there is nothing to do. `has_bytes` says whether the colours come as RGBA.
    #[inline(always)]
    pub(super) fn new<R: Real>(stages: &Stages<'_, R>, has_bytes: bool) -> Option<Self> {
        let apply = match (stages.computes_coverage, has_bytes) {
            (true, true) => Self::general::<true>,
            (true, false) => Self::general::<false>,
            (false, true) => Self::cut_out,
            (false, false) => return None,
        };
        let threshold =
            stages.alpha_test.filter(|test| test.is_on_texel()).map_or(0, |test| test.threshold);
        let (alpha, opacity) = (stages.material.alpha, stages.material.opacity);
        Some(Self { apply, alpha, opacity, has_vertex_alpha: stages.has_vertex_alpha, threshold })
    }

    fn cut_out(&self, colors: &mut [u32], _: &Linear) {
        let threshold = self.threshold;
        for color in colors {
            *color = if *color < threshold { CLEAR } else { spread_rgba8(*color) };
        }
    }

    fn general<const HAS_BYTES: bool>(&self, colors: &mut [u32], vertex_alpha: &Linear) {
        let mut vertex_alpha =
            if self.has_vertex_alpha { *vertex_alpha } else { Linear::constant(ONE_Q15 << 15) };
        for color in colors {
            let (texel, spread) = if HAS_BYTES {
                (Texel(*color), spread_rgba8(*color))
            } else {
                (Texel::WHITE, *color)
            };
            let coverage = self.alpha.coverage(
                self.opacity,
                (vertex_alpha.next() as i32 >> 15).max(0) as u32,
                texel,
            );
            *color = spread | (32 - to_32nds(coverage)) << CLEARNESS_SHIFT;
        }
    }
}

/// Multiplies texels by a light in Q30 that may be a little out of range, or else rounds the light.
#[inline(always)]
fn modulate<const IS_TEXTURED: bool>(color: u32, light: [u32; 3]) -> u32 {
    // Apart, each channel has room for more bits of light than five.
    let scale = |channel: u32, light: u32| {
        ((light as i32 >> 8).wrapping_mul(channel as i32) + (1 << 21)) as u32 >> 22
    };
    let texel =
        if IS_TEXTURED { [color << 16 >> 27, color << 5 >> 26, color & 31] } else { [31, 63, 31] };
    let [red, green, blue] = triple::zip(texel, light, scale);
    red << 11 | green << 21 | blue | if IS_TEXTURED { color & !SPREAD_565 } else { 0 }
}

/// Lights the colours by the vertices' light.
#[inline(never)]
pub(super) fn tint<const IS_TEXTURED: bool>(colors: &mut [u32], values: &Values) {
    let [mut red, mut green, mut blue] = row::COLOR.map(|row| values[row]);
    for color in colors {
        *color = modulate::<IS_TEXTURED>(*color, [red.next(), green.next(), blue.next()]);
    }
}

/// Lights the colours by each pixel's own normal.
#[inline(never)]
pub(super) fn light<U: Unit, const IS_TEXTURED: bool>(
    lighting: &DirectionalLighting<'_, U>,
    colors: &mut [u32],
    values: &Values,
) {
    let [mut x, mut y, mut z] = row::COLOR.map(|row| values[row]);
    for color in colors {
        let light = lighting
            .shade(U::normalize_q30([x.next(), y.next(), z.next()].map(|value| value as i32)));
        *color = match IS_TEXTURED {
            true => modulate::<true>(
                *color,
                triple::map(light.to_q15(), |channel| u32::from(channel) << 15),
            ),
            false => spread_565(Layout565::from_color(light)),
        };
    }
}
