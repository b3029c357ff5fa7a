//! The set-up of a large triangle: its depth and values as planes on the screen.

use crate::canvas::FAR_DEPTH;
use crate::math::integer::{div_wide, leading_zeros, mul_q30, mul_wide};
use crate::math::triple;
use crate::raster::viewport::{PIXEL, Point, SUBPIXEL_BITS, double_area, extremes};

/// A number that is linear on the screen. It wraps, so it need only be in range in the triangle.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    /// At the frame's top left pixel.
    origin: i32,
    pub(super) rightward: i32,
    downward: i32,
}

impl Plane {
    const ZERO: Self = Self { origin: 0, rightward: 0, downward: 0 };

    /// Its change for a pixel to the right, and for one down.
    pub(super) fn slopes(&self) -> [i32; 2] {
        [self.rightward, self.downward]
    }

    /// At column zero of a row.
    #[inline(always)]
    pub(super) fn row(&self, y: i32) -> i32 {
        self.origin.wrapping_add(self.downward.wrapping_mul(y))
    }

    #[inline(always)]
    pub(super) fn at(&self, row: i32, x: i32) -> i32 {
        row.wrapping_add(self.rightward.wrapping_mul(x))
    }
}

/// The shares of a triangle's second and third corner across the screen, in Q32.
pub(super) struct Shares {
    /// The pixel at which planes are most accurate.
    anchor: [i32; 2],
    /// At the anchor, then the change for a pixel to the right and a pixel down.
    shares: [[i64; 2]; 3],
}

impl Shares {
    #[inline(never)]
    pub(super) fn new(points @ [a, b, c]: [&Point; 3], anchor: [i32; 2]) -> Option<Self> {
        let area = u64::try_from(double_area(points)).ok().filter(|&area| area > 0)?;
        let (high, low) = ((area >> 32) as u32, area as u32);
        let bits = if high == 0 { 32 - leading_zeros(low) } else { 64 - leading_zeros(high) };
        let inverse = div_wide(1 << 61, (area << (64 - bits) >> 32) as u32) as i32;
        let mut shares = [[0; 2]; 3];
        let lengths = [c.y - a.y, a.y - b.y, a.x - c.x, b.x - a.x];
        for (slope, length) in shares[1..].as_flattened_mut().iter_mut().zip(&lengths) {
            *slope = mul_wide(length << (3 + SUBPIXEL_BITS), inverse) >> bits;
        }
        let offsets = [(anchor[0] << SUBPIXEL_BITS) - a.x, (anchor[1] << SUBPIXEL_BITS) - a.y];
        let [at_anchor, slopes @ ..] = &mut shares;
        for (slopes, offset) in slopes.iter().zip(&offsets) {
            for (share, slope) in at_anchor.iter_mut().zip(slopes) {
                let whole = slope.wrapping_mul((offset >> SUBPIXEL_BITS).into());
                let part = (slope * i64::from(offset & (PIXEL - 1))) >> SUBPIXEL_BITS;
                *share = share.wrapping_add(whole).wrapping_add(part);
            }
        }
        Some(Self { anchor, shares })
    }

    /// The plane through the given values at the corners, whose differences must fit.
    #[inline(never)]
    pub(super) fn plane(&self, [a, b, c]: [i32; 3]) -> Plane {
        let mut changes = [0; 3];
        for (change, [b_share, c_share]) in changes.iter_mut().zip(&self.shares) {
            let sum = b_share
                .wrapping_mul((b - a).into())
                .wrapping_add(c_share.wrapping_mul((c - a).into()));
            *change = (sum.wrapping_add(1 << 31) >> 32) as i32;
        }
        let [change, rightward, downward] = changes;
        let anchored = Plane { origin: a.wrapping_add(change), rightward, downward };
        Plane { origin: anchored.at(anchored.row(-self.anchor[1]), -self.anchor[0]), ..anchored }
    }
}

/// One of a shader's values, as its change from the nearest corner. A divide of few bits then errs
/// least where a pixel shows the most detail.
#[derive(Clone, Copy)]
pub(super) struct Channel {
    /// The change over w, with `16 - shift` fraction bits.
    pub(super) plane: Plane,
    /// The least and greatest change. They are equal if the value is the same all over.
    pub(super) limits: [i32; 2],
    /// The value at the nearest corner, with 16 fraction bits.
    pub(super) base: i32,
    pub(super) shift: u32,
}

/// 1 / w at each corner, scaled to be from `2^29` to `2^30` at the nearest.
#[inline(always)]
pub(super) fn inverse_ws(depths: [i32; 3], is_perspective: bool) -> [i32; 3] {
    let [a, b, c] =
        triple::map(depths, |depth| if is_perspective { (depth - FAR_DEPTH).max(1) } else { 1 });
    let spare_bits = leading_zeros((a | b | c) as u32) - 1;
    triple::map([a, b, c], |value| value << spare_bits >> 1)
}

/// Everything that varies across a triangle.
pub(super) struct Planes<const N: usize> {
    pub(super) depth: Plane,
    pub(super) inverse_w: Plane,
    pub(super) channels: [Channel; N],
}

impl<const N: usize> Planes<N> {
    pub(super) const ZERO: Self =
        Self { depth: Plane::ZERO, inverse_w: Plane::ZERO, channels: [Channel::ZERO; N] };

    /// Turns to a triangle, in place to spare the stack. They are most accurate around the `anchor`
    /// pixel. `None` if the triangle covers nothing.
    #[inline(never)]
    pub(super) fn aim(
        &mut self,
        points: [&Point; 3],
        values: &[[i32; N]; 3],
        anchor: [i32; 2],
        is_perspective: bool,
    ) -> Option<()> {
        let shares = Shares::new(points, anchor)?;
        let depths = triple::map(points, |point| point.depth);
        self.depth = shares.plane(depths);
        if N > 0 {
            let inverse_ws @ [a, b, c] = inverse_ws(depths, is_perspective);
            self.inverse_w = shares.plane(inverse_ws);
            let [first, second, third] = values;
            let nearest = if a >= b.max(c) {
                first
            } else if b >= c {
                second
            } else {
                third
            };
            for (i, channel) in self.channels.iter_mut().enumerate() {
                *channel =
                    Channel::new([first[i], second[i], third[i]], nearest[i], inverse_ws, &shares);
            }
        }
        Some(())
    }
}

impl Channel {
    const ZERO: Self = Self { plane: Plane::ZERO, limits: [0; 2], base: 0, shift: 0 };

    #[inline(always)]
    pub(super) fn is_constant(&self) -> bool {
        self.limits[0] == self.limits[1]
    }

    #[inline(never)]
    fn new(values @ [a, b, c]: [i32; 3], base: i32, inverse_ws: [i32; 3], shares: &Shares) -> Self {
        let (least, most) = extremes(a, b, c);
        let mut channel = Self { base: base << 16, ..Self::ZERO };
        if least != most {
            let stretch = leading_zeros((most - least) as u32).saturating_sub(2).min(16);
            let over_w = |value: i32, inverse_w| mul_q30((value - base) << stretch, inverse_w);
            channel.plane = shares.plane(triple::zip(values, inverse_ws, over_w));
            channel.limits = [(least - base) << stretch, (most - base) << stretch];
            channel.shift = 16 - stretch;
        }
        channel
    }
}
