//! Procedural textures: checker, Perlin noise and wood, antialiased by the pixel's footprint.

use super::footprint::Footprint;
use crate::math::triple;

/// 1.0 in Q12, in which patterns are computed.
const ONE: i32 = 1 << 12;

/// A procedural texture. It fills space, so it also serves for [solid
/// texturing](crate::Mapping::Solid).
///
/// Unless its sampling is the nearest, it fades to its mean where a pixel cannot resolve it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// Two squares a repeat each way, of the first colour and the last.
    Checker,
    /// Clouds of gradient noise, about one a repeat.
    Noise,
    /// Uneven rings around the second axis, one a repeat.
    Wood,
}

impl Pattern {
    /// The pattern's value, from 0 to `2^16`.
    pub(super) fn value(self, footprint: &Footprint) -> u32 {
        let at @ [x, y, z] = triple::map(footprint.uvw, |value| value >> 4);
        let widths = triple::map([0, 1, 2], |axis| (footprint.width(axis) >> 4).min(ONE));
        let width = widths[0].max(widths[1]).max(widths[2]);
        let signed = match self {
            // A flat texture, whose z is 0, lies in the middle of a layer.
            Self::Checker => -triple::zip([x, y, z + ONE / 4], widths, square_wave)
                .iter()
                .fold(ONE, |sign, &wave| mul_q12(sign, wave)),
            Self::Noise => fbm(at, width),
            Self::Wood => {
                let square = |value: i32| i64::from(value).pow(2) as u64;
                let radius = (square(x) + square(z)).isqrt() as i32
                    + fbm([x / 2, y / 8, z / 2], width / 2) / 2;
                // Each year's wood darkens slowly, and then gives way to the next quickly.
                let age = radius & (ONE - 1);
                let shade = smoothstep(if age < ONE * 3 / 4 {
                    mul_q12(age, age) * 16 / 9
                } else {
                    (ONE - age) * 4
                });
                band_limited(2 * shade - ONE, width)
            }
        };
        ((signed.clamp(-ONE, ONE) + ONE) << 3) as u32
    }
}

#[inline(always)]
fn mul_q12(a: i32, b: i32) -> i32 {
    (a * b) >> 12
}

#[inline(always)]
fn smoothstep(t: i32) -> i32 {
    mul_q12(mul_q12(t, t), 3 * ONE - 2 * t)
}

/// Fades a signal of period 1 to zero as the filter width nears that period.
fn band_limited(wave: i32, width: i32) -> i32 {
    mul_q12(wave, (2 * (ONE - width)).clamp(0, ONE))
}

/// A box-filtered square wave, which is 1 for the first half of each unit and -1 for the second.
fn square_wave(at: i32, width: i32) -> i32 {
    let integral = |at: i32| ONE / 2 - ((at & (ONE - 1)) - ONE / 2).abs();
    let (start, width) = (at - width / 2, width.max(1));
    (integral(start + width) - integral(start)) * ONE / width
}

/// Fractional Brownian motion: three octaves of noise.
fn fbm(at: [i32; 3], width: i32) -> i32 {
    // The offset keeps the octaves' lattices, and a flat texture, apart.
    let octave = |bits: i32| {
        band_limited(
            noise(triple::map(at, |value| (value << bits) + 1531 * (bits + 1))),
            width << bits,
        ) >> bits
    };
    octave(0) + octave(1) + octave(2)
}

/// Perlin's noise ("An Image Synthesizer", 1985), with gradients along a cube's diagonals.
#[inline(never)]
fn noise(at: [i32; 3]) -> i32 {
    let (cell, within) =
        (triple::map(at, |value| value >> 12), triple::map(at, |value| value & (ONE - 1)));
    let weights = triple::map(within, smoothstep);
    (0..8).fold(0, |sum, corner| {
        let sides = triple::map([0, 1, 2], |axis| corner >> axis & 1);
        let [x, y, z] = triple::zip(cell, sides, |cell, side| (cell + side) as u32);
        let hash =
            x.wrapping_mul(0x9e37_79b1) ^ y.wrapping_mul(0x85eb_ca77) ^ z.wrapping_mul(0xc2b2_ae3d);
        let signs = (hash ^ hash >> 15).wrapping_mul(0x2c1b_3c6d) >> 29;
        let (mut height, mut weight) = (0, ONE);
        for axis in 0..3 {
            let offset = within[axis] - sides[axis] * ONE;
            height += if signs >> axis & 1 == 1 { offset } else { -offset };
            weight =
                mul_q12(weight, if sides[axis] == 1 { weights[axis] } else { ONE - weights[axis] });
        }
        sum + mul_q12(height, weight)
    })
}
