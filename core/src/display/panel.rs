//! [`Panel`]: the byte formats that displays take, the band to draw for each, and packing it.

use super::dither::{dither_gray, dither_rgb};
use crate::canvas::{Band, Depth, Size};
use crate::color::{Format, PixelFormat};
use crate::error::{Error, Subject};

/// The pixel format that a display panel is sent.
///
/// Where pixels share a byte, the leftmost is in the top bits, and each row starts a new byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Panel {
    /// 16 bits with red on top, low byte first.
    Rgb565,
    /// The same, high byte first.
    Rgb565Be,
    /// Three bytes, of which the top six bits count.
    Rgb666,
    /// Four bits of brightness.
    Gray4,
    /// Two bits of brightness.
    Gray2,
    /// One bit, which is set for a lit pixel.
    Mono,
    /// Red, green and blue bytes.
    Rgb888,
    /// The same, and alpha.
    Rgba8888,
    /// One byte of brightness.
    Gray8,
}

impl Panel {
    /// The bits that are sent for each pixel.
    pub const fn bits_per_pixel(self) -> u32 {
        match self {
            Self::Mono => 1,
            Self::Gray2 => 2,
            Self::Gray4 => 4,
            Self::Gray8 => 8,
            Self::Rgb565 | Self::Rgb565Be => 16,
            Self::Rgb666 | Self::Rgb888 => 24,
            Self::Rgba8888 => 32,
        }
    }

    /// The bytes that are sent for a row of `width` pixels.
    pub const fn row_bytes(self, width: u32) -> usize {
        (width as usize).saturating_mul(self.bits_per_pixel() as usize).div_ceil(8)
    }

    /// The format to draw bands in. With `dither`, RGB565 is drawn in 24 bits for smoother shading.
    pub const fn band_format(self, dither: bool) -> PixelFormat {
        match self {
            Self::Rgb565 if !dither => PixelFormat::Rgb565,
            Self::Rgb565Be if !dither => PixelFormat::Rgb565Be,
            Self::Rgb565 | Self::Rgb565Be | Self::Rgb666 | Self::Rgb888 => PixelFormat::Rgb888,
            Self::Rgba8888 => PixelFormat::Rgba8888,
            Self::Gray8 | Self::Gray4 | Self::Gray2 | Self::Mono => PixelFormat::Gray8,
        }
    }

    /// Whether bands of [`band_format`](Self::band_format) must be [packed](Band::pack) before they
    /// are sent. Others are sent as they are.
    pub const fn is_dithered(self, dither: bool) -> bool {
        match self {
            Self::Rgb565 | Self::Rgb565Be => dither,
            Self::Rgb666 | Self::Gray4 | Self::Gray2 | Self::Mono => true,
            Self::Rgb888 | Self::Rgba8888 | Self::Gray8 => false,
        }
    }

    /// The bits of the pixel at (`x`, `y`) of the frame. The top one is sent first.
    fn encode<F: Format>(self, pixel: F::Pixel, x: u32, y: u32) -> u32 {
        let rgb = |bits| dither_rgb::<F>(pixel, bits, x, y).map(u32::from);
        let join = |[red, green, blue]: [u32; 3]| red << 16 | green << 8 | blue;
        match self {
            Self::Rgb565 | Self::Rgb565Be => {
                let [red, green, blue] = rgb([5, 6, 5]);
                let bits = (red << 11 | green << 5 | blue) as u16;
                u32::from(if self == Self::Rgb565 { bits.swap_bytes() } else { bits })
            }
            Self::Rgb666 => join(rgb([6; 3])) << 2,
            Self::Rgb888 => join(rgb([8; 3])),
            Self::Rgba8888 => {
                let alpha = bytemuck::bytes_of(&pixel).get(3).copied().unwrap_or(u8::MAX);
                join(rgb([8; 3])) << 8 | u32::from(alpha)
            }
            Self::Gray8 | Self::Gray4 | Self::Gray2 | Self::Mono => {
                dither_gray::<F>(pixel, self.bits_per_pixel(), x, y).into()
            }
        }
    }
}

impl<F: Format, D: Depth> Band<'_, F, D> {
    /// Writes the band into `bytes` as a panel takes it, and returns the part that is filled. A
    /// channel with fewer bits there is dithered, in an 8 x 8 pattern that is fixed to the frame.
    ///
    /// ```
    /// use trilume::{Area, Band, Panel, format::Gray8};
    ///
    /// let mut half_grey = [128; 6 * 2];
    /// let band = Band::new(Gray8, &mut half_grey, Area::new(0, 0, 6, 2))?;
    /// assert_eq!(band.pack(Panel::Mono, &mut [0; 2])?, [0b0101_0100, 0b1010_1000]);
    /// # Ok::<(), trilume::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `bytes` is shorter than [`Panel::row_bytes`] for each row.
    pub fn pack<'b>(&self, panel: Panel, bytes: &'b mut [u8]) -> Result<&'b [u8], Error> {
        let (area, bits) = (self.area(), panel.bits_per_pixel());
        let needed = panel.row_bytes(area.width).saturating_mul(area.height as usize);
        let too_short = Error::TooShort { buffer: Subject::Pixels, needed };
        let bytes = bytes.get_mut(..needed).ok_or(too_short)?;
        let mut unwritten = bytes.iter_mut();
        let mut push = |byte: u32| unwritten.next().map(|own| *own = byte as u8);
        for (y, row) in (area.y..area.bottom()).zip(self.rows()) {
            let (mut waiting, mut count) = (0u32, 0);
            for (x, &pixel) in (area.x..area.right()).zip(row) {
                waiting = waiting.unbounded_shl(bits) | panel.encode::<F>(pixel, x, y);
                count += bits;
                while count >= 8 {
                    count -= 8;
                    push(waiting >> count);
                }
            }
            if count > 0 {
                push(waiting << (8 - count));
            }
        }
        Ok(bytes)
    }
}

/// The RAM of a band's pixels and depths. Pixels of one or two bytes go with 16-bit depths, and
/// others with 32-bit ones.
///
/// ```
/// use trilume::{PixelFormat, Size, band_bytes};
///
/// assert_eq!(band_bytes(PixelFormat::Rgb565, Size::new(320, 16)), 320 * 16 * (2 + 2));
/// ```
pub const fn band_bytes(format: PixelFormat, size: Size) -> usize {
    let color = format.bytes_per_pixel();
    let depth = if color <= 2 { size_of::<u16>() } else { size_of::<u32>() };
    (size.width as usize).saturating_mul(size.height as usize).saturating_mul(color + depth)
}
