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
    let (start, width) = (at - width / 2, width.max(1));
    if (start ^ (start + width)) & -(ONE / 2) == 0 {
        // No edge lies within the filter, which saves a division.
        return if start & (ONE / 2) == 0 { ONE } else { -ONE };
    }
    let integral = |at: i32| ONE / 2 - ((at & (ONE - 1)) - ONE / 2).abs();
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
    // Each side of the cell along each axis has a hash, and the point's offset from it.
    let [x, y, z] =
        triple::zip([0, 1, 2], [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d], |axis, prime| {
            let hash = (cell[axis] as u32).wrapping_mul(prime);
            [(hash, within[axis]), (hash.wrapping_add(prime), within[axis] - ONE)]
        });
    let corner = |x: (u32, i32), y: (u32, i32), z: (u32, i32)| {
        let hash = x.0 ^ y.0 ^ z.0;
        let signs = !(hash ^ hash >> 15).wrapping_mul(0x2c1b_3c6d) as i32;
        // Inverting the bits negates an offset, to within one step.
        (x.1 ^ (signs << 2 >> 31)) + (y.1 ^ (signs << 1 >> 31)) + (z.1 ^ (signs >> 31))
    };
    let lerp = |a: i32, b: i32, axis: usize| a + mul_q12(b - a, weights[axis]);
    let edge = |y, z| lerp(corner(x[0], y, z), corner(x[1], y, z), 0);
    let face = |z| lerp(edge(y[0], z), edge(y[1], z), 1);
    lerp(face(z[0]), face(z[1]), 2)
}
