//! The colour of a material, light or background.

use super::layout::{Layout, Layout888};
use super::level::{self, Levels};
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
    /// No light.
    pub const BLACK: Self = Self([0; 3]);
    /// All the light there is.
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
        Layout888::to_rgb8(Layout888::from_color(self))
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
    pub(crate) fn to_levels(self) -> Levels {
        level::from_q15(triple::map(self.0, i32::from))
    }

    /// This colour seen through another.
    #[inline]
    pub(crate) fn filtered(self, other: Self) -> Self {
        Self(triple::zip(self.0, other.0, |a, b| ((u32::from(a) * u32::from(b)) >> 15) as u16))
    }

    /// With `share` of another, in Q15.
    pub(crate) fn mixed(self, other: Self, share: u32) -> Self {
        let mix = |own: u16, other: u16| {
            (u32::from(own) * ((1 << 15) - share) + u32::from(other) * share) >> 15
        };
        Self::saturating(triple::zip(self.0, other.0, mix))
    }

    #[inline]
    pub(crate) fn added(self, other: Self) -> Self {
        Self::saturating(triple::zip(self.0, other.0, |a, b| u32::from(a) + u32::from(b)))
    }

    /// The same in each channel, in Q15.
    #[inline]
    pub(crate) fn gray(level: u32) -> Self {
        Self::saturating([level; 3])
    }

    pub(crate) fn brightest(self) -> u32 {
        self.0[0].max(self.0[1]).max(self.0[2]).into()
    }

    /// What is left of white without this colour.
    pub(crate) fn complement(self) -> Self {
        Self(triple::map(self.0, |channel| FULL - channel))
    }

    /// The sum of the channels, with `2^15` for each full one.
    pub(crate) fn total(self) -> i32 {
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
