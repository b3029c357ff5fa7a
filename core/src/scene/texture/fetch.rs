//! Reading texels by their index, from each way that a texture stores them.

use crate::color::packed::{Packing, Rgba8, Spread565, spread_565};
use crate::color::{Color, PixelFormat};
use crate::math::lanes;

/// Red, green, blue and alpha bytes, from the lowest.
#[derive(Clone, Copy)]
pub(crate) struct Texel(pub(crate) u32);

impl Texel {
    pub(crate) const WHITE: Self = Self(u32::MAX);

    #[inline(always)]
    pub(crate) fn color(self) -> Color {
        Color::from_rgb8(self.0 as u8, (self.0 >> 8) as u8, (self.0 >> 16) as u8)
    }

    #[inline(always)]
    pub(crate) fn alpha(self) -> u8 {
        (self.0 >> 24) as u8
    }

    #[inline(always)]
    pub(crate) fn bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }
}

/// Texels in one form of storage. An index out of range gives an unspecified texel.
pub(crate) trait Texels: Copy {
    /// How the fetched words hold their channels.
    type Packing: Packing;

    fn fetch<const N: usize>(self, indices: &[u32; N]) -> [u32; N];
}

/// Little-endian RGB565.
#[derive(Clone, Copy)]
pub(crate) struct Rgb565Texels<'a>(pub(crate) &'a [[u8; 2]]);

impl Texels for Rgb565Texels<'_> {
    type Packing = Spread565;

    #[inline(always)]
    fn fetch<const N: usize>(self, indices: &[u32; N]) -> [u32; N] {
        let pixels = lanes::gather(self.0, indices, |texel| u16::from_le_bytes(texel).into());
        lanes::map(|lane| spread_565(pixels[lane]))
    }
}

/// RGBA8888.
#[derive(Clone, Copy)]
pub(crate) struct Rgba8Texels<'a>(pub(crate) &'a [[u8; 4]]);

impl Texels for Rgba8Texels<'_> {
    type Packing = Rgba8;

    #[inline(always)]
    fn fetch<const N: usize>(self, indices: &[u32; N]) -> [u32; N] {
        lanes::gather(self.0, indices, u32::from_le_bytes)
    }
}

/// Indices into a palette: of 4 or 8 bits, with the first of two in the low half of a byte.
#[derive(Clone, Copy)]
pub(crate) struct PaletteIndices<'a> {
    pub(crate) bytes: &'a [u8],
    pub(super) bits: u8,
}

impl PaletteIndices<'_> {
    #[inline(always)]
    pub(crate) fn is_four_bit(self) -> bool {
        self.bits == 4
    }

    /// The palette entry of each texel. `is_four_bit` is passed back so that it can be a constant.
    #[inline(always)]
    pub(crate) fn entries<const N: usize>(self, is_four_bit: bool, texels: &[u32; N]) -> [u32; N] {
        if !is_four_bit {
            return lanes::gather(self.bytes, texels, u32::from);
        }
        let pairs = lanes::gather(self.bytes, &lanes::map::<_, N>(|at| texels[at] / 2), u32::from);
        lanes::map(|lane| pairs[lane] >> (texels[lane] % 2 * 4) & 15)
    }
}

/// Any format, with or without a palette. It decides at each texel, so it is the slowest.
#[derive(Clone, Copy)]
pub(crate) struct AnyTexels<'a> {
    /// The texels, or the palette.
    pub(crate) colors: &'a [u8],
    pub(crate) format: PixelFormat,
    pub(crate) indices: Option<PaletteIndices<'a>>,
}

impl AnyTexels<'_> {
    #[inline(never)]
    pub(super) fn get(&self, index: u32) -> Texel {
        let [entry] = self.indices.map_or([index], |own| own.entries(own.is_four_bit(), &[index]));
        Texel(self.format.read_rgba8(self.colors, entry as usize).map_or(0, u32::from_le_bytes))
    }
}

impl Texels for &AnyTexels<'_> {
    type Packing = Rgba8;

    #[inline(always)]
    fn fetch<const N: usize>(self, indices: &[u32; N]) -> [u32; N] {
        lanes::map(|lane| self.get(indices[lane]).0)
    }
}
