//! The scenes' checkerboard texture, in each way that it is stored and sampled.

use trilume::format::{Rgb565, Rgba8888};
use trilume::{Color, Error, Format, PixelFormat, Sampling, Texture, Wrap};

/// The side of a square, in texels.
const SQUARE: u32 = 8;
const COLORS: [Color; 2] = [Color::WHITE, Color::from_f32(0.2, 0.4, 0.8)];
const MEAN: Color = Color::from_f32(0.6, 0.7, 0.9);

/// A texture of white and blue squares.
#[derive(Clone, Copy, Debug)]
pub struct Checker {
    /// Its width and height, of at most 64.
    pub size: [u32; 2],
    /// Its filter. It has mipmaps if that needs them.
    pub sampling: Sampling,
    /// Its wrap mode along both axes.
    pub wrap: Wrap,
    /// Whether its texels are 4-bit indices.
    pub has_palette: bool,
    /// Whether its blue squares are clear. It is then in RGBA8888, whatever is drawn in.
    pub has_holes: bool,
}

/// Room for any checker's bytes, aligned as a linker would place an array of pixels.
#[repr(align(4))]
pub struct Texels([u8; 64 * 64 * 4 * 4 / 3]);

impl Default for Texels {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Checker {
    /// 64 x 64, repeating, and sampled at the nearest texel.
    pub const PLAIN: Self = Self {
        size: [64, 64],
        sampling: Sampling::Nearest,
        wrap: Wrap::Repeat,
        has_palette: false,
        has_holes: false,
    };

    /// Writes it into `texels`, for a target whose `format` is RGB565 or RGBA8888.
    pub fn texture(self, format: PixelFormat, texels: &mut Texels) -> Result<Texture<'_>, Error> {
        let format = if self.has_holes { PixelFormat::Rgba8888 } else { format };
        let ([width, height], texel_bytes) = (self.size, format.bytes_per_pixel());
        let store = |(bytes, color): (&mut [u8], Color)| match format {
            PixelFormat::Rgb565 => bytes.copy_from_slice(&Rgb565::encode(color).to_le_bytes()),
            _ if self.has_holes && color == COLORS[1] => bytes.copy_from_slice(&[51, 102, 204, 0]),
            _ => bytes.copy_from_slice(&Rgba8888::encode(color)),
        };
        let texture = if self.has_palette {
            let (palette, indices) = texels.0.split_at_mut(16 * texel_bytes);
            palette.chunks_mut(texel_bytes).zip(COLORS).for_each(store);
            // The two texels of a byte lie in one square.
            let pairs = self.squares(0).step_by(2).map(|index| 0x11 * index as u8);
            indices.iter_mut().zip(pairs).for_each(|(byte, pair)| *byte = pair);
            Texture::indexed(&texels.0, format, 4, width, height)?
        } else {
            let colors = (0..=width.max(height).ilog2()).flat_map(|level| {
                let is_resolved = SQUARE >> level > 0;
                self.squares(level).map(move |index| if is_resolved { COLORS[index] } else { MEAN })
            });
            texels.0.chunks_exact_mut(texel_bytes).zip(colors).for_each(store);
            Texture::new(&texels.0, format, width, height)?
        };
        let has_mipmaps = !matches!(self.sampling, Sampling::Nearest | Sampling::Bilinear);
        let texture = if has_mipmaps { texture.with_mipmaps()? } else { texture };
        Ok(texture.with_sampling(self.sampling).with_wrap([self.wrap; 2]))
    }

    /// For each texel of a mip level, row by row, the index of its square's colour.
    fn squares(self, level: u32) -> impl Iterator<Item = usize> {
        let [width, height] = self.size.map(|side| (side >> level).max(1));
        let square = move |at: u32| ((at << level) / SQUARE) as usize;
        (0..width * height).map(move |texel| (square(texel % width) + square(texel / width)) % 2)
    }
}
