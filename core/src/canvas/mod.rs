//! Render targets: rectangles of a frame, and the caller's colour and depth buffers for them.

mod area;
mod band;
mod depth;
mod fill;

pub use area::{Area, Size};
pub(crate) use area::{Interval, PixelBounds};
pub use band::Band;
pub(crate) use band::Canvas;
pub use depth::Depth;
pub(crate) use depth::{FAR_DEPTH, q30_to_depth, to_depth, to_reversed_z};
