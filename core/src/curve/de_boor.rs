//! Evaluates and differentiates one span of a spline by de Boor's algorithm ("On calculating with
//! B-splines", 1972), which without knots is de Casteljau's.

use super::bezier::de_casteljau;
use super::control_points::{Weighted, coordinates};
use super::cubic::Cubic;
use super::location::{Blend, whole};
use crate::math::{Arithmetic, Real, Wide, triple};

/// The greatest degree of a curve or patch. It bounds the stack that evaluation needs.
pub const MAX_DEGREE: usize = 15;

/// The control points and knots of one span. It is most of the stack that a spline needs, so it is
/// never copied or moved: evaluation works in place, and consumes it.
pub(super) struct LocalSpan<'a, R: Real> {
    points: [Weighted<R::Wide>; MAX_DEGREE + 1],
    degree: usize,
    /// `degree` knots up to the span's start and as many from its end on; none for a Bézier span.
    knots: &'a [R],
}

impl<'a, R: Real> LocalSpan<'a, R> {
    pub(super) const EMPTY: Self =
        Self { points: [[R::Wide::ZERO; 4]; MAX_DEGREE + 1], degree: 0, knots: &[] };

    pub(super) fn load(
        &mut self,
        degree: usize,
        knots: &'a [R],
        point: impl Fn(usize) -> Weighted<R::Wide>,
    ) {
        (self.degree, self.knots) = (degree, knots);
        self.points[..=degree].iter_mut().enumerate().for_each(|(index, own)| *own = point(index));
    }

    /// Converts the first four points from a cubic basis to the Bézier basis.
    pub(super) fn convert(&mut self, cubic: Cubic) {
        for axis in 0..3 {
            let values = cubic.to_bezier(core::array::from_fn(|index| self.points[index][axis]));
            self.points.iter_mut().zip(values).for_each(|(point, value)| point[axis] = value);
        }
    }

    /// The span lies within their convex hull.
    pub(super) fn points(&self) -> &[Weighted<R::Wide>] {
        &self.points[..=self.degree]
    }

    /// The point and its weight. Blending points, not their products with the weights, keeps ends
    /// and collapsed edges exact.
    pub(super) fn point(&mut self, local_t: Blend<R::Wide>) -> Weighted<R::Wide> {
        self.reduce(local_t, |blend, first, second| {
            if first[3] == second[3] {
                return blend.each(first, second);
            }
            let weight = blend.of(first[3], second[3]);
            let rational = Blend(blend.0 * first[3] / weight, blend.1 * second[3] / weight);
            let [x, y, z] = rational.each(&coordinates(first), &coordinates(second));
            [x, y, z, weight]
        })
    }

    /// Replaces the span with a derivative of its homogeneous form, in which each point is
    /// multiplied by its weight. The derivative is by the local parameter, from 0 to 1.
    pub(super) fn derive(&mut self, order: usize) -> &mut Self {
        for point in &mut self.points[..=self.degree] {
            let [x, y, z] = triple::scale(coordinates(point), point[3]);
            *point = [x, y, z, point[3]];
        }
        (0..order).for_each(|_| self.differentiate());
        self
    }

    /// The value of a homogeneous span.
    pub(super) fn value(&mut self, local_t: Blend<R::Wide>) -> Weighted<R::Wide> {
        self.reduce(local_t, Blend::each)
    }

    fn differentiate(&mut self) {
        let Some(lower) = self.degree.checked_sub(1) else {
            self.points[0] = [R::Wide::ZERO; 4];
            return;
        };
        for index in 0..self.degree {
            let mut factor = whole::<R::Wide>(self.degree);
            if !self.knots.is_empty() {
                let support = gap(self.knots, index, index + self.degree);
                factor = factor * (gap(self.knots, lower, self.degree) / support);
            }
            let (first, second) = (self.points[index], self.points[index + 1]);
            self.points[index] = core::array::from_fn(|axis| (second[axis] - first[axis]) * factor);
        }
        self.knots = self.knots.get(1..=2 * lower).unwrap_or_default();
        self.degree = lower;
    }

    fn reduce(
        &mut self,
        local_t: Blend<R::Wide>,
        mix: impl Fn(Blend<R::Wide>, &Weighted<R::Wide>, &Weighted<R::Wide>) -> Weighted<R::Wide>,
    ) -> Weighted<R::Wide> {
        let (degree, knots) = (self.degree, self.knots);
        de_casteljau(&mut self.points[..=degree], |[level, index], first, second| {
            mix(between(knots, index + level, index + degree, local_t), first, second)
        });
        self.points[0]
    }
}

/// Re-expresses a position in the span as a blend of the knots `low` and `high` around it. Only
/// differences of knots are used, so shifted and mirrored knots give the same bits.
fn between<R: Real>(
    knots: &[R],
    low: usize,
    high: usize,
    local_t: Blend<R::Wide>,
) -> Blend<R::Wide> {
    if knots.is_empty() {
        return local_t;
    }
    let gap = |low, high| gap(knots, low, high);
    let (start, end, support) = (knots.len() / 2 - 1, knots.len() / 2, gap(low, high));
    Blend(
        local_t.of(gap(start, high), gap(end, high)) / support,
        local_t.of(gap(low, start), gap(low, end)) / support,
    )
}

fn gap<R: Real>(knots: &[R], low: usize, high: usize) -> R::Wide {
    knots[high].widen() - knots[low].widen()
}

/// The derivative at `point`, from the homogeneous derivative there, by the quotient rule.
pub(super) fn projected<W: Wide>(derivative: &Weighted<W>, point: &Weighted<W>) -> [W; 3] {
    core::array::from_fn(|axis| (derivative[axis] - point[axis] * derivative[3]) / point[3])
}
