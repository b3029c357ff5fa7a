//! Following a ray through a tree, nearest boxes first.

use super::node::{Child, MAX_DEPTH, Node, Tree, WIDTH};
use super::sieve::{FixedSieve, FloatSieve, Rank, Sieve, rank};
use crate::math::line::Line;
use crate::math::{Fine, VectorUnit};

/// A box that is still to be looked into: where the ray enters it, above what it holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit(u64);

impl Visit {
    #[inline(always)]
    fn new(node: &Node, ranks: &[Rank; WIDTH], slot: usize) -> Self {
        Self(u64::from(ranks[slot]) << 32 | u64::from(node.child(slot).0))
    }

    #[inline(always)]
    fn entry(self) -> Rank {
        (self.0 >> 32) as Rank
    }

    #[inline(always)]
    fn child(self) -> Child {
        Child(self.0 as u32)
    }
}

/// The first slot that has a bit in `passed`, which loses it.
#[inline(always)]
pub(super) fn take(passed: &mut u32) -> usize {
    let slot = passed.trailing_zeros() as usize % WIDTH;
    *passed &= *passed - 1;
    slot
}

/// Each level leaves all but one of its children waiting.
type Stack = heapless::Vec<Visit, { MAX_DEPTH as usize * (WIDTH - 1) }>;

impl Tree<'_> {
    /// Calls `visit` with the key of all that a line may meet within `reach`. That returns how far
    /// to look from then on, or `None` to stop.
    #[inline(always)]
    pub(in crate::trace) fn walk<F: Fine>(
        &self,
        #[cfg_attr(not(feature = "simd"), expect(unused_variables))] vector_unit: VectorUnit,
        line: &Line<F>,
        reach: F,
        visit: impl FnMut(u32) -> Option<F>,
    ) {
        #[cfg(feature = "simd")]
        if let Some(level) = vector_unit.0.filter(|_| !F::IS_FIXED) {
            return fearless_simd::dispatch!(level, simd => {
                let sieve = FloatSieve::new(&line.as_float());
                self.each_key(&super::vector::VectorSieve::new(simd, &sieve), reach, visit)
            });
        }
        self.walk_plainly(line, reach, visit);
    }

    /// The same with no vectors.
    #[inline(always)]
    pub(in crate::trace) fn walk_plainly<F: Fine>(
        &self,
        line: &Line<F>,
        reach: F,
        visit: impl FnMut(u32) -> Option<F>,
    ) {
        if F::IS_FIXED {
            self.each_key(&FixedSieve::new(line), reach, visit);
        } else {
            self.each_key(&FloatSieve::new(&line.as_float()), reach, visit);
        }
    }

    #[inline(always)]
    pub(super) fn each_key<F: Fine>(
        &self,
        sieve: &impl Sieve,
        reach: F,
        mut visit: impl FnMut(u32) -> Option<F>,
    ) {
        self.each_leaf(
            sieve,
            rank(reach),
            #[inline(always)]
            |leaf, mut reach| {
                let Some(keys) = leaf.keys(self.keys) else { return Some(reach) };
                for &key in keys {
                    reach = rank(visit(u32::from_le_bytes(key))?);
                }
                Some(reach)
            },
        );
    }

    /// `visit` is given the reach, and returns the new one.
    #[inline(always)]
    pub(super) fn each_leaf(
        &self,
        sieve: &impl Sieve,
        mut reach: Rank,
        mut visit: impl FnMut(Child, Rank) -> Option<Rank>,
    ) -> Option<()> {
        let (mut stack, mut next) = (Stack::new(), Child::ROOT);
        // A damaged tree may lead in circles, but a sound one leads to no node twice.
        let mut nodes_left = self.nodes.len();
        loop {
            if next.is_leaf() {
                reach = visit(next, reach)?;
            } else {
                nodes_left = nodes_left.checked_sub(1)?;
                let node = self.nodes.get(next.0 as usize)?;
                let (passed, ranks) = sieve.sift(node, reach);
                if passed != 0 {
                    next = nearest_child(node, passed, &ranks, &mut stack)?;
                    continue;
                }
            }
            next = loop {
                let waiting = stack.pop()?;
                if waiting.entry() <= reach {
                    break waiting.child();
                }
            };
        }
    }
}

/// The nearest of the children that `passed`. The others go on the stack, farthest first.
#[inline(always)]
fn nearest_child(
    node: &Node,
    mut passed: u32,
    ranks: &[Rank; WIDTH],
    stack: &mut Stack,
) -> Option<Child> {
    let first = take(&mut passed);
    // Two short cuts are worth their code on a host. Most often there is one child, and the next
    // node need not wait for its rank.
    if cfg!(feature = "simd") && passed == 0 {
        return Some(node.child(first));
    }
    let (mut nearest, floor) = (Visit::new(node, ranks, first), stack.len());
    // Next most often there are two. Unlike the selections below, a branch lets a processor that
    // guesses go on before it knows their ranks.
    if cfg!(feature = "simd") && passed & (passed - 1) == 0 {
        let other = Visit::new(node, ranks, take(&mut passed));
        if other < nearest {
            core::hint::black_box(());
            return stack.push(nearest).ok().map(|()| other.child());
        }
        return stack.push(other).ok().map(|()| nearest.child());
    }
    while passed != 0 {
        let other = Visit::new(node, ranks, take(&mut passed));
        let mut farther = nearest.max(other);
        nearest = nearest.min(other);
        for waiting in stack.get_mut(floor..).unwrap_or_default() {
            (*waiting, farther) = (farther.max(*waiting), farther.min(*waiting));
        }
        stack.push(farther).ok()?;
    }
    Some(nearest.child())
}
