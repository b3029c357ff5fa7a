//! Colours and pixel formats: their constants, and conversion to the core's types.

use trilume::{Color, PixelFormat};

use super::constants::unknown;
use crate::boundary::Result;

/// A colour from `TL_RGB`. Zero means the default, so black is `TL_RGB(0, 0, 0)`.
pub type tl_color = u32;

/// 16 bits with red on top, low byte first.
pub const TL_FORMAT_RGB565: u32 = 0;
/// 16 bits with red on top, high byte first: the "swapped" bytes that SPI panels take.
pub const TL_FORMAT_RGB565_BE: u32 = 1;
/// Red, green and blue bytes.
pub const TL_FORMAT_RGB888: u32 = 2;
/// Red, green, blue and alpha bytes. Alpha is straight. It is the fastest on a desktop.
pub const TL_FORMAT_RGBA8888: u32 = 3;
/// One byte of brightness.
pub const TL_FORMAT_GRAY8: u32 = 4;

pub(crate) const BLACK: tl_color = 0xff00_0000;
pub(crate) const WHITE: tl_color = 0xffff_ffff;

#[inline(never)]
pub(crate) fn color_or(color: tl_color, default: tl_color) -> Color {
    let [_, red, green, blue] = if color == 0 { default } else { color }.to_be_bytes();
    Color::from_rgb8(red, green, blue)
}

pub(crate) fn pixel_format(format: u32) -> Result<PixelFormat> {
    Ok(match format {
        TL_FORMAT_RGB565 => PixelFormat::Rgb565,
        TL_FORMAT_RGB565_BE => PixelFormat::Rgb565Be,
        TL_FORMAT_RGB888 => PixelFormat::Rgb888,
        TL_FORMAT_RGBA8888 => PixelFormat::Rgba8888,
        TL_FORMAT_GRAY8 => PixelFormat::Gray8,
        _ => return unknown(),
    })
}
