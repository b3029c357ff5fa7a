//! Asking a world what a ray hits.

use core::fmt;

use super::cast::{Aim, Contact};
use super::surface::Surface;
use super::world::{HORIZON, World};
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, Vec3, Wide, triple, wide};

/// A half-line in the world.
///
/// ```
/// use trilume::{Ray, Vec3};
///
/// let short_step = Ray::new(Vec3::ZERO, Vec3::X).with_reach(0.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray<R> {
    origin: Vec3<R>,
    direction: Vec3<R>,
    reach: Option<R>,
}

impl<R: Real> Ray<R> {
    /// The direction may have any length. A ray that has none, or is not finite, hits nothing.
    pub const fn new(origin: Vec3<R>, direction: Vec3<R>) -> Self {
        Self { origin, direction, reach: None }
    }

    /// The same, ending at a distance.
    pub const fn with_reach(self, distance: R) -> Self {
        Self { reach: Some(distance), ..self }
    }
}

/// Where a ray meets a surface. The details are worked out when they are asked for.
///
/// ```
/// use trilume::{Mesh, Object, Ray, Scene, Vec3, World, world_words};
///
/// let mesh = Mesh::new(&[[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]], &[[0u16, 1, 2]])?;
/// let (objects, mut workspace) = ([Object::new(&mesh)], [0; world_words(1, 0)]);
/// let world = World::new(&Scene::new(&objects), &mut workspace)?;
/// let hit = world.nearest_hit(&Ray::new(Vec3::new(1.0, 2.0, 3.0), -Vec3::Z)).unwrap();
/// assert!((hit.position() - Vec3::new(1.0, 2.0, 0.0)).length() < 1e-5);
/// assert_eq!((hit.triangle(), hit.normal(), hit.is_back()), (0, Vec3::Z, false));
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Hit<'a, R: Real> {
    pub(super) world: &'a World<'a, R>,
    pub(super) contact: Contact<'a, R::Fine>,
    pub(super) distance: R,
}

impl<R: Real> Hit<'_, R> {
    /// How far along the ray it is.
    pub fn distance(&self) -> R {
        self.distance
    }

    /// The object's index in the scene.
    pub fn object(&self) -> usize {
        self.contact.instance.object as usize
    }

    /// The part's index in a baked model; else 0.
    pub fn part(&self) -> usize {
        self.contact.instance.part as usize
    }

    /// The triangle's index in its mesh or part; 0 on an exact shape.
    pub fn triangle(&self) -> usize {
        self.world
            .triangles(self.contact.instance)
            .map_or(0, |triangles| triangles.index(self.contact.key))
    }

    /// The share of each of the triangle's corners; on an exact shape, all is the first's.
    pub fn weights(&self) -> [R; 3] {
        let is_mesh = self.world.triangles(self.contact.instance).is_some();
        let [second, third, _] = if is_mesh { self.contact.place } else { [R::Fine::ZERO; 3] };
        to_real([R::Fine::ONE - second - third, second, third])
    }

    /// Whether the ray came from behind the surface.
    pub fn is_back(&self) -> bool {
        self.contact.is_back
    }

    /// The point in the world.
    pub fn position(&self) -> Vec3<R> {
        self.surface()
            .map_or(Vec3::ZERO, |surface| self.world.to_world(surface.ground.point).into())
    }

    /// The unit normal on the surface's front, blended from the mesh's normals if it has any.
    pub fn normal(&self) -> Vec3<R> {
        let normal =
            self.surface().map_or(Vec3::ZERO, |surface| to_real(surface.ground.normal).into());
        if self.is_back() { -normal } else { normal }
    }

    /// The texture coordinates, if the surface has any.
    pub fn uv(&self) -> Option<[R; 2]> {
        let uv = self.world.uv(&self.contact)?;
        Some(uv.map(|value| R::narrow(R::Wide::whole(value).shifted(-16))))
    }

    fn surface(&self) -> Option<Surface<R::Fine>> {
        self.world.surface(&self.contact, false)
    }
}

/// At length 1, or zero.
#[inline(always)]
pub(super) fn direction_of<R: Real>(vector: Vec3<R>) -> [R::Fine; 3] {
    // Most callers give one already, and a ray that waits for no root is well under way sooner.
    if !R::Fine::IS_FIXED && cfg!(not(target_os = "none")) {
        let given: [f32; 3] = bytemuck::cast(vector.to_array());
        if (triple::dot(given, given) - 1.0).abs() <= 3.0 * f32::EPSILON {
            return bytemuck::cast(given);
        }
    }
    // Both forms of fixed point are integers, and the scale does not matter.
    R::Fine::normalize(bytemuck::cast(vector.to_array()))
}

fn to_real<R: Real>(values: [R::Fine; 3]) -> [R; 3] {
    triple::map(values, |value| R::narrow(value.widen()))
}

impl<'a, R: Real> World<'a, R> {
    /// The first surface that a ray meets, from either side and whatever its alpha.
    ///
    /// A ray that starts on a surface may or may not meet it: move the origin off it first.
    #[inline]
    pub fn nearest_hit(&self, ray: &Ray<R>) -> Option<Hit<'_, R>> {
        self.query(ray, Aim::Nearest)
    }

    /// Whether a ray meets any surface, which is quicker to tell.
    #[inline]
    pub fn any_hit(&self, ray: &Ray<R>) -> bool {
        self.query(ray, Aim::Any).is_some()
    }

    #[inline(always)]
    fn query(&self, ray: &Ray<R>, aim: Aim) -> Option<Hit<'_, R>> {
        let direction = direction_of(ray.direction);
        if !ray.origin.is_finite() || direction == [R::Fine::ZERO; 3] {
            return None;
        }
        let (mut origin, mut skipped) =
            (self.space.locate(triple::map(ray.origin.to_array(), R::widen)), R::Wide::ZERO);
        if R::Fine::IS_FIXED && wide::largest(&origin) > R::Wide::whole(HORIZON) {
            let heading = triple::map(direction, Fine::widen);
            skipped = skippable(origin, heading);
            origin = triple::add_scaled(origin, heading, skipped);
        }
        let reach = ray.reach.map_or(R::Fine::MAX, |reach| {
            R::Fine::narrow(reach.widen() * self.space.gain - skipped)
        });
        let line = Line { origin: triple::map(origin, R::Fine::narrow), direction };
        let contact = self.cast(&line, reach, aim)?;
        Some(Hit {
            world: self,
            contact,
            distance: R::narrow((contact.t.widen() + skipped) * self.space.unit),
        })
    }

    pub(super) fn to_world(&self, point: [R::Fine; 3]) -> [R; 3] {
        triple::map(self.space.to_world(triple::map(point, Fine::widen)), R::narrow)
    }
}

/// How far a point beyond the horizon can move along a unit direction before it is near the objects.
pub(super) fn skippable<T: Wide>(point: [T; 3], direction: [T; 3]) -> T {
    (-wide::dot(&point, &direction) - T::whole(HORIZON - 1)).at_least(T::ZERO)
}

impl<R: Real> fmt::Debug for Hit<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Hit(object {} at {:?})", self.object(), self.distance)
    }
}
