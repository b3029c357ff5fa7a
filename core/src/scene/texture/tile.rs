//! The kind of texture that microcontrollers draw fastest.

use super::Texture;
use crate::color::{PixelFormat, Word};
use crate::math::integer::leading_zeros;

/// An RGB565 texture whose sides are powers of two, in which a texel is found with no multiplying.
/// It has 16 to 262,144 texels, so that a word holds their index above enough of a fraction.
#[derive(Clone, Copy)]
pub(crate) struct Tile<'a> {
    texels: &'a [[u8; 2]],
    lookup: TileLookup,
    /// One less than the shift that scales v.
    pub(crate) spare_bits: u32,
}

/// The steps, laid out for assembly routines.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct TileLookup {
    /// The bits of a scaled v that give the row, and in the low byte the shift from u to the column.
    select: u32,
    pub(crate) first_texel: *const u8,
}

impl Tile<'_> {
    /// The fraction bits of a scaled v, which counts texels from the first row on.
    pub(crate) const SCALED_BITS: u32 = 13;

    #[cfg(any(thumb1, thumb2))]
    pub(crate) fn lookup(&self) -> &TileLookup {
        &self.lookup
    }

    /// A v that counts `2^32` to a repeat, or a change in one, scaled.
    #[inline(always)]
    pub(crate) fn scaled(&self, v: i32) -> u32 {
        ((v >> self.spare_bits).wrapping_add(1) >> 1) as u32
    }

    /// As [`Texture::nearest`], for a [`scaled`](Self::scaled) v.
    #[inline(always)]
    pub(crate) fn nearest<W: Word>(&self, u: W, v: W) -> W {
        let select = self.lookup.select;
        let index = (v & select) >> Self::SCALED_BITS | u >> (select & 31);
        index.look_up(self.texels, |pair| u16::from_le_bytes(pair).into())
    }
}

impl<'a> Texture<'a> {
    /// The same as a [`Tile`], if it is one.
    pub(crate) fn as_tile(&self) -> Option<Tile<'a>> {
        let is_side = |side: u16| side > 1 && side & (side - 1) == 0;
        let texels = self.width() * self.height();
        let is_tile = self.holds(PixelFormat::Rgb565)
            && is_side(self.width)
            && is_side(self.height)
            && (1 << 4..1 << (32 - Tile::SCALED_BITS)).contains(&texels);
        is_tile.then(|| {
            let rows = (texels - self.width()) << Tile::SCALED_BITS;
            let select = rows | (leading_zeros(self.width()) + 1);
            Tile {
                texels: self.bytes.as_chunks().0,
                lookup: TileLookup { select, first_texel: self.bytes.as_ptr() },
                spare_bits: leading_zeros(texels) - Tile::SCALED_BITS,
            }
        })
    }
}
