//! Smooth edges: a band is drawn once for each sample, a little shifted, and the results are averaged.
//!
//! Vertices are transformed and lit once for all samples. Only filling is repeated.

use crate::canvas::{Band, Depth};
use crate::color::blend::{ONE_Q15, read, with_alpha};
use crate::color::{Color, Format, Layout, PixelFormat};
use crate::error::{Error, Subject, require};
use crate::math::{Real, triple};
use crate::raster::frame::Frame;
use crate::raster::shader::{HALVES_565, fold_565, spread_565};
use crate::raster::shading::Mode;

/// Direct3D's patterns of 2, 4, 8 and 16 samples, in sixteenths of a pixel from its centre. No two
/// samples of one share a row or a column.
#[rustfmt::skip]
static SAMPLES: [[i8; 2]; 30] = [
    [4, 4], [-4, -4],
    [-2, -6], [6, -2], [-6, 2], [2, 6],
    [1, -3], [-1, 3], [5, 1], [-3, -5], [-5, 5], [-7, -1], [3, 7], [7, -7],
    [1, 1], [-1, -3], [-3, 2], [4, -1], [-5, -2], [2, 5], [5, 3], [3, -5],
    [-2, 6], [0, -7], [-4, -6], [-6, 4], [-8, 0], [7, -4], [6, 7], [-7, -8],
];

/// One of the times that a band is drawn.
#[derive(Clone, Copy)]
pub(in crate::raster) struct Pass {
    /// How far everything moves on the screen, in sub-pixels, if the frame is antialiased.
    pub(in crate::raster) shift: Option<[i32; 2]>,
    /// `None` for what is opaque; else whether it draws the back faces of what is not.
    pub(in crate::raster) layer: Option<bool>,
    /// Whether faces that end in this band are then done with.
    pub(in crate::raster) is_last: bool,
}

impl Pass {
    pub(in crate::raster) const ONLY: Self = Self { shift: None, layer: None, is_last: true };
}

#[derive(Default)]
pub(in crate::raster) struct Antialiasing<'a> {
    samples: &'static [[i8; 2]],
    sums: &'a mut [u32],
}

impl Antialiasing<'_> {
    pub(in crate::raster) fn is_on(&self) -> bool {
        !self.samples.is_empty()
    }
}

impl<'a, R: Real, M: Mode> Frame<'a, R, M> {
    /// The same, with 1, 2, 4, 8 or 16 samples a pixel for [`draw`](Self::draw).
    ///
    /// They are added up in `sums`, which needs two words for each pixel of a row. With more, more
    /// rows are done at a time, which is faster; RGB565 takes one word a pixel unless light is
    /// linear. A depth buffer is left with the last sample's depths.
    pub fn with_antialiasing(mut self, samples: u32, sums: &'a mut [u32]) -> Result<Self, Error> {
        require(samples.is_power_of_two() && samples <= 16, Error::Invalid(Subject::Antialiasing))?;
        let needed = if samples > 1 { 2 * self.size().width as usize } else { 0 };
        require(sums.len() >= needed, Error::TooShort { buffer: Subject::Antialiasing, needed })?;
        require(M::EFFECTS || samples == 1, Error::EffectsLeftOut)?;
        let count = samples as usize;
        let samples = count.checked_sub(2).and_then(|start| SAMPLES.get(start..start + count));
        self.antialiasing = Antialiasing { samples: samples.unwrap_or_default(), sums };
        self.pass.shift = samples.map(|_| [0; 2]);
        self.workspace.forget();
        Ok(self)
    }

    #[inline(never)]
    pub(in crate::raster) fn draw_antialiased<F: Format, D: Depth>(
        &mut self,
        band: &mut Band<'_, F, D>,
    ) {
        let Antialiasing { samples, sums } = core::mem::take(&mut self.antialiasing);
        let (whole, plain) = (band.area().intersection(self.size().area()), self.pass);
        let tally =
            Tally { bits: samples.len().max(1).ilog2(), is_linear: self.view.scene.is_linear };
        let words = if tally.is_packed::<F>() { 1 } else { 2 };
        if whole != band.area() {
            self.clear(band);
        }
        for area in whole.bands_within(sums.len() / words) {
            let (mut piece, row_words) = (band.sub_band(area), area.width as usize * words);
            let sums = sums.get_mut(..area.pixel_count() * words).unwrap_or_default();
            sums.fill(0);
            self.begin_band(&piece);
            for (number, &[x, y]) in samples.iter().enumerate() {
                self.pass = Pass {
                    shift: Some([-i32::from(x), -i32::from(y)]),
                    layer: None,
                    is_last: number + 1 == samples.len(),
                };
                self.clear(&mut piece);
                self.draw_pass(&mut piece);
                piece
                    .rows()
                    .zip(sums.chunks_mut(row_words))
                    .for_each(|(pixels, sums)| tally.add::<F>(pixels, sums));
            }
            for (y, sums) in (area.y..).zip(sums.chunks(row_words)) {
                tally.resolve::<F>(sums, piece.row_from(area.x, y).unwrap_or_default());
            }
        }
        (self.antialiasing, self.pass) = (Antialiasing { samples, sums }, plain);
    }
}

/// How samples are added up: RGB565 as spread channels, and all else as four numbers of 12 bits,
/// of which the colours are weighed by alpha.
#[derive(Clone, Copy)]
struct Tally {
    /// There are `1 << bits` samples.
    bits: u32,
    is_linear: bool,
}

impl Tally {
    fn is_packed<F: Format>(self) -> bool {
        F::Layout::IS_565 && !self.is_linear
    }

    fn add<F: Format>(self, pixels: &[F::Pixel], sums: &mut [u32]) {
        if self.is_packed::<F>() {
            for (pixel, sum) in pixels.iter().zip(sums) {
                let bytes = bytemuck::bytes_of(pixel).first_chunk().copied().unwrap_or_default();
                let is_swapped = F::PIXEL_FORMAT == PixelFormat::Rgb565Be;
                *sum += spread_565(u32::from(if is_swapped {
                    u16::from_be_bytes(bytes)
                } else {
                    u16::from_le_bytes(bytes)
                }));
            }
            return;
        }
        for (pixel, [low, high]) in pixels.iter().zip(sums.as_chunks_mut().0) {
            let [red, green, blue, alpha] = read::<F>(pixel);
            let (color, weight) =
                (Color::from_rgb8(red, green, blue), u32::from(alpha) + u32::from(alpha >> 7));
            let color = if self.is_linear { color.to_linear() } else { color };
            let [red, green, blue] = triple::map(color.to_q15(), |channel| {
                ((u32::from(channel) * weight + (1 << 10)) >> 11).min(4095)
            });
            (*low, *high) = (*low + (red | green << 16), *high + (blue | weight << 16));
        }
    }

    fn resolve<F: Format>(self, sums: &[u32], pixels: &mut [F::Pixel]) {
        if self.is_packed::<F>() {
            let mean = |sum: u32| F::store(fold_565((sum << (5 - self.bits)) + HALVES_565));
            return pixels.iter_mut().zip(sums).for_each(|(pixel, &sum)| *pixel = mean(sum));
        }
        for (pixel, &[low, high]) in pixels.iter_mut().zip(sums.as_chunks().0) {
            let alpha = (high >> 16 << 7) >> self.bits;
            // Where nothing was drawn, the last sample is the background.
            if high >> 16 != 0 {
                let mean = |sum: u32| {
                    if alpha == ONE_Q15 {
                        sum << 3 >> self.bits
                    } else {
                        (sum << 11) / (high >> 16)
                    }
                };
                let color =
                    Color::saturating(triple::map([low & 0xffff, low >> 16, high & 0xffff], mean));
                *pixel =
                    with_alpha::<F>(if self.is_linear { color.to_srgb() } else { color }, alpha);
            }
        }
    }
}
