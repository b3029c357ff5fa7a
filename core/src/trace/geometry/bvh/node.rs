//! The stored form of a BVH: nodes of eight boxes quantized to 16 bits, as docs/tlm-format.md
//! specifies.

use bytemuck::{Pod, Zeroable};

use crate::math::{Fine, triple};
use crate::scene::tlm::{Extent, records};
use crate::trace::geometry::triangle::STEP_BITS;

/// The most children of a node: a vector of `f32` in AVX2.
pub(super) const WIDTH: usize = 8;
/// The most inner nodes on a path from the root to a leaf.
pub(super) const MAX_DEPTH: u32 = 14;

/// A bounding box on the unit cube's 16-bit grid: its minimum corner, then its maximum.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Bounds(pub(crate) [[i16; 3]; 2]);

impl Bounds {
    pub(crate) const EMPTY: Self = Self([[i16::MAX; 3], [i16::MIN; 3]]);

    /// The smallest box around a point. The cube's far faces lie one step beyond the grid, which
    /// the slab test's margin allows for.
    #[inline]
    pub(crate) fn around<F: Fine>(point: [F; 3]) -> Self {
        let steps = |rounding: i32| {
            triple::map(point, |value| {
                let steps = value.to_q27().saturating_add(rounding) >> STEP_BITS;
                steps.clamp(i16::MIN.into(), i16::MAX.into()) as i16
            })
        };
        Self([steps(0), steps((1 << STEP_BITS) - 1)])
    }

    pub(crate) fn around_triangle<F: Fine>([a, b, c]: [[F; 3]; 3]) -> Self {
        Self::around(a).union(Self::around(b)).union(Self::around(c))
    }

    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        Self([
            triple::zip(self.0[0], other.0[0], i16::min),
            triple::zip(self.0[1], other.0[1], i16::max),
        ])
    }

    /// Half its surface area, to which the probability that a ray hits it is proportional.
    #[inline(always)]
    pub(super) fn area(self) -> u64 {
        let [x, y, z] =
            triple::zip(self.0[0], self.0[1], |low, high| u64::from(high.abs_diff(low)) + 1);
        x * y + y * z + z * x
    }
}

/// A child reference: an inner node's index, or a leaf's range in the list of keys.
#[derive(Clone, Copy)]
pub(super) struct Child(pub(super) u32);

impl Child {
    pub(super) const ROOT: Self = Self(0);

    /// An empty slot: a leaf that starts past the end of any list.
    const NONE: Self = Self(u32::MAX);
    const LEAF: u32 = 1 << 31;
    const COUNT_SHIFT: u32 = 29;

    /// A leaf of one to four keys.
    pub(super) fn leaf(first: usize, count: usize) -> Self {
        Self(Self::LEAF | (count as u32 - 1) << Self::COUNT_SHIFT | first as u32)
    }

    #[inline(always)]
    pub(super) fn is_leaf(self) -> bool {
        self.0 & Self::LEAF != 0
    }

    /// Where a leaf starts in the list.
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        self.0 as usize % (1 << Self::COUNT_SHIFT)
    }

    /// The keys of a leaf.
    #[inline(always)]
    pub(super) fn keys(self, all: &[Key]) -> Option<&[Key]> {
        let last = self.first() + (self.0 >> Self::COUNT_SHIFT) as usize % 4;
        all.get(self.first()..=last)
    }
}

/// Identifies a leaf's triangle or instance. It is little-endian.
pub(super) type Key = [u8; 4];
/// One bounding plane of each child's box.
pub(super) type Sides = [[u8; 2]; WIDTH];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    /// For each axis, the low sides and the high ones.
    pub(super) sides: [[Sides; 2]; 3],
    pub(super) children: [[u8; 4]; WIDTH],
}

impl Node {
    pub(super) fn childless() -> Self {
        let mut node = Self::zeroed();
        (0..WIDTH).for_each(|slot| node.set(slot, Bounds::EMPTY, Child::NONE));
        node
    }

    pub(super) fn set(&mut self, slot: usize, Bounds([low, high]): Bounds, child: Child) {
        for (axis, [lows, highs]) in self.sides.iter_mut().enumerate() {
            (lows[slot % WIDTH], highs[slot % WIDTH]) =
                (low[axis].to_le_bytes(), high[axis].to_le_bytes());
        }
        self.children[slot % WIDTH] = child.0.to_le_bytes();
    }

    #[inline(always)]
    pub(super) fn child(&self, slot: usize) -> Child {
        Child(u32::from_le_bytes(self.children[slot % WIDTH]))
    }

    fn bounds(&self, slot: usize) -> Bounds {
        Bounds([0, 1].map(|end| {
            triple::map([0, 1, 2], |axis| i16::from_le_bytes(self.sides[axis][end][slot]))
        }))
    }
}

/// Locates one part's tree in the bytes of a [`Bvh`](crate::Bvh), which start with one of these for
/// each part.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct TreeRecord {
    pub(super) nodes: Extent,
    pub(super) keys: Extent,
}

/// A view of one tree, which has at least its root.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a> {
    pub(super) nodes: &'a [Node],
    pub(super) keys: &'a [Key],
}

impl<'a> Tree<'a> {
    /// Finds a part's tree. A valid one has no more nodes than triangles, so any beyond are cut
    /// off: a damaged file cannot make a ray cost more than a few times the part's size.
    #[inline(always)]
    pub(crate) fn of_part(bytes: &'a [u8], part: usize, triangles: usize) -> Option<Self> {
        let TreeRecord { nodes, keys } = records(bytes).get(part)?;
        let nodes = records(nodes.within(bytes)?);
        let tree = Self {
            nodes: nodes.get(..triangles).unwrap_or(nodes),
            keys: records(keys.within(bytes)?),
        };
        (!tree.nodes.is_empty()).then_some(tree)
    }

    /// Views a tree that was just built, given how many words its nodes and keys take.
    pub(crate) fn in_words(words: &'a [u32], [nodes, keys]: [usize; 2]) -> Option<Self> {
        let (nodes, keys) = words.get(..nodes + keys)?.split_at_checked(nodes)?;
        Some(Self { nodes: records(bytemuck::cast_slice(nodes)), keys: bytemuck::cast_slice(keys) })
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let children =
            self.nodes.iter().take(1).flat_map(|root| (0..WIDTH).map(|slot| root.bounds(slot)));
        children.fold(Bounds::EMPTY, Bounds::union)
    }
}

/// Offsets are counted in 32 bits, of bytes.
pub(crate) const MAX_TRIANGLES: usize = 90_000_000;

/// Nodes start on a cache line, if the hierarchy does.
pub(crate) const ALIGNMENT_WORDS: usize = 16;

/// Skips to the first cache line.
pub(crate) fn aligned(memory: &mut [u32]) -> Option<&mut [u32]> {
    let skipped = memory.as_ptr().align_offset(4 * ALIGNMENT_WORDS) % ALIGNMENT_WORDS;
    memory.get_mut(skipped..)
}
