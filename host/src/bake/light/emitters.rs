//! Direct light for baking: sampling emissive patches, and the sky for a model that has none.

use std::f32::consts::PI;

use glam::Vec3;

use super::patch::Patch;

/// The rays from each point of a patch: in all directions, and at the emitters.
pub(super) const HEMISPHERE_RAYS: u32 = 16;
pub(super) const LIGHT_RAYS: u32 = 4;

/// The light from a direction, for a model with no emitters. An even sky would show next to no
/// shape, so most comes from a wide glow above and in front.
pub(super) fn sky(direction: Vec3) -> Vec3 {
    const AMBIENT: Vec3 = Vec3::new(0.13, 0.14, 0.16);
    const GLOW: Vec3 = Vec3::new(2.3, 2.25, 2.15);
    const TOWARDS_GLOW: Vec3 = Vec3::new(0.0, 0.8, 0.6);
    let nearness = direction.dot(TOWARDS_GLOW).max(0.0);
    AMBIENT + GLOW * (nearness * nearness * nearness)
}

/// The emissive patches, each with the cumulative power up to and including it.
pub(super) struct Emitters(Vec<(usize, f32)>);

impl Emitters {
    pub(super) fn new(patches: &[Patch]) -> Self {
        let emitters =
            patches.iter().map(Patch::power).enumerate().filter(|&(_, power)| power > 0.0);
        let accumulate = |sum: &mut f32, (index, power)| {
            *sum += power;
            Some((index, *sum))
        };
        Self(emitters.scan(0.0, accumulate).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Samples an emitter in proportion to its power, and remaps the number to 0 to 1 for reuse.
    pub(super) fn choose(&self, fraction: f32) -> Option<(usize, f32)> {
        let power = fraction * self.0.last()?.1;
        let place = self.0.partition_point(|&(_, sum)| sum <= power);
        let (&(index, end), start) =
            (self.0.get(place)?, self.0[..place].last().map_or(0.0, |emitter| emitter.1));
        Some((index, (power - start) / (end - start)))
    }

    /// The light that one ray of either kind brings from a patch. Light sampling suits small
    /// emitters and cosine sampling large ones, so Veach's balance heuristic weights the two.
    pub(super) fn light(
        &self,
        emitter: &Patch,
        normal: Vec3,
        direction: Vec3,
        distance: f32,
    ) -> Vec3 {
        let Some(&(_, total)) = self.0.last().filter(|_| emitter.power() > 0.0) else {
            return Vec3::ZERO;
        };
        let facing = -emitter.normal.dot(direction);
        let facing = if emitter.double_sided { facing.abs() } else { facing.max(0.0) };
        let cosines = facing * normal.dot(direction).max(0.0);
        let light_pdf = PI * distance * distance * emitter.emission.element_sum() / total;
        if cosines > 0.0 {
            emitter.emission * cosines
                / (HEMISPHERE_RAYS as f32 * cosines + LIGHT_RAYS as f32 * light_pdf)
        } else {
            Vec3::ZERO
        }
    }
}
