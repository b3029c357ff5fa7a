//! Texture filtering: bilinear, trilinear (Williams, "Pyramidal Parametrics", 1983) and
//! anisotropic.

use super::footprint::Footprint;
use super::sampler::{Sampling, Wrap};
use super::{Level, Texture};
use crate::color::Color;
use crate::math::integer::{leading_zeros, mul_q16, mul_wide};
use crate::math::{Fixed, triple};

/// Anisotropic filtering takes at most `2^MAX_TAP_BITS` samples.
const MAX_TAP_BITS: i32 = 3;

/// Red, green, blue and alpha bytes, from the lowest.
#[derive(Clone, Copy)]
pub(crate) struct Texel(pub(super) u32);

impl Texel {
    pub(crate) const WHITE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn color(self) -> Color {
        let [red, green, blue, _] = self.bytes();
        Color::from_rgb8(red, green, blue)
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    /// Interpolates towards `other` by `weight` 256ths. Each multiplication serves two channels.
    #[inline(always)]
    pub(super) fn lerp(self, other: Self, weight: u32) -> Self {
        const EVEN: u32 = 0x00ff_00ff;
        let mix = |a: u32, b: u32| (a & EVEN) * (256 - weight) + (b & EVEN) * weight + 0x0080_0080;
        Self(mix(self.0, other.0) >> 8 & EVEN | mix(self.0 >> 8, other.0 >> 8) & !EVEN)
    }
}

impl Texture<'_> {
    /// Whether [`sample`](Self::sample) looks at a footprint's size.
    pub(crate) fn needs_derivatives(&self) -> bool {
        match self.sampling {
            Sampling::Nearest => false,
            Sampling::Bilinear => self.pattern.is_some(),
            _ => self.pattern.is_some() || self.levels > 1,
        }
    }

    #[inline(never)]
    pub(crate) fn sample(&self, footprint: &Footprint) -> Texel {
        let footprint =
            if self.repeats == Fixed::ONE { *footprint } else { self.repeated(footprint) };
        let [u, v, _] = footprint.uvw;
        match (self.pattern, self.sampling) {
            (Some(pattern), Sampling::Nearest) => {
                self.ramp(pattern.value(&Footprint::point(footprint.uvw)))
            }
            (Some(pattern), _) => self.ramp(pattern.value(&footprint)),
            (None, Sampling::Nearest) => {
                let [column, row] = [(0, u, self.width()), (1, v, self.height())]
                    .map(|(axis, at, side)| (self.wrap[axis].apply(at) * side) >> 16);
                self.load(row * self.width() + column)
            }
            _ if self.needs_derivatives() => self.minified(&footprint),
            _ => self.bilinear(&self.level(0), u, v),
        }
    }

    /// Scales a footprint by `repeats`. A clamped coordinate saturates; the others may overflow.
    fn repeated(&self, &Footprint { uvw: at, derivatives }: &Footprint) -> Footprint {
        let repeats = self.repeats.to_bits();
        let saturating = |value| (mul_wide(value, repeats) >> 16).clamp(-1 << 30, 1 << 30) as i32;
        let at = triple::map([0, 1, 2], |axis| match (self.pattern, self.wrap.get(axis)) {
            (None, Some(Wrap::Clamp)) => saturating(at[axis]),
            _ => mul_q16(at[axis], repeats),
        });
        Footprint { uvw: at, derivatives: derivatives.map(|step| triple::map(step, saturating)) }
    }

    /// Whether negative repeats rotate the picture by half a turn.
    pub(crate) fn is_flipped(&self) -> bool {
        self.repeats < Fixed::ZERO
    }

    /// Clamps v, so that an environment map's top row is not blended with its bottom row.
    pub(crate) fn clamped_at_poles(self) -> Self {
        let is_whole = self.repeats == Fixed::ONE;
        if is_whole { self.with_wrap([self.wrap[0], Wrap::Clamp]) } else { self }
    }

    /// The step in texture coordinates for a bump map's finite differences, in Q16.
    pub(crate) fn difference_step(&self, axis: usize) -> i32 {
        const PATTERN_STEPS: u32 = 64;
        let steps = if self.pattern.is_some() {
            PATTERN_STEPS
        } else {
            [self.width(), self.height()][axis & 1]
        };
        let repeats = self.repeats.to_bits().unsigned_abs().max(1 << 8);
        ((u32::MAX / repeats + 1) / steps).max(1) as i32
    }

    /// The colour at a value from 0 to `2^16` along the first row.
    fn ramp(&self, value: u32) -> Texel {
        let position = value * (self.width() - 1);
        self.load(position >> 16)
            .lerp(self.load(((position >> 16) + 1).min(self.width() - 1)), position >> 8 & 255)
    }

    #[inline(never)]
    fn load(&self, index: u32) -> Texel {
        Texel(u32::from_le_bytes(self.fetch(index)))
    }

    #[inline(never)]
    fn bilinear(&self, level: &Level, u: i32, v: i32) -> Texel {
        let ([left, right], across) = self.wrap[0].neighbors(u, level.width);
        let (rows, down) = self.wrap[1].neighbors(v, level.height);
        let row = |row: u32| {
            let start = level.first + row * level.width;
            self.load(start + left).lerp(self.load(start + right), across)
        };
        row(rows[0]).lerp(row(rows[1]), down)
    }

    /// `level` is the level of detail, in 256ths.
    fn trilinear(&self, level: i32, u: i32, v: i32) -> Texel {
        let level = level.clamp(0, (i32::from(self.levels) - 1) << 8) as u32;
        let larger = self.level(level >> 8);
        let texel = self.bilinear(&larger, u, v);
        match level & 255 {
            0 => texel,
            weight => texel.lerp(self.bilinear(&larger.smaller(), u, v), weight),
        }
    }

    fn minified(&self, &Footprint { uvw: [u, v, _], derivatives }: &Footprint) -> Texel {
        // A mipmap is blurred once when it is made and again when it is blended, so one that is half
        // a level too fine comes nearest to a pixel's true mean.
        const BIAS: i32 = 128;
        let [first, second] = derivatives.map(|step| (self.lod(step) - BIAS, step));
        let ((long, along), (short, _)) =
            if first.0 > second.0 { (first, second) } else { (second, first) };
        let tap_bits = match self.sampling {
            Sampling::NearestLevel => return self.trilinear((long + 128) & !255, u, v),
            Sampling::Anisotropic => ((long - short.max(0) + 192) >> 8).clamp(0, MAX_TAP_BITS),
            _ => return self.trilinear(long, u, v),
        };
        let (level, mut sums) = ((long - (tap_bits << 8)).max(short), [0; 2]);
        for tap in 0..1 << tap_bits {
            let [right, down, _] = triple::map(along, |step| {
                (step >> (tap_bits + 1)).wrapping_mul(2 * tap + 1 - (1 << tap_bits))
            });
            let Texel(texel) = self.trilinear(level, u.wrapping_add(right), v.wrapping_add(down));
            sums = [sums[0] + (texel & 0x00ff_00ff), sums[1] + (texel >> 8 & 0x00ff_00ff)];
        }
        let [even, odd] = sums.map(|sum| {
            (sum + (0x0001_0001 << tap_bits >> 1 & 0x00ff_00ff)) >> tap_bits & 0x00ff_00ff
        });
        Texel(even | odd << 8)
    }

    /// The level of detail for a derivative: log2 of its length in texels, in 256ths, within 0.1.
    #[inline]
    fn lod(&self, [u, v, _]: [i32; 3]) -> i32 {
        // Derivatives are clamped to 32 repeats, so even an eighth of one reaches the last level.
        let dropped_bits = if (u.unsigned_abs() | v.unsigned_abs()) >> 17 == 0 { 0 } else { 4 };
        let texels =
            |step: i32, side: u32| (step.unsigned_abs() >> dropped_bits).min(1 << 17) * side / 2;
        let (across, down) = (texels(u, self.width()), texels(v, self.height()));
        let length = (across.max(down) + across.min(down) / 8 * 3).max(1);
        let spare_bits = leading_zeros(length);
        ((15 + dropped_bits - spare_bits as i32) << 8) + (length << spare_bits >> 23) as i32
    }
}
