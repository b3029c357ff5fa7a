//! How often a large triangle's spans must be corrected for perspective.

use core::ops::Range;

use super::planes::Plane;
use crate::canvas::Interval;
use crate::math::opaque;
use crate::raster::walk::LONGEST_RUN;

/// The lengths that a span can be cut into.
static RUN_LENGTHS: [u8; 12] = [4, 6, 8, 10, 12, 15, 18, 21, 25, 30, 44, LONGEST_RUN as u8];

/// The bits of 1 / w that are dropped, so that a change in it times a length squared fits.
const DROPPED_BITS: u32 = 6;

/// Finds the longest run in which values are misplaced by at most a quarter of a pixel: the error
/// is the length squared over four, times the relative change in 1 / w from pixel to pixel.
pub(super) struct RunLength {
    longest: i32,
    /// The size of that change.
    change: u32,
    /// The last length found, and the values of 1 / w that it is right for. Rows differ little.
    length: i32,
    suited: Range<u32>,
}

impl RunLength {
    #[inline(always)]
    pub(super) fn new(inverse_w: &Plane, longest: i32) -> Self {
        let change = inverse_w.rightward.unsigned_abs().div_ceil(1 << DROPPED_BITS);
        Self {
            longest,
            // Beyond this, only the shortest length will do anyway.
            change: change.min((1 << 20) - 1),
            length: 0,
            suited: 0..0,
        }
    }

    #[inline(always)]
    pub(super) fn in_span(&mut self, inverse_w: &Plane, y: i32, span: Interval) -> i32 {
        let far_end = if inverse_w.rightward < 0 { span.end - 1 } else { span.start };
        let least = inverse_w.at(inverse_w.row(y), far_end).max(0) as u32 >> DROPPED_BITS;
        if !self.suited.contains(&least) {
            self.choose(least);
        }
        self.length
    }

    #[inline(never)]
    fn choose(&mut self, least: u32) {
        (self.length, self.suited) = (RUN_LENGTHS[0].into(), 0..u32::MAX);
        for length in RUN_LENGTHS[1..].iter().map(|&length| opaque(length.into())) {
            let needed = self.change * (length * length) as u32;
            if length > self.longest {
                return;
            } else if needed > least {
                self.suited.end = needed;
                return;
            }
            (self.length, self.suited.start) = (length, needed);
        }
    }
}
