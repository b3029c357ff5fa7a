//! Finds a ray's closest triangle in one instance, through its bottom-level tree.

use super::node::Tree;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real};
use crate::scene::Object;
use crate::trace::geometry::instance::Instance;
use crate::trace::geometry::intersection::{HitMode, Intersection};
use crate::trace::geometry::transform::LocalRay;
use crate::trace::geometry::triangle::{ShearedRay, TriangleHit, Triangles};

/// An instance with its triangles and its tree.
pub(crate) struct Part<'a, R: Real> {
    pub(crate) instance: &'a Instance,
    triangles: Triangles<'a, R>,
    tree: Option<Tree<'a>>,
}

impl<'a, R: Real> Part<'a, R> {
    #[inline(always)]
    pub(crate) fn new(instance: &'a Instance, object: &Object<'a, R>) -> Option<Self> {
        let triangles = instance.triangles(object)?;
        let tree = Tree::of_part(object.bvh, instance.part as usize, triangles.count());
        Some(Self { instance, triangles, tree })
    }

    /// The closest hit, or any, as `mode` asks. `t_max` is in scene space.
    #[inline(always)]
    pub(crate) fn intersect(
        &self,
        backend: impl Backend,
        local: &LocalRay<R::Fine>,
        t_max: R::Fine,
        mode: HitMode,
    ) -> Option<Intersection<'a, R::Fine>> {
        let (instance, t_max, stops_at_any) =
            (self.instance, local.to_local(t_max), mode == HitMode::Any);
        let mut closest =
            ClosestHit { t_max, found: None, cull_back: mode.cull_back(instance), stops_at_any };
        backend.search(&self.triangles, self.tree, &local.line, &mut closest);
        let (key, TriangleHit { t, barycentrics: [second, third], is_back }) = closest.found?;
        let (t, coords) = (local.to_scene(t), [second, third, R::Fine::ZERO]);
        Some(Intersection { instance, t, key, coords, is_back })
    }
}

/// The closest hit so far, and the rules for accepting another.
pub(crate) struct ClosestHit<F> {
    pub(super) t_max: F,
    /// The triangle's key, and the hit.
    found: Option<(u32, TriangleHit<F>)>,
    cull_back: bool,
    stops_at_any: bool,
}

impl<F: Fine> ClosestHit<F> {
    /// Keeps a hit if it is closer. Returns the new `t_max`, or `None` to stop.
    #[inline(always)]
    pub(super) fn update(&mut self, key: u32, hit: Option<TriangleHit<F>>) -> Option<F> {
        if let Some(hit) = hit
            && hit.t > F::ZERO
            && hit.t < self.t_max
            && !(self.cull_back && hit.is_back)
        {
            (self.t_max, self.found) = (hit.t, Some((key, hit)));
            return (!self.stops_at_any).then_some(self.t_max);
        }
        Some(self.t_max)
    }
}

/// The scalar or the SIMD search. Both find identical hits.
pub(crate) trait Backend: Copy {
    /// Updates `closest` with each triangle that a ray may hit. With no tree, that is all of them.
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut ClosestHit<R::Fine>,
    );
}

#[derive(Clone, Copy)]
pub(crate) struct Scalar;

impl Backend for Scalar {
    #[inline(always)]
    fn search<R: Real>(
        self,
        triangles: &Triangles<'_, R>,
        tree: Option<Tree<'_>>,
        line: &Line<R::Fine>,
        closest: &mut ClosestHit<R::Fine>,
    ) {
        let (shear, t_max) = (ShearedRay::new(line), closest.t_max);
        let visit = always_inlined(
            #[inline(always)]
            |key| closest.update(key, triangles.intersect(key, &shear)),
        );
        match tree {
            Some(tree) => tree.traverse_scalar(line, t_max, visit),
            None => each_key(triangles, visit),
        }
    }
}

/// Visits every triangle of a part that has no tree.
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
