//! What is worked out once for a frame, and once for an object when one of its clusters needs it.

use super::projection::{ModelToClip, Placement, WorldToClip};
use super::visibility::Visibility;
use crate::canvas::Size;
use crate::math::Real;
use crate::raster::lights::ObjectLights;
use crate::raster::mode::Mode;
use crate::raster::viewport::Viewport;
use crate::scene::{Camera, DepthFog, Scene};

/// The scene as the camera sees it.
pub(crate) struct View<'a, R: Real> {
    pub(crate) scene: Scene<'a, R>,
    pub(crate) camera: &'a Camera<R>,
    pub(crate) viewport: Viewport,
    /// The scene's fog, if the mode draws it.
    pub(crate) fog: Option<DepthFog>,
    to_clip: WorldToClip<R>,
}

impl<'a, R: Real> View<'a, R> {
    #[inline(always)]
    pub(crate) fn new<M: Mode>(scene: &Scene<'a, R>, camera: &'a Camera<R>, size: Size) -> Self {
        let viewport = Viewport::new(size);
        let fog = scene.fog.filter(|_| M::TEXTURES).map(|fog| fog.by_depth(camera.projection()));
        Self { scene: *scene, camera, viewport, fog, to_clip: WorldToClip::new(camera, &viewport) }
    }
}

/// An object, ready for its vertices.
pub(crate) struct ObjectSetup<'a, R: Real> {
    /// Its place in the scene.
    pub(crate) index: usize,
    pub(crate) to_clip: ModelToClip<R>,
    pub(crate) visibility: Visibility<R>,
    /// Only set up if the object is lit or has a shader.
    pub(crate) lights: ObjectLights<'a, R>,
}

/// Holds the object that was set up last, so that memory does not grow with the scene. It is set up in
/// place, since a second copy would take much of a microcontroller's stack.
pub(crate) struct ObjectCache<'a, R: Real> {
    is_drawable: bool,
    setup: ObjectSetup<'a, R>,
}

impl<'a, R: Real> ObjectCache<'a, R> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let setup = ObjectSetup {
            index: usize::MAX,
            to_clip: ModelToClip::NONE,
            visibility: Visibility::NONE,
            lights: ObjectLights::dark(),
        };
        Self { is_drawable: false, setup }
    }

    /// The scene's object at `index`. `None` if it cannot be drawn.
    #[inline(always)]
    pub(crate) fn get(
        &mut self,
        view: &View<'a, R>,
        index: usize,
        mode: impl Mode,
    ) -> Option<&ObjectSetup<'a, R>> {
        if self.setup.index != index {
            self.set_up(view, index, mode.shading().is_lit());
        }
        self.is_drawable.then_some(&self.setup)
    }

    #[inline(never)]
    fn set_up(&mut self, view: &View<'a, R>, index: usize, is_lit: bool) {
        (self.setup.index, self.is_drawable) = (index, false);
        let Some(object) = view.scene.objects.get(index) else { return };
        let (placement, setup) = (Placement::new(object), &mut self.setup);
        self.is_drawable = setup.to_clip.set_up(&view.to_clip, &placement);
        if self.is_drawable {
            setup.visibility.set_up(&setup.to_clip);
            if is_lit || object.shader.is_some() {
                setup.lights.set_up(&view.scene, view.camera, &placement.to_world);
            }
        }
    }
}
