//! Linear distance fog.

use super::camera::Projection;
use crate::canvas::{DEPTH_SPAN, FAR_DEPTH};
use crate::color::Color;
use crate::math::integer::{leading_zeros, mul_high};
use crate::math::reciprocal::reciprocal;
use crate::math::{Real, Wide};

/// A colour that surfaces fade to, evenly between two distances along the line of sight.
///
/// ```
/// use trilume::{Color, Fog, Scene};
///
/// let mist = Color::from_rgb8(200, 210, 220);
/// let scene = Scene::new(&[]).with_background(mist).with_fog(Fog::new(mist, 5.0, 30.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog<R> {
    pub(crate) color: Color,
    start: R,
    end: R,
}

impl<R: Real> Fog<R> {
    /// Clear up to `start`, and all `color` from `end` on. The colour is sRGB, as a background is.
    pub const fn new(color: Color, start: R, end: R) -> Self {
        Self { color, start, end }
    }

    pub(super) fn is_valid(&self) -> bool {
        self.start < self.end && (self.end - self.start).is_divisor()
    }

    /// The fog factor at a distance, in Q15 and not yet clamped to the range from 0 to 1.
    pub(crate) fn factor(&self, distance: R::Wide) -> i32 {
        ((distance - self.start.widen()) / self.length()).shifted(15).rounded()
    }

    /// The same factor as a function of the depths that a projection gives.
    #[inline(never)]
    pub(crate) fn by_depth(&self, projection: &Projection<R>) -> DepthFog {
        let (near, far) = (projection.near.widen(), projection.far.widen());
        let (start, span) = (self.start.widen(), R::Wide::whole(DEPTH_SPAN));
        let (scale, offset) = match projection.is_perspective {
            true => (near / self.length() * span, -start),
            false => ((near - far) / self.length() / span, far - start),
        };
        let (offset, exponent) = mantissa_and_exponent(offset / self.length());
        DepthFog {
            scale: mantissa_and_exponent(scale),
            offset: shifted(offset, exponent + 16),
            is_perspective: projection.is_perspective,
        }
    }

    fn length(&self) -> R::Wide {
        self.end.widen() - self.start.widen()
    }
}

/// The fog factor in integers: `offset + scale / z` in perspective and else `offset + scale * z`,
/// where z is a depth less that of the far plane.
#[derive(Clone, Copy)]
pub(crate) struct DepthFog {
    scale: (i32, i32),
    offset: i64,
    is_perspective: bool,
}

impl DepthFog {
    /// In Q16, and not yet clamped to the range from 0 to 1.
    #[inline(never)]
    pub(crate) fn factor(&self, depth: i32) -> i64 {
        let (z, (scale, exponent)) = ((depth - FAR_DEPTH).max(1), self.scale);
        let (factor, bits) = match leading_zeros(z as u32) {
            spare if self.is_perspective => (reciprocal((z as u32) << spare), spare as i32 - 61),
            _ => (z, 0),
        };
        self.offset + shifted(mul_high(scale, factor), exponent + bits + 32 + 16)
    }
}

/// `value * 2^bits`. Past 60 bits, only its sign counts.
#[inline(always)]
fn shifted(value: i32, bits: i32) -> i64 {
    if bits < 0 { (value >> (-bits).min(31)).into() } else { i64::from(value) << bits.min(30) }
}

/// A whole number of about 30 bits, and the power of two that it is multiplied by.
fn mantissa_and_exponent<T: Wide>(value: T) -> (i32, i32) {
    let mut exponent = 90;
    for step in [32, 8, 1] {
        while exponent - step > -120 && value.abs() < T::ONE.shifted(30 + exponent - step) {
            exponent -= step;
        }
    }
    (value.shifted(-exponent).rounded(), exponent)
}
