//! A spline's validated control points and weights.

use super::validate::check_points;
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide, wide};

/// Three coordinates and a weight. A point of the plane has a `z` of zero.
pub(super) type Weighted<W> = [W; 4];

#[derive(Clone, Copy, Debug)]
pub(super) struct ControlPoints<'a, R, const N: usize> {
    points: &'a [[R; N]],
    /// Empty if all are 1.
    weights: &'a [R],
}

impl<'a, R: Real, const N: usize> ControlPoints<'a, R, N> {
    pub(super) fn new(points: &'a [[R; N]]) -> Result<Self, Error> {
        const { assert!(N >= 1 && N <= 3, "a point has one, two or three coordinates") };
        check_points(points)?;
        Ok(Self { points, weights: &[] })
    }

    pub(super) fn with_weights(self, weights: &'a [R]) -> Result<Self, Error> {
        let range = R::Wide::ONE.shifted(-20)..=R::Wide::ONE.shifted(20);
        let are_valid = weights.len() == self.points.len()
            && weights.iter().all(|weight| range.contains(&weight.widen()));
        require(are_valid, Error::Invalid(Subject::Weights))?;
        Ok(Self { weights, ..self })
    }

    pub(super) fn get(&self, index: usize) -> Weighted<R::Wide> {
        let mut point = [R::Wide::ZERO; 4];
        wide::widen(&self.points[index], &mut point);
        point[3] = self.weights.get(index).map_or(R::Wide::ONE, |weight| weight.widen());
        point
    }
}

pub(super) fn coordinates<W: Copy>(&[x, y, z, _]: &Weighted<W>) -> [W; 3] {
    [x, y, z]
}

/// The first `N` coordinates. Adding zero clears the sign of a zero, so equal points have equal bits.
pub(super) fn narrowed<R: Real, const N: usize>(wide: &[R::Wide]) -> [R; N] {
    core::array::from_fn(|axis| R::narrow(wide[axis]) + R::ZERO)
}
