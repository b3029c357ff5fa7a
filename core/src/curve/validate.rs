//! Range checks on the numbers and indices that curves, shapes and solvers are given.

use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide};

/// Whether a value is within `2^40` of zero, so that no later product overflows `f32`. NaN is not.
pub(crate) fn is_in_range<R: Real>(value: R) -> bool {
    value.widen().abs() <= R::Wide::ONE.shifted(40)
}

pub(super) fn check_points<R: Real, const N: usize>(points: &[[R; N]]) -> Result<(), Error> {
    let are_valid = points.as_flattened().iter().all(|&value| is_in_range(value));
    require(are_valid, Error::Invalid(Subject::ControlPoints))
}

/// Checks that a length is above zero and in range.
pub(crate) fn positive<R: Real>(value: R, subject: Subject) -> Result<R::Wide, Error> {
    require(value > R::ZERO && is_in_range(value), Error::Invalid(subject))?;
    Ok(value.widen())
}

/// Converts a vertex number to the caller's index type. The error says how many that type can hold.
pub(crate) fn index<I: TryFrom<usize>>(vertex: usize) -> Result<I, Error> {
    I::try_from(vertex).map_err(|_| {
        let mut powers = (0..usize::BITS).map(|bit| 1 << bit);
        let limit = powers.find(|&power| I::try_from(power).is_err()).unwrap_or(vertex);
        Error::TooLarge { subject: Subject::Positions, limit }
    })
}
