//! Turns the host crate's errors into statuses.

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
            _ => TL_ERROR_INVALID,
        })
    }
}
