//! Colours and pixel formats.

pub(crate) mod blend;
pub(crate) mod format;
mod layout;
pub(crate) mod level;
mod radiance;
mod rgb;
mod srgb;
mod word;

pub use format::{Format, PixelFormat};
pub(crate) use layout::Layout;
pub(crate) use level::Levels;
pub use radiance::{Radiance, ToneCurve};
pub use rgb::Color;
pub(crate) use word::Word;
