//! The calls in Q16.16 fixed point: compiles `real/` with `Fixed`, under names that start `tl_fx_`.

use trilume::Fixed;

pub(crate) type tl_real = Fixed;

macro_rules! symbol {
    ($name:literal) => {
        concat!("tl_fx_", $name)
    };
}

#[path = "real/mod.rs"]
mod real;

pub(crate) const fn number(value: f32) -> tl_real {
    Fixed::from_f32(value)
}

pub(crate) fn to_fixed(value: tl_real) -> Fixed {
    value
}
