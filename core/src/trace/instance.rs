//! One part of one object, as rays meet it.

use bytemuck::{Pod, Zeroable};

use super::bvh::{Bounds, Tree};
use super::placement::{EXACT_BITS, Placement, Stored};
use super::triangle::{Cube, Gauge, Triangles, from_steps};
use crate::color::Color;
use crate::math::affine::{self, Rows};
use crate::math::{Arithmetic, Fine, Fixed, Real, Wide};
use crate::scene::{Alpha, Analytic, Finish, Material, Object, Primitive, Scene};

/// A plane's cube is this many bits larger than its texture, so that Q27 in one is Q16 in the other.
const PLANE_BITS: i32 = 11;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Instance {
    pub(super) placement: Placement,
    pub(super) object: u32,
    pub(super) part: u32,
    gauge_center: Stored,
    gauge_per_side: u32,
    flags: u32,
}

impl Instance {
    pub(super) const DOUBLE_SIDED: u32 = 1;
    pub(super) const GLASS: u32 = 2;
    /// It glows, and points of it are chosen as lights.
    pub(super) const EMITTER: u32 = 4;
    /// Its alpha counts.
    pub(super) const SHEER: u32 = 8;

    #[inline(always)]
    pub(super) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    #[inline(always)]
    pub(super) fn triangles<'a, R: Real>(
        &self,
        object: &Object<'a, R>,
    ) -> Option<Triangles<'a, R>> {
        Triangles::new(object, self.part as usize, self.gauge())
    }

    #[inline(always)]
    pub(super) fn gauge<R: Real>(&self) -> Gauge<R> {
        Gauge { center: self.gauge_center.get(), per_side: bytemuck::cast(self.gauge_per_side) }
    }
}

/// A part that rays can meet, before the scene's own space is chosen.
pub(super) struct Member<'a, R: Real> {
    pub(super) object: &'a Object<'a, R>,
    indices: [usize; 2],
    material: Material<'a>,
}

impl<'a, R: Real> Member<'a, R> {
    pub(super) fn all(scene: &Scene<'a, R>) -> impl Iterator<Item = Self> {
        scene.objects.iter().enumerate().flat_map(|(index, object)| {
            let parts = (0..).map_while(move |part| Some((part, object.part_with_effects(part)?)));
            parts.filter_map(move |(part, (mesh, material))| {
                let has_faces = mesh.is_none_or(|mesh| mesh.primitive == Primitive::Triangles);
                has_faces.then_some(Self { object, indices: [index, part], material })
            })
        })
    }

    pub(super) fn is_endless(&self) -> bool {
        self.object.analytic() == Some(Analytic::Plane)
    }

    fn cube(&self) -> Cube<R> {
        let at_origin =
            |bits| Cube { center: [R::Wide::ZERO; 3], size: R::Wide::ONE.shifted(bits) };
        match self.object.analytic() {
            None => Cube::around_mesh(self.object),
            Some(Analytic::Plane) => at_origin(PLANE_BITS),
            Some(_) => self
                .object
                .as_sdf()
                .map_or(at_origin(1), |shape| Cube { center: shape.center, size: shape.size }),
        }
    }

    fn triangles(&self) -> Option<Triangles<'a, R>> {
        Triangles::new(self.object, self.indices[1], self.cube().gauge())
    }

    /// How many pieces of it can be chosen as lights.
    pub(super) fn emitter_count(&self) -> usize {
        let Material { emissive, glow, finish, alpha, .. } = self.material;
        match self.object.analytic() {
            _ if emissive == Color::BLACK
                || glow <= Fixed::ZERO
                || finish == Finish::Unlit
                || alpha == Alpha::Add =>
            {
                0
            }
            None => self.triangles().map_or(0, |triangles| triangles.count()),
            Some(Analytic::Sphere) => 1,
            Some(Analytic::Cuboid) => 6,
            Some(Analytic::Plane | Analytic::Sdf) => 0,
        }
    }

    fn cube_to_world(&self) -> Rows<R::Wide> {
        let (mut rows, cube) = (affine::widen(&self.object.transform), self.cube());
        affine::rebase(&mut rows, &cube.center, cube.size);
        rows
    }

    /// The least and greatest corner of a box around it in the world; for a plane, its origin.
    /// `None` if it has nothing to meet, or overflows.
    pub(super) fn corners(&self) -> Option<[[R::Wide; 3]; 2]> {
        let around = |triangles: Triangles<'a, R>| match Tree::of_part(
            self.object.bvh,
            self.indices[1],
            triangles.count(),
        ) {
            Some(tree) => tree.bounds(),
            None => {
                let each = triangles.keys().filter_map(|key| triangles.corners(key));
                each.map(Bounds::around_triangle).fold(Bounds::EMPTY, Bounds::joined)
            }
        };
        let Bounds([low, high]) =
            self.triangles().map_or(Bounds([[i16::MIN; 3], [i16::MAX; 3]]), around);
        let to_cube = |steps: i16| from_steps::<R::Fine>(steps).widen();
        let mut corners = [[R::Wide::ZERO; 3]; 2];
        for (axis, [factors @ .., offset]) in self.cube_to_world().into_iter().enumerate() {
            let (mut least, mut most) = (offset, offset);
            for (i, factor) in factors.into_iter().enumerate().filter(|_| !self.is_endless()) {
                let a = factor * (to_cube(low[i]) - to_cube(1));
                let b = factor * (to_cube(high[i]) + to_cube(2));
                (least, most) = (least + a.at_most(b), most + a.at_least(b));
            }
            (corners[0][axis], corners[1][axis]) = (least, most);
        }
        let is_moderate =
            corners.as_flattened().iter().all(|value| value.abs() < R::Wide::ONE.shifted(100));
        (low[0] <= high[0] && is_moderate).then_some(corners)
    }

    /// Its record, given the map from the world to the scene's space.
    pub(super) fn place(&self, to_scene: &Rows<R::Wide>) -> Option<Instance> {
        let bits = self.object.as_sdf().map_or(EXACT_BITS, |shape| shape.offset_bits);
        let placement =
            Placement::new::<R::Fine>(&affine::compose(to_scene, &self.cube_to_world()), bits)?;
        // Points are chosen evenly on a sphere, but would not be on an ellipsoid.
        let is_stretched =
            self.object.analytic() == Some(Analytic::Sphere) && !placement.is_even::<R::Fine>();
        let is_glass = matches!(self.material.finish, Finish::Glass { .. });
        let gauge = self.cube().gauge();
        Some(Instance {
            placement,
            object: self.indices[0] as u32,
            part: self.indices[1] as u32,
            gauge_center: Stored::new(gauge.center),
            gauge_per_side: bytemuck::cast(gauge.per_side),
            flags: (u32::from(self.material.double_sided) * Instance::DOUBLE_SIDED)
                | (u32::from(is_glass) * Instance::GLASS)
                | (u32::from(self.material.alpha != Alpha::Opaque) * Instance::SHEER)
                | (u32::from(self.emitter_count() > 0 && !is_stretched) * Instance::EMITTER),
        })
    }
}
