//! [`Curve`]: a spline's points, derivatives, tangents and curvature.

use super::basis::{Basis, Spans};
use super::control_points::{ControlPoints, Weighted, coordinates, narrowed};
use super::de_boor::{LocalSpan, projected};
use super::location::Location;
use crate::error::Error;
use crate::math::wide::{length, unit};
use crate::math::{Real, Wide, triple, wide};

/// A spline of any [`Basis`], in `N` dimensions: 1, 2 or 3.
///
/// Making one checks every element, so make it once. A parameter outside the
/// [domain](Self::domain) counts as the nearer end, and NaN as the start.
///
/// ```
/// use trilume::curve::{Basis, Curve};
///
/// let (corners, weights) = ([[2.0, 0.0], [2.0, 2.0], [0.0, 2.0]], [1.0, 0.5f32.sqrt(), 1.0]);
/// let quarter_circle = Curve::new(Basis::Bezier, &corners)?.with_weights(&weights)?;
/// assert_eq!(quarter_circle.tangent(0.0), Some([0.0, 1.0]));
/// assert!((quarter_circle.curvature(0.3).unwrap() - 0.5).abs() < 1e-5);
/// assert!((quarter_circle.length(1e-4)? - std::f32::consts::PI).abs() < 1e-4);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a, R: Real, const N: usize> {
    pub(super) spans: Spans<'a, R>,
    controls: ControlPoints<'a, R, N>,
}

impl<'a, R: Real, const N: usize> Curve<'a, R, N> {
    /// The curve that a basis makes of these control points.
    pub fn new(basis: Basis<'a, R>, points: &'a [[R; N]]) -> Result<Self, Error> {
        Ok(Self { spans: Spans::new(basis, points.len())?, controls: ControlPoints::new(points)? })
    }

    /// The rational curve with a positive weight for each point. The basis must be a Bézier one or
    /// [`Basis::BSpline`].
    pub fn with_weights(self, weights: &'a [R]) -> Result<Self, Error> {
        self.spans.allow_weights()?;
        Ok(Self { controls: self.controls.with_weights(weights)?, ..self })
    }

    /// The first and last parameter.
    pub fn domain(&self) -> [R; 2] {
        self.spans.domain()
    }

    /// How many polynomial pieces it has.
    pub fn span_count(&self) -> usize {
        self.spans.count
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: R) -> [R; N] {
        narrowed(&self.point_at(self.spans.locate(t)))
    }

    /// The first derivative. At a joint, it is that of the span which starts there.
    pub fn velocity(&self, t: R) -> [R; N] {
        let location = self.spans.locate(t);
        let width = self.spans.width(location.span);
        narrowed(&self.velocity_at(location).map(|value| value / width))
    }

    /// The second derivative.
    pub fn acceleration(&self, t: R) -> [R; N] {
        let location = self.spans.locate(t);
        let (width, [_, acceleration]) =
            (self.spans.width(location.span), self.derivatives_at(location));
        narrowed(&acceleration.map(|value| value / width / width))
    }

    /// The direction of travel, at length 1. Where the curve pauses, as at a doubled end point, it
    /// is the direction close by. A span that stays at one point has none.
    pub fn tangent(&self, t: R) -> Option<[R; N]> {
        self.tangent_at(self.spans.locate(t)).map(|tangent| narrowed(&tangent))
    }

    /// One over the radius of the circle that fits best, unless the velocity is zero.
    pub fn curvature(&self, t: R) -> Option<R> {
        let [mut direction, acceleration] = self.derivatives_at(self.spans.locate(t));
        let speed = wide::normalize(&mut direction)?;
        Some(R::narrow(length(wide::cross(&direction, &acceleration)) / speed / speed))
    }

    pub(super) fn with_span<T>(
        &self,
        span: usize,
        visit: &dyn Fn(&mut LocalSpan<'a, R>) -> T,
    ) -> T {
        self.spans.with_span(span, &|index| self.controls.get(index), visit)
    }

    pub(super) fn point_at(&self, location: Location<R::Wide>) -> [R::Wide; 3] {
        coordinates(&self.weighted_at(location))
    }

    /// The derivative by the span's local parameter.
    pub(super) fn velocity_at(&self, location: Location<R::Wide>) -> [R::Wide; 3] {
        projected(&self.homogeneous_derivative(location, 1), &self.weighted_at(location))
    }

    pub(super) fn tangent_at(&self, location: Location<R::Wide>) -> Option<[R::Wide; 3]> {
        let (here, nearby) = (self.velocity_at(location), self.velocity_at(location.nudged()));
        // A velocity that vanishes leaves only rounding error, which points anywhere.
        let is_stationary = wide::largest(&here) <= wide::largest(&nearby).shifted(-4);
        unit(if is_stationary { nearby } else { here })
    }

    /// The first and second derivative by the span's local parameter.
    fn derivatives_at(&self, location: Location<R::Wide>) -> [[R::Wide; 3]; 2] {
        let point = self.weighted_at(location);
        let [first, second] = [1, 2].map(|order| self.homogeneous_derivative(location, order));
        let velocity = projected(&first, &point);
        let cross_term = triple::scale(velocity, first[3].shifted(1) / point[3]);
        [velocity, triple::sub(projected(&second, &point), cross_term)]
    }

    fn weighted_at(&self, location: Location<R::Wide>) -> Weighted<R::Wide> {
        self.with_span(location.span, &|local| local.point(location.local_t))
    }

    fn homogeneous_derivative(
        &self,
        location: Location<R::Wide>,
        order: usize,
    ) -> Weighted<R::Wide> {
        self.with_span(location.span, &|local| local.derive(order).value(location.local_t))
    }
}
