//! What a panel with few colours is sent.

use std::convert::Infallible;

use embedded_graphics_core::pixelcolor::{BinaryColor, Gray2, Gray4, Rgb565, Rgb666, Rgb888};
use embedded_graphics_core::prelude::*;
use trilume::{Band, DisplayColor, PixelFormat, format};

use super::picture::Picture;
use crate::error::Result;
use crate::memory;

/// The pixels of a panel that takes fewer bits than a band holds.
///
/// Where several share a byte, the leftmost is in the top bits, and each row starts a new byte.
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
}

impl Picture {
    /// Dithers a picture of 8-bit channels as [`Band::send`] does. Returns the bytes that the panel
    /// is sent, and what it then shows.
    ///
    /// ```
    /// use trilume::{PixelFormat, Size};
    /// use trilume_host::{Panel, Picture};
    ///
    /// let half_grey = Picture::new(Size::new(6, 2), PixelFormat::Gray8, vec![128; 12])?;
    /// assert_eq!(half_grey.dither(Panel::Mono)?.0, [0b0101_0100, 0b1010_1000]);
    /// # Ok::<(), trilume_host::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the core refuses a band of this size.
    pub fn dither(&self, panel: Panel) -> Result<(Vec<u8>, Self)> {
        let top_bits = |c: Rgb666| u32::from_be_bytes([0, c.r() << 2, c.g() << 2, c.b() << 2]);
        match panel {
            Panel::Rgb565 => self.send(16, |c: Rgb565| c.into_storage().swap_bytes().into()),
            Panel::Rgb565Be => self.send(16, |c: Rgb565| c.into_storage().into()),
            Panel::Rgb666 => self.send(24, top_bits),
            Panel::Gray4 => self.send(4, |c: Gray4| c.luma().into()),
            Panel::Gray2 => self.send(2, |c: Gray2| c.luma().into()),
            Panel::Mono => self.send(1, |c: BinaryColor| c.is_on().into()),
        }
    }

    fn send<C: DisplayColor + Into<Rgb888>>(
        &self,
        bits: u32,
        encode: fn(C) -> u32,
    ) -> Result<(Vec<u8>, Self)> {
        let size = Size::new(self.size.width, self.size.height);
        let count = self.size.area().pixel_count();
        let mut pixels = memory::to_vec(&self.try_to_rgb8()?)?;
        let mut recorder = Recorder { size, colors: memory::with_capacity(count)? };
        let band = Band::new(format::Rgb888, &mut pixels, self.size.area())?;
        let Ok(()) = band.send(&mut recorder, Point::zero());

        let row_bytes = (size.width * bits).div_ceil(8) as usize;
        let mut bytes = memory::with_capacity(row_bytes * size.height as usize)?;
        for row in recorder.colors.chunks(size.width as usize) {
            pack(row.iter().map(|&color| encode(color)), bits, &mut bytes);
        }
        for (pixel, color) in pixels.iter_mut().zip(recorder.colors.into_iter().map(C::into)) {
            *pixel = [color.r(), color.g(), color.b()];
        }
        let mut shown = Self::new(self.size, PixelFormat::Rgb888, pixels.into_flattened())?;
        shown.sources = self.sources.clone();
        Ok((bytes, shown))
    }
}

/// Appends values of so many bits, top bit first, and fills up the last byte with zeros.
fn pack(values: impl Iterator<Item = u32>, bits: u32, bytes: &mut Vec<u8>) {
    let (mut waiting, mut count) = (0u32, 0);
    for value in values {
        (waiting, count) = (waiting << bits | value, count + bits);
        while count >= 8 {
            count -= 8;
            bytes.push((waiting >> count) as u8);
        }
    }
    if count > 0 {
        bytes.push((waiting << (8 - count)) as u8);
    }
}

/// A display that keeps its colours in the order that they come.
struct Recorder<C> {
    size: Size,
    colors: Vec<C>,
}

impl<C> OriginDimensions for Recorder<C> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<C: PixelColor> DrawTarget for Recorder<C> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        self.colors.extend(pixels.into_iter().map(|Pixel(_, color)| color));
        Ok(())
    }
}
