//! The part of the interface that has a number type.
//!
//! It is written with the names for `float`. The parent module gives `tl_real`, and the `symbol!`
//! that puts `tl_` or `tl_fx_` before a function's name.

mod bezier;
mod bvh;
mod camera;
mod curve;
mod dynamics;
mod frame;
mod ik;
mod lean;
mod light;
mod material;
mod matrix;
mod mesh;
mod number;
mod patch;
mod puppet;
#[cfg(feature = "desktop")]
mod renderer;
pub(super) mod scene;
mod sdf;
mod shadow;
mod shape;
mod skeleton;
mod skin;
mod survey;
mod texture;
mod through;
pub(super) mod tracer;
mod track;
mod travel;
mod vector;
mod weave;
pub(super) mod world;

use trilume::{Fixed, Real};

use super::{number, tl_real, to_fixed};
use crate::boundary::{Result, require};
use crate::common::status::TL_ERROR_INVALID;

const ZERO: tl_real = number(0.0);
const ONE: tl_real = number(1.0);

/// `default` for a field that was left zero.
fn or<T: Default + PartialEq>(value: T, default: T) -> T {
    if value == T::default() { default } else { value }
}

fn finite(value: tl_real) -> Result<tl_real> {
    require(Real::is_finite(value), TL_ERROR_INVALID)?;
    Ok(value)
}

/// A factor whose default is 1, for a part of the core that takes it in fixed point.
fn factor(value: tl_real) -> Result<Fixed> {
    Ok(to_fixed(or(finite(value)?, ONE)))
}
