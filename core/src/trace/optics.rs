//! Reflection and refraction at a smooth surface.

use crate::math::{Fine, Fixed, Unit, triple};

/// [`Fine::normalize`] for a vector of moderate length, with no call that would keep it out of lanes.
#[inline(always)]
pub(super) fn normalized<F: Fine>(vector: [F; 3]) -> [F; 3] {
    if F::IS_FIXED || cfg!(not(feature = "simd")) {
        F::normalize(vector)
    } else {
        bytemuck::cast(<f32 as Unit>::normalize(bytemuck::cast(vector)))
    }
}

/// The direction of a ray after a mirror.
#[inline(always)]
pub(super) fn reflect<F: Fine>(direction: [F; 3], normal: [F; 3]) -> [F; 3] {
    let along = triple::dot(direction, normal);
    triple::add_scaled(direction, normal, -(along + along))
}

/// A material's number, within limits.
#[inline(always)]
pub(super) fn clamped<F: Fine>(value: Fixed, least: i32, most: i32) -> F {
    F::from_q27(value.to_bits().clamp(least << 16, most << 16) << 11)
}

/// The width of the GGX lobe for a roughness.
#[inline(always)]
pub(super) fn lobe_width<F: Fine>(roughness: Fixed) -> F {
    let roughness: F = clamped(roughness, 0, 1);
    roughness * roughness
}

/// The index of refraction before a surface of glass, over that after it.
#[inline(always)]
pub(super) fn index_ratio<F: Fine>(index: Fixed, is_leaving: bool) -> F {
    let index: F = clamped(index, 1, 3);
    if is_leaving { index } else { F::ONE.over(index) }
}

/// What becomes of a ray at the surface of glass.
pub(super) struct Split<F> {
    /// The share that is reflected, by Fresnel's equations for unpolarised light.
    pub(super) reflectance: F,
    /// Where the rest goes, by Snell's law; nowhere in total internal reflection.
    pub(super) refracted: Option<[F; 3]>,
}

impl<F: Fine> Split<F> {
    /// `normal` faces the ray.
    pub(super) fn new(direction: [F; 3], normal: [F; 3], index: Fixed, is_leaving: bool) -> Self {
        Self::at_ratio(direction, normal, index_ratio(index, is_leaving))
    }

    #[inline(always)]
    pub(super) fn at_ratio(direction: [F; 3], normal: [F; 3], ratio: F) -> Self {
        let before = -triple::dot(direction, normal);
        let square = F::ONE - ratio * ratio * (F::ONE - before * before);
        if square <= F::ZERO {
            return Self { reflectance: F::ONE, refracted: None };
        }
        let after = square.root();
        let reflected = |a: F, b: F| {
            let amplitude = (a - b).over(a + b);
            amplitude * amplitude
        };
        let reflectance =
            (reflected(ratio * before, after) + reflected(before, ratio * after)).shrunk(1);
        let refracted =
            triple::add_scaled(triple::scale(direction, ratio), normal, ratio * before - after);
        Self { reflectance: reflectance.at_most(F::ONE), refracted: Some(refracted) }
    }
}
