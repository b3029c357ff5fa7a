//! The BSDF of an opaque surface: a Lambertian base under a GGX microfacet coat (Walter et al.,
//! "Microfacet Models for Refraction through Rough Surfaces", 2007).
//!
//! Directions point away from the surface, whose normal is +Z.

use core::f32::consts::{FRAC_1_PI, PI};

use super::sample::MaterialSample;
use super::specular::{ggx_alpha, normalized, reflect};
use crate::color::Color;
use crate::math::{Arithmetic, Fine, triple};
use crate::scene::Finish;
use crate::trace::sampling::sampler::{Sample2d, to_uniform};
use crate::trace::sampling::warp::{sample_cosine, sample_sphere};
use crate::trace::soa::soa;

type Triple = [f32; 3];

/// Below this alpha the coat is a perfect mirror.
const MIN_ALPHA: f32 = 1e-3;
/// Schlick's approximation assumes at least the reflectance of water. A fainter coat also fades at
/// grazing angles.
const MIN_F0: f32 = 0.02;

soa! {
    /// The parameters of a [`Bsdf`] that do not depend on the view direction.
    pub(crate) struct BsdfParams {
        pub(crate) base: Triple,
        /// The coat's reflectance at normal incidence (F0).
        coat: Triple,
        alpha: f32,
    }
}

impl BsdfParams {
    #[inline(always)]
    pub(crate) fn new(material: &MaterialSample) -> Self {
        let color = material.color.modulate(material.texel).to_f32();
        let (base, coat, alpha) = match material.finish {
            Finish::Metal { roughness } => ([0.0; 3], color, ggx_alpha(roughness)),
            Finish::Mirror { roughness } => {
                (color, material.specular.to_f32(), ggx_alpha(roughness))
            }
            _ if material.specular == Color::BLACK => (color, [0.0; 3], 1.0),
            _ => {
                let alpha_squared = 2.0 / (f32::from(material.shininess) + 2.0);
                (color, plain_coat(material, alpha_squared), Fine::root(alpha_squared))
            }
        };
        Self { base, coat, alpha }
    }

    #[inline(always)]
    pub(crate) fn has_coat(&self) -> bool {
        max_channel(self.coat) > 0.0
    }

    #[inline(always)]
    pub(crate) fn without_coat(self) -> Self {
        Self { coat: [0.0; 3], ..self }
    }
}

/// A BSDF for one outgoing direction, `to_eye`.
pub(crate) struct Bsdf {
    to_eye: Triple,
    /// The base's albedo, times the coat's transmittance towards the eye.
    base: Triple,
    /// The coat's reflectance at normal incidence, and its strength at grazing angles.
    coat: Triple,
    f90: f32,
    alpha: f32,
    /// The probability that [`sample`](Self::sample) chooses the coat.
    coat_probability: f32,
}

/// A sampled incident direction.
#[derive(Default)]
pub(crate) struct BsdfSample {
    pub(crate) direction: Triple,
    /// The BSDF times the cosine, over the pdf.
    pub(crate) weight: Triple,
    /// With respect to solid angle; `None` for a perfect mirror.
    pub(crate) pdf: Option<f32>,
}

impl Bsdf {
    #[inline(always)]
    pub(crate) fn new(BsdfParams { base, coat, alpha }: BsdfParams, to_eye: Triple) -> Self {
        let (to_eye, f90) = (
            [to_eye[0], to_eye[1], to_eye[2].at_least(1e-6)],
            (max_channel(coat) / MIN_F0).at_most(1.0),
        );
        let mut bsdf = Self { to_eye, base, coat, f90, alpha, coat_probability: 0.0 };
        if f90 > 0.0 {
            let (reflected, transmitted) =
                (bsdf.fresnel(to_eye[2]), bsdf.coat_transmittance(to_eye[2]));
            bsdf.base = triple::zip(base, coat, |base, coat| base * (1.0 - coat) * transmitted);
            bsdf.coat_probability =
                max_channel(reflected) / (max_channel(reflected) + max_channel(bsdf.base));
        }
        bsdf
    }

    /// Whether it reflects light from any direction but the mirror's.
    #[cfg(test)]
    pub(crate) fn is_diffuse(&self) -> bool {
        max_channel(self.base) > 0.0 || self.has_lobe()
    }

    #[inline(always)]
    fn has_lobe(&self) -> bool {
        self.coat_probability > 0.0 && self.alpha >= MIN_ALPHA
    }

    /// The BSDF times the cosine, and the pdf of [`sample`](Self::sample). Neither includes a
    /// perfect mirror's delta lobe.
    #[inline(always)]
    pub(crate) fn evaluate(&self, to_light: Triple) -> (Triple, f32) {
        let cosine = to_light[2];
        if cosine <= 0.0 {
            return ([0.0; 3], 0.0);
        }
        let value = triple::scale(self.base, cosine * FRAC_1_PI * self.coat_transmittance(cosine));
        let pdf = (1.0 - self.coat_probability) * cosine * FRAC_1_PI;
        if self.has_lobe() { self.add_lobe(to_light, value, pdf) } else { (value, pdf) }
    }

    #[inline(always)]
    fn add_lobe(&self, to_light: Triple, value: Triple, pdf: f32) -> (Triple, f32) {
        let cosine = to_light[2];
        let halfway = normalized(triple::add(self.to_eye, to_light));
        let (alpha_squared, eye_cosine) = (self.alpha * self.alpha, self.to_eye[2]);
        let denominator = (halfway[0] * halfway[0] + halfway[1] * halfway[1]) / alpha_squared
            + halfway[2] * halfway[2];
        let distribution = 1.0 / (PI * alpha_squared * denominator * denominator);
        // Smith's masking and shadowing, correlated by height.
        let slope =
            |cosine: f32| Fine::root(alpha_squared + (1.0 - alpha_squared) * cosine * cosine);
        let visibility = 0.5 / (cosine * slope(eye_cosine) + eye_cosine * slope(cosine));
        let reflected = self.fresnel(triple::dot(halfway, to_light));
        let lobe_density = distribution / (2.0 * (eye_cosine + slope(eye_cosine)));
        (
            triple::add_scaled(value, reflected, distribution * visibility * cosine),
            pdf + self.coat_probability * lobe_density,
        )
    }

    /// Samples an incident direction. `None` if it falls below the surface.
    #[inline(always)]
    pub(crate) fn sample(&self, choice: f32, u: Sample2d) -> Option<BsdfSample> {
        let direction = if choice >= self.coat_probability {
            sample_cosine::<f32>(u)
        } else if self.has_lobe() {
            reflect(triple::neg(self.to_eye), self.sample_visible_normal(u))
        } else {
            let ([x, y, z], weight) = (self.to_eye, self.fresnel(self.to_eye[2]));
            return Some(BsdfSample {
                direction: [-x, -y, z],
                weight: triple::scale(weight, 1.0 / self.coat_probability),
                pdf: None,
            });
        };
        let (value, pdf) = self.evaluate(direction);
        (pdf > 0.0).then(|| BsdfSample {
            direction,
            weight: triple::scale(value, 1.0 / pdf),
            pdf: Some(pdf),
        })
    }

    /// Samples the distribution of visible normals (Dupuy and Benyoub, "Sampling Visible GGX
    /// Normals with Spherical Caps", 2023).
    #[inline(always)]
    fn sample_visible_normal(&self, [u_cap, turn]: Sample2d) -> Triple {
        let stretch = |[x, y, z]: Triple| normalized([x * self.alpha, y * self.alpha, z]);
        let to_eye = stretch(self.to_eye);
        let on_cap = sample_sphere::<f32>(to_uniform::<f32>(u_cap) * (1.0 + to_eye[2]) / 2.0, turn);
        stretch(triple::add(on_cap, to_eye))
    }

    /// The coat's transmittance, relative to that at normal incidence. It applies on the way in and
    /// on the way out, which keeps the BSDF reciprocal. A rough coat reflects less at grazing
    /// angles; the tests check that this estimate conserves energy.
    #[inline(always)]
    fn coat_transmittance(&self, cosine: f32) -> f32 {
        match self.f90 > 0.0 {
            true => 1.0 - self.f90 * schlick(cosine) / (1.0 + 4.0 * self.alpha),
            false => 1.0,
        }
    }

    #[inline(always)]
    fn fresnel(&self, cosine: f32) -> Triple {
        let rise = self.f90 * schlick(cosine);
        triple::map(self.coat, |f0| f0 + (1.0 - f0) * rise)
    }
}

/// Converts a Phong highlight, which gives a peak brightness and not an energy, to a coat's F0. The
/// coat has the same peak, but reflects at least 4%, and more on a dark surface.
#[inline(always)]
fn plain_coat(material: &MaterialSample, alpha_squared: f32) -> Triple {
    const DIELECTRIC_F0: f32 = 0.04;
    let (specular, room) = (material.specular.to_f32(), 1.0 - max_channel(material.color.to_f32()));
    let scale =
        (4.0 * alpha_squared).at_least(room * room).at_least(DIELECTRIC_F0 / max_channel(specular));
    triple::scale(specular, scale.at_most(1.0))
}

#[inline(always)]
fn schlick(cosine: f32) -> f32 {
    let complement = (1.0 - cosine).at_least(0.0);
    complement * (complement * complement) * (complement * complement)
}

#[inline(always)]
pub(crate) fn max_channel([red, green, blue]: Triple) -> f32 {
    red.at_least(green).at_least(blue)
}
