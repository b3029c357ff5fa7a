//! The constants that the fields of descriptors take. They are integers rather than enums, whose
//! size differs between C compilers.

mod anim;
mod curve;
mod material;
mod render;
mod scene;

pub(crate) use anim::*;
pub(crate) use curve::*;
pub(crate) use material::*;
pub(crate) use render::*;
pub(crate) use scene::*;

use crate::boundary::{Failure, Result};
use crate::status::TL_ERROR_UNKNOWN_CONSTANT;

/// The outcome for a field that holds none of its constants.
pub(crate) fn unknown<T>() -> Result<T> {
    Err(Failure::new(TL_ERROR_UNKNOWN_CONSTANT))
}
