//! Sampling along a run from the points that a mapping starts with: for patterns, curved mappings, and
//! bump and normal maps, whose coordinates cannot be interpolated or have three dimensions.

use super::ramp::Ramp;
use crate::math::triple;
use crate::scene::{Footprint, Mapping, Texture};

/// The texture coordinates along a run, or the points that a mapping makes them from.
pub(super) struct SourcePoints<'a> {
    pub(super) ramps: &'a [Ramp; 3],
    pub(super) offset: [i32; 2],
    pub(super) mapping: Mapping,
}

impl SourcePoints<'_> {
    /// In Q16, so many pixels into the run.
    #[inline(always)]
    pub(super) fn point(&self, pixels: usize) -> [i32; 3] {
        let offset = [self.offset[0] + pixels as i32, self.offset[1]];
        triple::map(self.ramps.each_ref(), |ramp| ramp.at(offset) >> ramp.extra_bits)
    }

    /// The footprint whose size serves for the whole run.
    #[inline(never)]
    pub(super) fn footprint(&self, texture: &Texture<'_>) -> Footprint {
        if !texture.needs_derivatives() {
            return Footprint::default();
        }
        // Where the ramps have their values, so that it does not matter how the run was cut.
        let uvw = triple::map(self.ramps.each_ref(), |ramp| ramp.value >> ramp.extra_bits);
        let along = |axis: usize| triple::map(self.ramps.each_ref(), |ramp| ramp.derivatives[axis]);
        let footprint = Footprint { uvw, derivatives: [along(0), along(1)] };
        if self.mapping == Mapping::Own { footprint } else { self.mapping.apply(footprint) }
    }

    /// Writes the RGBA texel of each pixel in turn.
    #[inline(always)]
    pub(super) fn sample<'t>(
        &self,
        texture: &Texture<'_>,
        texels: impl Iterator<Item = &'t mut u32>,
    ) {
        let mut footprint = texture.scale(&self.footprint(texture));
        for (pixels, texel) in texels.enumerate() {
            footprint.uvw = texture.scale_point(self.mapping.coordinates(self.point(pixels)));
            *texel = texture.sample_scaled(&footprint).0;
        }
    }
}
