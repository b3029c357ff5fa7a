//! [`Patch`]: tensor-product spline surfaces, with their derivatives and normals.

use super::basis::{Basis, Spans};
use super::control_points::{ControlPoints, Weighted, narrowed};
use super::de_boor::{LocalSpan, projected};
use super::location::{Blend, Location};
use crate::error::{Error, Subject, require};
use crate::math::wide::unit;
use crate::math::{Arithmetic, Real, Wide, wide};

/// A surface over a grid of control points, with a [`Basis`] in each direction.
///
/// The parameter `u` runs along a row of the grid and `v` from row to row; each is clamped as a
/// [`Curve`](super::Curve)'s is. Seen from the front, `u` runs to the right and `v` up.
/// [`Shape::Patch`](crate::shape::Shape::Patch) makes triangles of it.
///
/// ```
/// use trilume::curve::{Basis, Patch};
///
/// let corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 2.0, 4.0]];
/// let saddle = Patch::new([Basis::Bezier; 2], &corners, 2)?;
/// assert_eq!(saddle.point([0.5, 0.5]), [1.0, 1.0, 1.0]);
/// assert_eq!(saddle.normal([0.0, 0.0]), Some([0.0, 0.0, 1.0]));
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Patch<'a, R: Real> {
    pub(super) spans: [Spans<'a, R>; 2],
    controls: ControlPoints<'a, R, 3>,
}

type Locations<W> = [Location<W>; 2];
type Reduction<'a, R, W> = fn(&mut LocalSpan<'a, R>, Blend<W>) -> Weighted<W>;

impl<'a, R: Real> Patch<'a, R> {
    /// The patch with these bases in `u` and `v`, over rows of `columns` control points.
    pub fn new(
        bases: [Basis<'a, R>; 2],
        points: &'a [[R; 3]],
        columns: usize,
    ) -> Result<Self, Error> {
        let along = Spans::new(bases[0], columns)?;
        let rows = points.len().div_ceil(columns);
        let buffer = Subject::ControlPoints;
        let short_of = |rows: usize| Error::TooShort { buffer, needed: rows * columns };
        let across = Spans::new(bases[1], rows).map_err(|error| match error {
            Error::TooShort { buffer: Subject::ControlPoints, needed } => short_of(needed),
            other => other,
        })?;
        require(points.len() == rows * columns, short_of(rows))?;
        Ok(Self { spans: [along, across], controls: ControlPoints::new(points)? })
    }

    /// The rational patch with a positive weight for each point. Each basis must be a Bézier one or
    /// [`Basis::BSpline`].
    pub fn with_weights(self, weights: &'a [R]) -> Result<Self, Error> {
        self.spans.iter().try_for_each(Spans::allow_weights)?;
        Ok(Self { controls: self.controls.with_weights(weights)?, ..self })
    }

    /// The first and last `u`, and the first and last `v`.
    pub fn domain(&self) -> [[R; 2]; 2] {
        self.spans.map(|spans| spans.domain())
    }

    /// How many polynomial pieces it has in `u` and in `v`.
    pub fn span_counts(&self) -> [usize; 2] {
        self.spans.map(|spans| spans.count)
    }

    /// The point at `[u, v]`.
    pub fn point(&self, uv: [R; 2]) -> [R; 3] {
        narrowed(&self.point_at(self.locate(uv)))
    }

    /// The derivatives by `u` and by `v`.
    pub fn derivatives(&self, uv: [R; 2]) -> [[R; 3]; 2] {
        let locations = self.locate(uv);
        let point = self.point_at(locations);
        [0, 1].map(|direction| {
            let width = self.spans[direction].width(locations[direction].span);
            narrowed(&self.derivative(locations, direction, &point).map(|value| value / width))
        })
    }

    /// The normal of the front, at length 1. At a collapsed edge, or a corner whose sides are in
    /// line, it is the normal close by. A patch with no area there has none.
    pub fn normal(&self, uv: [R; 2]) -> Option<[R; 3]> {
        let locations = self.locate(uv);
        self.normal_at(locations, &self.point_at(locations)).map(|normal| narrowed(&normal))
    }

    fn locate(&self, uv: [R; 2]) -> Locations<R::Wide> {
        [0, 1].map(|direction| self.spans[direction].locate(uv[direction]))
    }

    /// Rows first and columns first round differently. Their mean is the same for a neighbour whose
    /// `u` is this patch's `v`.
    pub(super) fn point_at(&self, locations: Locations<R::Wide>) -> Weighted<R::Wide> {
        let [rows_first, columns_first] = [0, 1]
            .map(|direction| self.reduce(locations, direction, LocalSpan::point, LocalSpan::point));
        Blend::step(1, 2).each(&rows_first, &columns_first)
    }

    pub(super) fn normal_at(
        &self,
        locations: Locations<R::Wide>,
        point: &Weighted<R::Wide>,
    ) -> Option<[R::Wide; 3]> {
        let here = self.area(locations, point);
        // Below this, the area may be only rounding.
        if wide::largest(&here) > R::Wide::ONE.shifted(-13) {
            return unit(here);
        }
        let locations = locations.map(Location::nudged);
        unit(self.area(locations, &self.point_at(locations))).or_else(|| unit(here))
    }

    /// The cross product of the derivatives, once the larger is scaled to about 1.
    fn area(&self, locations: Locations<R::Wide>, point: &Weighted<R::Wide>) -> [R::Wide; 3] {
        let mut sides = [0, 1].map(|direction| self.derivative(locations, direction, point));
        wide::moderate(sides.as_flattened_mut());
        wide::cross(&sides[0], &sides[1])
    }

    /// The partial derivative in `direction` (0 for u, 1 for v), by the span's local parameter.
    fn derivative(
        &self,
        locations: Locations<R::Wide>,
        direction: usize,
        point: &Weighted<R::Wide>,
    ) -> [R::Wide; 3] {
        let slope = |line: &mut LocalSpan<'a, R>, local_t| line.derive(1).value(local_t);
        projected(&self.reduce(locations, direction, slope, LocalSpan::value), point)
    }

    /// Evaluates each grid line that runs in `direction`, and then the curve across those points.
    fn reduce(
        &self,
        locations: Locations<R::Wide>,
        direction: usize,
        along: Reduction<'a, R, R::Wide>,
        across: Reduction<'a, R, R::Wide>,
    ) -> Weighted<R::Wide> {
        let (other, strides) = (1 - direction, [1, self.spans[0].points]);
        let reduced = |line: usize| {
            let point = |index: usize| {
                self.controls.get(line * strides[other] + index * strides[direction])
            };
            let Location { span, local_t } = locations[direction];
            self.spans[direction].with_span(span, &point, &|local| along(local, local_t))
        };
        let Location { span, local_t } = locations[other];
        self.spans[other].with_span(span, &reduced, &|local| across(local, local_t))
    }
}
