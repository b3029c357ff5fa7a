//! The lighting equation: ambient, Lambert, and Phong's or Blinn's highlight.

use super::light::{Beam, HEADROOM_BITS};
use super::material::{Highlight, Material};
use crate::color::Color;
use crate::math::{Unit, opaque, triple};

/// The fraction bits of how much of a [`Response`] is seen. Their product fills 31.
const SHARE_BITS: u32 = 15 - HEADROOM_BITS;

/// The most that a surface returns of some light, with `2^15` for white.
#[derive(Clone, Copy, Default)]
pub(crate) struct Response {
    diffuse: [u32; 3],
    specular: [u32; 3],
}

impl Response {
    /// `color` is the surface's own at this point.
    #[inline(always)]
    pub(crate) fn new<U: Unit>(material: &Material<'_>, color: Color, light: [U; 3]) -> Self {
        let light = triple::map(light, |light| (light.to_q15() as u32).min(0xffff));
        let reflect = |color: Color| {
            triple::zip(light, color.to_q15(), |light, share| {
                (light * u32::from(share)) >> SHARE_BITS
            })
        };
        Self { diffuse: reflect(color), specular: reflect(material.specular) }
    }
}

/// The light that leaves a point for the eye, gathered beam by beam.
#[derive(Clone, Copy)]
pub(crate) struct Reflection<'a, U> {
    material: &'a Material<'a>,
    own_color: Color,
    to_eye: &'a [U; 3],
    sum: Color,
}

impl<'a, U: Unit> Reflection<'a, U> {
    /// `color` is the surface's own at this point.
    #[inline(always)]
    pub(crate) fn new(
        material: &'a Material<'a>,
        color: Color,
        to_eye: &'a [U; 3],
        ambient: [U; 3],
    ) -> Self {
        let mut reflection = Self { material, own_color: color, to_eye, sum: material.emissive };
        reflection.brighten(Response::new(material, color, ambient).diffuse);
        reflection
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, normal: [U; 3], beam: &Beam<U>) {
        let (material, color) = (self.material, self.own_color);
        self.add_with(normal, beam, || Response::new(material, color, beam.color));
    }

    /// [`add`](Self::add), where the response to the beam may be known already.
    #[inline(always)]
    pub(crate) fn add_with(
        &mut self,
        normal: [U; 3],
        beam: &Beam<U>,
        response: impl FnOnce() -> Response,
    ) {
        let facing = U::dot(normal, beam.towards);
        if facing <= U::ZERO {
            return;
        }
        let alignment = match self.material.highlight {
            Highlight::BlinnPhong => U::dot(normal, beam.halfway),
            // The mirrored beam, 2 (n.l) n - l, along the direction to the eye.
            Highlight::Phong => {
                let both = facing * U::dot(normal, *self.to_eye);
                both + both - U::dot(beam.towards, *self.to_eye)
            }
        };
        let gleam = if self.material.specular != Color::BLACK {
            power(alignment, self.material.shininess)
        } else {
            U::ZERO
        };
        // From here on integers are the cheaper, even beside an FPU.
        let share =
            |share: U| (share.to_q15() as u32 + (1 << (HEADROOM_BITS - 1))) >> HEADROOM_BITS;
        let (Response { diffuse, specular }, facing, gleam) =
            (response(), share(facing).min(1 << SHARE_BITS), share(gleam));
        self.brighten(triple::zip(diffuse, specular, |diffuse, specular| {
            ((diffuse * facing) >> SHARE_BITS) + ((specular * gleam) >> SHARE_BITS)
        }));
    }

    #[inline(always)]
    fn brighten(&mut self, light: [u32; 3]) {
        self.sum = Color::saturating(triple::zip(self.sum.to_q15(), light, |sum, light| {
            u32::from(sum) + light
        }));
    }

    /// The colour seen.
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
