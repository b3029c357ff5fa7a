//! The picture of the Cornell box that both path tracers take.

use serde::Deserialize;

pub(crate) const SIDE: u32 = 128;
/// The room fills the picture from here.
pub(crate) const EYE: [f64; 3] = [0.0, 0.0, 3.7];
pub(crate) const FOV_DEGREES: f64 = 40.0;
pub(crate) const BOUNCES: u32 = 64;

/// One picture, and what it took.
#[derive(Deserialize)]
pub(crate) struct Exposure {
    pub(crate) seconds: f64,
    pub(crate) samples: u32,
    /// The red, green and blue of each pixel.
    pub(crate) channels: Vec<f64>,
}
