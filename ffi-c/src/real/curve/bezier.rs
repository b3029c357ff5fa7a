//! Control points: splitting a Bezier curve, changing a cubic's basis, and the Bernstein
//! polynomials.

use trilume::curve::{bernstein, split_bezier};

use super::super::number::{or, tl_real};
use super::basis::cubic;
use super::spline::{AnyCurve, with_dimensions};
use crate::boundary::{Failure, In, Out, guarded};
use crate::status::{TL_ERROR_INVALID, TL_ERROR_NULL, tl_status};

/// Cuts a Bezier curve at `t`. `before` and `after` each get `point_count` control points, and
/// neither may be `points`.
#[unsafe(export_name = symbol!("split_bezier"))]
pub extern "C" fn tl_split_bezier(
    dimensions: u32,
    points: In<tl_real>,
    point_count: usize,
    t: tl_real,
    before: Out<tl_real>,
    after: Out<tl_real>,
) -> tl_status {
    guarded(|| {
        with_dimensions!(dimensions, |N, _| {
            let half = |half: Out<tl_real>| half.cast::<[tl_real; N]>().slice(point_count);
            Ok(split_bezier(points.cast().slice(point_count)?, t, half(before)?, half(after)?)?)
        })
    })
}

/// Changes the four control points of a cubic span, so that they give the same span in another basis.
/// `from` and `to` are `TL_BASIS_CUBIC_` constants.
#[unsafe(export_name = symbol!("convert_cubic"))]
pub extern "C" fn tl_convert_cubic(
    dimensions: u32,
    points: Out<tl_real>,
    from: u32,
    to: u32,
) -> tl_status {
    guarded(|| {
        with_dimensions!(dimensions, |N, _| {
            let points = points.cast::<[[tl_real; N]; 4]>().get()?;
            *points = cubic(from)?.convert(cubic(to)?, *points)?;
            Ok(())
        })
    })
}

/// The Bernstein polynomials: the weight of each of a Bezier curve's `count` control points at `t`.
#[unsafe(export_name = symbol!("bernstein"))]
pub extern "C" fn tl_bernstein(t: tl_real, weights: Out<tl_real>, count: usize) -> tl_status {
    guarded(|| {
        let weights = weights.given().ok_or(Failure::new(TL_ERROR_NULL))?;
        weights.slice(count).map(|weights| bernstein(t, weights))
    })
}
