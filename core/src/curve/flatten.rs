//! Flattening: approximates a curve by a polyline, within a tolerance.

use core::iter::FusedIterator;

use super::basis::MAX_SEGMENTS;
use super::control_points::{coordinates, narrowed};
use super::de_boor::projected;
use super::location::{Blend, Location};
use super::spline::Curve;
use super::validate::{index, positive};
use crate::error::{Error, Subject, require};
use crate::math::wide::length;
use crate::math::{Arithmetic, Real, Wide, triple};

/// The corners of a flattened [`Curve`], from its start to its end. It knows how many there are.
///
/// ```
/// use trilume::curve::{Basis, Curve};
///
/// let arch = Curve::new(Basis::Bezier, &[[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
/// let corners: Vec<_> = arch.flatten(0.6)?.collect();
/// assert_eq!(corners, [[0.0, 0.0], [2.0, 2.0], [4.0, 0.0]]);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polyline<'a, R: Real, const N: usize> {
    curve: Curve<'a, R, N>,
    tolerance: R::Wide,
    span: usize,
    /// The next corner is `step` of `steps` steps into `span`.
    step: usize,
    steps: usize,
    remaining: usize,
}

impl<'a, R: Real, const N: usize> Curve<'a, R, N> {
    /// Points of the curve, such that it nowhere strays further than `tolerance` from the segments
    /// between them. Every joint is one of them.
    pub fn flatten(&self, tolerance: R) -> Result<Polyline<'a, R, N>, Error> {
        let tolerance = positive(tolerance, Subject::Tolerance)?;
        let too_many = Error::TooLarge { subject: Subject::Segments, limit: MAX_SEGMENTS };
        let span = self.spans.sample(0, 1).span;
        let mut remaining = 0;
        for each in self.spans.iter() {
            let steps = self.steps(each, tolerance);
            require(steps <= MAX_SEGMENTS, too_many)?;
            remaining += steps + usize::from(each == span || self.spans.breaks_before(each));
        }
        let steps = self.steps(span, tolerance);
        Ok(Polyline { curve: *self, tolerance, span, step: 0, steps, remaining })
    }

    /// Flattens the curve into arrays for [`Mesh::lines`](crate::Mesh::lines), and returns how
    /// many positions it wrote. There is one line fewer.
    ///
    /// ```
    /// use trilume::Mesh;
    /// use trilume::curve::{Basis, Curve};
    ///
    /// let arch = Curve::new(Basis::Bezier, &[[0.0, 0.0, 0.0], [1.0, 2.0, 1.0], [2.0, 0.0, 0.0]])?;
    /// let (mut positions, mut lines) = ([[0.0; 3]; 32], [[0u16; 2]; 31]);
    /// let count = arch.write_lines(0.01, &mut positions, &mut lines)?;
    /// let mesh = Mesh::lines(&positions[..count], &lines[..count - 1])?;
    /// # Ok::<(), trilume::Error>(())
    /// ```
    pub fn write_lines<I: TryFrom<usize>>(
        &self,
        tolerance: R,
        positions: &mut [[R; N]],
        lines: &mut [[I; 2]],
    ) -> Result<usize, Error> {
        let corners = self.flatten(tolerance)?;
        let needed = corners.len();
        require(positions.len() >= needed, Error::TooShort { buffer: Subject::Positions, needed })?;
        let too_short = Error::TooShort { buffer: Subject::Indices, needed: needed - 1 };
        for (start, line) in lines.get_mut(..needed - 1).ok_or(too_short)?.iter_mut().enumerate() {
            *line = [index(start)?, index(start + 1)?];
        }
        positions.iter_mut().zip(corners).for_each(|(position, corner)| *position = corner);
        Ok(needed)
    }

    /// How many equal steps keep a span within `tolerance` of their chords.
    ///
    /// Over a step `h`, a polynomial leaves its chord by at most `h² / 8` times its second
    /// derivative, which the hull of that derivative's control points bounds. A rational span `A / w`
    /// within `r` of the origin has `(|A''| + r |w''|) / w` in that derivative's place.
    fn steps(&self, span: usize, tolerance: R::Wide) -> usize {
        let middle @ [x, y, z] = self.point_at(Location { span, local_t: Blend::step(1, 2) });
        let (zero, origin) = (R::Wide::ZERO, [x, y, z, R::Wide::ONE]);
        let max_second_derivative = self.with_span(span, &|local| {
            let (mut radius, mut least_weight) = (zero, local.points()[0][3]);
            for point in local.points() {
                radius = radius.at_least(length(triple::sub(coordinates(point), middle)));
                least_weight = least_weight.at_most(point[3]);
            }
            let most = local.derive(2).points().iter().fold(zero, |most, second| {
                most.at_least(length(projected(second, &origin)) + radius * second[3].abs())
            });
            most / least_weight
        });
        let steps = (max_second_derivative / tolerance).shifted(-3).root();
        (steps + R::Wide::ONE.shifted(-1)).rounded().max(1) as usize
    }
}

impl<R: Real, const N: usize> Iterator for Polyline<'_, R, N> {
    type Item = [R; N];

    fn next(&mut self) -> Option<[R; N]> {
        self.remaining = self.remaining.checked_sub(1)?;
        if self.step > self.steps {
            self.span = self.curve.spans.iter_from(self.span + 1).next()?;
            self.steps = self.curve.steps(self.span, self.tolerance);
            self.step = usize::from(!self.curve.spans.breaks_before(self.span));
        }
        let location = Location { span: self.span, local_t: Blend::step(self.step, self.steps) };
        self.step += 1;
        Some(narrowed(&self.curve.point_at(location)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<R: Real, const N: usize> ExactSizeIterator for Polyline<'_, R, N> {}
impl<R: Real, const N: usize> FusedIterator for Polyline<'_, R, N> {}
