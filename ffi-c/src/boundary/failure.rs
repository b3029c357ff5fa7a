//! Turns the core's errors, and panics, into the status that a C function returns.

use core::num::NonZero;

use trilume::{Error, Subject};

use crate::status::*;

/// Any status but `TL_OK`, so that a `Result<()>` has the bits of a status.
#[derive(Clone, Copy)]
pub(crate) struct Failure(NonZero<tl_status>);

pub(crate) type Result<T> = core::result::Result<T, Failure>;

impl Failure {
    #[inline(always)]
    pub(crate) const fn new(status: tl_status) -> Self {
        match NonZero::new(status) {
            Some(status) => Self(status),
            None => Self::new(TL_ERROR_INTERNAL),
        }
    }
}

#[inline(always)]
pub(crate) fn require(condition: bool, otherwise: tl_status) -> Result<()> {
    if condition { Ok(()) } else { Err(Failure::new(otherwise)) }
}

/// `TL_ERROR_NOT_FOUND` for `None`.
pub(crate) fn found<T>(item: Option<T>) -> Result<T> {
    item.ok_or(Failure::new(TL_ERROR_NOT_FOUND))
}

/// Does the work of an exported function. No panic gets past it.
#[inline(always)]
pub(crate) fn guarded(work: impl FnOnce() -> Result<()>) -> tl_status {
    #[cfg(target_os = "none")]
    let outcome = work();
    #[cfg(not(target_os = "none"))]
    let outcome = std::panic::catch_unwind(core::panic::AssertUnwindSafe(work))
        .unwrap_or(Err(Failure::new(TL_ERROR_INTERNAL)));
    outcome.map_or_else(|Failure(status)| status.get(), |()| TL_OK)
}

impl From<Error> for Failure {
    #[inline(never)]
    fn from(error: Error) -> Self {
        Self::new(match error {
            Error::TooShort { .. } => TL_ERROR_TOO_SHORT,
            Error::TooLarge { .. } => TL_ERROR_TOO_LARGE,
            Error::Invalid(Subject::View | Subject::Projection) => TL_ERROR_CAMERA,
            Error::Invalid(Subject::Light) => TL_ERROR_LIGHT,
            Error::Invalid(Subject::Transform | Subject::Placement) => TL_ERROR_TRANSFORM,
            Error::BadIndex { .. } => TL_ERROR_BAD_INDEX,
            Error::LinesLeftOut | Error::EffectsLeftOut | Error::AlphaLeftOut => TL_ERROR_LEFT_OUT,
            Error::OnlyTraced => TL_ERROR_ONLY_TRACED,
            Error::Diverged => TL_ERROR_DIVERGED,
            Error::NotBaked => TL_ERROR_NOT_BAKED,
            Error::NewerFormat { .. } => TL_ERROR_UNSUPPORTED,
            Error::Damaged(_) => TL_ERROR_DAMAGED,
            _ => TL_ERROR_INVALID,
        })
    }
}
