//! The calls in floating point: compiles `real/` with `f32`, and adds what fixed point lacks.

use trilume::Fixed;

pub(crate) type tl_real = f32;

macro_rules! symbol {
    ($name:literal) => {
        concat!("tl_", $name)
    };
}

mod path_tracer;
#[path = "../real/mod.rs"]
mod real;
#[cfg(feature = "desktop")]
mod renderer;
#[cfg(feature = "desktop")]
mod wide_bvh;

pub(crate) const fn number(value: f32) -> tl_real {
    value
}

pub(crate) fn to_fixed(value: tl_real) -> Fixed {
    Fixed::from_f32(value)
}
