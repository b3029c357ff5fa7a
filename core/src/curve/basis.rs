//! Spline bases, and how each divides a row of control points into polynomial spans.

use super::control_points::Weighted;
use super::cubic::Cubic;
use super::de_boor::{LocalSpan, MAX_DEGREE};
use super::location::{Blend, Location, whole};
use super::validate::is_in_range;
use crate::error::{Error, Subject, require};
use crate::math::{Real, Wide};

/// The most control points of a curve, or along one side of a patch.
pub const MAX_POINTS: usize = 1 << 14;

/// The most segments that a span is flattened to, or that one side of a shape is cut into.
pub const MAX_SEGMENTS: usize = 1 << 14;

/// The kind of a [`Curve`](super::Curve), or of a [`Patch`](super::Patch) in one direction.
///
/// ```
/// use trilume::curve::{Basis, Curve};
///
/// let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]];
/// assert_eq!(Curve::new(Basis::Bezier, &corners)?.point(0.5), [1.5, 0.5]);
///
/// let straight = Basis::BSpline { degree: 1, knots: &[0.0, 0.0, 0.5, 1.0, 1.0] };
/// assert_eq!(Curve::new(straight, &corners)?.point(0.5), [2.0, 0.0]);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Basis<'a, R> {
    /// One span, whose degree is one less than the count of points. The parameter runs from 0 to 1.
    Bezier,
    /// A chain of cubic spans. The parameter starts at 0, and each span adds 1.
    Cubic(Cubic),
    /// A chain of cubic spans that goes on from the last point to the first, which is not repeated.
    Closed(Cubic),
    /// A B-spline, or with weights a NURBS. The parameter runs from `knots[degree]` to
    /// `knots[points]`.
    BSpline {
        /// From 1 to [`MAX_DEGREE`].
        degree: usize,
        /// `points + degree + 1` values that never decrease.
        knots: &'a [R],
    },
}

/// The spans of a basis, validated against the number of control points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spans<'a, R> {
    basis: Basis<'a, R>,
    pub(super) points: usize,
    /// How many spans there are, counting the empty ones between repeated knots.
    slots: usize,
    /// How many are not empty: at least one.
    pub(super) count: usize,
}

impl<'a, R: Real> Spans<'a, R> {
    pub(super) fn new(basis: Basis<'a, R>, points: usize) -> Result<Self, Error> {
        let subject = Subject::ControlPoints;
        require(points <= MAX_POINTS, Error::TooLarge { subject, limit: MAX_POINTS })?;
        let at_least =
            |needed| require(points >= needed, Error::TooShort { buffer: subject, needed });
        let slots = match basis {
            Basis::Bezier => {
                at_least(2)?;
                check_degree(points - 1)?;
                1
            }
            Basis::Cubic(cubic) => {
                let further = points.saturating_sub(4).div_ceil(cubic.stride());
                at_least(4 + further * cubic.stride())?;
                1 + further
            }
            Basis::Closed(cubic) => {
                let slots = points.max(3).div_ceil(cubic.stride());
                at_least(slots * cubic.stride())?;
                slots
            }
            Basis::BSpline { degree, knots } => {
                check_degree(degree)?;
                at_least(degree + 1)?;
                check_knots(knots, degree, points)?;
                points - degree
            }
        };
        let spans = Self { basis, points, slots, count: slots };
        Ok(Self { count: spans.iter().count(), ..spans })
    }

    /// Weights need a basis whose functions are never negative.
    pub(super) fn allow_weights(&self) -> Result<(), Error> {
        let is_allowed = match self.basis {
            Basis::Cubic(cubic) | Basis::Closed(cubic) => cubic == Cubic::Bezier,
            Basis::Bezier | Basis::BSpline { .. } => true,
        };
        require(is_allowed, Error::Invalid(Subject::Weights))
    }

    /// The parameter at which a span starts.
    fn start(&self, span: usize) -> R {
        match self.basis {
            Basis::BSpline { degree, knots } => knots[degree + span],
            _ => R::from_int(span as i32),
        }
    }

    pub(super) fn width(&self, span: usize) -> R::Wide {
        self.start(span + 1).widen() - self.start(span).widen()
    }

    pub(super) fn domain(&self) -> [R; 2] {
        [self.start(0), self.start(self.slots)]
    }

    /// The spans from `first` on that are not empty.
    pub(super) fn iter_from(&self, first: usize) -> impl Iterator<Item = usize> {
        (first..self.slots).filter(|&span| self.start(span) < self.start(span + 1))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.iter_from(0)
    }

    /// Whether a knot repeats so often that the curve may jump where this span starts.
    pub(super) fn breaks_before(&self, span: usize) -> bool {
        matches!(self.basis, Basis::BSpline { degree, knots } if knots[span] == knots[span + degree])
    }

    /// Clamps the parameter to the domain. A joint belongs to the span that starts there.
    pub(super) fn locate(&self, parameter: R) -> Location<R::Wide> {
        let [first, last] = self.domain();
        let parameter = parameter.at_least(first).at_most(last);
        let span = match self.basis {
            Basis::BSpline { degree, knots } => knots[degree + 1..self.points]
                .partition_point(|&knot| knot <= parameter && knot < last),
            _ => {
                let nearest = parameter.widen().rounded() as usize;
                (nearest - usize::from(self.start(nearest) > parameter)).min(self.slots - 1)
            }
        };
        let fraction = (parameter.widen() - self.start(span).widen()) / self.width(span);
        Location { span, local_t: Blend::at(fraction) }
    }

    pub(super) fn parameter(&self, Location { span, local_t }: Location<R::Wide>) -> R {
        R::narrow(local_t.of(self.start(span).widen(), self.start(span + 1).widen()))
    }

    /// The location after `step` of `steps` steps, which are divided equally among the spans.
    pub(super) fn sample(&self, step: usize, steps: usize) -> Location<R::Wide> {
        let rank = (step * self.count / steps).min(self.count - 1);
        let span = if self.count == self.slots { rank } else { self.iter().nth(rank).unwrap_or(0) };
        Location { span, local_t: Blend::step(step * self.count - rank * steps, steps) }
    }

    /// Divides an error budget for the whole curve equally among its spans.
    pub(super) fn per_span(&self, error: R::Wide) -> R::Wide {
        error / whole(self.count)
    }

    /// Loads one span's control points, by `point`, and calls `visit` on them.
    #[inline(never)]
    pub(super) fn with_span<T>(
        &self,
        span: usize,
        point: &dyn Fn(usize) -> Weighted<R::Wide>,
        visit: &dyn Fn(&mut LocalSpan<'a, R>) -> T,
    ) -> T {
        let (degree, knots, first) = match self.basis {
            Basis::Bezier => (self.points - 1, &[][..], 0),
            // These spans start at their second point, so step back one for the loop to start at
            // point 0.
            Basis::Closed(Cubic::CatmullRom | Cubic::BSpline) => {
                (3, &[][..], span + self.points - 1)
            }
            Basis::Cubic(cubic) | Basis::Closed(cubic) => (3, &[][..], span * cubic.stride()),
            Basis::BSpline { degree, knots } => {
                (degree, &knots[span + 1..=span + 2 * degree], span)
            }
        };
        let mut local = LocalSpan::EMPTY;
        local.load(degree, knots, |index| point((first + index) % self.points));
        if let Basis::Cubic(cubic) | Basis::Closed(cubic) = self.basis {
            local.convert(cubic);
        }
        visit(&mut local)
    }
}

fn check_degree(degree: usize) -> Result<(), Error> {
    require(degree > 0, Error::Invalid(Subject::Degree))?;
    require(degree <= MAX_DEGREE, Error::TooLarge { subject: Subject::Degree, limit: MAX_DEGREE })
}

fn check_knots<R: Real>(knots: &[R], degree: usize, points: usize) -> Result<(), Error> {
    let (subject, needed) = (Subject::Knots, points + degree + 1);
    require(knots.len() >= needed, Error::TooShort { buffer: subject, needed })?;
    require(knots.len() == needed, Error::TooLarge { subject, limit: needed })?;
    let are_valid = knots.iter().all(|&knot| is_in_range(knot))
        && knots.is_sorted()
        && knots[degree] < knots[points];
    require(are_valid, Error::Invalid(subject))
}
