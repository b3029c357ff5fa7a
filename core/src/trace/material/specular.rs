//! Specular reflection and refraction: Snell's law and the Fresnel equations.

use crate::math::{Fine, Fixed, Unit, triple};

/// [`Fine::normalize`] for a vector of moderate length. It makes no call, so it can be vectorized.
#[inline(always)]
pub(crate) fn normalized<F: Fine>(vector: [F; 3]) -> [F; 3] {
    if F::IS_FIXED || cfg!(not(feature = "simd")) {
        F::normalize(vector)
    } else {
        bytemuck::cast(<f32 as Unit>::normalize(bytemuck::cast(vector)))
    }
}

/// Reflects a direction about a normal.
#[inline(always)]
pub(crate) fn reflect<F: Fine>(direction: [F; 3], normal: [F; 3]) -> [F; 3] {
    let along = triple::dot(direction, normal);
    triple::add_scaled(direction, normal, -(along + along))
}

/// Clamps a material parameter, and converts it.
#[inline(always)]
pub(crate) fn clamped<F: Fine>(value: Fixed, min: i32, max: i32) -> F {
    F::from_q27(value.to_bits().clamp(min << 16, max << 16) << 11)
}

/// The GGX distribution's alpha: the square of the roughness.
#[inline(always)]
pub(crate) fn ggx_alpha<F: Fine>(roughness: Fixed) -> F {
    let roughness: F = clamped(roughness, 0, 1);
    roughness * roughness
}

/// The relative index of refraction: the incident side's over the transmitted side's.
#[inline(always)]
pub(crate) fn relative_ior<F: Fine>(index: Fixed, is_leaving: bool) -> F {
    let index: F = clamped(index, 1, 3);
    if is_leaving { index } else { F::ONE.over(index) }
}

/// How a smooth dielectric splits a ray into a reflected and a refracted one.
pub(crate) struct FresnelSplit<F> {
    /// The Fresnel reflectance, for unpolarised light.
    pub(crate) reflectance: F,
    /// The refracted direction; `None` in total internal reflection.
    pub(crate) refracted: Option<[F; 3]>,
}

impl<F: Fine> FresnelSplit<F> {
    /// `normal` faces the ray.
    pub(crate) fn new(direction: [F; 3], normal: [F; 3], index: Fixed, is_leaving: bool) -> Self {
        Self::with_eta(direction, normal, relative_ior(index, is_leaving))
    }

    #[inline(always)]
    pub(crate) fn with_eta(direction: [F; 3], normal: [F; 3], eta: F) -> Self {
        let cos_i = -triple::dot(direction, normal);
        let square = F::ONE - eta * eta * (F::ONE - cos_i * cos_i);
        if square <= F::ZERO {
            return Self { reflectance: F::ONE, refracted: None };
        }
        let cos_t = square.root();
        let reflected = |a: F, b: F| {
            let amplitude = (a - b).over(a + b);
            amplitude * amplitude
        };
        let reflectance = (reflected(eta * cos_i, cos_t) + reflected(cos_i, eta * cos_t)).shrunk(1);
        let refracted =
            triple::add_scaled(triple::scale(direction, eta), normal, eta * cos_i - cos_t);
        Self { reflectance: reflectance.at_most(F::ONE), refracted: Some(refracted) }
    }
}
