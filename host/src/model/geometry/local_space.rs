//! Rounding positions to `f32` without losing a far, tiny or huge model's detail.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::{Bounds, Transform};

/// A model this many of its own sizes from the origin would lose 6 of `f32`'s 24 bits.
const FAR: f64 = 64.0;

/// Sizes at which `f32` products of several lengths neither overflow nor vanish.
const ORDINARY_SIZES: RangeInclusive<f64> = 1e-4..=1e6;

/// CAD programs leave the likes of sin(2 pi) = -2e-16 where they mean 0, which would keep a
/// seam from welding. This fraction of a mesh's size is far below what `f32` resolves elsewhere.
const NOISE: f64 = 1e-12;

/// A space in which `f32` serves a mesh well. For an ordinary mesh it is the file's own.
pub(crate) struct LocalSpace {
    origin: DVec3,
    /// A power of two, so that scaling is exact.
    unit: f64,
    /// Local coordinates smaller than this become 0.
    noise: f64,
}

impl LocalSpace {
    pub(crate) fn around(bounds: Bounds) -> Self {
        let size = DVec3::from(bounds.size()).max_element();
        let center = DVec3::from(bounds.center());
        if size < f64::MIN_POSITIVE {
            return Self { origin: center, unit: 1.0, noise: 0.0 };
        }
        let step = power_of_two_below(size);
        // A round origin subtracts exactly.
        let origin = if center.abs().max_element() > FAR * size {
            center - center % step
        } else {
            DVec3::ZERO
        };
        let unit = if ORDINARY_SIZES.contains(&size) { 1.0 } else { step };
        let noise = NOISE * size / unit;
        Self { origin, unit, noise }
    }

    pub(crate) fn position(&self, position: [f64; 3]) -> [f32; 3] {
        let local = (DVec3::from(position) - self.origin) / self.unit;
        local.to_array().map(|x| if x.abs() < self.noise { 0.0 } else { x as f32 })
    }

    pub(crate) fn to_model(&self) -> Transform {
        Transform::scale(self.unit).then(Transform::translation(self.origin.into()))
    }
}

pub(crate) fn power_of_two_below(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(value.to_bits() & EXPONENT_BITS)
}
