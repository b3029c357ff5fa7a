//! The stages on RGB565 for one span at a time: texture, coverage, light and output.
//!
//! Each loop steps its own varyings in registers, and they pass one word a pixel between them: the
//! colour as spread RGB565, so that one multiplication serves its three channels. With no vectors to
//! fill, that takes half the instructions of a queue, and little memory.

mod color;
mod output;
mod texture;

pub(super) use output::Span;

use super::ramp::{Linear, Ramp, Run};
use super::row;
use super::source::SourcePoints;
use super::stages::{Stages, Texturing};
use super::target::Framebuffer;
use crate::math::Real;
use crate::raster::lights::DirectionalLighting;
use crate::raster::mode::Mode;
use crate::scene::Texture;
use crate::scene::texture::LevelOfDetail;
use color::Coverage;
use texture::Sampler;

/// The stages of one part, and what they work on.
#[repr(C)]
pub(super) struct SpanStages<'p, R: Real> {
    span: Span,
    stages: &'p Stages<'p, R>,
    sampler: Option<Sampler<'p>>,
    coverage: Option<Coverage>,
    /// Present if light is worked out at each pixel.
    lighting: Option<DirectionalLighting<'p, R::Unit>>,
}

impl<'p, R: Real> SpanStages<'p, R> {
    #[inline(always)]
    pub(super) fn new<M: Mode>(
        stages: &'p Stages<'p, R>,
        lighting: Option<DirectionalLighting<'p, R::Unit>>,
    ) -> Self {
        let sampler = match stages.texturing {
            Texturing::Image(texture) if M::TEXTURES => Some(Sampler::new::<M>(texture)),
            _ => None,
        };
        let has_bytes =
            sampler.as_ref().map_or(stages.is_textured::<M>(), |sampler| !sampler.is_565);
        let coverage = if M::TEXTURES { Coverage::new(stages, has_bytes) } else { None };
        Self { span: Span::new(stages), stages, sampler, coverage, lighting }
    }

    /// Draws a run. `level_of_detail` gives that of its ramps.
    #[inline(never)]
    pub(super) fn draw<M: Mode, B: Framebuffer + ?Sized>(
        &mut self,
        mode: M,
        buffers: &mut B,
        run: &mut Run,
        ramps: &[Ramp],
        level_of_detail: impl FnOnce() -> Option<LevelOfDetail>,
    ) {
        if !buffers.skip_hidden(run) {
            return;
        }
        let Self { span, stages, .. } = self;
        let (sources, ramps) =
            ramps.split_at_checked(stages.per_run_ramps::<M>()).unwrap_or_default();
        if let (true, Some(sampler), Some(lod)) = (M::FILTERS, &mut self.sampler, level_of_detail())
        {
            sampler.level_of_detail = lod;
        }
        loop {
            span.len = run.len;
            for ramp in ramps {
                span.values[usize::from(ramp.row) % 8] = ramp.along(run.offset, &mut span.len);
            }
            let (Some(colors), values) = (span.colors.get_mut(..span.len), &mut span.values) else {
                return;
            };
            if let Some(sampler) = self.sampler.as_ref().filter(|_| M::TEXTURES) {
                (sampler.fetch)(sampler, values, colors);
            } else if let (true, Texturing::PerRun(texture), Some(ramps)) =
                (M::EFFECTS, stages.texturing, sources.first_chunk())
            {
                sample_per_run(
                    &SourcePoints { ramps, offset: run.offset, mapping: stages.material.mapping },
                    texture,
                    colors,
                );
            }
            let coverage = self.coverage.as_ref().filter(|_| M::TEXTURES);
            let cover = |colors: &mut [u32]| {
                coverage.inspect(|own| (own.apply)(own, colors, &values[row::ALPHA]))
            };
            if M::TEXTURES && stages.is_gray {
                cover(colors);
            } else {
                let is_textured = stages.is_textured::<M>();
                is_textured.then(|| cover(colors));
                match self.lighting.as_ref().filter(|_| stages.needs_lighting(mode)) {
                    Some(lighting) if is_textured => {
                        color::light::<_, true>(lighting, colors, values)
                    }
                    Some(lighting) => color::light::<_, false>(lighting, colors, values),
                    None if is_textured => color::tint::<true>(colors, values),
                    None => color::tint::<false>(colors, values),
                }
                (!is_textured).then(|| cover(colors));
                values[row::COLOR[1]] = Linear::constant(1 << 30);
            }
            if M::TEXTURES {
                buffers.write_span(span, run)
            } else {
                buffers.write_opaque_span(span, run)
            }
            if span.len == run.len {
                return;
            }
            run.skip(span.len);
        }
    }
}

#[inline(never)]
fn sample_per_run(points: &SourcePoints<'_>, texture: &Texture<'_>, colors: &mut [u32]) {
    points.sample(texture, colors.iter_mut());
}
