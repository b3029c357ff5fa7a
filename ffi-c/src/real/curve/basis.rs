//! Spline bases: Bezier, Hermite, Catmull-Rom and B-spline, for curves and patches alike.

use bytemuck::AnyBitPattern;
use trilume::curve::{Basis, Cubic};

use super::super::number::{or, tl_real};
use crate::boundary::{Failure, In, Result};
use crate::common::constants::*;
use crate::status::TL_ERROR_INVALID;

/// What the control points of a curve, or of one direction of a patch, mean.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_basis {
    /// A `TL_BASIS_` constant.
    pub kind: u32,
    /// Nonzero for a cubic that goes on from its last point to its first, which is not repeated.
    pub is_closed: u16,
    /// The degree of a `TL_BASIS_B_SPLINE`, up to 15. Default: 3.
    pub degree: u16,
    /// Its knots, which never decrease: as many as the points, plus the degree, plus 1.
    pub knots: In<tl_real>,
    pub knot_count: usize,
}

impl tl_basis {
    pub(crate) fn convert(&self) -> Result<Basis<'static, tl_real>> {
        let cubic = match self.kind {
            TL_BASIS_BEZIER | TL_BASIS_B_SPLINE if self.is_closed != 0 => {
                return Err(Failure::new(TL_ERROR_INVALID));
            }
            TL_BASIS_BEZIER => return Ok(Basis::Bezier),
            TL_BASIS_B_SPLINE => {
                let knots = self.knots.slice(self.knot_count)?;
                return Ok(Basis::BSpline { degree: or(self.degree, 3).into(), knots });
            }
            kind => cubic(kind)?,
        };
        Ok(if self.is_closed != 0 { Basis::Closed(cubic) } else { Basis::Cubic(cubic) })
    }
}

pub(crate) fn cubic(kind: u32) -> Result<Cubic> {
    Ok(match kind {
        TL_BASIS_CUBIC_BEZIER => Cubic::Bezier,
        TL_BASIS_CUBIC_HERMITE => Cubic::Hermite,
        TL_BASIS_CUBIC_CATMULL_ROM => Cubic::CatmullRom,
        TL_BASIS_CUBIC_B_SPLINE => Cubic::BSpline,
        _ => return unknown(),
    })
}
