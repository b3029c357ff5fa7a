//! Ray intersection with a signed distance function, by sphere tracing (Hart, 1996).
//!
//! A hit needs the distance to change sign, not merely to be small. So silhouettes do not grow, and
//! a grazing ray does not hit the surface that it leaves.

use super::Sdf;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, triple};

/// The first steps are at least 2^-12 of the cube's side.
const STEP_BITS: u32 = 12;
/// The minimum step grows by as much again every 2^5 steps, so that 700 cross the whole cube.
const GROWTH_BITS: u32 = 5;
/// A crossing is narrowed down to 2^-15 of the side.
const CROSSING_BITS: u32 = 15;

impl<R: Real> Sdf<'_, R> {
    /// The first hit before `t_max` of a ray in the cube's space, as `[t_enter, t_exit]`. A back
    /// face gives `t_enter` = 0, or is skipped if `cull_back_faces`.
    pub(super) fn sphere_trace(
        &self,
        line: &Line<R::Fine>,
        t_max: R::Fine,
        cull_back_faces: bool,
    ) -> Option<[R::Fine; 2]> {
        let (zero, one) = (R::Fine::ZERO, R::Fine::ONE);
        let direction = R::Fine::normalize(line.direction);
        let speed = triple::dot(line.direction, direction);
        // Floats are too coarse for short steps far along a ray, so it starts again near the cube.
        let skipped = (-triple::dot(line.origin, direction) - one).at_least(zero);
        let near = Line { origin: triple::add_scaled(line.origin, direction, skipped), direction };
        let [entry, exit] = near.through_box(self.half_extents);
        let (start, end) = (entry.at_least(zero), exit.at_most(t_max * speed - skipped));
        let end = (start < end && speed > zero).then(|| end.at_most(start + one + one))?;

        let mut march = March::new(self, near, start);
        loop {
            let t = (skipped + march.cross(end)?).over(speed);
            match (march.is_inside, cull_back_faces) {
                (true, _) => return Some([t, t]),
                (false, false) => return Some([zero, t]),
                (false, true) => {}
            }
        }
    }

    /// Projects a point near the surface onto it. Returns that and the normal, in the cube's space.
    pub(super) fn nearest_point(&self, point: [R::Fine; 3]) -> [[R::Fine; 3]; 2] {
        let normal = self.field.normal(self.in_field(point), self.normal_step);
        [triple::add_scaled(point, normal, -self.distance_in_cube(point)), normal]
    }
}

/// The state of sphere tracing along a ray with a unit direction.
struct March<'s, R: Real> {
    sdf: &'s Sdf<'s, R>,
    line: Line<R::Fine>,
    t: R::Fine,
    distance: R::Fine,
    is_inside: bool,
    min_step: R::Fine,
}

impl<'s, R: Real> March<'s, R> {
    fn new(sdf: &'s Sdf<'s, R>, line: Line<R::Fine>, t: R::Fine) -> Self {
        let (distance, min_step) =
            (sdf.distance_in_cube(line.at(t)), R::Fine::ONE.shrunk(STEP_BITS));
        Self { sdf, line, t, distance, is_inside: distance < -sdf.tolerance, min_step }
    }

    /// A signed distance, made positive on the far side of the surface from the ray.
    fn penetration(&self, distance: R::Fine) -> R::Fine {
        if self.is_inside { distance } else { -distance }
    }

    /// Where two faces are flush the distance touches zero, and rounding must not make a wall there.
    fn is_across(&self) -> bool {
        self.penetration(self.distance) > self.sdf.tolerance
    }

    /// Marches across the next surface before `end`, and returns the `t` of that surface.
    fn cross(&mut self, end: R::Fine) -> Option<R::Fine> {
        let mut before = self.t;
        while !self.is_across() {
            if self.penetration(self.distance) < -self.sdf.tolerance {
                before = self.t;
            }
            let step = (self.t < end).then(|| self.distance.abs().at_least(self.min_step))?;
            self.t = (self.t + step).at_most(end);
            self.distance = self.sdf.distance_in_cube(self.line.at(self.t));
            self.min_step = self.min_step + R::Fine::ONE.shrunk(STEP_BITS + GROWTH_BITS);
        }
        let crossing = self.bisect(before, self.t);
        self.is_inside = !self.is_inside;
        Some(crossing)
    }

    /// Finds the root between two `t`s on either side of it: by bisection, then one secant step.
    fn bisect(&self, before: R::Fine, beyond: R::Fine) -> R::Fine {
        let sample = |t| (t, self.penetration(self.sdf.distance_in_cube(self.line.at(t))));
        let (mut before, mut beyond) = (sample(before), (beyond, self.penetration(self.distance)));
        for _ in 0..=CROSSING_BITS {
            let gap = beyond.0 - before.0;
            if gap <= R::Fine::ONE.shrunk(CROSSING_BITS) {
                break;
            }
            let middle = sample(before.0 + gap.shrunk(1));
            *(if middle.1 > R::Fine::ZERO { &mut beyond } else { &mut before }) = middle;
        }
        let fraction = beyond.1.over(beyond.1 - before.1.at_most(R::Fine::ZERO));
        beyond.0 - (beyond.0 - before.0) * fraction
    }
}
