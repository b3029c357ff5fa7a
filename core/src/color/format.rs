//! Pixel formats: as values ([`PixelFormat`]), and as types ([`Format`]) that select a
//! [`Band`](crate::Band)'s drawing code at compile time.

use bytemuck::Pod;

use super::layout::{Layout, Layout565, Layout888};
use super::rgb::Color;

/// How the bytes of a pixel or texel are laid out.
///
/// ```
/// use trilume::{Color, PixelFormat};
///
/// assert_eq!(PixelFormat::Rgb565Be.bytes_per_pixel(), 2);
/// assert_eq!(PixelFormat::Rgb565Be.read(&[0xf8, 0x00], 0), Some(Color::from_rgb8(255, 0, 0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// 16 bits with red on top, low byte first.
    Rgb565,
    /// 16 bits with red on top, high byte first, as SPI panels take it.
    Rgb565Be,
    /// Red, green and blue bytes.
    Rgb888,
    /// Red, green, blue and alpha bytes.
    Rgba8888,
    /// One byte of brightness.
    Gray8,
}

impl PixelFormat {
    /// The size of one pixel.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Gray8 => 1,
            Self::Rgb565 | Self::Rgb565Be => 2,
            Self::Rgb888 => 3,
            Self::Rgba8888 => 4,
        }
    }

    /// The colour of the pixel at `index` in `bytes`, if there is one.
    #[inline]
    pub fn read(self, bytes: &[u8], index: usize) -> Option<Color> {
        let [red, green, blue] = self.read_rgb8(bytes, index)?;
        Some(Color::from_rgb8(red, green, blue))
    }

    /// The pixel at `index` as RGBA bytes. A format with no alpha channel is opaque.
    #[inline(always)]
    pub(crate) fn read_rgba8(self, bytes: &[u8], index: usize) -> Option<[u8; 4]> {
        match self {
            Self::Rgba8888 => bytes.as_chunks().0.get(index).copied(),
            _ => self.read_rgb8(bytes, index).map(|[red, green, blue]| [red, green, blue, u8::MAX]),
        }
    }

    #[inline]
    pub(crate) fn read_rgb8(self, bytes: &[u8], index: usize) -> Option<[u8; 3]> {
        let pair = || bytes.as_chunks().0.get(index).copied();
        Some(match self {
            Self::Rgb565 => Layout565::to_rgb8(u16::from_le_bytes(pair()?).into()),
            Self::Rgb565Be => Layout565::to_rgb8(u16::from_be_bytes(pair()?).into()),
            Self::Rgb888 => *bytes.as_chunks().0.get(index)?,
            Self::Rgba8888 => *bytes.as_chunks::<4>().0.get(index)?.first_chunk()?,
            Self::Gray8 => [*bytes.get(index)?; 3],
        })
    }
}

/// A pixel format that can be drawn into: one of the types in [`format`](mod@crate::format).
///
/// ```
/// use trilume::{Color, Format, format::Rgb565};
///
/// assert_eq!(Rgb565::encode(Color::from_rgb8(0, 255, 0)), 0x07e0_u16.to_le());
/// ```
pub trait Format: Copy + Send + Sync + 'static + sealed::Sealed {
    /// An element of a pixel buffer.
    type Pixel: Pod + Send + Sync;

    /// The same format as a value.
    const PIXEL_FORMAT: PixelFormat;

    /// The nearest pixel to a colour.
    fn encode(color: Color) -> Self::Pixel {
        Self::store(Self::Layout::from_color(color))
    }

    /// Converts from this format's working layout to a stored pixel. Higher bits are ignored.
    #[doc(hidden)]
    fn store(bits: u32) -> Self::Pixel;

    /// The inverse of [`store`](Self::store). In the 888 layout, the top byte is alpha.
    #[doc(hidden)]
    #[inline(always)]
    fn load(pixel: Self::Pixel) -> u32 {
        match (bytemuck::bytes_of(&pixel), Self::PIXEL_FORMAT) {
            (&[high, low], PixelFormat::Rgb565Be) | (&[low, high], _) => {
                u16::from_le_bytes([low, high]).into()
            }
            (bytes @ &[_, _, _, _], _) => u32::from_le(bytemuck::pod_read_unaligned(bytes)),
            (bytes, format) => format.read_rgba8(bytes, 0).map_or(0, u32::from_le_bytes),
        }
    }

    /// As [`store`](Self::store), but keeps the alpha that the bits have, or a G-buffer's normal.
    #[doc(hidden)]
    #[inline(always)]
    fn from_fragment(bits: u32, normal: impl FnOnce() -> [u32; 3]) -> Self::Pixel {
        if size_of::<Self::Pixel>() == 16 {
            let [x, y, z] = normal();
            return bytemuck::try_cast([bits, x, y, z]).unwrap_or(Self::store(bits));
        }
        bytemuck::try_cast(bits.to_le_bytes()).unwrap_or(Self::store(bits))
    }
}

mod sealed {
    pub trait Sealed {
        type Layout: super::Layout;
    }
}

macro_rules! pixel_format {
    ($(#[$doc:meta])* $name:ident, $pixel:ty, $layout:ty, |$bits:ident| $store:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name;

        impl sealed::Sealed for $name {
            type Layout = $layout;
        }

        impl Format for $name {
            type Pixel = $pixel;
            const PIXEL_FORMAT: PixelFormat = PixelFormat::$name;

            #[inline(always)]
            fn store($bits: u32) -> $pixel {
                $store
            }
        }
    };
}

pixel_format! {
    /// [`PixelFormat::Rgb565`], in `u16`s.
    Rgb565, u16, Layout565, |bits| (bits as u16).to_le()
}

pixel_format! {
    /// [`PixelFormat::Rgb565Be`], in `u16`s.
    Rgb565Be, u16, Layout565, |bits| (bits as u16).to_be()
}

pixel_format! {
    /// [`PixelFormat::Rgb888`], in `[u8; 3]`s.
    Rgb888, [u8; 3], Layout888, |bits| Layout888::to_rgb8(bits)
}

pixel_format! {
    /// [`PixelFormat::Rgba8888`], in `[u8; 4]`s. Alpha is straight, and 255 except where the
    /// background is [transparent](crate::Scene::with_transparent_background).
    Rgba8888, [u8; 4], Layout888, |bits| (bits | OPAQUE).to_le_bytes()
}

pixel_format! {
    /// [`PixelFormat::Gray8`], in `u8`s: luma with the weights of ITU-R BT.601.
    Gray8, u8, Layout888, |bits| {
        let [red, green, blue, _] = bits.to_le_bytes();
        let luma = 19595 * u32::from(red) + 38470 * u32::from(green) + 7471 * u32::from(blue);
        ((luma + (1 << 15)) >> 16) as u8
    }
}

/// An alpha of 255, in the byte that [`Layout888`] leaves free.
pub(crate) const OPAQUE: u32 = 0xff << 24;

/// Declares a render target that holds no picture. Its [`PixelFormat`] only keeps it off the fast
/// paths.
macro_rules! other_format {
    ($(#[$doc:meta])* $name:ident, $pixel:ty, |$bits:pat_param| $store:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name;

        impl sealed::Sealed for $name {
            type Layout = Layout888;
        }

        impl Format for $name {
            type Pixel = $pixel;
            const PIXEL_FORMAT: PixelFormat = PixelFormat::Rgb888;

            fn store($bits: u32) -> $pixel {
                $store
            }
        }
    };
}

other_format! {
    /// No colour at all, for a depth-only pass.
    DepthOnly, (), |_| ()
}

other_format! {
    /// An object's number and a normal.
    GBuffer, [u32; 4], |bits| [bits & !OPAQUE, 0, 0, 0]
}
