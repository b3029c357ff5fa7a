//! The stages of a span that work on its colours: coverage, and light that is not grey.

use super::output::to_32nds;
use crate::color::blend::ONE_Q15;
use crate::color::packed::{SPREAD_565, spread_rgba8};
use crate::math::{Real, Unit, triple};
use crate::raster::fragment::row;
use crate::raster::fragment::stages::Stages;
use crate::raster::lights::DirectionalLighting;
use crate::raster::span::{Linear, Span};
use crate::scene::{Alpha, Texel};

/// The stage that rounds RGBA texels to RGB565, and gives each colour its clearness.
pub(super) struct Coverage {
    pub(super) run: fn(&Self, &mut Span),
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
        let run = match (stages.computes_coverage, has_bytes) {
            (true, true) => Self::general::<true>,
            (true, false) => Self::general::<false>,
            (false, true) => Self::cut_out,
            (false, false) => return None,
        };
        let threshold =
            stages.alpha_test.filter(|test| test.is_on_texel()).map_or(0, |test| test.threshold);
        let (alpha, opacity) = (stages.material.alpha, stages.material.opacity);
        Some(Self { run, alpha, opacity, has_vertex_alpha: stages.has_vertex_alpha, threshold })
    }

    fn cut_out(&self, span: &mut Span) {
        // Like texels often lie side by side, above all in what is clear.
        let (threshold, mut last) =
            (self.threshold, (0, if self.threshold > 0 { Span::CLEAR } else { 0 }));
        for color in span.colors() {
            if *color != last.0 {
                last =
                    (*color, if *color < threshold { Span::CLEAR } else { spread_rgba8(*color) });
            }
            *color = last.1;
        }
    }

    fn general<const HAS_BYTES: bool>(&self, span: &mut Span) {
        let mut own = if self.has_vertex_alpha {
            span.values[row::ALPHA]
        } else {
            Linear::constant(ONE_Q15 << 15)
        };
        for color in span.colors() {
            let (texel, spread) = if HAS_BYTES {
                (Texel(*color), spread_rgba8(*color))
            } else {
                (Texel::WHITE, *color)
            };
            let coverage =
                self.alpha.coverage(self.opacity, (own.next() as i32 >> 15).max(0) as u32, texel);
            *color = spread | (32 - to_32nds(coverage)) << Span::CLEARNESS_SHIFT;
        }
    }
}

/// The stage that lights texels, or with no texture makes colours of the light.
pub(super) struct Lighting<'a, U> {
    pub(super) run: fn(&Self, &mut Span),
    per_pixel: Option<DirectionalLighting<'a, U>>,
}

impl<'a, U: Unit> Lighting<'a, U> {
    #[inline(always)]
    pub(super) fn new(per_pixel: Option<DirectionalLighting<'a, U>>, is_textured: bool) -> Self {
        let run = match (&per_pixel, is_textured) {
            (None, true) => Self::by_vertices::<true>,
            (None, false) => Self::by_vertices::<false>,
            (Some(_), true) => Self::by_normals::<true>,
            (Some(_), false) => Self::by_normals::<false>,
        };
        Self { run, per_pixel }
    }

    fn by_vertices<const IS_TEXTURED: bool>(&self, span: &mut Span) {
        modulate::<IS_TEXTURED>(span, |light| triple::map(light, |channel| channel >> 15));
    }

    fn by_normals<const IS_TEXTURED: bool>(&self, span: &mut Span) {
        let Some(lighting) = &self.per_pixel else { return };
        let to_channels = |color: crate::color::Color| triple::map(color.to_q15(), i32::from);
        match lighting.only_light() {
            Some(shade) => modulate::<IS_TEXTURED>(
                span,
                #[inline(always)]
                |normal| to_channels(shade(U::normalize_q30(normal))),
            ),
            None => modulate::<IS_TEXTURED>(span, |normal| {
                to_channels(lighting.shade(U::normalize_q30(normal)))
            }),
        }
    }
}

/// `light` turns the varyings in the rows of colour into a light in Q15, which may be a little out of
/// range.
#[inline(always)]
fn modulate<const IS_TEXTURED: bool>(span: &mut Span, light: impl Fn([i32; 3]) -> [i32; 3]) {
    let [mut x, mut y, mut z] = row::COLOR.map(|row| span.values[row]);
    for color in span.colors() {
        let light = light([x.next() as i32, y.next() as i32, z.next() as i32]);
        let texel = if IS_TEXTURED {
            [*color << 16 >> 27, *color << 5 >> 26, *color & 31]
        } else {
            [31, 63, 31]
        };
        let [red, green, blue] =
            triple::zip(texel, light, |own, light| (own as i32 * light + (1 << 14)) as u32 >> 15);
        *color =
            red << 11 | green << 21 | blue | if IS_TEXTURED { *color & !SPREAD_565 } else { 0 };
    }
}
