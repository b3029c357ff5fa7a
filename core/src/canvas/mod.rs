//! What is drawn into: rectangles of a frame, and the caller's buffers for them.

mod area;
mod band;
mod depth;
mod flood;

pub use area::{Area, Size};
pub(crate) use area::{Extent, Interval};
pub use band::Band;
pub(crate) use band::Canvas;
pub use depth::Depth;
pub(crate) use depth::{FARTHEST, q30_to_depth, to_depth, to_nearness};
