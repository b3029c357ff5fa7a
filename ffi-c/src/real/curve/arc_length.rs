//! Arc-length parametrization: motion along a curve at constant speed.

use trilume::curve::Travel;

use super::super::math::vector::tl_vec3;
use super::super::number::tl_real;
use super::spline::{AnyCurve, tl_curve};
use crate::boundary::{Failure, Handle, In, Out, guarded};
use crate::status::{TL_ERROR_INVALID, tl_status};

/// An arc-length parametrization, which finds points by their distance along a curve. Rising
/// distances are the cheapest, and one past either end counts as that end.
#[repr(C)]
pub struct tl_travel {
    opaque: [u64; 32],
}

impl Handle for tl_travel {
    type Content = AnyTravel;
    const NAME: &str = symbol!("travel");
}

pub(crate) enum AnyTravel {
    Flat(Travel<'static, tl_real, 2>),
    Spatial(Travel<'static, tl_real, 3>),
}

macro_rules! with_travel {
    ($handle:expr, |$travel:ident| $body:expr) => {
        match $handle.content()? {
            AnyTravel::Flat($travel) => $body,
            AnyTravel::Spatial($travel) => $body,
        }
    };
}

/// Measures a curve of 2 or 3 dimensions to within `accuracy`, and borrows its arrays.
#[unsafe(export_name = symbol!("travel_init"))]
pub extern "C" fn tl_travel_init(
    travel: Out<tl_travel>,
    curve: In<tl_curve>,
    accuracy: tl_real,
) -> tl_status {
    let make = || {
        Ok(match curve.content()? {
            AnyCurve::Scalar(_) => return Err(Failure::new(TL_ERROR_INVALID)),
            AnyCurve::Flat(curve) => AnyTravel::Flat(curve.travel(accuracy)?),
            AnyCurve::Spatial(curve) => AnyTravel::Spatial(curve.travel(accuracy)?),
        })
    };
    guarded(|| travel.init(make))
}

/// The length of the whole curve.
#[unsafe(export_name = symbol!("travel_length"))]
pub extern "C" fn tl_travel_length(travel: In<tl_travel>, length: Out<tl_real>) -> tl_status {
    guarded(|| length.write(with_travel!(travel, |travel| travel.length())))
}

/// The parameter at a distance from the start.
#[unsafe(export_name = symbol!("travel_parameter_at"))]
pub extern "C" fn tl_travel_parameter_at(
    travel: Out<tl_travel>,
    distance: tl_real,
    t: Out<tl_real>,
) -> tl_status {
    guarded(|| t.write(with_travel!(travel, |travel| travel.parameter_at(distance))))
}

/// The point at a distance from the start.
#[unsafe(export_name = symbol!("travel_point_at"))]
pub extern "C" fn tl_travel_point_at(
    travel: Out<tl_travel>,
    distance: tl_real,
    point: Out<tl_vec3>,
) -> tl_status {
    guarded(|| {
        point.write(with_travel!(travel, |travel| tl_vec3::padded(travel.point_at(distance))))
    })
}
