//! Argument checks and workspace slicing for animated models, inverse kinematics and dynamics.

use bytemuck::Pod;

use crate::curve::validate::is_in_range;
use crate::error::{Error, Subject, require};
use crate::math::{Real, wide};

/// The most iterations, restarts or substeps that one call takes.
pub const MAX_ITERATIONS: usize = 4096;

/// Checks that a vector is small enough for its products not to overflow, and widens it.
pub(super) fn vector<R: Real>(
    value: impl Into<[R; 3]>,
    subject: Subject,
) -> Result<[R::Wide; 3], Error> {
    let value = value.into();
    require(value.into_iter().all(is_in_range), Error::Invalid(subject))?;
    Ok(wide::widened(&value))
}

/// Checks that a value is in range and not negative, and widens it.
pub(super) fn amount<R: Real>(value: R, subject: Subject) -> Result<R::Wide, Error> {
    require(value >= R::ZERO && is_in_range(value), Error::Invalid(subject))?;
    Ok(value.widen())
}

pub(super) fn check_iterations(count: usize, least: usize) -> Result<(), Error> {
    let subject = Subject::Iterations;
    require(count >= least, Error::Invalid(subject))?;
    require(count <= MAX_ITERATIONS, Error::TooLarge { subject, limit: MAX_ITERATIONS })
}

/// The first `needed` elements of a buffer.
pub(super) fn first<T>(all: &mut [T], needed: usize, buffer: Subject) -> Result<&mut [T], Error> {
    all.get_mut(..needed).ok_or(Error::TooShort { buffer, needed })
}

/// The words that `count` values fill, saturating.
pub(super) const fn words<T>(count: usize) -> usize {
    count.saturating_mul(size_of::<T>() / size_of::<u32>())
}

/// Takes `count` values off the front of a workspace whose length has been checked.
pub(super) fn take<'a, T: Pod>(workspace: &mut &'a mut [u32], count: usize) -> &'a mut [T] {
    let taken = workspace.split_off_mut(..words::<T>(count)).unwrap_or_default();
    bytemuck::try_cast_slice_mut(taken).unwrap_or_default()
}
