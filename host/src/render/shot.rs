//! A picture of a model or a scene, framed and lit.

use std::ops::ControlFlow;

use trilume::{Fixed, PixelFormat, Shading, Size};

use super::camera::Camera;
use super::casting::Casting;
use super::effects::Effects;
use super::film::{Film, check_exposure};
use super::picture::Picture;
use super::prepared::{Math, Surfaces};
use super::renderer::{Raster, Renderer};
use super::scene::{Number, Scene};
use super::tracing::Tracing;
use super::view::View;
use crate::error::{Error, Result};
use crate::model::Sources;
use crate::progress::Progress;

/// How to picture a [`PreparedModel`](super::PreparedModel) or a [`Scene`]. Whatever is left unsaid
/// is chosen to show it well: a three-quarter view that it just fits, under lights that move with
/// the camera.
///
/// ```
/// use trilume::{Shading, Size};
/// use trilume_host::{Math, PreparedModel, Renderer, Shot, sample_model};
///
/// let model = PreparedModel::new(&sample_model(), Math::Float)?;
/// let shot = Shot::new().size(Size::new(640, 480)).shading(Shading::Phong);
/// assert_eq!(shot.take(&model, &mut Renderer::new())?.size().width, 640);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Shot<'a> {
    pub(super) size: Size,
    shading: Option<Shading>,
    pub(super) effects: Effects<'a>,
    pub(super) pixel_format: PixelFormat,
    pub(super) view: View,
    pub(super) tracing: Option<Tracing>,
}

type Report<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

impl<'a> Shot<'a> {
    /// The vertical field of view, unless another is chosen.
    pub const DEFAULT_FOV_DEGREES: f64 = 35.0;

    /// 320 x 240 pixels of `Rgb888`, with Gouraud shading unless the model
    /// [is unlit](super::PreparedModel::is_unlit).
    pub fn new() -> Self {
        Self {
            size: Size::new(320, 240),
            shading: None,
            effects: Effects::default(),
            pixel_format: PixelFormat::Rgb888,
            view: View { fov_degrees: Self::DEFAULT_FOV_DEGREES, ..View::default() },
            tracing: None,
        }
    }

    /// Sets the width and height.
    pub fn size(self, size: Size) -> Self {
        Self { size, ..self }
    }

    /// Sets how the rasterizer colours surfaces.
    pub fn shading(self, shading: Shading) -> Self {
        Self { shading: Some(shading), ..self }
    }

    /// Adds antialiasing, shadows, fog and the like.
    pub fn effects(self, effects: Effects<'a>) -> Self {
        Self { effects, ..self }
    }

    /// Sets the format that is drawn into.
    pub fn pixel_format(self, pixel_format: PixelFormat) -> Self {
        Self { pixel_format, ..self }
    }

    /// Places the camera, in the model's coordinates.
    pub fn eye(mut self, eye: [f64; 3]) -> Self {
        self.view.eye = Some(eye);
        self
    }

    /// Looks at this point, rather than at the middle of the model's box.
    pub fn target(mut self, target: [f64; 3]) -> Self {
        self.view.target = Some(target);
        self
    }

    /// Sets the vertical field of view.
    pub fn fov_degrees(mut self, fov_degrees: f64) -> Self {
        self.view.fov_degrees = fov_degrees;
        self
    }

    /// Looks through this camera, in place of the eye and the field of view. The target is then
    /// only what a turntable turns about, and what a lens focuses on.
    pub fn camera(mut self, camera: Camera) -> Self {
        self.view.camera = Some(camera);
        self
    }

    /// Turns the model about the vertical through the target, counter-clockwise from above. It is
    /// then framed to fit at every angle, so that its size stays the same through a turn.
    pub fn turntable_degrees(mut self, degrees: f64) -> Self {
        self.view.turntable_degrees = Some(degrees);
        self
    }

    /// Looks from +Z rather than from three-quarters, unless the eye is placed.
    pub fn frontal(mut self) -> Self {
        self.view.is_frontal = true;
        self
    }

    /// Traces the model rather than rasterizing it. One that [has lamps](super::PreparedModel::has_lamps)
    /// is taken for a room: it is lit by them alone, in linear values, and the view is
    /// [frontal](Self::frontal).
    pub fn tracing(self, tracing: Tracing) -> Self {
        Self { tracing: Some(tracing), ..self }
    }

    /// Draws the model.
    ///
    /// # Errors
    ///
    /// If a setting is impossible, the eye is at the target, the camera is beyond the range of the
    /// model's number type, a traced model has no triangles, or paths are asked of fixed point.
    pub fn take<'s>(
        &self,
        scene: impl Into<Scene<'s>>,
        renderer: &mut Renderer,
    ) -> Result<Picture> {
        self.take_with_progress(scene, renderer, |_| ControlFlow::Continue(()))
    }

    /// As [`take`](Self::take), and calls `progress` as [`Renderer::trace`] does.
    ///
    /// # Errors
    ///
    /// As for [`take`](Self::take), or if the work is stopped.
    pub fn take_with_progress<'s>(
        &self,
        scene: impl Into<Scene<'s>>,
        renderer: &mut Renderer,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Picture> {
        let scene = scene.into();
        let mut picture = self.picture(&scene, renderer, &mut progress)?;
        picture.sources = self.sources(&scene);
        Ok(picture)
    }

    /// Traces paths onto a film, as [`Renderer::expose`] does, until it has the samples of this
    /// shot's [`Tracing::path`]. The size is the film's.
    ///
    /// # Errors
    ///
    /// As for [`take_with_progress`](Self::take_with_progress), or if the shot is not path-traced.
    pub fn expose<'s>(
        &self,
        scene: impl Into<Scene<'s>>,
        renderer: &mut Renderer,
        film: &mut Film,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<()> {
        self.add_paths(&scene.into(), renderer, film, &mut progress)
    }

    fn sources(&self, scene: &Scene) -> Sources {
        let mut sources = scene.sources();
        self.effects.environment.inspect(|panorama| sources.add_all(&panorama.source));
        sources
    }

    // These two are not generic, so that no caller compiles the renderers again.
    fn picture(&self, scene: &Scene, renderer: &mut Renderer, progress: Report) -> Result<Picture> {
        if let Some(casting) = Casting::new(self, scene)? {
            return casting.picture(renderer, Progress::new(progress));
        }
        let shot = self.suiting(scene)?;
        match (&shot.tracing, scene.math()) {
            (Some(tracing), _) if tracing.is_path => {
                check_exposure(tracing.exposure)?;
                let mut film = Film::new(self.size)?;
                self.add_paths(scene, renderer, &mut film, progress)?;
                film.develop(tracing.exposure, tracing.tone, self.pixel_format)
            }
            (_, Math::Float) => shot.draw::<f32>(scene, renderer, progress),
            (_, Math::Fixed) => shot.draw::<Fixed>(scene, renderer, progress),
        }
    }

    /// The same, but traced if the rasterizer cannot draw the scene.
    pub(super) fn suiting(mut self, scene: &Scene) -> Result<Self> {
        if self.tracing.is_none() && scene.has_solids() {
            self.effects.check(self.pixel_format, None)?;
            let samples = std::mem::replace(&mut self.effects.antialias, 1);
            self.tracing = Some(Tracing::whitted().samples(samples));
        }
        Ok(self)
    }

    fn add_paths(
        &self,
        scene: &Scene,
        renderer: &mut Renderer,
        film: &mut Film,
        progress: Report,
    ) -> Result<()> {
        let Some(tracing) = self.tracing.filter(|tracing| tracing.is_path) else {
            return Err(Error::invalid_argument("only the path tracer exposes a film"));
        };
        if scene.math() != Math::Float {
            return Err(Error::invalid_argument("the path tracer needs floating point"));
        }
        let set = self.set(scene, film.size())?;
        film.sources = self.sources(scene);
        let options = tracing.options(scene, set.target_depth)?;
        renderer.expose(&set.scene(), &set.camera, &options, film, tracing.samples, progress)
    }

    fn draw<R: Number>(
        &self,
        scene: &Scene,
        renderer: &mut Renderer,
        progress: Report,
    ) -> Result<Picture> {
        let Self { size, pixel_format, .. } = *self;
        let set = self.set::<R>(scene, size)?;
        if let Some(tracing) = self.tracing {
            let options = tracing.options(scene, set.target_depth)?;
            return renderer.trace(
                &set.scene(),
                &set.camera,
                size,
                &options,
                pixel_format,
                progress,
            );
        }
        let is_unlit = scene.surfaces() == Some(Surfaces::HoldLight);
        let shading =
            self.shading.unwrap_or(if is_unlit { Shading::Unlit } else { Shading::Gouraud });
        let (options, progress) = (self.effects.raster(shading), Progress::new(progress));
        let raster =
            Raster { renderer, scene: &set.scene(), camera: &set.camera, options, progress };
        Picture::paint(size, pixel_format, raster)
    }
}

impl Default for Shot<'_> {
    fn default() -> Self {
        Self::new()
    }
}
