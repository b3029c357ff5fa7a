//! The rasterizer: transform, clip, set up and fill, one band at a time.
//!
//! docs/architecture.md follows a triangle through these modules.

mod batch;
mod clip;
mod cull;
mod curve;
mod effects;
mod extent;
mod fill;
mod frame;
mod gather;
mod illumination;
mod line;
mod painter;
mod part;
mod projector;
mod shader;
mod shading;
mod smooth_line;
mod stage;
#[cfg(stamps)]
mod stamping;
mod viewport;
mod visibility;
mod workspace;

pub use effects::{Seen, ShadowOptions, Survey};
pub use frame::Frame;
pub use shading::{Mode, Shading, only};
pub use workspace::workspace_words;
