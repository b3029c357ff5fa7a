//! A scene, made ready for rays.

use core::fmt;

use super::bvh::{Bounds, Builder, Item, Tree};
use super::emitters::{Emitter, Emitters};
use super::instance::{Instance, Member};
use super::placement::{EXACT_BITS, Placement};
use crate::error::{Error, Subject};
use crate::math::affine::Rows;
use crate::math::{Arithmetic, Fine, Real, VectorUnit, Wide, triple, wide};
use crate::scene::Scene;

const INSTANCE_WORDS: usize = size_of::<Instance>() / 4;
const EMITTER_WORDS: usize = size_of::<Emitter>() / 4;

/// In fixed point, the objects lie within 1/64 of the scene's origin. Planes go on to [`HORIZON`].
const OBJECT_BITS: i32 = 6;
/// How far from its origin the scene's space is used, in fixed point.
pub(super) const HORIZON: i32 = 4;

/// The length of a [`World`]'s workspace for so many parts, and so many triangles that glow.
///
/// An object is one part, or as many as its baked model has. A glowing sphere counts as one triangle,
/// and a box as six. [`Scene::world_words`] does the counting.
pub const fn world_words(parts: usize, glowing_triangles: usize) -> usize {
    let records = parts
        .saturating_mul(INSTANCE_WORDS)
        .saturating_add(glowing_triangles.saturating_mul(EMITTER_WORDS));
    records.saturating_add(Builder::<1>::words(parts))
}

impl<R: Real> Scene<'_, R> {
    /// [`world_words`] for this scene.
    pub fn world_words(&self) -> usize {
        let (parts, emitters) = count(self);
        world_words(parts, emitters)
    }
}

fn count<R: Real>(scene: &Scene<'_, R>) -> (usize, usize) {
    Member::all(scene).fold((0, 0), |(parts, emitters), member| {
        (parts + 1, member.emitter_count().saturating_add(emitters))
    })
}

/// A scene whose objects are sorted for rays: ask it what they [hit](Self::nearest_hit), or give it
/// to a [`Tracer`](crate::Tracer). Any number of threads can share it.
///
/// Lines and points are left out. Give each mesh of more than a few triangles a
/// [`Bvh`](crate::Bvh).
///
/// ```
/// use trilume::{Object, Ray, Scene, Vec3, World, world_words};
///
/// let objects = [Object::plane(), Object::sphere()];
/// let mut workspace = [0; world_words(2, 0)];
/// let world = World::new(&Scene::new(&objects), &mut workspace)?;
/// let hit = world.nearest_hit(&Ray::new(Vec3::new(0.0, 5.0, 0.0), -Vec3::Y)).unwrap();
/// assert_eq!((hit.object(), hit.distance()), (1, 4.0));
/// # Ok::<(), trilume::Error>(())
/// ```
pub struct World<'a, R: Real> {
    pub(super) scene: Scene<'a, R>,
    pub(super) space: Space<R::Wide>,
    /// First those that every ray tries, and then those in the tree.
    pub(super) instances: &'a [Instance],
    pub(super) unsorted: usize,
    /// With the cube that it is measured in.
    pub(super) tree: Option<(Tree<'a>, Placement)>,
    #[cfg(feature = "simd")]
    pub(super) packs: Option<super::bvh::Packs<'a>>,
    /// If that is all there is, it is not looked up for each ray.
    #[cfg(feature = "simd")]
    pub(super) lone_part: Option<super::bvh::Part<'a, R>>,
    pub(super) emitters: Emitters<'a, R>,
    pub(super) vector_unit: VectorUnit,
}

/// The space that rays are followed in. For `f32` it is the world's own.
pub(super) struct Space<T> {
    origin: [T; 3],
    /// The length of its unit in the world, and the inverse of that.
    pub(super) unit: T,
    pub(super) gain: T,
}

impl<T: Wide> Space<T> {
    #[inline(always)]
    pub(super) fn locate(&self, point: [T; 3]) -> [T; 3] {
        triple::scale(triple::sub(point, self.origin), self.gain)
    }

    #[inline]
    pub(super) fn to_world(&self, point: [T; 3]) -> [T; 3] {
        triple::add_scaled(self.origin, point, self.unit)
    }
}

impl<'a, R: Real> World<'a, R> {
    /// Checks the scene. [`world_words`] sizes the workspace, whose contents do not matter.
    pub fn new(scene: &Scene<'a, R>, workspace: &'a mut [u32]) -> Result<Self, Error> {
        scene.check()?;
        scene.check_effects()?;
        let (parts, emitters) = count(scene);
        let needed = world_words(parts, emitters);
        let world = workspace
            .get_mut(..needed)
            .and_then(|words| Self::arrange(scene, parts, emitters, words));
        world.ok_or(Error::TooShort { buffer: Subject::Workspace, needed })
    }

    /// Sifts boxes with vectors of at most this many bits; 0 for none. Returns the width now in use.
    ///
    /// The hits are the same at any width. Vectors need the `simd` feature, and are used for `f32`.
    #[doc(hidden)]
    pub fn limit_vector_bits(&mut self, bits: u32) -> u32 {
        self.vector_unit = VectorUnit::widest(bits);
        self.vector_unit.bits()
    }

    fn arrange(
        scene: &Scene<'a, R>,
        parts: usize,
        emitters: usize,
        words: &'a mut [u32],
    ) -> Option<Self> {
        let (instances, words) = words.split_at_mut_checked(parts * INSTANCE_WORDS)?;
        let (emitters, words) = words.split_at_mut_checked(emitters * EMITTER_WORDS)?;
        let instances: &mut [Instance] = bytemuck::try_cast_slice_mut(instances).ok()?;
        let bounded = || Member::all(scene).filter(|member| !member.is_endless());
        let mut space =
            Space { origin: [R::Wide::ZERO; 3], unit: R::Wide::ONE, gain: R::Wide::ONE };
        if R::Fine::IS_FIXED {
            let (origin, size) = cube_around(Member::all(scene));
            // Planes must go on for some way beside even the smallest object.
            let has_planes = Member::all(scene).any(|member| member.is_endless());
            let size = if has_planes { size.at_least(R::Wide::ONE) } else { size };
            let unit = size.shifted(OBJECT_BITS - 1);
            space = Space { origin, unit, gain: R::Wide::ONE / unit };
        }
        let to_scene = scaling(space.gain, space.locate([R::Wide::ZERO; 3]));
        let mut count = 0;
        let mut add = |member: &Member<'a, R>| {
            let corners = member.corners()?;
            *instances.get_mut(count)? = member.place(&to_scene)?;
            count += 1;
            Some((count as u32 - 1, corners))
        };

        // Planes have no box, and a lone object needs no other than its own.
        let has_tree = bounded().nth(1).is_some();
        let unsorted = Member::all(scene).filter(|member| member.is_endless() || !has_tree);
        let unsorted = unsorted.filter_map(|member| add(&member)).count();
        let mut tree = None;
        if has_tree {
            let (center, size) = cube_around(bounded());
            let items = bounded().filter_map(|member| add(&member)).map(|(key, corners)| {
                let [low, high] = corners.map(|corner| {
                    Bounds::around(triple::zip(corner, center, |at, center| {
                        R::Fine::narrow((at - center) / size)
                    }))
                });
                Item { bounds: low.joined(high), key }
            });
            let cube = scaling(size * space.gain, space.locate(center));
            let cube = Placement::new::<R::Fine>(&cube, EXACT_BITS);
            let lengths = Builder::<1>::build(items, parts, words)?;
            tree = Tree::in_words(words, lengths).zip(cube);
        }
        let instances = instances.get(..count)?;
        let emitters =
            Emitters::new(scene, instances, bytemuck::try_cast_slice_mut(emitters).ok()?);
        let vector_unit = VectorUnit::widest(u32::MAX);
        Some(Self {
            scene: *scene,
            space,
            instances,
            unsorted,
            tree,
            #[cfg(feature = "simd")]
            packs: None,
            #[cfg(feature = "simd")]
            lone_part: instances.first().filter(|_| count == 1).and_then(|instance| {
                super::bvh::Part::new(instance, scene.objects.get(instance.object as usize)?)
            }),
            emitters,
            vector_unit,
        })
    }
}

/// The centre and size of a cube around some parts, with room for rounding.
fn cube_around<'a, R: Real>(
    members: impl Iterator<Item = Member<'a, R>>,
) -> ([R::Wide; 3], R::Wide) {
    let boxes = members.filter_map(|member| member.corners());
    let whole = boxes.reduce(|[low, high], [own_low, own_high]| {
        [
            triple::zip(low, own_low, R::Wide::at_most),
            triple::zip(high, own_high, R::Wide::at_least),
        ]
    });
    let [low, high] = whole.unwrap_or([[R::Wide::ZERO; 3]; 2]);
    let center = triple::map(triple::add(low, high), |sum| sum.shifted(-1));
    (center, wide::largest(&triple::sub(high, low)) + wide::largest(&center).shifted(-20))
}

/// The map that scales evenly and then moves.
fn scaling<T: Wide>(factor: T, offset: [T; 3]) -> Rows<T> {
    triple::map([0, 1, 2], |axis| {
        let mut row = [T::ZERO, T::ZERO, T::ZERO, offset[axis]];
        row[axis] = factor;
        row
    })
}

impl<R: Real> fmt::Debug for World<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "World({} parts)", self.instances.len())
    }
}
