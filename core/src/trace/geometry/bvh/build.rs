//! Builds a BVH by the binned surface area heuristic (Wald, "On fast Construction of SAH-based
//! Bounding Volume Hierarchies", 2007). It uses only integers, so every processor builds the same
//! tree.

use bytemuck::{Pod, Zeroable};

use super::node::{Bounds, Child, MAX_DEPTH, Node, WIDTH};

const BINS: usize = 16;
pub(super) const NODE_WORDS: usize = size_of::<Node>() / 4;
const ITEM_WORDS: usize = size_of::<Item>() / 4;

/// A triangle or object to be sorted into a tree.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Item {
    pub(crate) bounds: Bounds,
    pub(crate) key: u32,
}

impl Item {
    /// Twice the centre of its box along an axis.
    #[inline(always)]
    fn centroid(&self, axis: usize) -> i32 {
        i32::from(self.bounds.0[0][axis]) + i32::from(self.bounds.0[1][axis])
    }
}

/// Builds trees whose leaves hold up to `LEAF` items, which may be 1 to 4.
///
/// With `PACKED`, every leaf but the last is full, so that it is one SIMD vector. `LEAF` may then
/// exceed 4, and a leaf records only its first item.
pub(crate) struct Builder<const LEAF: usize, const PACKED: bool = false>;

impl<const LEAF: usize, const PACKED: bool> Builder<LEAF, PACKED> {
    /// The words that building any tree of so many items needs.
    pub(crate) const fn words(items: usize) -> usize {
        // A node whose children are all leaves holds more than `LEAF` items, and any other is full.
        let lowest = items / (LEAF + 1);
        let nodes = lowest + lowest / (WIDTH - 1) + 2;
        nodes.saturating_mul(NODE_WORDS).saturating_add(items.saturating_mul(ITEM_WORDS))
    }

    /// Builds a tree of `count` items at the start of `memory`: its nodes, and then its keys.
    /// Returns how many words each take.
    pub(crate) fn build(
        items: impl Iterator<Item = Item>,
        count: usize,
        memory: &mut [u32],
    ) -> Option<[usize; 2]> {
        let memory = memory.get_mut(..Self::words(count))?;
        let scratch_start = memory.len() - count * ITEM_WORDS;
        let (nodes, scratch) = memory.split_at_mut_checked(scratch_start)?;
        let scratch: &mut [Item] = bytemuck::try_cast_slice_mut(scratch).ok()?;
        let count = scratch.iter_mut().zip(items).map(|(slot, item)| *slot = item).count();
        let node_words = NODE_WORDS
            * Self::build_nodes(
                bytemuck::try_cast_slice_mut(nodes).ok()?,
                scratch.get_mut(..count)?,
            )?;
        for index in 0..count {
            let key = *memory.get(scratch_start + (index + 1) * ITEM_WORDS - 1)?;
            *memory.get_mut(node_words + index)? = key.to_le();
        }
        Some([node_words, count])
    }

    /// Builds breadth first, and returns the node count. The node array is also the work queue: an
    /// unbuilt node holds its [`Job`].
    fn build_nodes(nodes: &mut [Node], items: &mut [Item]) -> Option<usize> {
        let root = Job { group: Group::new(items, 0, items.len()), levels_left: MAX_DEPTH };
        *nodes.first_mut()? = root.as_node();
        let (mut done, mut count) = (0, 1);
        while done < count {
            let Job { group, levels_left } = Job::from_node(nodes.get(done)?);
            let mut node = Node::childless();
            for (slot, &group) in Self::divide(items, group, levels_left - 1).iter().enumerate() {
                let mut child = Child(count as u32);
                if group.count as usize > LEAF {
                    *nodes.get_mut(count)? = Job { group, levels_left: levels_left - 1 }.as_node();
                    count += 1;
                } else if group.count > 0 {
                    child = Child::leaf(
                        group.first as usize,
                        if PACKED { 1 } else { group.count as usize },
                    );
                } else {
                    continue;
                }
                node.set(slot, group.bounds, child);
            }
            *nodes.get_mut(done)? = node;
            done += 1;
        }
        Some(count)
    }

    /// Splits a group into a node's children, each of which must fit in `levels` more levels.
    fn divide(items: &mut [Item], whole: Group, levels: u32) -> heapless::Vec<Group, WIDTH> {
        let must_halve = u64::from(whole.count) > (LEAF as u64) << (WIDTH.ilog2() * levels);
        let priority = |group: &&mut Group| {
            // Splitting a group that would just fill one node with packs makes two half-empty
            // nodes.
            let fits_one_node =
                PACKED && (3 * LEAF + 1..=WIDTH * LEAF).contains(&(group.count as usize));
            let area = group.bounds.area() / if fits_one_node { 4 } else { 1 };
            let size = if must_halve { group.count.into() } else { area };
            (group.count as usize > LEAF, group.count > 1, size)
        };
        let least = if PACKED { LEAF } else { 1 };
        let mut groups = heapless::Vec::from_array([whole]);
        while !groups.is_full()
            && let Some(group) =
                groups.iter_mut().max_by_key(priority).filter(|group| group.count as usize > least)
        {
            let (first, count) = (group.first as usize, group.count as usize);
            let members = items.get_mut(first..first + count).unwrap_or_default();
            let (mut cut, axis) =
                if must_halve { None } else { split(members) }.unwrap_or((count / 2, 0));
            if PACKED && cut % LEAF != 0 {
                cut = ((cut + LEAF / 2) / LEAF).clamp(1, (count - 1) / LEAF) * LEAF;
                members.select_nth_unstable_by_key(cut, |item| (item.centroid(axis), item.key));
            }
            *group = Group::new(items, first, cut);
            _ = groups.push(Group::new(items, first + cut, count - cut));
        }
        groups
    }
}

/// A range of items, and their bounding box.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Group {
    bounds: Bounds,
    first: u32,
    count: u32,
}

impl Group {
    fn new(items: &[Item], first: usize, count: usize) -> Self {
        let members = items.iter().skip(first).take(count);
        let bounds = members.fold(Bounds::EMPTY, |bounds, item| bounds.union(item.bounds));
        Self { bounds, first: first as u32, count: count as u32 }
    }
}

/// A group that is still to become a node.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Job {
    group: Group,
    levels_left: u32,
}

impl Job {
    fn as_node(&self) -> Node {
        let mut node = Node::zeroed();
        bytemuck::bytes_of_mut(&mut node)[..size_of::<Self>()]
            .copy_from_slice(bytemuck::bytes_of(self));
        node
    }

    fn from_node(node: &Node) -> Self {
        bytemuck::pod_read_unaligned(&bytemuck::bytes_of(node)[..size_of::<Self>()])
    }
}

/// Equal bins along one axis, spanning the items' centroids.
#[derive(Clone, Copy)]
struct Binning {
    axis: usize,
    start: i32,
    /// Bins for each unit, in Q24.
    rate: u32,
}

impl Binning {
    fn new(items: &[Item], axis: usize) -> Self {
        let centroids = items.iter().map(|item| item.centroid(axis));
        let (start, end) =
            centroids.fold((i32::MAX, i32::MIN), |(low, high), at| (low.min(at), high.max(at)));
        Self { axis, start, rate: ((BINS as u32) << 24) / end.abs_diff(start).saturating_add(1) }
    }

    #[inline(always)]
    fn bin(self, item: &Item) -> usize {
        ((item.centroid(self.axis).abs_diff(self.start) * self.rate) >> 24) as usize % BINS
    }

    /// The SAH cost of the best split, and the first bin on its right.
    fn best_cut(self, items: &[Item]) -> Option<(u64, usize)> {
        let mut bins = [(Bounds::EMPTY, 0u32); BINS];
        for item in items {
            let (bounds, count) = &mut bins[self.bin(item)];
            (*bounds, *count) = (bounds.union(item.bounds), *count + 1);
        }
        let sweep = |side: &mut (Bounds, u32), bin: usize| {
            *side = (side.0.union(bins[bin].0), side.1 + bins[bin].1);
            side.0.area() * u64::from(side.1)
        };
        let (mut costs, mut best) = ([0; BINS], None);
        let (mut before, mut after) = ((Bounds::EMPTY, 0), (Bounds::EMPTY, 0));
        let filled = (0..BINS).filter(|&bin| bins[bin].1 > 0);
        filled.clone().rev().for_each(|bin| costs[bin] = sweep(&mut after, bin));
        let mut cost_before = None;
        for bin in filled {
            let cut = cost_before.map(|cost: u64| (cost + costs[bin], bin));
            best = best.into_iter().chain(cut).min();
            cost_before = Some(sweep(&mut before, bin));
        }
        best
    }
}

/// Partitions the items by the best split. Returns the left side's count and the axis, or `None` if
/// all centroids coincide.
fn split(items: &mut [Item]) -> Option<(usize, usize)> {
    let cuts = (0..3).filter_map(|axis| {
        let binning = Binning::new(items, axis);
        Some((binning.best_cut(items)?, binning))
    });
    let ((_, cut), binning) = cuts.min_by_key(|&((cost, _), _)| cost)?;
    let mut front = 0;
    for index in 0..items.len() {
        if binning.bin(&items[index]) < cut {
            items.swap(front, index);
            front += 1;
        }
    }
    Some((front, binning.axis))
}
