//! [`Line`]: the ray tracer's internal ray, and its slab test against a centred box.

use super::triple;
use crate::math::real::Fine;

/// The points `origin + t * direction` for a `t` above zero.
#[derive(Clone, Copy)]
pub(crate) struct Line<F> {
    pub(crate) origin: [F; 3],
    pub(crate) direction: [F; 3],
}

impl<F: Fine> Line<F> {
    #[inline(always)]
    pub(crate) fn at(&self, t: F) -> [F; 3] {
        triple::add_scaled(self.origin, self.direction, t)
    }

    /// For generic code that has found `F` to be `f32`.
    #[inline(always)]
    pub(crate) fn as_float(&self) -> Line<f32> {
        // Number by number: a copy of the whole would wait for the stores that made it.
        let float = |vector| triple::map(vector, bytemuck::cast);
        Line { origin: float(self.origin), direction: float(self.direction) }
    }

    /// The `t` at which it enters and leaves the box from `-limits` to `limits` (Kay and Kajiya,
    /// "Ray Tracing Complex Scenes", 1986). It misses the box if it leaves first.
    #[inline]
    pub(crate) fn through_box(&self, limits: [F; 3]) -> [F; 2] {
        let (mut entry, mut exit) = (-F::MAX, F::MAX);
        for (axis, limit) in limits.into_iter().enumerate() {
            let (origin, direction) = (self.origin[axis], self.direction[axis]);
            let (ahead, pace) =
                (if direction < F::ZERO { -limit } else { limit }, direction.inverse());
            entry = (-ahead - origin).times(pace).at_least(entry);
            exit = (ahead - origin).times(pace).at_most(exit);
        }
        [entry, exit]
    }
}

/// The size of a vector's largest component.
#[inline(always)]
pub(crate) fn largest<F: Fine>([x, y, z]: [F; 3]) -> F {
    x.abs().at_least(y.abs()).at_least(z.abs())
}
