//! Stack-based BVH traversal, nearest child first.

use super::node::{Child, MAX_DEPTH, Node, Tree, WIDTH};
use super::slab::{FixedSlabs, FloatSlabs, OrderedT, SlabTest, to_ordered};
#[cfg(feature = "simd")]
use super::slab_simd::SimdSlabs;
use crate::math::line::Line;
use crate::math::{Fine, VectorUnit};

/// A child that waits on the stack. Its entry `t` is in the high word, so entries sort by it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StackEntry(u64);

impl StackEntry {
    #[inline(always)]
    fn new(node: &Node, entries_t: &[OrderedT; WIDTH], slot: usize) -> Self {
        Self(u64::from(entries_t[slot]) << 32 | u64::from(node.child(slot).0))
    }

    #[inline(always)]
    fn entry(self) -> OrderedT {
        (self.0 >> 32) as OrderedT
    }

    #[inline(always)]
    fn child(self) -> Child {
        Child(self.0 as u32)
    }
}

/// Clears the lowest set bit of a mask, and returns its index.
#[inline(always)]
pub(super) fn pop_lowest(mask: &mut u32) -> usize {
    let slot = mask.trailing_zeros() as usize % WIDTH;
    *mask &= *mask - 1;
    slot
}

/// Each level pushes at most all but one of its children.
type Stack = heapless::Vec<StackEntry, { MAX_DEPTH as usize * (WIDTH - 1) }>;

impl Tree<'_> {
    /// Calls `visit` with the key of everything that a ray may hit before `t_max`. `visit` returns
    /// the new `t_max`, or `None` to stop.
    #[inline(always)]
    pub(crate) fn traverse<F: Fine>(
        &self,
        #[cfg_attr(not(feature = "simd"), expect(unused_variables))] vector_unit: VectorUnit,
        line: &Line<F>,
        t_max: F,
        visit: impl FnMut(u32) -> Option<F>,
    ) {
        #[cfg(feature = "simd")]
        if let Some(level) = vector_unit.0.filter(|_| !F::IS_FIXED) {
            return fearless_simd::dispatch!(level, simd => {
                let slabs = FloatSlabs::new(&line.as_float());
                self.each_key(&SimdSlabs::new(simd, &slabs), t_max, visit)
            });
        }
        self.traverse_scalar(line, t_max, visit);
    }

    /// [`traverse`](Self::traverse) without SIMD.
    #[inline(always)]
    pub(crate) fn traverse_scalar<F: Fine>(
        &self,
        line: &Line<F>,
        t_max: F,
        visit: impl FnMut(u32) -> Option<F>,
    ) {
        if F::IS_FIXED {
            self.each_key(&FixedSlabs::new(line), t_max, visit);
        } else {
            self.each_key(&FloatSlabs::new(&line.as_float()), t_max, visit);
        }
    }

    #[inline(always)]
    pub(super) fn each_key<F: Fine>(
        &self,
        slabs: &impl SlabTest,
        t_max: F,
        mut visit: impl FnMut(u32) -> Option<F>,
    ) {
        self.each_leaf(
            slabs,
            to_ordered(t_max),
            #[inline(always)]
            |leaf, mut t_max| {
                let Some(keys) = leaf.keys(self.keys) else { return Some(t_max) };
                for &key in keys {
                    t_max = to_ordered(visit(u32::from_le_bytes(key))?);
                }
                Some(t_max)
            },
        );
    }

    /// The traversal loop. `visit` takes a leaf and `t_max`, and returns the new `t_max` or `None`.
    #[inline(always)]
    pub(super) fn each_leaf(
        &self,
        slabs: &impl SlabTest,
        mut t_max: OrderedT,
        mut visit: impl FnMut(Child, OrderedT) -> Option<OrderedT>,
    ) -> Option<()> {
        let (mut stack, mut next) = (Stack::new(), Child::ROOT);
        // A damaged tree may have cycles, but a valid one reaches no node twice.
        let mut nodes_left = self.nodes.len();
        loop {
            if next.is_leaf() {
                t_max = visit(next, t_max)?;
            } else {
                nodes_left = nodes_left.checked_sub(1)?;
                let node = self.nodes.get(next.0 as usize)?;
                let (mask, entries_t) = slabs.test(node, t_max);
                if mask != 0 {
                    next = nearest_child(node, mask, &entries_t, &mut stack)?;
                    continue;
                }
            }
            next = loop {
                let pending = stack.pop()?;
                if pending.entry() <= t_max {
                    break pending.child();
                }
            };
        }
    }
}

/// Returns the nearest child in `mask`, and pushes the others, farthest first.
#[inline(always)]
fn nearest_child(
    node: &Node,
    mut mask: u32,
    entries_t: &[OrderedT; WIDTH],
    stack: &mut Stack,
) -> Option<Child> {
    let first = pop_lowest(&mut mask);
    // Two special cases are worth their code on a host. Most often one child is hit, and fetching
    // it need not wait for the distances.
    if cfg!(feature = "simd") && mask == 0 {
        return Some(node.child(first));
    }
    let (mut nearest, base) = (StackEntry::new(node, entries_t, first), stack.len());
    // Next most often two are. Unlike the conditional moves below, a branch lets the processor
    // speculate before the distances are known.
    if cfg!(feature = "simd") && mask & (mask - 1) == 0 {
        let other = StackEntry::new(node, entries_t, pop_lowest(&mut mask));
        if other < nearest {
            core::hint::black_box(());
            return stack.push(nearest).ok().map(|()| other.child());
        }
        return stack.push(other).ok().map(|()| nearest.child());
    }
    while mask != 0 {
        let other = StackEntry::new(node, entries_t, pop_lowest(&mut mask));
        let mut farther = nearest.max(other);
        nearest = nearest.min(other);
        for pending in stack.get_mut(base..).unwrap_or_default() {
            (*pending, farther) = (farther.max(*pending), farther.min(*pending));
        }
        stack.push(farther).ok()?;
    }
    Some(nearest.child())
}
