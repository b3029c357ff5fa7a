//! The ray tracer's settings: [`TraceOptions`], and the gradient [`Sky`].

use crate::color::Color;
use crate::math::{Fine, Fixed, Real, triple};
use crate::trace::convert::{from_color, to_color};
use crate::trace::sampling::filter::Filter;

/// How a [`Tracer`](crate::Tracer) samples. The default is one ray through each pixel's centre.
///
/// ```
/// use trilume::{Filter, TraceOptions};
///
/// let mut portrait = TraceOptions::new();
/// (portrait.samples, portrait.filter) = (64, Filter::Gaussian);
/// (portrait.aperture, portrait.focus) = (0.05, 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TraceOptions<R> {
    /// The samples per pixel that [`draw`](crate::Tracer::draw) takes, up to
    /// [`MAX_SAMPLES`](Self::MAX_SAMPLES). Powers of two are stratified best. Soft shadows, glossy
    /// reflections, depth of field and ambient occlusion are all noisy with few.
    pub samples: u32,
    /// Another seed gives other noise.
    pub seed: u32,
    /// The pixel reconstruction filter.
    pub filter: Filter,
    /// How often a ray may be reflected or refracted, up to [`MAX_BOUNCES`](Self::MAX_BOUNCES).
    pub bounces: u32,
    /// The radius of the lens; zero for a pinhole.
    pub aperture: R,
    /// The focus distance, along the view direction.
    pub focus: R,
    /// The radius of ambient occlusion in Whitted's tracer; zero for none.
    pub occlusion: R,
    /// What lies around the scene, in place of its background, unless it has an environment.
    pub sky: Option<Sky>,
}

impl<R: Real> TraceOptions<R> {
    /// The most [`samples`](Self::samples).
    pub const MAX_SAMPLES: u32 = 1 << 14;
    /// The most [`bounces`](Self::bounces). Russian roulette ends paths long before, and Whitted's
    /// rays end when they are too faint to see.
    pub const MAX_BOUNCES: u32 = 64;

    /// One sample, a pinhole and the most bounces.
    pub const fn new() -> Self {
        Self {
            samples: 1,
            seed: 0,
            filter: Filter::Box,
            bounces: Self::MAX_BOUNCES,
            aperture: R::ZERO,
            focus: R::ONE,
            occlusion: R::ZERO,
            sky: None,
        }
    }
}

impl<R: Real> Default for TraceOptions<R> {
    fn default() -> Self {
        Self::new()
    }
}

/// A gradient environment at infinity, which mirrors reflect and which lights the path tracer's
/// scene.
///
/// ```
/// use trilume::{Color, Sky};
///
/// let (blue, haze) = (Color::from_rgb8(90, 140, 230), Color::from_rgb8(225, 232, 240));
/// let noon = Sky::new(blue, haze, Color::from_rgb8(90, 85, 80));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sky {
    /// The sRGB colour straight up, along +Y.
    pub zenith: Color,
    /// The colour at the horizon.
    pub horizon: Color,
    /// The colour straight down.
    pub ground: Color,
    /// What the path tracer multiplies the colours by.
    pub intensity: Fixed,
    /// Whether the camera sees it too, rather than the scene's background.
    pub is_backdrop: bool,
}

impl Sky {
    /// A backdrop of intensity 1.
    pub const fn new(zenith: Color, horizon: Color, ground: Color) -> Self {
        Self { zenith, horizon, ground, intensity: Fixed::ONE, is_backdrop: true }
    }

    /// The sRGB colour in a unit direction. It changes fastest near the horizon.
    pub(super) fn color<F: Fine>(&self, [_, height, _]: [F; 3]) -> Color {
        let pole = from_color(if height < F::ZERO { self.ground } else { self.zenith });
        let closeness = F::ONE - height.abs();
        let weight = closeness * closeness * closeness;
        to_color(triple::add_scaled(pole, triple::sub(from_color(self.horizon), pole), weight))
    }
}
