//! [`Picture`]: a finished frame in any pixel format, and PNG output.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use trilume::{Color, Format, PixelFormat, Size, format};

use crate::error::{Error, Result};
use crate::memory;
use crate::model::Sources;
use crate::output::{refuse_inputs, write_whole};

/// The pixels of a frame, as a display of their format takes them.
///
/// ```
/// use trilume::{PixelFormat, Size};
/// use trilume_host::{Math, PreparedModel, Renderer, Shot, sample_model};
///
/// let model = PreparedModel::new(&sample_model(), Math::Fixed)?;
/// let panel = Shot::new().size(Size::new(160, 80)).pixel_format(PixelFormat::Rgb565Be);
/// let picture = panel.take(&model, &mut Renderer::new())?;
/// assert_eq!(picture.bytes().len(), 160 * 80 * 2);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pub(crate) size: Size,
    format: PixelFormat,
    bytes: Vec<u8>,
    pub(crate) sources: Sources,
}

/// A render pass that is generic over the pixel format, which a closure cannot be.
pub(crate) trait Paint {
    fn paint<F: Format>(self, size: Size, format: F, pixels: &mut [F::Pixel]) -> Result<()>;
}

impl Picture {
    /// A picture of pixels that were drawn elsewhere: top row first, with no gaps.
    ///
    /// # Errors
    ///
    /// If the size is empty or past the limit, or `bytes` is not as long as it asks.
    pub fn new(size: Size, format: PixelFormat, bytes: Vec<u8>) -> Result<Self> {
        check_size(size)?;
        let (needed, held) = (size.area().pixel_count() * format.bytes_per_pixel(), bytes.len());
        if held != needed {
            return Err(Error::invalid_argument(format!("{needed} bytes are needed, not {held}")));
        }
        Ok(Self { size, format, bytes, sources: Sources::default() })
    }

    /// Runs a pass into a new picture. Passes are compiled for only three formats; the other two are
    /// converted from those.
    pub(crate) fn paint(size: Size, format: PixelFormat, painter: impl Paint) -> Result<Self> {
        check_size(size)?;
        let count = size.area().pixel_count();
        let bytes = match format {
            PixelFormat::Rgb565 | PixelFormat::Rgb565Be => {
                let mut pixels = memory::zeroed(count)?;
                painter.paint(size, format::Rgb565, &mut pixels)?;
                let is_swapped = format == PixelFormat::Rgb565Be;
                let ordered = |pixel: u16| if is_swapped { pixel.swap_bytes() } else { pixel };
                let pairs = pixels.into_iter().map(|pixel| ordered(pixel).to_ne_bytes());
                memory::collect(pairs)?.into_flattened()
            }
            PixelFormat::Rgb888 | PixelFormat::Rgba8888 => {
                let mut pixels = memory::zeroed(count)?;
                painter.paint(size, format::Rgba8888, &mut pixels)?;
                if format == PixelFormat::Rgba8888 {
                    pixels.into_flattened()
                } else {
                    without_alpha(pixels)
                }
            }
            PixelFormat::Gray8 => {
                let mut pixels = memory::zeroed(count)?;
                painter.paint(size, format::Gray8, &mut pixels)?;
                pixels
            }
            other => return Err(Error::unsupported(format!("cannot draw into {other:?}"))),
        };
        Ok(Self { size, format, bytes, sources: Sources::default() })
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// How the bytes of a pixel are laid out.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The pixels, top row first, with no gaps.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Gives up the [`bytes`](Self::bytes), with no copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The red, green and blue of each pixel, whatever the format.
    pub fn to_rgb8(&self) -> Cow<'_, [[u8; 3]]> {
        if self.format == PixelFormat::Rgb888 {
            return Cow::Borrowed(self.bytes.as_chunks().0);
        }
        let color = |index| self.format.read(&self.bytes, index).unwrap_or(Color::BLACK);
        (0..self.size.area().pixel_count()).map(|index| color(index).to_rgb8()).collect()
    }

    /// As [`to_rgb8`](Self::to_rgb8), but running out of memory is an error.
    #[doc(hidden)]
    pub fn try_to_rgb8(&self) -> Result<Cow<'_, [[u8; 3]]>> {
        if self.format != PixelFormat::Rgb888 {
            memory::probe(self.size.area().pixel_count() * 3)?;
        }
        Ok(self.to_rgb8())
    }

    /// The files that a [`Shot`](crate::Shot) drew it from: models, textures and the panorama. It is
    /// never saved over one of them. `==` ignores them.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources.0
    }

    /// Writes a PNG file of 8-bit red, green and blue, and alpha if the format has it, whole or not
    /// at all.
    ///
    /// # Errors
    ///
    /// If `path` is one of its [`sources`](Self::sources), or writing fails.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<()> {
        refuse_inputs(path.as_ref(), self.sources())?;
        write_whole(path, |file| {
            let mut writer = self.png_encoder(file).write_header().map_err(png_error)?;
            self.write_png_frame(&mut writer)?;
            writer.finish().map_err(png_error)
        })
    }

    /// An encoder for pictures of this size and format.
    pub(super) fn png_encoder<W: Write>(&self, out: W) -> png::Encoder<'static, W> {
        let mut encoder = png::Encoder::new(out, self.size.width, self.size.height);
        let has_alpha = self.format == PixelFormat::Rgba8888;
        encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder
    }

    pub(super) fn write_png_frame(&self, writer: &mut png::Writer<impl Write>) -> Result<()> {
        let rgb = (self.format != PixelFormat::Rgba8888).then(|| self.try_to_rgb8()).transpose()?;
        let bytes = rgb.as_ref().map_or(&self.bytes[..], |rgb| rgb.as_flattened());
        // The encoder compresses into a vector that doubles, and copies that for an APNG.
        memory::probe(3 * bytes.len())?;
        writer.write_image_data(bytes).map_err(png_error)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({} x {} {:?})", self.size.width, self.size.height, self.format)
    }
}

pub(crate) fn check_size(Size { width, height }: Size) -> Result<()> {
    if width.min(height) > 0 && width.max(height) <= Size::MAX {
        return Ok(());
    }
    Err(Error::invalid_argument(format!(
        "cannot draw {width} x {height} pixels: each side must be from 1 to {}",
        Size::MAX
    )))
}

pub(super) fn png_error(error: png::EncodingError) -> Error {
    match error {
        png::EncodingError::IoError(error) => error.into(),
        other => io::Error::other(other).into(),
    }
}

/// Packs RGBA into RGB in place, two pixels at a time. A byte at a time takes a tenth of a frame.
fn without_alpha(pixels: Vec<[u8; 4]>) -> Vec<u8> {
    let (count, mut bytes) = (pixels.len(), pixels.into_flattened());
    for pair in 0..count / 2 {
        let both = u64::from_le_bytes(bytemuck::pod_read_unaligned(&bytes[8 * pair..][..8]));
        let packed = both & 0xff_ffff | both >> 32 << 24;
        bytes[6 * pair..][..8].copy_from_slice(&packed.to_le_bytes());
    }
    let paired = count & !1;
    bytes.copy_within(4 * paired.., 3 * paired);
    bytes.truncate(3 * count);
    bytes
}
