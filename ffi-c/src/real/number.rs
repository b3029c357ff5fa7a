//! The number type of this copy of `real/`, and the defaults of fields that were left zero.

use trilume::{Fixed, Real};

pub(crate) use super::super::{number, tl_real, to_fixed};
use crate::boundary::{Result, require};
use crate::status::TL_ERROR_INVALID;

pub(crate) const ZERO: tl_real = number(0.0);
pub(crate) const ONE: tl_real = number(1.0);

/// `default` for a field that was left zero.
pub(crate) fn or<T: Default + PartialEq>(value: T, default: T) -> T {
    if value == T::default() { default } else { value }
}

pub(crate) fn finite(value: tl_real) -> Result<tl_real> {
    require(Real::is_finite(value), TL_ERROR_INVALID)?;
    Ok(value)
}

/// A factor whose default is 1, for a part of the core that takes it in fixed point.
pub(crate) fn factor(value: tl_real) -> Result<Fixed> {
    Ok(to_fixed(or(finite(value)?, ONE)))
}
