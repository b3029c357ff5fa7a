//! Ordered dithering (Bayer, 1973) of a band's pixels, for displays that have fewer bits.

use crate::color::{Format, Layout, format};
use crate::math::triple;

/// The 8 x 8 Bayer threshold matrix.
const BAYER: [[u8; 8]; 8] = {
    let (mut ranks, mut cell) = ([[0; 8]; 8], 0);
    while cell < 64 {
        let (x, y, mut bit) = (cell % 8, cell / 8, 0);
        while bit < 3 {
            let quadrant = ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
            ranks[y][x] = ranks[y][x] << 2 | quadrant as u8;
            bit += 1;
        }
        cell += 1;
    }
    ranks
};

/// Quantizes an 8-bit channel to `bits`. It is dithered only if its source had more bits than that.
#[inline(always)]
fn quantize(channel: u8, source_bits: u32, bits: u32, x: u32, y: u32) -> u8 {
    if source_bits <= bits {
        return channel >> (8 - bits);
    }
    let threshold = 4 * u32::from(BAYER[y as usize % 8][x as usize % 8]) + 2;
    let scaled = u32::from(channel) * ((1 << bits) - 1) + threshold;
    // Divides by 255, exactly, with no divide instruction.
    (((scaled + 1) * 257) >> 16) as u8
}

/// Red, green and blue in so many bits each, for the pixel at (`x`, `y`) of the frame.
#[inline(always)]
pub(super) fn dither_rgb<F: Format>(pixel: F::Pixel, bits: [u32; 3], x: u32, y: u32) -> [u8; 3] {
    let channels = F::PIXEL_FORMAT.read_rgb8(bytemuck::bytes_of(&pixel), 0).unwrap_or_default();
    triple::map([0, 1, 2], |i| quantize(channels[i], F::Layout::BITS[i], bits[i], x, y))
}

/// As [`dither_rgb`], for the pixel's luma.
#[inline(always)]
pub(super) fn dither_gray<F: Format>(pixel: F::Pixel, bits: u32, x: u32, y: u32) -> u8 {
    let luma = match bytemuck::bytes_of(&pixel) {
        &[grey] => grey,
        bytes => format::Gray8::encode(F::PIXEL_FORMAT.read(bytes, 0).unwrap_or_default()),
    };
    quantize(luma, 8, bits, x, y)
}
