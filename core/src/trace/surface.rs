//! The shape of a surface where a ray meets it.

use super::cast::Contact;
use super::instance::Instance;
use super::lanes::spread;
use super::look::{Look, Spot};
use super::solid::{onto_cuboid, onto_sphere};
use super::triangle::{Triangles, blend};
use super::world::World;
use crate::color::Color;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, Unit, triple};
use crate::scene::{Analytic, Mesh};

pub(super) struct Surface<F> {
    pub(super) ground: Ground<F>,
    pub(super) look: Look,
}

/// Where a surface is and how it lies. Its normals are on the side that the ray came from.
#[derive(Clone, Copy)]
pub(super) struct Ground<F> {
    pub(super) point: [F; 3],
    /// That of the true surface, which may be a facet.
    pub(super) facing: [F; 3],
    /// That which light is reflected about.
    pub(super) normal: [F; 3],
    /// From a facet to the curved surface that its normals stand for.
    lift: [F; 3],
    pub(super) clearance: F,
}

spread!(impl Ground<f32> {
    point: [f32; 3], facing: [f32; 3], normal: [f32; 3], lift: [f32; 3], clearance: f32
});

impl<F: Fine> Ground<F> {
    /// A ray that leaves to either side, and will not meet the surface where it starts.
    #[inline(always)]
    pub(super) fn ray(&self, direction: [F; 3]) -> Line<F> {
        Line { origin: beside(self.point, self.facing, self.clearance, direction), direction }
    }

    /// Where rays on the side that is seen start.
    #[inline(always)]
    pub(super) fn above(&self) -> [F; 3] {
        triple::add_scaled(self.point, self.facing, self.clearance)
    }

    /// The ray from [`above`](Self::above) to a light. Where a facet turns away from the light before
    /// its normals do, it would cast a jagged shadow on itself, so there the ray starts on the curved
    /// surface (Hanika, "Hacking the Shadow Terminator", 2021). It ends where it would have.
    #[inline(always)]
    pub(super) fn shadow_ray(&self, direction: [F; 3], distance: F) -> Line<F> {
        const FADE_BITS: u32 = 3;
        let (origin, cosine) = (self.above(), triple::dot(direction, self.facing));
        if cosine >= F::ONE.shrunk(FADE_BITS) {
            return Line { origin, direction };
        }
        let share = F::ONE - cosine.at_least(F::ZERO) * F::from_q27(1 << (27 + FADE_BITS));
        let lift = triple::scale(self.lift, share);
        let bend = triple::map(lift, |offset| offset.over(distance));
        Line { origin: triple::add(origin, lift), direction: triple::sub(direction, bend) }
    }

    /// A reflected ray, which a blended normal may have sent below the facet.
    #[inline(always)]
    pub(super) fn reflected(&self, direction: [F; 3]) -> Line<F> {
        let is_below = triple::dot(direction, self.facing) < F::ZERO;
        Line {
            origin: if is_below { triple::add(self.above(), self.lift) } else { self.above() },
            direction,
        }
    }

    /// A refracted ray, which always starts on the far side.
    #[inline(always)]
    pub(super) fn through(&self, direction: [F; 3]) -> Line<F> {
        Line { origin: triple::add_scaled(self.point, self.facing, -self.clearance), direction }
    }

    /// The normal to reflect a ray about: the facet's, if the blended one faces away from it.
    #[inline(always)]
    pub(super) fn normal_against(&self, direction: [F; 3]) -> [F; 3] {
        if triple::dot(direction, self.normal) < F::ZERO { self.normal } else { self.facing }
    }
}

/// A point of a surface, moved clear of it on the side that a direction leads to.
#[inline(always)]
pub(super) fn beside<F: Fine>(point: [F; 3], facing: [F; 3], clearance: F, side: [F; 3]) -> [F; 3] {
    let is_behind = triple::dot(side, facing) < F::ZERO;
    triple::add_scaled(point, facing, if is_behind { -clearance } else { clearance })
}

impl<'a, R: Real> World<'a, R> {
    #[inline(always)]
    pub(super) fn triangles(&self, instance: &Instance) -> Option<Triangles<'a, R>> {
        instance.triangles(self.object(instance)?)
    }

    /// With its colours decoded for linear light, or as display values.
    #[inline(always)]
    pub(super) fn surface(
        &self,
        contact: &Contact<'_, R::Fine>,
        is_linear: bool,
    ) -> Option<Surface<R::Fine>> {
        self.describe::<true>(contact, is_linear)
    }

    /// The same but for its blended normal, which a lamp has no use for.
    #[inline(always)]
    pub(super) fn lamp_surface(&self, contact: &Contact<'_, R::Fine>) -> Option<Surface<R::Fine>> {
        self.describe::<false>(contact, true)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn describe<const IS_LIT: bool>(
        &self,
        contact: &Contact<'_, R::Fine>,
        is_linear: bool,
    ) -> Option<Surface<R::Fine>> {
        let Contact { instance, place, .. } = *contact;
        let (object, placement) = (self.object(instance)?, &instance.placement);
        object.borrow_part_with_effects(
            instance.part as usize,
            #[inline(always)]
            |mesh, material| {
                let (mut clearance, mut lift) = (placement.clearance(), [R::Fine::ZERO; 3]);
                let (mut facet, own_facet) = (None, &mut None);
                // In the cube.
                let [own_point, flat] = match object.analytic() {
                    Some(Analytic::Plane) => [place, [R::Fine::ZERO, R::Fine::ONE, R::Fine::ZERO]],
                    Some(Analytic::Sphere) => onto_sphere(place),
                    Some(Analytic::Cuboid) => onto_cuboid(place),
                    Some(Analytic::Sdf) => {
                        object.as_sdf().map(|shape| (shape.project)(shape, place))?
                    }
                    None => {
                        let own = &*own_facet.insert(Facet::new(mesh?, contact)?);
                        facet = mesh.zip(Some(own));
                        [own.point, own.normal]
                    }
                };
                let (point, facing) = if object.analytic() == Some(Analytic::Plane) {
                    let (up, height) = placement.floor(place);
                    clearance = placement.clearance_at(place);
                    (triple::add_scaled(place, up, -height), up)
                } else {
                    (placement.point(own_point), placement.normal(flat))
                };
                let (mut look, mut rounded) = (Look::new(material, is_linear), None);
                if IS_LIT && let Some((mesh, facet)) = facet.filter(|(mesh, _)| mesh.has_normals())
                {
                    (rounded, lift) = facet.round(contact, mesh);
                }
                look.is_even = cfg!(feature = "simd")
                    && facet.is_some_and(|(mesh, facet)| mesh.is_flat(facet.sources));
                if Look::varies(material, mesh) {
                    let spot = Spot { solid: object.analytic(), facet, contact, point: own_point };
                    let relief =
                        spot.paint(&mut look, material, is_linear, rounded.unwrap_or(flat));
                    (rounded, look.is_even) = (relief.or(rounded), false);
                }
                let normal = match rounded {
                    Some(normal) if IS_LIT => placement.normal(normal),
                    _ => facing,
                };
                let [facing, normal] = if contact.is_back {
                    [triple::neg(facing), triple::neg(normal)]
                } else {
                    [facing, normal]
                };
                Some(Surface { ground: Ground { point, facing, normal, lift, clearance }, look })
            },
        )
    }

    /// A surface's own texture coordinates, in Q16.16.
    pub(super) fn uv(&self, contact: &Contact<'_, R::Fine>) -> Option<[i32; 2]> {
        let object = self.object(contact.instance)?;
        object.borrow_part_with_effects(contact.instance.part as usize, |mesh, _| {
            let facet = mesh.and_then(|mesh| Facet::new(mesh, contact));
            Spot {
                solid: object.analytic(),
                facet: mesh.zip(facet.as_ref()),
                contact,
                point: contact.place,
            }
            .uv()
        })
    }
}

/// A triangle and a point of it, in their cube.
#[derive(Clone, Copy)]
pub(super) struct Facet<F> {
    pub(super) sources: [usize; 3],
    pub(super) corners: [[F; 3]; 3],
    point: [F; 3],
    /// Of no set length.
    normal: [F; 3],
}

impl<F: Fine> Facet<F> {
    #[inline(always)]
    fn new<R: Real<Fine = F>>(mesh: &Mesh<'_, R>, contact: &Contact<'_, F>) -> Option<Self> {
        let triangles = Triangles::of_mesh(mesh, contact.instance.gauge());
        let (sources, corners @ [a, b, c]) =
            (triangles.sources(contact.key)?, triangles.corners(contact.key)?);
        let point = blend(corners, [contact.place[0], contact.place[1]]);
        Some(Self {
            sources,
            corners,
            point,
            normal: F::normal(triple::sub(b, a), triple::sub(c, a)),
        })
    }

    /// The normal in the cube, and the lift in the scene, that the mesh's normals call for.
    #[inline(always)]
    fn round<R: Real<Fine = F>>(
        &self,
        contact: &Contact<'_, F>,
        mesh: &Mesh<'_, R>,
    ) -> (Option<[F; 3]>, [F; 3]) {
        let (weights, none) = ([contact.place[0], contact.place[1]], [F::ZERO; 3]);
        if mesh.is_flat(self.sources) {
            return (Some(from_units(mesh.normal(self.sources[0]))), none);
        }
        let normals = triple::map(self.sources, |index| from_units(mesh.normal(index)));
        // Each corner pushes the point out to its own tangent plane.
        let outward = |length: F| {
            if contact.is_back { length.at_most(F::ZERO) } else { length.at_least(F::ZERO) }
        };
        let pushes = triple::zip(self.corners, normals, |corner, normal| {
            triple::scale(normal, outward(triple::dot(triple::sub(corner, self.point), normal)))
        });
        let lift = blend(pushes, weights);
        // Normals that disagree with the winding must not push it under the facet.
        let height = triple::dot(lift, self.normal);
        (
            Some(blend(normals, weights)),
            if outward(height) == height { contact.instance.placement.vector(lift) } else { none },
        )
    }
}

#[inline(always)]
pub(super) fn from_units<F: Fine, U: Unit>(vector: [U; 3]) -> [F; 3] {
    if F::IS_FIXED {
        triple::map(vector, |value| F::from_q27(value.to_q15() << 12))
    } else {
        bytemuck::cast(vector)
    }
}

/// For components within 2 of zero.
#[inline(always)]
pub(super) fn to_units<F: Fine, U: Unit>(vector: [F; 3]) -> [U; 3] {
    if F::IS_FIXED {
        triple::map(vector, |value| U::from_q15(value.to_q27() >> 12))
    } else {
        bytemuck::cast(vector)
    }
}

#[inline(always)]
pub(super) fn from_color<F: Fine>(color: Color) -> [F; 3] {
    triple::map(color.to_q15(), |channel| F::from_q27(i32::from(channel) << 12))
}

#[inline(always)]
pub(super) fn to_color<F: Fine>(channels: [F; 3]) -> Color {
    Color::saturating(triple::map(channels, |channel| {
        ((channel.to_q27().max(0) >> 11) as u32).div_ceil(2)
    }))
}
