//! Dithering a whole picture for a display panel, and decoding what the panel then shows.

use trilume::{Band, Panel, PixelFormat, format};

use super::picture::Picture;
use crate::error::Result;
use crate::memory;

impl Picture {
    /// Dithers a picture of 8-bit channels as [`Band::pack`] does, leaving out any alpha. Returns
    /// the bytes that the panel is sent, and what it then shows.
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
    /// If memory runs out.
    pub fn dither(&self, panel: Panel) -> Result<(Vec<u8>, Self)> {
        let (size, row_bytes) = (self.size, panel.row_bytes(self.size.width));
        let mut pixels = memory::to_vec(&self.try_to_rgb8()?)?;
        let mut bytes = memory::zeroed(row_bytes * size.height as usize)?;
        Band::new(format::Rgb888, &mut pixels, size.area())?.pack(panel, &mut bytes)?;

        for (pixels, row) in pixels.chunks_mut(size.width as usize).zip(bytes.chunks(row_bytes)) {
            pixels.iter_mut().zip(0..).for_each(|(pixel, x)| *pixel = decode(panel, row, x));
        }
        let mut shown = Self::new(size, PixelFormat::Rgb888, pixels.into_flattened())?;
        shown.sources = self.sources.clone();
        Ok((bytes, shown))
    }
}

/// The red, green and blue that a panel shows in column `x` of a row.
fn decode(panel: Panel, row: &[u8], x: u32) -> [u8; 3] {
    // The low `bits` of a level, scaled to 8.
    let widen = |level: u16, bits: u32| {
        let white = (1 << bits) - 1;
        (((level & white) * 255 + white / 2) / white) as u8
    };
    let bits = panel.bits_per_pixel();
    let byte = |index: usize| u16::from(row[(x * bits / 8) as usize + index]);
    let from_565 = |pixel: u16| [widen(pixel >> 11, 5), widen(pixel >> 5, 6), widen(pixel, 5)];
    match panel {
        Panel::Rgb565 => from_565(byte(1) << 8 | byte(0)),
        Panel::Rgb565Be => from_565(byte(0) << 8 | byte(1)),
        Panel::Rgb666 => [0, 1, 2].map(|index| widen(byte(index) >> 2, 6)),
        _ if bits <= 8 => [widen(byte(0) >> (8 - bits - x * bits % 8), bits); 3],
        _ => [0, 1, 2].map(|index| byte(index) as u8),
    }
}
