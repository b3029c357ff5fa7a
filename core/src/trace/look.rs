//! The look of a surface where a ray meets it.

use super::cast::Contact;
use super::solid::cuboid_axes;
use super::surface::{Facet, from_color, from_units, to_color, to_units};
use super::triangle::{STEP_BITS, blend};
use crate::color::Color;
use crate::color::blend::{ONE_Q15, to_q15};
use crate::math::integer::mul_q30;
use crate::math::{Fine, Fixed, Real, Wide, triple};
use crate::scene::{
    Alpha, Analytic, Finish, Footprint, Highlight, Mapping, Material, Mesh, Tangents,
};
use crate::scene::{Texel, face_tangents, mapped_tangents};

/// A material at one point, with its colours decoded if light is linear.
#[derive(Clone, Copy, Debug)]
pub(super) struct Look {
    /// It includes the vertices'.
    pub(super) color: Color,
    pub(super) specular: Color,
    pub(super) emissive: Color,
    pub(super) texel: Color,
    pub(super) glow: Fixed,
    pub(super) finish: Finish,
    pub(super) shininess: u16,
    highlight: Highlight,
    pub(super) double_sided: bool,
    pub(super) alpha: Alpha,
    /// In Q15.
    pub(super) cover: u32,
    /// Whether it is that of a triangle that looks and faces the same all over. Only
    /// [`Sites`](super::site::Sites) asks, and only with the `simd` feature.
    pub(super) is_even: bool,
}

impl Look {
    #[inline(always)]
    pub(super) fn new(material: &Material<'_>, is_linear: bool) -> Self {
        let Material {
            color,
            specular,
            emissive,
            glow,
            finish,
            shininess,
            highlight,
            double_sided,
            alpha,
            ..
        } = *material;
        let [color, specular, emissive] =
            if is_linear { material.linear_colors() } else { [color, specular, emissive] };
        Self {
            color,
            specular,
            emissive,
            texel: Color::WHITE,
            glow,
            finish,
            shininess,
            highlight,
            double_sided,
            alpha,
            cover: ONE_Q15,
            is_even: false,
        }
    }

    /// Whether there is more to it than [`new`](Self::new) gives.
    #[inline(always)]
    pub(super) fn varies<R: Real>(material: &Material<'_>, mesh: Option<&Mesh<'_, R>>) -> bool {
        material.texture.is_some()
            || material.relief.is_some()
            || material.alpha != Alpha::Opaque
            || mesh.is_some_and(|mesh| !mesh.colors.is_empty())
    }

    /// What the lighting equation reads.
    pub(super) fn material(&self) -> Material<'static> {
        Material::new(self.color)
            .with_specular(self.specular, self.shininess)
            .with_highlight(self.highlight)
            .with_emissive(self.emissive)
    }

    /// As a lamp it gives this colour, [`glow`](Self::glow) times.
    #[inline(always)]
    pub(super) fn lamp_color(&self) -> Color {
        self.emissive.modulate(self.texel).modulate(Color::gray(self.cover))
    }

    /// Glass colours the light once, as it enters.
    #[inline(always)]
    pub(super) fn glass_tint(&self, is_leaving: bool) -> Color {
        if is_leaving { Color::WHITE } else { self.color.modulate(self.texel) }
    }

    /// The share of what is behind that shows, in Q15.
    #[inline(always)]
    pub(super) fn clearness(&self) -> u32 {
        if self.alpha == Alpha::Add { ONE_Q15 } else { ONE_Q15 - self.cover }
    }

    #[inline(always)]
    pub(super) fn glow<R: Real>(&self) -> R::Wide {
        R::Wide::whole(self.glow.to_bits().max(0)).shifted(-16)
    }
}

/// A point of a shape.
pub(super) struct Spot<'s, R: Real> {
    pub(super) solid: Option<Analytic>,
    pub(super) facet: Option<(&'s Mesh<'s, R>, &'s Facet<R::Fine>)>,
    pub(super) contact: &'s Contact<'s, R::Fine>,
    /// In the cube, unless the shape is a plane.
    pub(super) point: [R::Fine; 3],
}

impl<R: Real> Spot<'_, R> {
    /// Adds textures, vertex colours and alpha to a look. Returns the normal in the cube, if a relief
    /// tilts it.
    #[inline(never)]
    pub(super) fn paint(
        &self,
        look: &mut Look,
        material: &Material<'_>,
        is_linear: bool,
        normal: [R::Fine; 3],
    ) -> Option<[R::Fine; 3]> {
        let decode = |color: Color| if is_linear { color.to_linear() } else { color };
        let (mut own_alpha, [second, third, _]) = (ONE_Q15, self.contact.place);
        if let Some((mesh, facet)) = self.facet.as_ref().filter(|(mesh, _)| !mesh.colors.is_empty())
        {
            let blended =
                |colors| to_color(blend(triple::map(colors, from_color), [second, third]));
            look.color = look.color.modulate(blended(triple::map(facet.sources, |index| {
                decode(mesh.vertex_color(index, Color::WHITE))
            })));
            if material.alpha != Alpha::Opaque {
                own_alpha = blended(triple::map(facet.sources, |index| {
                    Color::gray(to_q15(mesh.alpha(index)))
                }))
                .max_channel();
            }
        }
        let footprint = match material.mapping {
            _ if material.texture.is_none() && material.relief.is_none() => None,
            Mapping::Own => self.uv().map(|[u, v]| Footprint::point([u, v, 0])),
            mapping => Some(Footprint::point(mapping.coordinates(self.steps()))),
        };
        let texel = material
            .texture
            .zip(footprint)
            .map_or(Texel::WHITE, |(texture, footprint)| texture.sample(&footprint));
        (look.texel, look.cover) = (decode(texel.color()), material.coverage(own_alpha, texel));
        let (relief, footprint) = material.relief.as_ref().zip(footprint)?;
        Some(from_units(relief.perturb::<R::Unit>(
            to_units(R::Fine::normalize(normal)),
            &self.tangents(material.mapping),
            &footprint,
        )))
    }

    /// In Q16 of the cube's side, or for a plane of its own unit.
    fn steps(&self) -> [i32; 3] {
        match self.solid {
            Some(Analytic::Plane) => {
                triple::map(self.contact.instance.placement.locate(self.point), Fine::to_q27)
            }
            _ => triple::map(self.point, |value| value.to_q27() >> STEP_BITS),
        }
    }

    /// The surface's own texture coordinates, in Q16.16.
    pub(super) fn uv(&self) -> Option<[i32; 2]> {
        let Some(solid) = self.solid else {
            let (mesh, facet) = self.facet.as_ref().filter(|(mesh, _)| mesh.has_uvs())?;
            let ([a, b, c], place) =
                (triple::map(facet.sources, |index| mesh.uv(index)), self.contact.place);
            let part = |change: i32, weight: R::Fine| {
                mul_q30(change, weight.to_q27().clamp(0, 1 << 27) << 3)
            };
            return Some([0, 1].map(|i| {
                (a[i] + part(b[i] - a[i], place[0])).saturating_add(part(c[i] - a[i], place[1]))
            }));
        };
        let steps = self.steps();
        let [u, v, _] = match solid {
            Analytic::Plane => [steps[0], steps[2], 0],
            Analytic::Sphere | Analytic::Sdf => Mapping::Spherical.coordinates(steps),
            Analytic::Cuboid => triple::map(cuboid_axes(steps), |axis| {
                (triple::zip(axis, steps, |axis, steps| axis * steps).iter().sum::<i32>()
                    + (1 << 15))
                    .clamp(0, 0xffff)
            }),
        };
        Some([u, v])
    }

    fn tangents(&self, mapping: Mapping) -> Tangents<R::Unit> {
        mapped_tangents(match (mapping, &self.facet, self.solid) {
            (Mapping::Own, Some((mesh, Facet { sources, corners: [a, b, c], .. })), _) => {
                let edges = [b, c].map(|corner| triple::map(triple::sub(*corner, *a), Fine::widen));
                return face_tangents::<R>(edges, triple::map(*sources, |index| mesh.uv(index)));
            }
            (Mapping::Own, _, Some(Analytic::Sphere | Analytic::Sdf)) => {
                Mapping::Spherical.axes(self.steps())
            }
            (Mapping::Own, _, Some(Analytic::Cuboid)) => cuboid_axes(self.steps()),
            (Mapping::Own, ..) => Mapping::Top.axes(self.steps()),
            _ => mapping.axes(self.steps()),
        })
    }
}
