//! Pixels and texels, read and written from the definitions of their formats.

use glam::{DVec3, dvec3};
use trilume::PixelFormat;

/// Rows of pixels, top row first, with no gaps.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// The layout of each pixel.
    pub format: PixelFormat,
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// The pixels.
    pub bytes: Vec<u8>,
}

const STEPS_565: DVec3 = dvec3(31.0, 63.0, 31.0);
const BT_601: DVec3 = dvec3(0.299, 0.587, 0.114);

impl Image {
    /// Every format there is.
    pub const FORMATS: [PixelFormat; 5] = [
        PixelFormat::Rgb565,
        PixelFormat::Rgb565Be,
        PixelFormat::Rgb888,
        PixelFormat::Rgba8888,
        PixelFormat::Gray8,
    ];

    /// The nearest pixels to the colour of each column and row.
    pub fn from_fn(
        format: PixelFormat,
        [width, height]: [u32; 2],
        mut color_at: impl FnMut(u32, u32) -> DVec3,
    ) -> Self {
        let mut bytes = Vec::new();
        for index in 0..width * height {
            let color = color_at(index % width, index / width);
            let [red, green, blue] = (color * STEPS_565).round().to_array().map(|step| step as u16);
            let word = red << 11 | green << 5 | blue;
            let [red, green, blue] = (color * 255.0).round().to_array().map(|step| step as u8);
            match format {
                PixelFormat::Rgb565 => bytes.extend(word.to_le_bytes()),
                PixelFormat::Rgb565Be => bytes.extend(word.to_be_bytes()),
                PixelFormat::Rgb888 => bytes.extend([red, green, blue]),
                PixelFormat::Rgba8888 => bytes.extend([red, green, blue, 255]),
                PixelFormat::Gray8 => bytes.push((color.dot(BT_601) * 255.0).round() as u8),
                _ => unimplemented!("{format:?}"),
            }
        }
        Self { format, width, height, bytes }
    }

    /// The bytes of a pixel, counting along the rows.
    pub fn pixel(&self, index: usize) -> &[u8] {
        let size = self.format.bytes_per_pixel();
        &self.bytes[index * size..][..size]
    }

    /// The colour of a pixel.
    pub fn color(&self, index: usize) -> DVec3 {
        let unpack = |word: u16| {
            dvec3((word >> 11).into(), (word >> 5 & 63).into(), (word & 31).into()) / STEPS_565
        };
        match (self.format, self.pixel(index)) {
            (PixelFormat::Rgb565, &[low, high]) | (PixelFormat::Rgb565Be, &[high, low]) => {
                unpack(u16::from_le_bytes([low, high]))
            }
            (_, &[red, green, blue, ..]) => dvec3(red.into(), green.into(), blue.into()) / 255.0,
            (_, gray) => DVec3::splat(f64::from(gray[0]) / 255.0),
        }
    }

    /// The alpha of a pixel, which is 1 in a format that has none.
    pub fn alpha(&self, index: usize) -> f64 {
        self.pixel(index).get(3).map_or(1.0, |&byte| f64::from(byte) / 255.0)
    }

    /// The colour of each pixel.
    pub fn colors(&self) -> impl Iterator<Item = DVec3> {
        (0..self.width as usize * self.height as usize).map(|index| self.color(index))
    }

    /// The column and row of each pixel that is not black.
    pub fn lit_pixels(&self) -> Vec<[u32; 2]> {
        let lit = (0..).zip(self.colors()).filter(|&(_, color)| color != DVec3::ZERO);
        lit.map(|(index, _)| [index % self.width, index / self.width]).collect()
    }

    /// What this format makes of a colour, before rounding.
    pub fn shows(&self, color: DVec3) -> DVec3 {
        if self.format == PixelFormat::Gray8 { DVec3::splat(color.dot(BT_601)) } else { color }
    }

    /// The distance between neighbouring values of each channel.
    pub fn step(&self) -> DVec3 {
        1.0 / if self.format.bytes_per_pixel() == 2 { STEPS_565 } else { DVec3::splat(255.0) }
    }

    /// Each row as text: `.` is black, `R`, `G` and `B` are the primaries, and `#` is the rest.
    pub fn art(&self) -> Vec<String> {
        let letters = [(DVec3::ZERO, '.'), (DVec3::X, 'R'), (DVec3::Y, 'G'), (DVec3::Z, 'B')];
        let letter = |color| letters.iter().find(|pair| pair.0 == color).map_or('#', |pair| pair.1);
        let all: Vec<_> = self.colors().map(letter).collect();
        all.chunks(self.width as usize).map(String::from_iter).collect()
    }
}
