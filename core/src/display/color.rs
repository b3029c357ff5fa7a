//! [`DisplayColor`]: converts a band's pixels to the colour types of embedded-graphics.

use embedded_graphics_core::pixelcolor::{
    Bgr565, Bgr666, Bgr888, BinaryColor, Gray2, Gray4, Gray8, PixelColor, Rgb565, Rgb666, Rgb888,
};

use super::dither::{dither_gray, dither_rgb};
use crate::color::Format;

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

macro_rules! colors {
    ($($color:ident: $bits:expr),+) => {$(
        impl DisplayColor for $color {}
        impl sealed::Sealed for $color {
            #[inline(always)]
            fn from_pixel<F: Format>(pixel: F::Pixel, x: u32, y: u32) -> Self {
                let [red, green, blue] = dither_rgb::<F>(pixel, $bits, x, y);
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
                $new(dither_gray::<F>(pixel, $bits, x, y))
            }
        }
    )+};
}
greys!(Gray8: 8 => Self::new, Gray4: 4 => Self::new, Gray2: 2 => Self::new);
greys!(BinaryColor: 1 => |bit| Self::from(bit != 0));
