//! Colours, pixel formats, sRGB, alpha blending and tone mapping.

pub(crate) mod blend;
pub(crate) mod format;
mod layout;
pub(crate) mod packed;
mod radiance;
mod rgb;
pub(crate) mod shaded;
mod srgb;

pub use format::{Format, PixelFormat};
pub(crate) use layout::{Layout, Layout565, Layout888};
pub use radiance::{Radiance, ToneCurve};
pub use rgb::Color;
pub(crate) use shaded::ShadedColor;
