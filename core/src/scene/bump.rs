//! Bump and normal mapping: perturbing the shading normal by a texture, and the tangents for it.

use super::texture::{Footprint, Texture};
use crate::math::{Arithmetic, Fixed, Real, Unit, Wide, triple, wide};

/// A bump map or a normal map: a texture that perturbs a surface's shading normal.
///
/// ```
/// use trilume::{Color, Fixed, Material, Pattern, Relief, Texture};
///
/// let heights = Texture::pattern(Pattern::Noise, &[[0; 4], [255; 4]])?.with_repeats(Fixed::from_int(20));
/// let peel = Material::new(Color::from_rgb8(255, 140, 0)).with_relief(Relief::bumps(heights, Fixed::from_f32(0.02)));
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "bump map", alias = "normal map")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relief<'a> {
    /// The heights or normals, which are linear and not sRGB.
    pub texture: Texture<'a>,
    /// The height of white in a bump map, or the scale of a normal map's x and y.
    pub strength: Fixed,
    /// Whether the texture holds heights rather than normals.
    pub is_bump_map: bool,
}

/// The unit tangents along which u, v and w grow; zero for a coordinate that is constant.
pub(crate) type Tangents<U> = [[U; 3]; 3];

impl<'a> Relief<'a> {
    /// A bump map, with heights in the green channel (Blinn, "Simulation of Wrinkled Surfaces",
    /// 1978). White stands `height` above black, in units of the texture coordinates.
    pub const fn bumps(texture: Texture<'a>, height: Fixed) -> Self {
        Self { texture, strength: height, is_bump_map: true }
    }

    /// A tangent-space normal map, as in glTF: red to the picture's right, green to its top, and
    /// blue outwards. A `strength` of 1 takes the normals as they are.
    pub const fn normals(texture: Texture<'a>, strength: Fixed) -> Self {
        Self { texture, strength, is_bump_map: false }
    }

    /// The perturbed unit normal.
    #[inline(never)]
    pub(crate) fn perturb<U: Unit>(
        &self,
        normal: [U; 3],
        tangents: &Tangents<U>,
        footprint: &Footprint,
    ) -> [U; 3] {
        self.sampler(footprint).perturb(normal, tangents, footprint.uvw)
    }

    /// Prepares to sample the map with footprints of this one's size.
    #[inline(never)]
    pub(crate) fn sampler(&self, footprint: &Footprint) -> BumpSampler<'_> {
        let step = |axis: usize| match self.is_bump_map {
            true => self.texture.difference_step(axis).max(footprint.width(axis) / 2).min(1 << 24),
            false => 0,
        };
        let scaled = self.texture.scale(footprint);
        BumpSampler { map: self, scaled, steps: triple::map([0, 1, 2], step) }
    }
}

/// A bump or normal map, for footprints of one size.
pub(crate) struct BumpSampler<'a> {
    map: &'a Relief<'a>,
    /// A footprint of that size, times the texture's repeats.
    scaled: Footprint,
    /// The steps of the finite differences along u, v and w.
    steps: [i32; 3],
}

impl BumpSampler<'_> {
    #[inline(always)]
    fn sample(&self, uvw: [i32; 3]) -> [u8; 4] {
        let texture = &self.map.texture;
        texture.sample_scaled(&Footprint { uvw: texture.scale_point(uvw), ..self.scaled }).bytes()
    }

    /// The perturbed unit normal at some texture coordinates.
    #[inline(never)]
    pub(crate) fn perturb<U: Unit>(
        &self,
        normal: [U; 3],
        tangents: &Tangents<U>,
        uvw: [i32; 3],
    ) -> [U; 3] {
        let Relief { texture, strength, is_bump_map } = self.map;
        // The new normal's components in Q10: along each tangent, and along the old normal.
        let (tangential, along_normal) = if *is_bump_map {
            let slope = |axis: usize| {
                if tangents[axis] == [U::ZERO; 3] { 0 } else { self.slope(uvw, axis) }
            };
            (triple::map([0, 1, 2], |axis| -slope(axis)), 1 << 10)
        } else {
            let [right, up, out, _] = self.sample(uvw).map(|byte| (i32::from(byte) - 128) * 8);
            let strength = if texture.is_flipped() { -*strength } else { *strength };
            let scaled =
                |amount: i32| (amount * (strength.to_bits() >> 8).clamp(-1 << 12, 1 << 12)) >> 8;
            ([scaled(right), -scaled(up), 0], out.max(8))
        };
        let mut sum = triple::map(normal, |value| value.to_q15() * along_normal);
        for (&tangent, amount) in tangents.iter().zip(tangential).filter(|&(_, amount)| amount != 0)
        {
            // Project the tangent onto the surface. A normal map needs it renormalized, unless only
            // rounding error is left of it.
            let mut projected = triple::add_scaled(tangent, normal, -U::dot(tangent, normal));
            if !is_bump_map && U::dot(projected, projected) > U::from_q15(4) {
                projected = U::normalize(projected);
            }
            sum = triple::zip(sum, projected, |sum, value| {
                sum + value.to_q15() * amount.clamp(-1 << 14, 1 << 14)
            });
        }
        U::normalize(triple::map(sum, U::from_q15))
    }

    /// The derivative of the height along a texture axis, by central differences, in Q10.
    fn slope(&self, uvw: [i32; 3], axis: usize) -> i32 {
        let step = self.steps[axis].max(1);
        let height = |offset: i32| {
            let mut beside = uvw;
            beside[axis] = beside[axis].wrapping_add(offset);
            i32::from(self.sample(beside)[1])
        };
        // Heights are in 255ths, and the two samples are two steps apart.
        (height(step) - height(-step)) * 2 * self.map.strength.to_bits().clamp(-1 << 21, 1 << 21)
            / step
    }
}

/// The tangents of a triangle with these edges from its first corner, and texture coordinates.
pub(crate) fn face_tangents<R: Real>(
    edges: [[R::Wide; 3]; 2],
    [a, b, c]: [[i32; 2]; 3],
) -> Tangents<R::Unit> {
    let [[u1, v1], [u2, v2]] =
        [b, c].map(|corner| [0, 1].map(|i| R::Wide::whole(corner[i] - a[i])));
    let is_flipped = u1 * v2 < u2 * v1;
    let direction = |first: R::Wide, second: R::Wide| {
        let mut sum = triple::add_scaled(triple::scale(edges[0], first), edges[1], second);
        let unit = wide::normalize(&mut sum)
            .map_or([R::Unit::ZERO; 3], |_| triple::map(sum, |value| R::narrow(value).to_unit()));
        if is_flipped { triple::neg(unit) } else { unit }
    };
    [direction(v2, -v1), direction(-u2, u1), [R::Unit::ZERO; 3]]
}

/// The tangents for a mapping's [`axes`](super::Mapping::axes).
pub(crate) fn mapped_tangents<U: Unit>(axes: [[i32; 3]; 3]) -> Tangents<U> {
    triple::map(axes, |axis| U::normalize(triple::map(axis, U::from_q15)))
}
