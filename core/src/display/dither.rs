//! Converts a band's pixels to a display's colour type, with ordered dithering (Bayer, 1973).

use embedded_graphics_core::pixelcolor::{
    Bgr565, Bgr666, Bgr888, BinaryColor, Gray2, Gray4, Gray8, PixelColor, Rgb565, Rgb666, Rgb888,
};

use crate::color::{Format, Layout, format};
use crate::math::triple;

/// A colour type of embedded-graphics that frames can be shown in.
///
/// A band of any format can go to a display of any of these. A channel that has fewer bits on the
/// display than in the band is dithered, in an 8 x 8 pattern that is fixed to the frame.
///
/// ```
/// use embedded_graphics::{mock_display::MockDisplay, pixelcolor::BinaryColor, prelude::*};
/// use trilume::{Area, Band, format::Gray8};
///
/// let mut half_grey = [128; 6 * 2];
/// let mut display = MockDisplay::<BinaryColor>::new();
/// Band::new(Gray8, &mut half_grey, Area::new(0, 0, 6, 2))?.send(&mut display, Point::zero())?;
/// display.assert_pattern(&[".#.#.#",
///                          "#.#.#."]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait DisplayColor: PixelColor + sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        fn from_pixel<F: super::Format>(pixel: F::Pixel, x: u32, y: u32) -> Self;
    }
}

/// The colour for a band's pixel at (`x`, `y`) of the frame.
#[inline(always)]
pub(super) fn to_color<F: Format, C: DisplayColor>(pixel: F::Pixel, x: u32, y: u32) -> C {
    C::from_pixel::<F>(pixel, x, y)
}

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

#[inline(always)]
fn rgb8<F: Format>(pixel: F::Pixel) -> [u8; 3] {
    F::PIXEL_FORMAT.read_rgb8(bytemuck::bytes_of(&pixel), 0).unwrap_or_default()
}

#[inline(always)]
fn luma<F: Format>(pixel: F::Pixel) -> u8 {
    match bytemuck::bytes_of(&pixel) {
        &[grey] => grey,
        bytes => format::Gray8::encode(F::PIXEL_FORMAT.read(bytes, 0).unwrap_or_default()),
    }
}

macro_rules! colors {
    ($($color:ident: $bits:expr),+) => {$(
        impl DisplayColor for $color {}
        impl sealed::Sealed for $color {
            #[inline(always)]
            fn from_pixel<F: Format>(pixel: F::Pixel, x: u32, y: u32) -> Self {
                let channels = rgb8::<F>(pixel);
                let [red, green, blue] = triple::map([0, 1, 2], |i| {
                    quantize(channels[i], F::Layout::BITS[i], $bits[i], x, y)
                });
                Self::new(red, green, blue)
            }
        }
    )+};
}
colors!(Rgb565: [5, 6, 5], Rgb666: [6; 3], Rgb888: [8; 3]);
colors!(Bgr565: [5, 6, 5], Bgr666: [6; 3], Bgr888: [8; 3]);

macro_rules! greys {
    ($($color:ident: $bits:literal => $new:expr),+) => {$(
        impl DisplayColor for $color {}
        impl sealed::Sealed for $color {
            #[inline(always)]
            fn from_pixel<F: Format>(pixel: F::Pixel, x: u32, y: u32) -> Self {
                $new(quantize(luma::<F>(pixel), 8, $bits, x, y))
            }
        }
    )+};
}
greys!(Gray8: 8 => Self::new, Gray4: 4 => Self::new, Gray2: 2 => Self::new);
greys!(BinaryColor: 1 => |bit| Self::from(bit != 0));
