//! Writing looping GIF and APNG files, with their frame timing and GIF palettes.

use std::collections::HashSet;
use std::io::{self, Write};
use std::iter;
use std::path::Path;

use color_quant::NeuQuant;
use trilume::Size;

use super::picture::{Picture, png_error};
use crate::error::{Error, Result};
use crate::memory;
use crate::output::{has_extension, refuse_inputs, write_whole};

const GIF_COLORS: usize = 256;

/// Writes pictures of one size as a loop, whole or not at all: a GIF if `path` ends
/// in `.gif`, and otherwise an animated PNG. It holds one picture at a time, and a GIF
/// has no alpha.
///
/// The loop lasts `frame_seconds` for each picture. If that is shorter than viewers show a frame,
/// only [`movie_frame_count`] of the pictures are kept.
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
/// The first error among `frames`; as for [`movie_frame_count`]; if their sizes differ, `path` is a
/// file that they were drawn from, or writing fails.
pub fn save_movie(
    path: impl AsRef<Path>,
    frames: impl ExactSizeIterator<Item = Result<Picture>>,
    frame_seconds: f64,
) -> Result<()> {
    let path = path.as_ref();
    let timing = Timing::new(path, frames.len(), frame_seconds)?;
    let mut layout = None;
    let checked = frames.map(|frame| {
        let picture = frame?;
        let own = (picture.size, picture.format());
        if *layout.get_or_insert(own) != own {
            return Err(Error::invalid_argument("the frames differ in size or format"));
        }
        refuse_inputs(path, picture.sources())?;
        Ok(picture)
    });
    let mut kept = checked.zip(0..).filter_map(|(picture, index)| {
        picture.map(|picture| Some((picture, timing.delay(index)?))).transpose()
    });
    // Opening the file first reports an unwritable one before any frame is drawn.
    write_whole(path, |file| {
        let first = kept.next().ok_or_else(no_frames)??;
        if has_extension(path, "gif") {
            write_gif(file, first.0.size, iter::once(Ok(first)).chain(kept))
        } else {
            let encoder = first.0.png_encoder(file);
            write_apng(encoder, timing, iter::once(Ok(first)).chain(kept))
        }
    })
}

/// How many of `count` frames [`save_movie`] keeps in a file of this name.
///
/// Browsers stretch a delay of 10 ms or less to 100 ms. So that the loop keeps its speed, a GIF
/// holds at most one frame for each 20 ms, and an APNG one for each 11 ms.
///
/// ```
/// assert_eq!(trilume_host::movie_frame_count("second.gif", 120, 1.0 / 120.0)?, 50);
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// If there are no frames, or the format cannot hold so short a loop or so long a frame.
pub fn movie_frame_count(
    path: impl AsRef<Path>,
    count: usize,
    frame_seconds: f64,
) -> Result<usize> {
    Ok(Timing::new(path.as_ref(), count, frame_seconds)?.kept as usize)
}

/// Which frames a file holds, and for how many ticks of its clock each shows.
#[derive(Clone, Copy)]
struct Timing {
    ticks_per_second: u16,
    loop_ticks: u64,
    given: u64,
    kept: u64,
}

impl Timing {
    fn new(path: &Path, count: usize, frame_seconds: f64) -> Result<Self> {
        let refuse = |cause: String| Err(Error::invalid_argument(cause).in_file(path));
        let given = u32::try_from(count).ok().filter(|&count| count > 0).ok_or_else(no_frames)?;
        let (ticks_per_second, least_ticks) = match has_extension(path, "gif") {
            true => (100, 2),
            false if frame_seconds <= 65.0 => (1000, 11),
            false => (1, 1),
        };
        let seconds = |ticks: u16| f64::from(ticks) / f64::from(ticks_per_second);
        let longest = seconds(u16::MAX - 1).floor();
        if !(frame_seconds > 0.0 && (frame_seconds <= longest || given == 1)) {
            return refuse(format!("a frame must show for more than 0 and at most {longest} s"));
        }
        let mut loop_ticks = (f64::from(given) * frame_seconds / seconds(1)).round() as u64;
        if given == 1 {
            // A still picture has no speed to keep.
            loop_ticks = loop_ticks.clamp(least_ticks.into(), u16::MAX.into());
        }
        let kept = (loop_ticks / u64::from(least_ticks)).min(given.into());
        if kept < u64::from(given.min(2)) {
            let shortest = seconds(2 * least_ticks);
            return refuse(format!("a loop in this format must last at least {shortest} s"));
        }
        Ok(Self { ticks_per_second, loop_ticks, given: given.into(), kept })
    }

    /// The delay of a given frame, or `None` if it is dropped.
    fn delay(self, index: u64) -> Option<u16> {
        // Kept frame k is given frame floor(k * given / kept).
        let slot = (index * self.kept).div_ceil(self.given);
        // Rounding the start times, rather than the delays, keeps the length of the loop.
        let start = |slot| u128::from(slot) * u128::from(self.loop_ticks) / u128::from(self.kept);
        (slot * self.given / self.kept == index).then(|| (start(slot + 1) - start(slot)) as u16)
    }
}

fn no_frames() -> Error {
    Error::invalid_argument("there are no frames")
}

fn write_apng(
    mut encoder: png::Encoder<impl Write>,
    timing: Timing,
    frames: impl Iterator<Item = Result<(Picture, u16)>>,
) -> Result<()> {
    const FOR_EVER: u32 = 0;
    encoder.set_animated(timing.kept as u32, FOR_EVER).map_err(png_error)?;
    let mut writer = encoder.write_header().map_err(png_error)?;
    for frame in frames {
        let (picture, delay) = frame?;
        writer.set_frame_delay(delay, timing.ticks_per_second).map_err(png_error)?;
        picture.write_png_frame(&mut writer)?;
    }
    writer.finish().map_err(png_error)
}

fn write_gif(
    out: impl Write,
    size: Size,
    frames: impl Iterator<Item = Result<(Picture, u16)>>,
) -> Result<()> {
    /// What quantizing and compressing a frame need at most.
    const BYTES_PER_PIXEL: usize = 16;
    let gif_error = |error| match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    };
    let (width, height) = (size.width as u16, size.height as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(gif_error)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(gif_error)?;
    for frame in frames {
        let (picture, delay) = frame?;
        let pixels = picture.try_to_rgb8()?;
        memory::probe(pixels.len() * BYTES_PER_PIXEL)?;
        let frame = gif::Frame { delay, ..indexed(width, height, &pixels) };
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
