//! Getting frames onto a display: what changed, and the bridge to embedded-graphics.

mod dirty_rectangle;
#[cfg(feature = "embedded-graphics")]
mod dither;
#[cfg(feature = "embedded-graphics")]
mod overlay;
#[cfg(feature = "embedded-graphics")]
mod rectangle;
#[cfg(feature = "embedded-graphics")]
mod screen;

pub use dirty_rectangle::Changes;
#[cfg(feature = "embedded-graphics")]
pub use {dither::DisplayColor, screen::Screen};
