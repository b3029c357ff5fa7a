//! The Phong and Blinn-Phong lighting equation: emissive, ambient, diffuse and specular terms.

use super::light::{HEADROOM_BITS, IncidentLight};
use super::material::{Highlight, Material};
use crate::color::Color;
use crate::math::{Unit, opaque, triple};

/// The fraction bits of the diffuse and specular factors. Times [`LightProducts`] they fill 31
/// bits.
const FACTOR_BITS: u32 = 15 - HEADROOM_BITS;

/// A light's colour times a material's, as OpenGL's `gl_LightProducts`. White is `2^15`.
#[derive(Clone, Copy, Default)]
pub(crate) struct LightProducts {
    diffuse: [u32; 3],
    specular: [u32; 3],
}

impl LightProducts {
    /// `color` is the base colour at this point, with any vertex colour applied.
    #[inline(always)]
    pub(crate) fn new<U: Unit>(material: &Material<'_>, color: Color, light: [U; 3]) -> Self {
        let light = triple::map(light, |light| (light.to_q15() as u32).min(0xffff));
        let reflect = |color: Color| {
            triple::zip(light, color.to_q15(), |light, reflectance| {
                (light * u32::from(reflectance)) >> FACTOR_BITS
            })
        };
        Self { diffuse: reflect(color), specular: reflect(material.specular) }
    }
}

/// The light that a point reflects towards the eye, summed one light at a time.
#[derive(Clone, Copy)]
pub(crate) struct PhongLighting<'a, U> {
    material: &'a Material<'a>,
    base_color: Color,
    to_eye: &'a [U; 3],
    sum: Color,
}

impl<'a, U: Unit> PhongLighting<'a, U> {
    /// `color` is the base colour at this point, with any vertex colour applied.
    #[inline(always)]
    pub(crate) fn new(
        material: &'a Material<'a>,
        color: Color,
        to_eye: &'a [U; 3],
        ambient: [U; 3],
    ) -> Self {
        let mut lighting = Self { material, base_color: color, to_eye, sum: material.emissive };
        lighting.accumulate(LightProducts::new(material, color, ambient).diffuse);
        lighting
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, normal: [U; 3], light: &IncidentLight<U>) {
        let (material, color) = (self.material, self.base_color);
        self.add_with(normal, light, || LightProducts::new(material, color, light.color));
    }

    /// [`add`](Self::add), for a caller that may have cached the light products.
    #[inline(always)]
    pub(crate) fn add_with(
        &mut self,
        normal: [U; 3],
        light: &IncidentLight<U>,
        products: impl FnOnce() -> LightProducts,
    ) {
        let n_dot_l = U::dot(normal, light.towards);
        if n_dot_l <= U::ZERO {
            return;
        }
        let cosine = match self.material.highlight {
            Highlight::BlinnPhong => U::dot(normal, light.halfway),
            // The reflected light direction, 2 (n.l) n - l, dotted with the direction to the eye.
            Highlight::Phong => {
                let both = n_dot_l * U::dot(normal, *self.to_eye);
                both + both - U::dot(light.towards, *self.to_eye)
            }
        };
        let highlight = if self.material.specular != Color::BLACK {
            power(cosine, self.material.shininess)
        } else {
            U::ZERO
        };
        // From here on integers are cheaper, even with an FPU.
        let to_factor =
            |value: U| (value.to_q15() as u32 + (1 << (HEADROOM_BITS - 1))) >> HEADROOM_BITS;
        let (LightProducts { diffuse, specular }, n_dot_l, highlight) =
            (products(), to_factor(n_dot_l).min(1 << FACTOR_BITS), to_factor(highlight));
        self.accumulate(triple::zip(diffuse, specular, |diffuse, specular| {
            ((diffuse * n_dot_l) >> FACTOR_BITS) + ((specular * highlight) >> FACTOR_BITS)
        }));
    }

    #[inline(always)]
    fn accumulate(&mut self, light: [u32; 3]) {
        self.sum = Color::saturating(triple::zip(self.sum.to_q15(), light, |sum, light| {
            u32::from(sum) + light
        }));
    }

    /// The sum so far.
    #[inline(always)]
    pub(crate) fn color(&self) -> Color {
        self.sum
    }
}

/// `base^exponent` by squaring, or zero if that is too little to see.
#[inline(always)]
fn power<U: Unit>(base: U, exponent: u16) -> U {
    // (1 - x)^n is below exp(-n x), and exp(-8) is a twelfth of an 8-bit step.
    let shortfall = (1 << 15) - base.to_q15();
    if shortfall >= 1 << 15 {
        return U::ZERO;
    }
    let loss = opaque(shortfall).wrapping_mul(exponent.into());
    if loss > 8 << 15 {
        return U::ZERO;
    } else if opaque(loss) <= 0 {
        // A base of 1 or a little more, or an exponent of 0.
        return U::ONE;
    }
    let (mut square, mut bits) = (base, i32::from(exponent));
    while bits & 1 == 0 {
        (square, bits) = (square * square, opaque(bits >> 1));
    }
    let mut product = square;
    while bits > 1 {
        (square, bits) = (square * square, opaque(bits >> 1));
        if bits & 1 == 1 {
            product = product * square;
        }
    }
    product
}
