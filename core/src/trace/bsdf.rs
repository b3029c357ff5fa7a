//! How an opaque surface scatters light: a Lambertian base under a coat of GGX microfacets (Walter
//! et al., "Microfacet Models for Refraction through Rough Surfaces", 2007).
//!
//! Directions point away from the surface, whose normal is +Z.

use core::f32::consts::{FRAC_1_PI, PI};

use super::lanes::spread;
use super::look::Look;
use super::optics::{lobe_width, normalized, reflect};
use super::sampler::{Draw, cosine_weighted, on_sphere, to_fraction};
use crate::color::Color;
use crate::math::{Arithmetic, Fine, triple};
use crate::scene::Finish;

type Triple = [f32; 3];

/// A narrower lobe is a perfect mirror.
const NARROWEST: f32 = 1e-3;
/// Schlick's curve assumes at least the reflectance of water. A fainter coat fades out as a whole.
const FAINTEST_COAT: f32 = 0.02;

spread! {
    /// What a surface is made of, from whichever way it is seen.
    pub(super) struct Layers {
        pub(super) base: Triple,
        /// What the coat reflects head-on.
        coat: Triple,
        width: f32,
    }
}

impl Layers {
    #[inline(always)]
    pub(super) fn new(look: &Look) -> Self {
        let color = look.color.modulate(look.texel).to_f32();
        let (base, coat, width) = match look.finish {
            Finish::Metal { roughness } => ([0.0; 3], color, lobe_width(roughness)),
            Finish::Mirror { roughness } => (color, look.specular.to_f32(), lobe_width(roughness)),
            _ if look.specular == Color::BLACK => (color, [0.0; 3], 1.0),
            _ => {
                let square_width = 2.0 / (f32::from(look.shininess) + 2.0);
                (color, plain_coat(look, square_width), Fine::root(square_width))
            }
        };
        Self { base, coat, width }
    }

    #[inline(always)]
    pub(super) fn has_coat(&self) -> bool {
        max_channel(self.coat) > 0.0
    }

    #[inline(always)]
    pub(super) fn without_coat(self) -> Self {
        Self { coat: [0.0; 3], ..self }
    }
}

pub(super) struct Bsdf {
    to_eye: Triple,
    /// What the base reflects, of the light that gets through the coat on its way in.
    base: Triple,
    /// What the coat reflects head-on, and at a glance.
    coat: Triple,
    glancing: f32,
    width: f32,
    /// How often [`sample`](Self::sample) chooses the coat.
    coat_chance: f32,
}

/// A direction that light may come from.
#[derive(Default)]
pub(super) struct Scatter {
    pub(super) direction: Triple,
    /// The BSDF times the cosine, over the density.
    pub(super) weight: Triple,
    /// For a unit of solid angle; `None` for a perfect mirror.
    pub(super) density: Option<f32>,
}

impl Bsdf {
    #[inline(always)]
    pub(super) fn new(Layers { base, coat, width }: Layers, to_eye: Triple) -> Self {
        let (to_eye, glancing) = (
            [to_eye[0], to_eye[1], to_eye[2].at_least(1e-6)],
            (max_channel(coat) / FAINTEST_COAT).at_most(1.0),
        );
        let mut bsdf = Self { to_eye, base, coat, glancing, width, coat_chance: 0.0 };
        if glancing > 0.0 {
            let (reflected, let_out) = (bsdf.fresnel(to_eye[2]), bsdf.let_through(to_eye[2]));
            bsdf.base = triple::zip(base, coat, |base, coat| base * (1.0 - coat) * let_out);
            bsdf.coat_chance =
                max_channel(reflected) / (max_channel(reflected) + max_channel(bsdf.base));
        }
        bsdf
    }

    /// Whether it reflects light from any direction but the mirror's.
    #[cfg(test)]
    pub(super) fn is_diffuse(&self) -> bool {
        max_channel(self.base) > 0.0 || self.has_lobe()
    }

    #[inline(always)]
    fn has_lobe(&self) -> bool {
        self.coat_chance > 0.0 && self.width >= NARROWEST
    }

    /// The BSDF times the cosine, and the density of [`sample`](Self::sample), but for a mirror's
    /// part in them.
    #[inline(always)]
    pub(super) fn evaluate(&self, to_light: Triple) -> (Triple, f32) {
        let cosine = to_light[2];
        if cosine <= 0.0 {
            return ([0.0; 3], 0.0);
        }
        let value = triple::scale(self.base, cosine * FRAC_1_PI * self.let_through(cosine));
        let density = (1.0 - self.coat_chance) * cosine * FRAC_1_PI;
        if self.has_lobe() { self.add_lobe(to_light, value, density) } else { (value, density) }
    }

    #[inline(always)]
    fn add_lobe(&self, to_light: Triple, value: Triple, density: f32) -> (Triple, f32) {
        let cosine = to_light[2];
        let halfway = normalized(triple::add(self.to_eye, to_light));
        let (square, eye_cosine) = (self.width * self.width, self.to_eye[2]);
        let spread =
            (halfway[0] * halfway[0] + halfway[1] * halfway[1]) / square + halfway[2] * halfway[2];
        let facets = 1.0 / (PI * square * spread * spread);
        // Smith's masking and shadowing, correlated by height.
        let slope = |cosine: f32| Fine::root(square + (1.0 - square) * cosine * cosine);
        let visible = 0.5 / (cosine * slope(eye_cosine) + eye_cosine * slope(cosine));
        let reflected = self.fresnel(triple::dot(halfway, to_light));
        let lobe_density = facets / (2.0 * (eye_cosine + slope(eye_cosine)));
        (
            triple::add_scaled(value, reflected, facets * visible * cosine),
            density + self.coat_chance * lobe_density,
        )
    }

    /// `None` where the light would come from below.
    #[inline(always)]
    pub(super) fn sample(&self, choice: f32, draw: Draw) -> Option<Scatter> {
        let direction = if choice >= self.coat_chance {
            cosine_weighted::<f32>(draw)
        } else if self.has_lobe() {
            reflect(triple::neg(self.to_eye), self.visible_facet(draw))
        } else {
            let ([x, y, z], weight) = (self.to_eye, self.fresnel(self.to_eye[2]));
            return Some(Scatter {
                direction: [-x, -y, z],
                weight: triple::scale(weight, 1.0 / self.coat_chance),
                density: None,
            });
        };
        let (value, density) = self.evaluate(direction);
        (density > 0.0).then(|| Scatter {
            direction,
            weight: triple::scale(value, 1.0 / density),
            density: Some(density),
        })
    }

    /// The normal of a facet, as likely as the eye is to see it (Dupuy and Benyoub, "Sampling
    /// Visible GGX Normals with Spherical Caps", 2023).
    #[inline(always)]
    fn visible_facet(&self, [above, turn]: Draw) -> Triple {
        let stretch = |[x, y, z]: Triple| normalized([x * self.width, y * self.width, z]);
        let to_eye = stretch(self.to_eye);
        let on_cap = on_sphere::<f32>(to_fraction::<f32>(above) * (1.0 + to_eye[2]) / 2.0, turn);
        stretch(triple::add(on_cap, to_eye))
    }

    /// What passes the coat at a slant, as a share of what passes head-on. It counts on the way in as
    /// on the way out, so the two can be exchanged. A rough coat reflects less at a glance; the tests
    /// check that this estimate of it never makes energy.
    #[inline(always)]
    fn let_through(&self, cosine: f32) -> f32 {
        match self.glancing > 0.0 {
            true => 1.0 - self.glancing * schlick(cosine) / (1.0 + 4.0 * self.width),
            false => 1.0,
        }
    }

    #[inline(always)]
    fn fresnel(&self, cosine: f32) -> Triple {
        let rise = self.glancing * schlick(cosine);
        triple::map(self.coat, |head_on| head_on + (1.0 - head_on) * rise)
    }
}

/// A highlight says how bright its peak is, not how much light is in it. The coat has the same peak,
/// but reflects no less than a varnish does, nor than a dark surface leaves room for.
#[inline(always)]
fn plain_coat(look: &Look, square_width: f32) -> Triple {
    const VARNISH: f32 = 0.04;
    let (specular, room) = (look.specular.to_f32(), 1.0 - max_channel(look.color.to_f32()));
    let share =
        (4.0 * square_width).at_least(room * room).at_least(VARNISH / max_channel(specular));
    triple::scale(specular, share.at_most(1.0))
}

#[inline(always)]
fn schlick(cosine: f32) -> f32 {
    let slant = (1.0 - cosine).at_least(0.0);
    slant * (slant * slant) * (slant * slant)
}

#[inline(always)]
pub(super) fn max_channel([red, green, blue]: Triple) -> f32 {
    red.at_least(green).at_least(blue)
}
