//! Copies pixels between a caller's band, which has a stride, and the host crate's `Picture`.

use std::vec::Vec;

use trilume::{Area, PixelFormat, Size};
use trilume_host::Picture;

use crate::boundary::{Result, require};
use crate::common::band::{elements, tl_band_desc, with_format};
use crate::common::color::pixel_format;
use crate::status::TL_ERROR_INVALID;

/// A band's colour buffer, whose length has been checked against its area.
pub(crate) struct Image {
    pub(crate) format: PixelFormat,
    size: Size,
    bytes: &'static mut [u8],
    /// In pixels.
    stride: usize,
}

impl Image {
    fn new(band: &tl_band_desc) -> Result<Self> {
        with_format!(band.format, |format, D| band.open(format).map(drop))?;
        require(!Area::from(band.area).is_empty(), TL_ERROR_INVALID)?;
        Ok(Self {
            format: pixel_format(band.format)?,
            size: Size::new(band.area.width, band.area.height),
            bytes: elements(band.pixels, band.pixel_bytes)?,
            stride: band.stride(),
        })
    }

    /// A band that must hold all of a frame.
    pub(crate) fn whole(band: &tl_band_desc, size: Size) -> Result<Self> {
        require(Area::from(band.area) == size.area(), TL_ERROR_INVALID)?;
        Self::new(band)
    }

    /// The pixels, if they can be drawn with no copy.
    pub(crate) fn as_rgba(&mut self) -> Option<&mut [[u8; 4]]> {
        let is_tight = self.stride == self.size.width as usize;
        (is_tight && self.format == PixelFormat::Rgba8888).then_some(self.bytes.as_chunks_mut().0)
    }

    /// Takes the pixels of a picture of its own size and format.
    pub(crate) fn copy(&mut self, picture: &Picture) {
        let rows = picture.bytes().chunks(self.row_bytes());
        self.rows().zip(rows).for_each(|(target, row)| target.copy_from_slice(row));
    }

    fn row_bytes(&self) -> usize {
        self.size.width as usize * self.format.bytes_per_pixel()
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut [u8]> {
        let (length, step) = (self.row_bytes(), self.stride * self.format.bytes_per_pixel());
        let rows = self.bytes.chunks_mut(step).take(self.size.height as usize);
        rows.map(move |row| &mut row[..length])
    }
}

/// A copy of a band's pixels, without the gaps between its rows.
pub(super) fn to_picture(band: &tl_band_desc) -> Result<Picture> {
    let (mut image, mut bytes) = (Image::new(band)?, Vec::new());
    bytes.try_reserve_exact(image.row_bytes() * image.size.height as usize)?;
    image.rows().for_each(|row| bytes.extend_from_slice(row));
    Ok(Picture::new(image.size, image.format, bytes)?)
}
