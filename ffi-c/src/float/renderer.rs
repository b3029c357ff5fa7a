//! Path tracing on all cores (desktop only): a whole frame in one call.

use core::ops::ControlFlow;

use trilume_host::Film;

use super::path_tracer::tone_curve;
use super::real::scene::description::tl_scene_desc;
use super::real::trace::tracer::tl_tracer_desc;
use crate::boundary::{In, Out, guarded};
use crate::common::band::tl_band_desc;
use crate::desktop::image::Image;
use crate::desktop::renderer::tl_renderer;
use crate::status::tl_status;

/// As `tl_renderer_trace`, with `samples` paths through each pixel, developed as by
/// `tl_band_develop`.
#[unsafe(no_mangle)]
pub extern "C" fn tl_renderer_trace_paths(
    renderer: Out<tl_renderer>,
    scene: In<tl_scene_desc>,
    desc: In<tl_tracer_desc>,
    exposure: f32,
    tone: u32,
    band: In<tl_band_desc>,
) -> tl_status {
    guarded(|| {
        let (renderer, desc, tone) = (renderer.content()?, desc.read()?, tone_curve(tone)?);
        let (camera, options) = (desc.camera.read()?.convert()?, desc.options()?);
        let mut image = Image::whole(&band.read()?, desc.size())?;
        let mut film = Film::new(desc.size())?;
        scene.read()?.with_scene(|scene| {
            let go_on = |_| ControlFlow::Continue(());
            Ok(renderer.expose(scene, &camera, &options, &mut film, options.samples, go_on)?)
        })?;
        image.copy(&film.develop(exposure, tone, image.format)?);
        Ok(())
    })
}
