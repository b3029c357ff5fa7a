//! Looping GIF and APNG files.

use std::collections::HashSet;
use std::io::{self, Write};
use std::iter;
use std::path::Path;

use color_quant::NeuQuant;
use trilume::Size;

use super::picture::{Picture, png_error};
use crate::error::{Error, Result};
use crate::output::write_whole;

/// Browsers slow down a GIF whose frames show for fewer hundredths of a second.
const LEAST_GIF_DELAY: f64 = 2.0;
const GIF_COLORS: usize = 256;

/// Writes pictures of one size as a loop, whole or not at all: a GIF if `path` ends
/// in `.gif`, and otherwise an animated PNG. It holds one picture at a time, and a GIF
/// has no alpha.
///
/// ```
/// use trilume_host::{Math, PreparedModel, Renderer, Shot, sample_model, save_movie};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("turntable.gif");
/// let (model, mut renderer) = (PreparedModel::new(&sample_model(), Math::Float)?, Renderer::new());
/// let frames = (0..4).map(|frame| {
///     Shot::new().turntable_degrees(90.0 * f64::from(frame)).take(&model, &mut renderer)
/// });
/// save_movie(&path, frames, 0.04)?;
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// The first error among `frames`; or if there are none, their sizes differ, or writing fails.
pub fn save_movie(
    path: impl AsRef<Path>,
    mut frames: impl ExactSizeIterator<Item = Result<Picture>>,
    frame_seconds: f64,
) -> Result<()> {
    let path = path.as_ref();
    if !(frame_seconds > 0.0 && frame_seconds.is_finite()) {
        return Err(Error::invalid_argument("a frame must show for a time above zero"));
    }
    let count = u32::try_from(frames.len()).unwrap_or(u32::MAX);
    let first = frames.next().ok_or_else(|| Error::invalid_argument("there are no frames"))??;
    let (size, format) = (first.size, first.format());
    let frames = frames.map(|frame| match frame {
        Ok(picture) if (picture.size, picture.format()) != (size, format) => {
            Err(Error::invalid_argument("the frames differ in size or format"))
        }
        frame => frame,
    });
    let is_gif = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gif"));
    write_whole(path, |file| {
        if is_gif {
            write_gif(file, size, iter::once(Ok(first)).chain(frames), frame_seconds)
        } else {
            write_apng(file, first, count, frames, frame_seconds)
        }
    })
}

fn write_apng(
    out: impl Write,
    first: Picture,
    count: u32,
    rest: impl Iterator<Item = Result<Picture>>,
    frame_seconds: f64,
) -> Result<()> {
    const FOR_EVER: u32 = 0;
    let mut encoder = first.png_encoder(out);
    encoder.set_animated(count, FOR_EVER).map_err(png_error)?;
    encoder
        .set_frame_delay((frame_seconds * 1000.0).round().max(1.0) as u16, 1000)
        .map_err(png_error)?;
    let mut writer = encoder.write_header().map_err(png_error)?;
    for frame in iter::once(Ok(first)).chain(rest) {
        frame?.write_png_frame(&mut writer)?;
    }
    writer.finish().map_err(png_error)
}

fn write_gif(
    out: impl Write,
    size: Size,
    frames: impl Iterator<Item = Result<Picture>>,
    frame_seconds: f64,
) -> Result<()> {
    let gif_error = |error| match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    };
    let (width, height) = (size.width as u16, size.height as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(gif_error)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(gif_error)?;
    // Rounding the times, rather than the delays, keeps the length of the loop.
    let start =
        |index: u32| (f64::from(index) * (frame_seconds * 100.0).max(LEAST_GIF_DELAY)).round();
    for (frame, index) in frames.zip(0..) {
        let mut frame = indexed(width, height, &frame?.to_rgb8());
        frame.delay = (start(index + 1) - start(index)) as u16;
        encoder.write_frame(&frame).map_err(gif_error)?;
    }
    encoder.into_inner().map_err(gif_error)?;
    Ok(())
}

/// A frame with its own palette. The colour of the top left pixel is taken for the background and
/// kept exactly, since the least change in so large an area would flicker.
fn indexed(width: u16, height: u16, pixels: &[[u8; 3]]) -> gif::Frame<'static> {
    /// About how many pixels the palette is trained on.
    const SAMPLES: usize = 1 << 14;
    let mut distinct = HashSet::new();
    if pixels.iter().all(|pixel| !distinct.insert(pixel) || distinct.len() <= GIF_COLORS) {
        return gif::Frame::from_rgb(width, height, pixels.as_flattened());
    }
    let background = pixels[0];
    let opaque = |&[red, green, blue]: &[u8; 3]| [red, green, blue, u8::MAX];
    let subject: Vec<_> = pixels.iter().filter(|&&pixel| pixel != background).map(opaque).collect();
    // The training needs many samples to settle, even if they are the same ones again.
    let subject = subject.repeat(SAMPLES.div_ceil(subject.len()));
    let stride = (subject.len() / SAMPLES).min(30) as i32;
    let quantizer = NeuQuant::new(stride, GIF_COLORS - 1, subject.as_flattened());
    let index = |pixel: &[u8; 3]| {
        if *pixel == background { u8::MAX } else { quantizer.index_of(&opaque(pixel)) as u8 }
    };
    let palette = [quantizer.color_map_rgb(), background.to_vec()].concat();
    let indices: Vec<_> = pixels.iter().map(index).collect();
    gif::Frame::from_palette_pixels(width, height, indices, palette, None)
}
