//! Turns the errors of the host crate and of allocation into statuses.

use std::collections::TryReserveError;

use trilume_host::ErrorKind;

use crate::boundary::Failure;
use crate::status::*;

impl From<trilume_host::Error> for Failure {
    fn from(error: trilume_host::Error) -> Self {
        if let Some(refusal) = error.refusal() {
            return refusal.into();
        }
        Self::new(match error.kind() {
            ErrorKind::Io(_) => TL_ERROR_SYSTEM,
            ErrorKind::Malformed => TL_ERROR_DAMAGED,
            ErrorKind::Unsupported => TL_ERROR_UNSUPPORTED,
            ErrorKind::TooLarge => TL_ERROR_TOO_LARGE,
            ErrorKind::OutOfMemory => TL_ERROR_OUT_OF_MEMORY,
            _ => TL_ERROR_INVALID,
        })
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self::new(TL_ERROR_OUT_OF_MEMORY)
    }
}
