//! Scalars: the arithmetic and trigonometry that C lacks for fixed point.

use trilume::Real;

use super::super::number::tl_real;

/// `a * b`. Fixed point saturates.
#[unsafe(export_name = symbol!("multiply"))]
pub extern "C" fn tl_multiply(a: tl_real, b: tl_real) -> tl_real {
    a * b
}

/// `a / b`. Fixed point saturates, also when `b` is zero.
#[unsafe(export_name = symbol!("divide"))]
pub extern "C" fn tl_divide(a: tl_real, b: tl_real) -> tl_real {
    a / b
}

/// The square root; zero for a negative number.
#[unsafe(export_name = symbol!("sqrt"))]
pub extern "C" fn tl_sqrt(value: tl_real) -> tl_real {
    Real::sqrt(value)
}

/// The sine.
#[unsafe(export_name = symbol!("sin"))]
pub extern "C" fn tl_sin(radians: tl_real) -> tl_real {
    Real::sin_cos(radians).0
}

/// The cosine.
#[unsafe(export_name = symbol!("cos"))]
pub extern "C" fn tl_cos(radians: tl_real) -> tl_real {
    Real::sin_cos(radians).1
}

/// An angle in degrees, as radians.
#[unsafe(export_name = symbol!("to_radians"))]
pub extern "C" fn tl_to_radians(degrees: tl_real) -> tl_real {
    Real::to_radians(degrees)
}
