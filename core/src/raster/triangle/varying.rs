//! A value that is interpolated across a triangle.

use bytemuck::Zeroable;

use super::planes::PerspectivePlane;

/// A value at a triangle's corners, from which scan conversion makes a
/// [`Ramp`](crate::raster::fragment::Ramp).
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Varying {
    /// They differ by less than `2^30`.
    pub(crate) corners: [i32; 3],
    /// How many more fraction bits the ramp has: none, or else at least 16.
    pub(crate) shift: u8,
    /// Whether the ramp needs derivatives.
    pub(crate) has_derivatives: bool,
    /// How many more fraction bits than Q16 the corners have.
    pub(crate) extra_bits: i8,
    /// The corners of the whole face, while its clipped pieces are drawn.
    pub(crate) unclipped: [i32; 3],
    pub(super) plane: PerspectivePlane,
}

impl Varying {
    /// A derivative in Q16, for one in the corners' units that is yet to be multiplied by `2^bits`.
    #[inline(always)]
    pub(super) fn scale_to_q16(&self, derivative: i32, bits: i32) -> i32 {
        match bits - i32::from(self.extra_bits) {
            bits @ ..=0 => derivative >> (-bits).min(31),
            bits => {
                let limit = i32::MAX >> bits.min(30);
                derivative.min(limit).max(-limit) << bits.min(30)
            }
        }
    }
}
