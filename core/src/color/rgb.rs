//! [`Color`]: RGB in Q15 fixed point, for materials, lights and backgrounds.

use super::shaded::{self, ShadedColor};
use crate::math::{Fixed, Unit, triple};

const FULL: u16 = 1 << 15;

/// Red, green and blue display values from 0 to 1, held to 15 bits.
///
/// ```
/// use trilume::Color;
///
/// const ORANGE: Color = Color::from_f32(1.0, 0.5, 0.0);
/// assert_eq!(ORANGE.to_rgb8(), [255, 128, 0]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color([u16; 3]);

impl Color {
    /// Zero in each channel.
    pub const BLACK: Self = Self([0; 3]);
    /// One in each channel.
    pub const WHITE: Self = Self([FULL; 3]);

    /// A colour from channels of 0 to 255.
    #[inline]
    pub const fn from_rgb8(red: u8, green: u8, blue: u8) -> Self {
        const fn widen(channel: u8) -> u16 {
            ((channel as u32 * 257 + 1) >> 1) as u16
        }
        Self([widen(red), widen(green), widen(blue)])
    }

    /// A colour from channels of 0 to 1; others are clamped. Uses integer instructions only.
    #[inline]
    pub const fn from_f32(red: f32, green: f32, blue: f32) -> Self {
        const fn clamp(channel: f32) -> u16 {
            match Fixed::from_f32(channel).to_bits() {
                ..0 => 0,
                bits @ 0..0x1_0000 => ((bits + 1) >> 1) as u16,
                _ => FULL,
            }
        }
        Self([clamp(red), clamp(green), clamp(blue)])
    }

    /// The nearest channels of 0 to 255.
    pub fn to_rgb8(self) -> [u8; 3] {
        triple::map(self.0, |channel| ((u32::from(channel) * 255 + (1 << 14)) >> 15) as u8)
    }

    /// The channels, from 0 to 1.
    pub fn to_f32(self) -> [f32; 3] {
        self.to_units()
    }

    pub(crate) fn from_q15(channels: [u16; 3]) -> Self {
        Self::saturating(triple::map(channels, u32::from))
    }

    #[inline(always)]
    pub(crate) fn saturating(channels: [u32; 3]) -> Self {
        Self(triple::map(channels, |channel| channel.min(FULL.into()) as u16))
    }

    pub(crate) fn to_q15(self) -> [u16; 3] {
        self.0
    }

    #[inline(always)]
    pub(crate) fn to_units<U: Unit>(self) -> [U; 3] {
        triple::map(self.0, |channel| U::from_q15(channel.into()))
    }

    #[inline(always)]
    pub(crate) fn to_shaded(self) -> ShadedColor {
        shaded::from_q15(triple::map(self.0, i32::from))
    }

    /// The product, channel by channel.
    #[inline]
    pub(crate) fn modulate(self, other: Self) -> Self {
        Self(triple::zip(self.0, other.0, |a, b| ((u32::from(a) * u32::from(b)) >> 15) as u16))
    }

    /// Interpolates towards `other` by `t`, in Q15.
    pub(crate) fn lerp(self, other: Self, t: u32) -> Self {
        let mix = |a: u16, b: u16| (u32::from(a) * ((1 << 15) - t) + u32::from(b) * t) >> 15;
        Self::saturating(triple::zip(self.0, other.0, mix))
    }

    #[inline]
    pub(crate) fn saturating_add(self, other: Self) -> Self {
        Self::saturating(triple::zip(self.0, other.0, |a, b| u32::from(a) + u32::from(b)))
    }

    /// A grey from a Q15 value.
    #[inline]
    pub(crate) fn gray(value: u32) -> Self {
        Self::saturating([value; 3])
    }

    pub(crate) fn max_channel(self) -> u32 {
        self.0[0].max(self.0[1]).max(self.0[2]).into()
    }

    /// One minus each channel.
    pub(crate) fn complement(self) -> Self {
        Self(triple::map(self.0, |channel| FULL - channel))
    }

    /// The sum of the channels, in Q15.
    pub(crate) fn channel_sum(self) -> i32 {
        self.0.iter().map(|&channel| i32::from(channel)).sum()
    }

    pub(crate) fn is_gray(self) -> bool {
        self.0[0] == self.0[1] && self.0[1] == self.0[2]
    }

    /// The mean of a triangle's three colours.
    pub(crate) fn mean([a, b, c]: [Self; 3]) -> Self {
        const THIRD: u32 = 10923;
        let sum = |i: usize| u32::from(a.0[i]) + u32::from(b.0[i]) + u32::from(c.0[i]);
        Self::from_q15(triple::map([0, 1, 2], |i| ((sum(i) * THIRD) >> 15) as u16))
    }
}
