//! The last stage of a span: depth test, grey light, fog, blend and store.

use crate::canvas::Depth;
use crate::color::blend::ONE_Q15;
use crate::color::packed::{
    HALVES_565, SPREAD_565, fold_565, mix_565, saturating_add_565, spread_565,
};
use crate::color::{Format, Layout, Layout565};
use crate::math::{Real, opaque};
use crate::raster::fragment::ramp::{Linear, Run};
use crate::raster::fragment::row;
use crate::raster::fragment::stages::Stages;
use crate::raster::walk::LONGEST_RUN;
use crate::scene::{Alpha, Texel};

/// A colour's clearness, from 0 to 32, stands in the bits above its blue.
pub(super) const CLEARNESS_SHIFT: u32 = 5;
pub(super) const CLEAR: u32 = 32 << CLEARNESS_SHIFT;

/// Rounds an alpha in Q15.
#[inline(always)]
pub(super) fn to_32nds(alpha: u32) -> u32 {
    (alpha + (1 << 9)) >> 10
}

/// What is done with the pixel that is there already.
#[derive(Clone, Copy, PartialEq)]
enum Blending {
    Replace,
    /// Replace it unless the colour is clear.
    CutOut,
    Over,
    Add,
}

/// The varyings of a span, by their rows.
pub(super) type Values = [Linear; 8];

/// The pixels at the start of a run, on their way through the stages, and how they are written.
#[repr(C)]
pub(crate) struct Span {
    /// By the last stage, green is a grey light.
    pub(super) values: Values,
    pub(super) len: usize,
    blending: Blending,
    has_fog: bool,
    /// The fog's colour, spread.
    fog: u32,
    /// The opacity in 32nds, before each colour's own clearness.
    opacity: u32,
    pub(super) colors: [u32; LONGEST_RUN],
}

impl Span {
    #[inline(always)]
    pub(super) fn new<R: Real>(stages: &Stages<'_, R>) -> Self {
        let material = stages.material;
        let is_own =
            stages.computes_coverage || stages.alpha_test.is_some_and(|test| test.is_on_texel());
        let opacity = if is_own { 32 } else { to_32nds(material.coverage(ONE_Q15, Texel::WHITE)) };
        let blending = match material.alpha {
            Alpha::Add => Blending::Add,
            Alpha::Cutout { .. } if is_own => Blending::CutOut,
            Alpha::Opaque | Alpha::Cutout { .. } if opacity > 0 => Blending::Replace,
            _ => Blending::Over,
        };
        let fog = stages.fog.map_or(0, |color| spread_565(Layout565::from_color(color)));
        let (values, colors) = ([Linear::constant(0); _], [0; _]);
        Self { values, len: 0, blending, has_fog: stages.fog.is_some(), fog, opacity, colors }
    }

    /// Writes its colours to the start of a run.
    #[inline(always)]
    pub(crate) fn write<F: Format, D: Depth>(
        &self,
        run: &Run,
        buffers: &mut (&mut [F::Pixel], &mut [D]),
    ) {
        let write = match (self.blending, self.has_fog) {
            (Blending::Replace, false) => Self::write_opaque::<F, D>,
            (Blending::Replace, true) => Self::blend::<F, D, { Blending::Replace as u8 }, true>,
            (Blending::CutOut, false) => Self::blend::<F, D, { Blending::CutOut as u8 }, false>,
            (Blending::CutOut, true) => Self::blend::<F, D, { Blending::CutOut as u8 }, true>,
            (Blending::Over, false) => Self::blend::<F, D, { Blending::Over as u8 }, false>,
            (Blending::Over, true) => Self::blend::<F, D, { Blending::Over as u8 }, true>,
            (Blending::Add, _) => Self::blend::<F, D, { Blending::Add as u8 }, true>,
        };
        write(self, run, buffers);
    }

    /// The same if they are opaque and clear of fog.
    #[inline(always)]
    pub(crate) fn write_opaque<F: Format, D: Depth>(
        &self,
        run: &Run,
        buffers: &mut (&mut [F::Pixel], &mut [D]),
    ) {
        self.blend::<F, D, { Blending::Replace as u8 }, false>(run, buffers);
    }

    #[inline(never)]
    fn blend<F: Format, D: Depth, const BLENDING: u8, const HAS_FOG: bool>(
        &self,
        run: &Run,
        (pixels, depths): &mut (&mut [F::Pixel], &mut [D]),
    ) {
        const HALF: u32 = 1 << 24;
        let is = |blending: Blending| BLENDING == blending as u8;
        let mut depth = Linear { value: run.depth as u32, step: run.depth_step as u32 };
        let (&Self { fog, opacity, .. }, mut light, Linear { value, step }) =
            (self, self.values[row::COLOR[1]], self.values[row::FOG]);
        // What the fog lets through. Each of these has half a step added, so that dropping bits rounds.
        let mut clear =
            Linear { value: ((1 << 30) + HALF).wrapping_sub(value), step: step.wrapping_neg() };
        light.value = light.value.wrapping_add(if HAS_FOG { 0 } else { HALF });

        let all_fog = opaque((fog << 5).wrapping_add(HALVES_565) as i32) as u32;
        let lit = |color: u32, light: u32, clear: u32| match HAS_FOG {
            false => color.wrapping_mul(light >> 25).wrapping_add(HALVES_565),
            true => {
                let light = ((light as i32 >> 5).wrapping_mul((clear >> 25) as i32) as u32)
                    .wrapping_add(HALF);
                color
                    .wrapping_mul(light >> 25)
                    .wrapping_add(all_fog)
                    .wrapping_sub(fog.wrapping_mul(clear >> 25))
            }
        };
        let mut draw = |pixel: &mut F::Pixel, stored: &mut D, color: u32| {
            if is(Blending::Replace) || is(Blending::CutOut) {
                if (is(Blending::Replace) || color & CLEAR == 0)
                    && stored.test_and_write(depth.value as i32)
                {
                    *pixel = F::store(fold_565(lit(color, light.value, clear.value)));
                }
            } else if { *stored }.test_and_write(depth.value as i32) {
                let weight = opacity - (color >> CLEARNESS_SHIFT & 63);
                let own = lit(color & SPREAD_565, light.value, clear.value) >> 5 & SPREAD_565;
                let below = spread_565(F::load(*pixel));
                *pixel = F::store(fold_565(match is(Blending::Add) {
                    true => {
                        saturating_add_565(below, (own * weight + HALVES_565) >> 5 & SPREAD_565)
                            << 5
                    }
                    false => mix_565(below, own, weight),
                }));
            }
            _ = (depth.next(), light.next(), HAS_FOG.then(|| clear.next()));
        };
        let Some(colors) = self.colors.get(..self.len) else { return };
        let range = run.index..run.index.wrapping_add(colors.len());
        let Some(sources) = pixels.get_mut(range.clone()).map(|own| own.iter_mut().zip(colors))
        else {
            return;
        };
        if size_of::<D>() == 0 {
            sources.for_each(|(pixel, &color)| draw(pixel, &mut D::zeroed(), color));
        } else if let Some(depths) = depths.get_mut(range) {
            sources.zip(depths).for_each(|((pixel, &color), stored)| draw(pixel, stored, color));
        }
    }
}
