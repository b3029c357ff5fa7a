//! [`Bvh`]: the bottom-level hierarchy of a mesh or baked model, with one tree for each part.

use core::fmt;

use super::build::{Builder, Item};
use super::node::{ALIGNMENT_WORDS, Bounds, MAX_TRIANGLES, TreeRecord, aligned};
use crate::error::{Error, Subject, require};
use crate::math::Real;
use crate::scene::tlm::Extent;
use crate::scene::{Object, Primitive};
use crate::trace::geometry::triangle::{Cube, Triangles};

/// The most triangles in a leaf. A part with no more needs no tree.
const LEAF: usize = 4;
const RECORD_WORDS: usize = size_of::<TreeRecord>() / 4;

/// The words of memory that [`Bvh::build`] needs for so many triangles, in so many parts. A plain
/// mesh is one part.
pub const fn bvh_words(triangles: usize, parts: usize) -> usize {
    let for_each_part = RECORD_WORDS + ALIGNMENT_WORDS + Builder::<LEAF>::words(1);
    let overhead = parts.saturating_mul(for_each_part).saturating_add(ALIGNMENT_WORDS);
    Builder::<LEAF>::words(triangles).saturating_add(overhead)
}

/// A bounding volume hierarchy (BVH) over the triangles of a mesh or baked model, so that a ray
/// need not test each one. All objects with that shape can share it.
///
/// `trilume bake --bvh` stores one in the model, where it takes flash rather than RAM.
///
/// ```
/// use trilume::{Bvh, Mat4, Mesh, Object, Vec3, bvh_words};
///
/// let mesh = Mesh::new(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[[0u16, 1, 2]])?;
/// let mut memory = [0; bvh_words(1, 1)];
/// let object = Object::new(&mesh);
/// let object = object.with_bvh(Bvh::build(&object, &mut memory)?);
/// let instances = [object, object.with_transform(Mat4::translation(Vec3::X))];
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Bvh<'a>(&'a [u8]);

impl<'a> Bvh<'a> {
    /// [`bvh_words`] for an object's shape.
    pub fn words<R: Real>(object: &Object<'_, R>) -> usize {
        let counts = parts(object).map(|part| part.map_or(0, |triangles| triangles.count()));
        let (triangles, parts) =
            counts.fold((0, 0), |(sum, parts), count| (sum + count, parts + 1));
        bvh_words(triangles, parts)
    }

    /// Builds a hierarchy by the surface area heuristic, in model space. The result keeps about a
    /// third of the memory.
    pub fn build<R: Real>(object: &Object<'_, R>, memory: &'a mut [u32]) -> Result<Self, Error> {
        let needed = Self::words(object);
        let (subject, limit) = (Subject::Bvh, MAX_TRIANGLES);
        require(needed <= bvh_words(limit, 1), Error::TooLarge { subject, limit })?;
        let too_short = Error::TooShort { buffer: subject, needed };
        let memory = memory.get_mut(..needed).ok_or(too_short)?;
        let memory = aligned(memory).ok_or(too_short)?;
        let length = fill(object, memory).ok_or(too_short)?;
        Ok(Self(bytemuck::cast_slice(memory.get(..length).ok_or(too_short)?)))
    }

    /// The hierarchy that gave these [`bytes`](Self::bytes). Any others make rays miss triangles,
    /// but do no other harm.
    pub const fn from_bytes(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// Its stored form, which serves on every processor and at any address.
    pub const fn bytes(&self) -> &'a [u8] {
        self.0
    }
}

impl<'a, R: Real> Object<'a, R> {
    /// Attaches a hierarchy that was built for this object's shape.
    pub const fn with_bvh(mut self, bvh: Bvh<'a>) -> Self {
        self.bvh = bvh.0;
        self
    }
}

/// Each part of an object, with its triangles if it has any.
fn parts<'a, R: Real>(object: &Object<'a, R>) -> impl Iterator<Item = Option<Triangles<'a, R>>> {
    let cube = Cube::around_mesh(object);
    (0..).map_while(move |index| {
        let has_faces = object.part(index)?.0.primitive == Primitive::Triangles;
        Some(Triangles::new(object, index, cube.mapping()).filter(|_| has_faces))
    })
}

/// Writes a record and a tree for each part. Returns how many words that took.
fn fill<R: Real>(object: &Object<'_, R>, memory: &mut [u32]) -> Option<usize> {
    let mut end = parts(object).count() * RECORD_WORDS;
    memory.get_mut(..end)?.fill(0);
    for (index, part) in parts(object).enumerate() {
        let Some(triangles) = part.filter(|triangles| triangles.count() > LEAF) else { continue };
        let start = end.next_multiple_of(ALIGNMENT_WORDS);
        memory.get_mut(end..start)?.fill(0);
        let item =
            |key| Some(Item { bounds: Bounds::around_triangle(triangles.corners(key)?), key });
        let items = triangles.keys().filter_map(item);
        let [nodes, keys] =
            Builder::<LEAF>::build(items, triangles.count(), memory.get_mut(start..)?)?;
        let keys_start = start + nodes;
        end = keys_start + keys;
        let extent = |from: usize, to: usize| Extent::new(4 * from as u32, 4 * (to - from) as u32);
        let record = TreeRecord { nodes: extent(start, keys_start), keys: extent(keys_start, end) };
        *memory.as_chunks_mut::<RECORD_WORDS>().0.get_mut(index)? = bytemuck::cast(record);
    }
    Some(end)
}

impl fmt::Debug for Bvh<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Bvh({} bytes)", self.0.len())
    }
}
