//! Finding the nearest of one part's triangles.

use super::node::Tree;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real};
use crate::scene::Object;
use crate::trace::cast::{Aim, Contact};
use crate::trace::instance::Instance;
use crate::trace::placement::Chord;
use crate::trace::triangle::{Crossing, Shear, Triangles};

/// An instance of some triangles, with all that a ray needs of them.
pub(in crate::trace) struct Part<'a, R: Real> {
    pub(in crate::trace) instance: &'a Instance,
    triangles: Triangles<'a, R>,
    tree: Option<Tree<'a>>,
}

impl<'a, R: Real> Part<'a, R> {
    #[inline(always)]
    pub(in crate::trace) fn new(instance: &'a Instance, object: &Object<'a, R>) -> Option<Self> {
        let triangles = instance.triangles(object)?;
        let tree = Tree::of_part(object.bvh, instance.part as usize, triangles.count());
        Some(Self { instance, triangles, tree })
    }

    /// `reach` is in the scene.
    #[inline(always)]
    pub(in crate::trace) fn meet(
        &self,
        way: impl Way,
        chord: &Chord<R::Fine>,
        reach: R::Fine,
        aim: Aim,
    ) -> Option<Contact<'a, R::Fine>> {
        let (instance, reach, stops_at_any) = (self.instance, chord.to_own(reach), aim == Aim::Any);
        let mut closest = Closest { reach, found: None, culls: aim.culls(instance), stops_at_any };
        way.search(&self.triangles, self.tree, &chord.line, &mut closest);
        let (key, Crossing { t, weights: [second, third], is_back }) = closest.found?;
        let (t, place) = (chord.to_scene(t), [second, third, R::Fine::ZERO]);
        Some(Contact { instance, t, key, place, is_back })
    }
}

/// The nearest so far.
pub(in crate::trace) struct Closest<F> {
    pub(super) reach: F,
    /// With its key.
    found: Option<(u32, Crossing<F>)>,
    culls: bool,
    stops_at_any: bool,
}

impl<F: Fine> Closest<F> {
    /// Returns how far to look from now on, or `None` to stop.
    #[inline(always)]
    pub(super) fn offer(&mut self, key: u32, crossing: Option<Crossing<F>>) -> Option<F> {
        if let Some(crossing) = crossing
            && crossing.t > F::ZERO
            && crossing.t < self.reach
            && !(self.culls && crossing.is_back)
        {
            (self.reach, self.found) = (crossing.t, Some((key, crossing)));
            return (!self.stops_at_any).then_some(self.reach);
        }
        Some(self.reach)
    }
}

/// With vectors or without. Both find the very same.
pub(in crate::trace) trait Way: Copy {
    /// Offers `closest` the triangles that a line may meet. With no tree, that is all.
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut Closest<R::Fine>,
    );
}

#[derive(Clone, Copy)]
pub(in crate::trace) struct Plain;

impl Way for Plain {
    #[inline(always)]
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut Closest<R::Fine>,
    ) {
        let (shear, reach) = (Shear::new(line), closest.reach);
        let visit = always_inlined(
            #[inline(always)]
            |key| closest.offer(key, triangles.cross(key, &shear)),
        );
        match tree {
            Some(tree) => tree.walk_plainly(line, reach, visit),
            None => each_key(triangles, visit),
        }
    }
}

/// A walk for a part that has no tree.
#[inline(always)]
pub(super) fn each_key<R: Real>(
    triangles: &Triangles<'_, R>,
    mut visit: impl FnMut(u32) -> Option<R::Fine>,
) {
    for key in triangles.keys() {
        if visit(key).is_none() {
            break;
        }
    }
}

/// A closure can take an attribute only as an argument.
#[inline(always)]
pub(super) fn always_inlined<F, T: FnMut(u32) -> Option<F>>(closure: T) -> T {
    closure
}
