//! Counter-based random numbers: each is a hash of a key, so no state is kept.

use crate::math::real::Wide;

/// The finaliser of MurmurHash3.
#[inline(always)]
pub(crate) fn mix(mut bits: u32) -> u32 {
    bits = (bits ^ bits >> 16).wrapping_mul(0x85eb_ca6b);
    bits = (bits ^ bits >> 13).wrapping_mul(0xc2b2_ae35);
    bits ^ bits >> 16
}

/// A uniform number in [0, 1). Each `draw` of a key gives another.
pub(crate) fn fraction<W: Wide>(key: u32, draw: u32) -> W {
    let bits = mix(mix(key).wrapping_add(draw.wrapping_add(1).wrapping_mul(0x9e37_79b9)));
    W::whole((bits >> 8) as i32).shifted(-24)
}
