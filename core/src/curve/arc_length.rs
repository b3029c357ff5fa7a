//! Arc length by adaptive quadrature, and its inverse for motion at constant speed.

use super::control_points::narrowed;
use super::location::{Blend, Location, ratio};
use super::spline::Curve;
use super::validate::positive;
use crate::error::{Error, Subject};
use crate::math::wide::length;
use crate::math::{Arithmetic, Real, Wide};

/// Adaptive subdivision stops at this fraction of a span.
const PARTS: usize = 1 << 14;
/// Enough for bisection alone to exhaust the digits of `f32`.
const SEARCH_STEPS: usize = 24;

/// An arc-length parametrization of a [`Curve`], for motion at constant speed.
///
/// It remembers the span that it last reached, so rising distances are the cheapest to ask for. The
/// answers do not depend on the order, and do not drift. A distance past either end counts as that
/// end, and NaN as the start.
///
/// ```
/// use trilume::curve::{Basis, Curve};
///
/// let speeding_up = Curve::new(Basis::Bezier, &[[0.0f32, 0.0], [0.0, 0.0], [8.0, 0.0]])?;
/// let mut travel = speeding_up.travel(1e-4)?;
/// assert!((travel.parameter_at(2.0) - 0.5).abs() < 1e-4);
/// assert!((travel.point_at(6.0)[0] - 6.0).abs() < 1e-4);
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "arc length")]
#[derive(Clone, Debug)]
pub struct Travel<'a, R: Real, const N: usize> {
    curve: Curve<'a, R, N>,
    /// The error allowed in each span.
    accuracy: R::Wide,
    length: R::Wide,
    span: usize,
    /// The distance at which `span` starts.
    start_distance: R::Wide,
}

impl<'a, R: Real, const N: usize> Curve<'a, R, N> {
    /// The arc length, to within `accuracy` or the rounding of the number type, whichever is more.
    /// That holds while the weights of a span are within a factor of 1000 of each other.
    pub fn length(&self, accuracy: R) -> Result<R, Error> {
        Ok(self.travel(accuracy)?.length())
    }

    /// Measures the curve, so that points can be found by distance to within `accuracy`.
    pub fn travel(&self, accuracy: R) -> Result<Travel<'a, R, N>, Error> {
        let accuracy = self.spans.per_span(positive(accuracy, Subject::Tolerance)?);
        let zero = R::Wide::ZERO;
        let length = self.spans.iter().fold(zero, |start_distance, span| {
            start_distance
                + Arc { curve: self, span, accuracy }
                    .intervals()
                    .fold(zero, |sum, interval| sum + interval.length)
        });
        Ok(Travel { curve: *self, accuracy, length, span: 0, start_distance: zero })
    }
}

impl<R: Real, const N: usize> Travel<'_, R, N> {
    /// The length of the whole curve.
    pub fn length(&self) -> R {
        R::narrow(self.length)
    }

    /// The parameter at a distance from the start.
    pub fn parameter_at(&mut self, distance: R) -> R {
        let location = self.seek(distance.widen());
        self.curve.spans.parameter(location)
    }

    /// The point at a distance from the start. No parameter is rounded on the way.
    pub fn point_at(&mut self, distance: R) -> [R; N] {
        let location = self.seek(distance.widen());
        narrowed(&self.curve.point_at(location))
    }

    fn seek(&mut self, distance: R::Wide) -> Location<R::Wide> {
        let (spans, zero) = (self.curve.spans, R::Wide::ZERO);
        let distance = distance.at_least(zero);
        if distance >= self.length {
            return spans.sample(1, 1);
        }
        if distance < self.start_distance {
            (self.span, self.start_distance) = (0, zero);
        }
        let mut start_distance = self.start_distance;
        for span in spans.iter_from(self.span) {
            (self.span, self.start_distance) = (span, start_distance);
            let (arc, mut covered) =
                (Arc { curve: &self.curve, span, accuracy: self.accuracy }, zero);
            for interval in arc.intervals() {
                if distance < start_distance + (covered + interval.length) {
                    let fraction = arc.invert(&interval, distance - start_distance - covered);
                    return Location { span, local_t: Blend::at(fraction) };
                }
                covered = covered + interval.length;
            }
            start_distance = start_distance + covered;
        }
        spans.sample(1, 1)
    }
}

/// A part of a span that the quadrature rule integrates accurately enough in one piece.
struct Interval<W> {
    from: W,
    to: W,
    length: W,
}

/// One span, and the error allowed in measuring it.
struct Arc<'a, R: Real, const N: usize> {
    curve: &'a Curve<'a, R, N>,
    span: usize,
    accuracy: R::Wide,
}

impl<R: Real, const N: usize> Arc<'_, R, N> {
    fn speed(&self, fraction: R::Wide) -> R::Wide {
        length(self.curve.velocity_at(Location { span: self.span, local_t: Blend::at(fraction) }))
    }

    /// Five-point Gauss-Lobatto quadrature. It samples the ends, so no cusp hides close to one.
    fn integrate(&self, from: R::Wide, to: R::Wide) -> R::Wide {
        let (middle, width) = ((from + to).shifted(-1), to - from);
        let offset = width * ratio::<R::Wide>(3, 28).root();
        let samples =
            [(from, 9), (middle - offset, 49), (middle, 64), (middle + offset, 49), (to, 9)];
        let sum = samples.iter().fold(R::Wide::ZERO, |sum, &(fraction, weight)| {
            sum + self.speed(fraction) * R::Wide::whole(weight)
        });
        sum * width / R::Wide::whole(180)
    }

    /// Covers the span in order, halving each interval until its halves agree with the whole.
    fn intervals(&self) -> impl Iterator<Item = Interval<R::Wide>> {
        let mut start = 0;
        core::iter::from_fn(move || {
            (start < PARTS).then(|| {
                // The lowest bit of the start is the next subtree's width, so no stack is needed.
                let mut width = 1 << (start | (PARTS / 4)).trailing_zeros();
                let at = |part| ratio::<R::Wide>(part, PARTS);
                let mut whole = self.integrate(at(start), at(start + width));
                while width > 1 {
                    let [from, middle, to] = [0, width / 2, width].map(|part| at(start + part));
                    let first = self.integrate(from, middle);
                    let halves = first + self.integrate(middle, to);
                    let allowed =
                        (self.accuracy * (to - from)).shifted(-3).at_least(halves.shifted(-20));
                    if (halves - whole).abs() <= allowed {
                        whole = halves;
                        break;
                    }
                    (whole, width) = (first, width / 2);
                }
                let interval = Interval { from: at(start), to: at(start + width), length: whole };
                start += width;
                interval
            })
        })
    }

    /// The local parameter at `distance` into an interval: Newton's method, which bisects when it
    /// leaves the bracket.
    fn invert(&self, interval: &Interval<R::Wide>, distance: R::Wide) -> R::Wide {
        let (mut low, mut high) = (interval.from, interval.to);
        let mut fraction =
            (low + (high - low) * (distance / interval.length)).at_least(low).at_most(high);
        let allowed = self.accuracy.shifted(-3).at_least(interval.length.shifted(-22));
        for _ in 0..SEARCH_STEPS {
            let excess = self.integrate(interval.from, fraction) - distance;
            if excess.abs() <= allowed {
                break;
            }
            *(if excess > R::Wide::ZERO { &mut high } else { &mut low }) = fraction;
            let newton = fraction - excess / self.speed(fraction);
            fraction =
                if low < newton && newton < high { newton } else { (low + high).shifted(-1) };
        }
        fraction
    }
}
