//! All of a world's triangles in one tree whose leaves are vectors, and a ray's way through it.

mod fill;
mod pack;

use fearless_simd::dispatch;
use pack::{Find, LANES, Pack, PackWay};

use super::node::Tree;
use super::part::Plain;
use super::sieve::{FloatSieve, rank};
use super::vector::Vectors;
use crate::math::line::Line;
use crate::math::{Fine, VectorUnit, triple};
use crate::trace::cast::{Aim, Contact};
use crate::trace::instance::Instance;
use crate::trace::probe::Probe;
use crate::trace::triangle::{Crossing, Shear};

/// Trying this many takes less time than the mispredicted branches of choosing among them.
const FEW_PACKS: usize = 6;

pub(in crate::trace) struct Packs<'a> {
    /// Each leaf is a pack.
    tree: Tree<'a>,
    packs: &'a [Pack],
    /// The cube that the tree is measured in.
    center: [f32; 3],
    per_side: f32,
}

impl<'a> Packs<'a> {
    /// `F` must be `f32`.
    #[inline(always)]
    pub(in crate::trace) fn cast<F: Fine>(
        &self,
        instances: &'a [Instance],
        vector_unit: VectorUnit,
        ray: &Line<F>,
        reach: F,
        aim: Aim,
    ) -> Option<Contact<'a, F>> {
        contact(instances, self.find(vector_unit, &ray.as_float(), bytemuck::cast(reach), aim)?)
    }

    fn find(
        &self,
        vector_unit: VectorUnit,
        ray: &Line<f32>,
        reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>> {
        match vector_unit.0 {
            Some(level) => dispatch!(level, simd => self.search(Vectors(simd), ray, reach, aim)),
            None => self.search_plainly(ray, reach, aim),
        }
    }

    pub(in crate::trace) fn cast_all(
        &self,
        instances: &'a [Instance],
        vector_unit: VectorUnit,
        probes: &mut [Probe<'a>],
        aim: Aim,
    ) {
        let Some(level) = vector_unit.0 else {
            for Probe { ray, reach, found } in probes {
                *found =
                    self.search_plainly(ray, *reach, aim).and_then(|find| contact(instances, find));
            }
            return;
        };
        dispatch!(level, simd => for Probe { ray, reach, found } in probes {
            if let Some(find) = self.search(Vectors(simd), ray, *reach, aim) {
                *found = contact(instances, find);
            }
        });
    }

    #[inline(never)]
    fn search_plainly(&self, ray: &Line<f32>, reach: f32, aim: Aim) -> Option<Find<'a>> {
        self.search(Plain, ray, reach, aim)
    }

    #[inline(always)]
    fn search(&self, way: impl PackWay, ray: &Line<f32>, reach: f32, aim: Aim) -> Option<Find<'a>> {
        let shear = Shear::new(ray);
        if self.packs.len() <= FEW_PACKS {
            return way.nearest_of_few(self.packs, &shear, reach, aim);
        }
        let origin = triple::scale(triple::sub(ray.origin, self.center), self.per_side);
        let direction = triple::scale(ray.direction, self.per_side);
        let (sieve, mut found) = (way.sieve(FloatSieve::new(&Line { origin, direction })), None);
        self.tree.each_leaf(
            &sieve,
            rank(reach),
            #[inline(always)]
            |leaf, reach| {
                // From far enough away, even an empty slot's box may be entered.
                let Some(pack) = self.packs.get(leaf.first() / LANES) else { return Some(reach) };
                let Some(find) = way.nearest(pack, &shear, f32::from_bits(reach), aim) else {
                    return Some(reach);
                };
                let reach = found.insert(find).1.t.to_bits();
                (aim != Aim::Any).then_some(reach)
            },
        );
        found
    }
}

#[inline(always)]
fn contact<'a, F: Fine>(
    instances: &'a [Instance],
    (&[instance, key], crossing): Find<'_>,
) -> Option<Contact<'a, F>> {
    let Crossing { t, weights: [second, third], is_back } = crossing.into_fine();
    let instance = instances.get(instance as usize)?;
    let is_back = is_back != instance.placement.is_mirrored();
    Some(Contact { instance, t, key, place: [second, third, F::ZERO], is_back })
}
