//! Finding what a ray meets.

#[cfg(feature = "simd")]
use fearless_simd::dispatch;

#[cfg(feature = "simd")]
use super::bvh::{Packs, Vectors};
use super::bvh::{Part, Plain, Way};
use super::instance::Instance;
use super::solid::{through_cuboid, through_sphere};
use super::world::{HORIZON, World};
use crate::math::line::{Line, largest};
use crate::math::{Arithmetic, Fine, Real, triple};
use crate::scene::{Analytic, Object};

/// What a ray looks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Nearest,
    /// The nearest but for the back faces that the rasterizer culls.
    Visible,
    Any,
}

impl Aim {
    #[inline(always)]
    pub(super) fn culls(self, instance: &Instance) -> bool {
        self == Self::Visible && !instance.is(Instance::DOUBLE_SIDED)
    }
}

/// Where a ray meets a surface.
#[derive(Clone, Copy)]
pub(super) struct Contact<'a, F> {
    pub(super) instance: &'a Instance,
    pub(super) t: F,
    /// A triangle's key.
    pub(super) key: u32,
    /// On a triangle, the shares of its second and third corner. On a bounded solid, a point in the
    /// cube. On a plane, a point in the scene.
    pub(super) place: [F; 3],
    pub(super) is_back: bool,
}

struct Search<'s, 'a, R: Real> {
    world: &'s World<'a, R>,
    ray: &'s Line<R::Fine>,
    aim: Aim,
    reach: R::Fine,
    found: Option<Contact<'a, R::Fine>>,
}

impl<'a, R: Real> World<'a, R> {
    #[inline]
    pub(super) fn cast(
        &self,
        ray: &Line<R::Fine>,
        reach: R::Fine,
        aim: Aim,
    ) -> Option<Contact<'a, R::Fine>> {
        #[cfg(feature = "simd")]
        if !R::Fine::IS_FIXED {
            if let Some(packs) = &self.packs {
                if !self.is_all_packed() {
                    return self.cast_mixed(packs, ray, reach, aim);
                }
                return packs.cast(self.instances, self.vector_unit, ray, reach, aim);
            }
            if let (Some(part), Some(level)) = (&self.lone_part, self.vector_unit.0) {
                let chord = part.instance.placement.chord(ray, reach)?;
                return dispatch!(level, simd => part.meet(Vectors(simd), &chord, reach, aim));
            }
        }
        self.cast_further(ray, reach, aim, None)
    }

    /// For packs beside shapes that have no triangles.
    #[cfg(feature = "simd")]
    #[inline(never)]
    fn cast_mixed(
        &self,
        packs: &Packs<'a>,
        ray: &Line<R::Fine>,
        reach: R::Fine,
        aim: Aim,
    ) -> Option<Contact<'a, R::Fine>> {
        let found = packs.cast(self.instances, self.vector_unit, ray, reach, aim);
        self.cast_further(ray, reach, aim, found)
    }

    /// Tries all that is not packed, after the packs have `found` something or nothing.
    #[inline(always)]
    pub(super) fn cast_further(
        &self,
        ray: &Line<R::Fine>,
        reach: R::Fine,
        aim: Aim,
        found: Option<Contact<'a, R::Fine>>,
    ) -> Option<Contact<'a, R::Fine>> {
        if aim == Aim::Any && found.is_some() {
            return found;
        }
        let reach = found.map_or(reach, |contact| contact.t);
        let mut search = Search { world: self, ray, aim, reach, found };
        search.run();
        search.found
    }

    #[cfg(feature = "simd")]
    #[inline(always)]
    pub(super) fn is_all_packed(&self) -> bool {
        self.unsorted == 0 && self.tree.is_none()
    }

    #[inline(always)]
    pub(super) fn object(&self, instance: &Instance) -> Option<&'a Object<'a, R>> {
        self.scene.objects.get(instance.object as usize)
    }
}

/// A method that returns `None` ends the search.
impl<'a, R: Real> Search<'_, 'a, R> {
    #[inline(never)]
    fn run(&mut self) -> Option<()> {
        let World { instances, unsorted, tree, vector_unit, .. } = self.world;
        for instance in instances.iter().take(*unsorted) {
            self.try_instance(instance)?;
        }
        let (tree, cube) = tree.as_ref()?;
        let chord = cube.chord(self.ray, self.reach)?;
        tree.walk(
            *vector_unit,
            &chord.line,
            chord.to_own(self.reach),
            #[inline(always)]
            |key| {
                self.try_instance(instances.get(key as usize)?)?;
                Some(chord.to_own(self.reach))
            },
        );
        None
    }

    #[inline(never)]
    fn try_instance(&mut self, instance: &'a Instance) -> Option<()> {
        let object = self.world.object(instance)?;
        let culls = self.aim.culls(instance);
        let contact = match object.analytic() {
            #[cfg(feature = "simd")]
            None if self.world.packs.is_some() => None,
            #[cfg(feature = "simd")]
            None if !R::Fine::IS_FIXED && self.world.vector_unit.0.is_some() => {
                return dispatch!(self.world.vector_unit.0?, simd => {
                    self.keep(self.meet_mesh(Vectors(simd), instance, object))
                });
            }
            None => self.meet_mesh(Plain, instance, object),
            Some(Analytic::Plane) => self.meet_plane(instance, culls),
            Some(solid) => self.meet_solid(instance, object, solid, culls),
        };
        self.keep(contact)
    }

    #[inline(always)]
    fn keep(&mut self, contact: Option<Contact<'a, R::Fine>>) -> Option<()> {
        let Some(contact) = contact else { return Some(()) };
        (self.reach, self.found) = (contact.t, Some(contact));
        (self.aim != Aim::Any).then_some(())
    }

    #[inline(always)]
    fn meet_mesh(
        &self,
        way: impl Way,
        instance: &'a Instance,
        object: &Object<'a, R>,
    ) -> Option<Contact<'a, R::Fine>> {
        let chord = instance.placement.chord(self.ray, self.reach)?;
        Part::new(instance, object)?.meet(way, &chord, self.reach, self.aim)
    }

    fn meet_solid(
        &self,
        instance: &'a Instance,
        object: &Object<'a, R>,
        solid: Analytic,
        culls: bool,
    ) -> Option<Contact<'a, R::Fine>> {
        let chord = instance.placement.chord(self.ray, self.reach)?;
        let line = &chord.line;
        let [entry, exit] = match object.as_sdf() {
            Some(shape) => (shape.intersect)(shape, line, chord.to_own(self.reach), culls),
            None if solid == Analytic::Sphere => through_sphere(line),
            None => through_cuboid(line),
        }?;
        let is_back = entry <= R::Fine::ZERO;
        let own = if is_back { exit } else { entry };
        let t = chord.to_scene(own);
        (own > R::Fine::ZERO && t < self.reach && !(culls && is_back)).then(|| Contact {
            instance,
            t,
            key: 0,
            place: line.at(own),
            is_back,
        })
    }

    fn meet_plane(&self, instance: &'a Instance, culls: bool) -> Option<Contact<'a, R::Fine>> {
        let (up, height) = instance.placement.floor(self.ray.origin);
        let (climb, is_back) = (triple::dot(up, self.ray.direction), height < R::Fine::ZERO);
        let is_nearing = if is_back {
            climb > R::Fine::ZERO
        } else {
            climb < R::Fine::ZERO && height > R::Fine::ZERO
        };
        let t = (is_nearing && !(culls && is_back))
            .then(|| -height.over(climb))
            .filter(|&t| t < self.reach)?;
        let place = self.ray.at(t);
        (!R::Fine::IS_FIXED || largest(place) < R::Fine::from_q27(HORIZON << 27))
            .then_some(Contact { instance, t, key: 0, place, is_back })
    }
}
