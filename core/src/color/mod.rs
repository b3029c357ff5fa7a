//! Colours, pixel formats, sRGB, alpha blending and tone mapping.

pub(crate) mod blend;
pub(crate) mod format;
mod layout;
mod pixel_bits;
mod radiance;
mod rgb;
pub(crate) mod shaded;
mod srgb;

pub use format::{Format, PixelFormat};
pub(crate) use layout::Layout;
pub(crate) use pixel_bits::PixelBits;
pub use radiance::{Radiance, ToneCurve};
pub use rgb::Color;
pub(crate) use shaded::ShadedColor;
