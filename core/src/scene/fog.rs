//! Linear distance fog.

use crate::color::Color;
use crate::math::{Arithmetic, Real, Wide, triple, wide};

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
        self.unclamped_factor(distance).shifted(15).rounded()
    }

    /// The fog factors at a triangle's vertices, for interpolation, and how many fraction bits of
    /// Q15 were dropped to keep them in range.
    pub(crate) fn vertex_factors(&self, distances: [R::Wide; 3]) -> ([[i32; 1]; 3], u8) {
        let factors = triple::map(distances, |distance| self.unclamped_factor(distance));
        let largest = wide::largest(&factors);
        let fits = |&bits: &u8| largest <= R::Wide::ONE.shifted(13 + i32::from(bits));
        let dropped_bits = (0..15).find(fits).unwrap_or(15);
        let to_integer = |factor: R::Wide| factor.shifted(15 - i32::from(dropped_bits)).rounded();
        (triple::map(factors, |factor| [to_integer(factor).clamp(-1 << 28, 1 << 28)]), dropped_bits)
    }

    fn unclamped_factor(&self, distance: R::Wide) -> R::Wide {
        (distance - self.start.widen()) / (self.end.widen() - self.start.widen())
    }
}
