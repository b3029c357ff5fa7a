//! Centring and scaling a far, tiny or huge model, so that `Fixed` and `f32` keep its detail.

use std::ops::RangeInclusive;

use glam::DVec3;

use crate::model::{Bounds, Transform, power_of_two_below};

/// Sizes at which Q16.16 can place a camera finely enough, and far enough away.
const SIZES: RangeInclusive<f64> = 1.0 / 64.0..=2048.0;
/// How far from the origin a model may be: in units, and in its own sizes.
const FAR_UNITS: f64 = 8192.0;
const FAR_SIZES: f64 = 64.0;

/// A space in which both `Fixed` and `f32` serve a model well. For most it is the model's own; a
/// far, tiny or huge one is centred and scaled by a power of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Space {
    /// Where its origin is in the model's space.
    pub(crate) origin: DVec3,
    /// The length of its unit in the model's space.
    pub(crate) unit: f64,
}

impl Space {
    pub(crate) const OWN: Self = Self { origin: DVec3::ZERO, unit: 1.0 };

    pub(crate) fn around(bounds: Bounds) -> Self {
        let center = DVec3::from(bounds.center());
        let size = Some(DVec3::from(bounds.size()).max_element()).filter(|size| size.is_normal());
        let size = size.unwrap_or(1.0);
        let unit = if SIZES.contains(&size) { 1.0 } else { power_of_two_below(size) };
        let is_far = center.abs().max_element() > (FAR_UNITS * unit).min(FAR_SIZES * size);
        Self { origin: if is_far { center } else { DVec3::ZERO }, unit }
    }

    /// Where a point of the model's space is in this one.
    pub(crate) fn locate(&self, point: [f64; 3]) -> DVec3 {
        (DVec3::from(point) - self.origin) / self.unit
    }

    /// What to tell someone who expects the model's own coordinates.
    pub(crate) fn warning(&self) -> Option<String> {
        let (origin, unit) = (self.origin.to_array(), self.unit);
        (*self != Self::OWN).then(|| {
            format!(
                "the model is too far, tiny or huge for fixed point, so a point p is baked as \
                 (p - {origin:?}) / {unit:?}"
            )
        })
    }

    pub(crate) fn to_model(self) -> Transform {
        Transform::scale(self.unit).then(Transform::translation(self.origin.into()))
    }
}
