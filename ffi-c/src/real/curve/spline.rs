//! Curves: a spline's handle, and evaluating, flattening and drawing it.

use bytemuck::AnyBitPattern;
use trilume::curve::Curve;

use super::super::math::vector::tl_vec3;
use super::super::number::{or, tl_real};
use super::basis::tl_basis;
use crate::boundary::{Descriptor, Failure, Handle, In, Out, guarded, require};
use crate::common::band::{tl_band_desc, with_format};
use crate::common::color::{WHITE, color_or, tl_color};
use crate::status::{TL_ERROR_INVALID, TL_ERROR_TOO_SHORT, tl_status};

/// A spline of one number, such as an easing curve, or in the plane or in space.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_curve_desc {
    pub size: u32,
    /// How many numbers each point has: 1, 2 or 3. Default: 3.
    pub dimensions: u32,
    pub basis: tl_basis,
    pub points: In<tl_real>,
    pub point_count: usize,
    /// Optional: a positive weight for each point of a Bezier curve or a `TL_BASIS_B_SPLINE`.
    pub weights: In<tl_real>,
    pub weight_count: usize,
}

impl Descriptor for tl_curve_desc {}

/// A spline that has been checked. A parameter outside its domain counts as the nearer end.
#[repr(C)]
pub struct tl_curve {
    opaque: [u64; 20],
}

impl Handle for tl_curve {
    type Content = AnyCurve;
    const NAME: &str = symbol!("curve");
}

/// A curve at one parameter. Set `size`, and the library sets the rest. Missing dimensions are zero.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_curve_sample {
    pub size: u32,
    pub point: tl_vec3,
    pub velocity: tl_vec3,
    pub acceleration: tl_vec3,
    /// The direction of travel at length 1; zero on a span that stays at one point.
    pub tangent: tl_vec3,
    /// One over the radius of the circle that fits best; zero where the velocity is.
    pub curvature: tl_real,
}

impl Descriptor for tl_curve_sample {}

pub(crate) enum AnyCurve {
    Scalar(Curve<'static, tl_real, 1>),
    Flat(Curve<'static, tl_real, 2>),
    Spatial(Curve<'static, tl_real, 3>),
}

macro_rules! with_curve {
    ($handle:expr, |$curve:ident| $body:expr) => {
        match $handle.content()? {
            AnyCurve::Scalar($curve) => $body,
            AnyCurve::Flat($curve) => $body,
            AnyCurve::Spatial($curve) => $body,
        }
    };
}

/// Evaluates `$body` with the constant `$n` set to 1, 2 or 3, and `$wrap` to its kind of [`AnyCurve`].
macro_rules! with_dimensions {
    ($dimensions:expr, |$n:ident, $wrap:pat_param| $body:expr) => {
        match or($dimensions, 3) {
            1 => with_dimensions!(1, AnyCurve::Scalar, $n, $wrap, $body),
            2 => with_dimensions!(2, AnyCurve::Flat, $n, $wrap, $body),
            3 => with_dimensions!(3, AnyCurve::Spatial, $n, $wrap, $body),
            _ => Err(Failure::new(TL_ERROR_INVALID)),
        }
    };
    ($count:literal, $variant:path, $n:ident, $wrap:pat_param, $body:expr) => {{
        const $n: usize = $count;
        let $wrap = $variant;
        $body
    }};
}
pub(crate) use with_dimensions;

/// Checks every element, and borrows the arrays.
#[unsafe(export_name = symbol!("curve_init"))]
pub extern "C" fn tl_curve_init(curve: Out<tl_curve>, desc: In<tl_curve_desc>) -> tl_status {
    let make = || {
        let desc = desc.read()?;
        let (basis, weights) =
            (desc.basis.convert()?, desc.weights.optional_slice(desc.weight_count)?);
        with_dimensions!(desc.dimensions, |N, wrap| {
            let curve = Curve::<_, N>::new(basis, desc.points.cast().slice(desc.point_count)?)?;
            Ok(wrap(weights.map_or(Ok(curve), |weights| curve.with_weights(weights))?))
        })
    };
    guarded(|| curve.init(make))
}

/// The first and last parameter.
#[unsafe(export_name = symbol!("curve_domain"))]
pub extern "C" fn tl_curve_domain(
    curve: In<tl_curve>,
    first: Out<tl_real>,
    last: Out<tl_real>,
) -> tl_status {
    guarded(|| {
        let [start, end] = with_curve!(curve, |curve| curve.domain());
        first.write(start)?;
        last.write(end)
    })
}

/// The point at parameter `t`. Missing dimensions are zero.
#[unsafe(export_name = symbol!("curve_point"))]
pub extern "C" fn tl_curve_point(
    curve: In<tl_curve>,
    t: tl_real,
    point: Out<tl_vec3>,
) -> tl_status {
    guarded(|| point.write(with_curve!(curve, |curve| tl_vec3::padded(curve.point(t)))))
}

/// The point at parameter `t`, with its derivatives.
#[unsafe(export_name = symbol!("curve_evaluate"))]
pub extern "C" fn tl_curve_evaluate(
    curve: In<tl_curve>,
    t: tl_real,
    sample: Out<tl_curve_sample>,
) -> tl_status {
    guarded(|| {
        sample.fill(&with_curve!(curve, |curve| tl_curve_sample {
            size: 0,
            point: tl_vec3::padded(curve.point(t)),
            velocity: tl_vec3::padded(curve.velocity(t)),
            acceleration: tl_vec3::padded(curve.acceleration(t)),
            tangent: curve.tangent(t).map(tl_vec3::padded).unwrap_or_default(),
            curvature: curve.curvature(t).unwrap_or_default(),
        }))
    })
}

/// Points of a curve, such that it nowhere strays further than `tolerance` from the segments between
/// them. `count` gets their number, also when the status is `TL_ERROR_TOO_SHORT`.
#[unsafe(export_name = symbol!("curve_flatten"))]
pub extern "C" fn tl_curve_flatten(
    curve: In<tl_curve>,
    tolerance: tl_real,
    points: Out<tl_vec3>,
    capacity: usize,
    count: Out<usize>,
) -> tl_status {
    guarded(|| {
        with_curve!(curve, |curve| {
            let corners = curve.flatten(tolerance)?;
            count.write(corners.len())?;
            require(corners.len() <= capacity, TL_ERROR_TOO_SHORT)?;
            for (corner, point) in corners.zip(points.slice(capacity)?) {
                *point = tl_vec3::padded(corner);
            }
            Ok(())
        })
    })
}

/// Draws the band's part of a 2D curve whose coordinates are pixels of the frame. The default colour
/// is white.
#[unsafe(export_name = symbol!("band_curve"))]
pub extern "C" fn tl_band_curve(
    band: In<tl_band_desc>,
    curve: In<tl_curve>,
    color: tl_color,
) -> tl_status {
    guarded(|| {
        let AnyCurve::Flat(curve) = curve.content()? else {
            return Err(Failure::new(TL_ERROR_INVALID));
        };
        let (band, color) = (band.read()?, color_or(color, WHITE));
        with_format!(band.format, |format, D| Ok(band.open(format)?.curve(curve, color)?))
    })
}
