//! The fastest texture lookup on microcontrollers: RGB565 with power-of-two sides.

use super::Texture;
use super::sampler::{Sampling, Wrap};
use crate::color::PixelFormat;
use crate::math::Fixed;
use crate::math::integer::leading_zeros;

/// A repeating, unfiltered RGB565 texture whose sides are powers of two, so a texel is addressed by
/// shifts and masks. It has 16 to 262,144 texels, which leaves enough fraction bits below the index in a word.
#[derive(Clone, Copy)]
pub(crate) struct Pow2Texture<'a> {
    texels: &'a [[u8; 2]],
    lookup: Pow2Lookup,
    /// One less than the shift that scales v.
    pub(crate) spare_bits: u32,
}

/// What a lookup needs, laid out for the assembly routines.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Pow2Lookup {
    /// The mask of the row's bits in a scaled v, and in the low byte the shift from u to the
    /// column.
    select: u32,
    pub(crate) first_texel: *const u8,
}

impl Pow2Texture<'_> {
    /// The fraction bits of a scaled v, which counts texels from the first row on.
    pub(crate) const SCALED_BITS: u32 = 13;

    #[cfg(any(thumb1, thumb2))]
    pub(crate) fn lookup(&self) -> &Pow2Lookup {
        &self.lookup
    }

    /// Scales a v of `2^32` per repeat, or its gradient, to texels with [`Self::SCALED_BITS`].
    #[inline(always)]
    pub(crate) fn scaled(&self, v: i32) -> u32 {
        ((v >> self.spare_bits).wrapping_add(1) >> 1) as u32
    }

    /// The texel under a u of `2^32` per repeat and a [`scaled`](Self::scaled) v.
    #[inline(always)]
    pub(crate) fn nearest(&self, u: u32, v: u32) -> u32 {
        let select = self.lookup.select;
        let index = (v & select) >> Self::SCALED_BITS | u >> (select & 31);
        self.texels.get(index as usize).map_or(0, |&pair| u16::from_le_bytes(pair).into())
    }
}

impl<'a> Texture<'a> {
    /// This texture as a [`Pow2Texture`], if it qualifies.
    pub(crate) fn as_pow2(&self) -> Option<Pow2Texture<'a>> {
        let is_side = |side: u16| side > 1 && side & (side - 1) == 0;
        let texels = self.width() * self.height();
        let qualifies = (self.format, self.index_bits) == (PixelFormat::Rgb565, 0)
            && (self.sampling, self.wrap) == (Sampling::Nearest, [Wrap::Repeat; 2])
            && (self.pattern, self.repeats) == (None, Fixed::ONE)
            && is_side(self.width)
            && is_side(self.height)
            && (1 << 4..1 << (32 - Pow2Texture::SCALED_BITS)).contains(&texels);
        qualifies.then(|| {
            let rows = (texels - self.width()) << Pow2Texture::SCALED_BITS;
            let select = rows | (leading_zeros(self.width()) + 1);
            Pow2Texture {
                texels: self.bytes.as_chunks().0,
                lookup: Pow2Lookup { select, first_texel: self.bytes.as_ptr() },
                spare_bits: leading_zeros(texels) - Pow2Texture::SCALED_BITS,
            }
        })
    }
}
