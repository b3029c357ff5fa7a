//! From what is said of a camera to where it stands.

use std::cell::LazyCell;
use std::ops::Range;

use glam::{DVec2, DVec3};
use trilume::{Camera, Fixed, Mat4, Real, Size};

use super::camera::Projection;
use super::framing::{Axes, Outline};
use super::picture::check_size;
use super::prepared::Math;
use super::scene::{Scene, real};
use crate::error::{Error, Result};

/// From the target towards the default eye: in front, to the right and a little above.
const THREE_QUARTER_VIEW: DVec3 = DVec3::new(0.56, 0.4, 0.8);

/// A turntable is framed at every multiple of this angle.
const FRAMING_STEP_DEGREES: usize = 10;

/// The most that far may be of near. Beyond it, 16 bits of depth sort too little.
const COARSE_DEPTH_RATIO: f64 = 500.0;
/// The same for 32 bits. A camera may stand beside something small, in a vast scene.
const FINE_DEPTH_RATIO: f64 = 65_536.0;

/// What is said of a camera, in the model's coordinates.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct View {
    pub(super) eye: Option<[f64; 3]>,
    pub(super) target: Option<[f64; 3]>,
    pub(super) fov_degrees: f64,
    pub(super) turntable_degrees: Option<f64>,
    /// Whether the default eye is straight in front.
    pub(super) is_frontal: bool,
    /// Takes the place of the eye and the field of view.
    pub(super) camera: Option<super::Camera>,
    /// Whether that camera is to be drawn in floating point with 32 bits of depth.
    pub(super) has_fine_depth: bool,
}

/// A camera in a scene's space.
pub(super) struct Viewpoint<R> {
    pub(super) camera: Camera<R>,
    pub(super) eye: DVec3,
    pub(super) axes: Axes,
    /// How far ahead the target is.
    pub(super) target_depth: f64,
    /// The near and far planes.
    pub(super) depths: Range<f64>,
}

impl View {
    pub(super) fn resolve<R: Real>(&self, scene: &Scene, size: Size) -> Result<Viewpoint<R>> {
        check_size(size)?;
        self.check()?;
        let (space, outline) = (&scene.space, LazyCell::new(|| scene.outline()));
        let target = self.target.map_or(scene.center, |point| space.locate(point));
        let orbit = -self.turntable_degrees.unwrap_or(0.0);
        let (offset, axes) = match (self.camera, self.eye) {
            (Some(camera), _) => {
                let (eye, Axes { right, up, back }) = camera.pose(space);
                let [right, up, back] = [right, up, back].map(|axis| turned(axis, orbit));
                (eye - target, Axes { right, up, back })
            }
            (None, Some(eye)) => match space.locate(eye) - target {
                DVec3::ZERO => {
                    let cause = "the eye is at the target, so it looks nowhere";
                    return Err(Error::invalid_argument(cause));
                }
                offset => (offset, Axes::upright(turned(offset, orbit))),
            },
            (None, None) => (
                self.framing_offset(&outline, target, size),
                Axes::upright(turned(self.default_side(), orbit)),
            ),
        };
        let eye = target + turned(offset, orbit);
        let ratio = if self.has_fine_depth { FINE_DEPTH_RATIO } else { COARSE_DEPTH_RATIO };
        let fit = || outline.depths(eye, axes, ratio);
        let mut depths = self.camera.map_or_else(fit, |camera| camera.depths(space, fit));

        let (range, name) = match scene.math() {
            Math::Fixed => (f64::from(Fixed::MAX.to_f32()), "fixed"),
            // A product of two lengths must fit.
            Math::Float => (f64::from(f32::MAX).sqrt(), "floating"),
        };
        if depths.end >= range {
            // A far plane beyond the whole scene can come in, and cut off nothing.
            depths.end = depths.end.min(fit().end.max(2.0 * depths.start));
        }
        if !(eye.length() < range && depths.end < range) {
            let cause = format!("the camera is too far away for {name} point");
            return Err(Error::invalid_argument(cause));
        }

        let row = |axis: DVec3| axis.extend(-axis.dot(eye)).to_array().map(real);
        let last_row = [R::ZERO, R::ZERO, R::ZERO, R::ONE];
        let exact = || Mat4::from_rows([row(axes.right), row(axes.up), row(axes.back), last_row]);
        let on_device = self.camera.filter(|_| scene.math() == Math::Fixed && orbit == 0.0);
        let view = on_device.and_then(|own| own.device_view(space)).unwrap_or_else(exact);
        let projection = self
            .camera
            .map_or(Projection::Perspective(self.fov_degrees.to_radians()), |own| own.projection);
        let target_depth = (eye - target).dot(axes.back);
        let camera = Camera::new(view, projection.rounded(space, &depths, size)?)?;
        Ok(Viewpoint { camera, eye, axes, target_depth, depths })
    }

    fn check(&self) -> Result<()> {
        if !(self.fov_degrees > 0.0 && self.fov_degrees < 180.0) {
            let cause = "the field of view must be between 0 and 180 degrees";
            return Err(Error::invalid_argument(cause));
        }
        let mut numbers =
            self.eye.iter().chain(&self.target).flatten().chain(&self.turntable_degrees);
        if numbers.any(|number| !number.is_finite()) {
            return Err(Error::invalid_argument("the eye, target and angle must be finite"));
        }
        Ok(())
    }

    fn default_side(&self) -> DVec3 {
        if self.is_frontal { DVec3::Z } else { THREE_QUARTER_VIEW }
    }

    /// From the target to the nearest eye that sees the whole model.
    fn framing_offset(&self, outline: &Outline, target: DVec3, size: Size) -> DVec3 {
        let aspect = f64::from(size.width) / f64::from(size.height);
        let slopes = DVec2::new(aspect, 1.0) * libm::tan(self.fov_degrees.to_radians() / 2.0);
        let axes_at = |degrees: u16| Axes::upright(turned(self.default_side(), degrees.into()));
        let sweep = if self.turntable_degrees.is_some() { 360 } else { 1 };
        let views = (0..sweep).step_by(FRAMING_STEP_DEGREES).map(axes_at);
        let may_slide = self.target.is_none();
        axes_at(0).to_world(outline.fitting_offset(target, views, slopes, may_slide))
    }
}

/// Turned about +Y. With `libm`, so that every host finds the same camera.
pub(super) fn turned(vector: DVec3, degrees: f64) -> DVec3 {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    DVec3::new(cos * vector.x + sin * vector.z, vector.y, cos * vector.z - sin * vector.x)
}
