//! Drawing on all cores (desktop only): rasterizes or ray-traces a whole frame in one call.

use core::ops::ControlFlow;
use std::vec::Vec;

use trilume::format::Rgba8888;
use trilume_host::RasterOptions;

use super::number::or;
use super::raster::frame::tl_frame_desc;
use super::scene::description::tl_scene_desc;
use super::trace::tracer::tl_tracer_desc;
use crate::boundary::{In, Out, Result, guarded};
use crate::common::band::tl_band_desc;
use crate::desktop::image::Image;
use crate::desktop::renderer::tl_renderer;
use crate::status::tl_status;

/// Rasterizes a frame, to the pixels that `tl_frame_draw` gives. The band's area must be the whole
/// frame, and its depth buffer is not used.
#[unsafe(export_name = symbol!("renderer_draw"))]
pub extern "C" fn tl_renderer_draw(
    renderer: Out<tl_renderer>,
    desc: In<tl_frame_desc>,
    band: In<tl_band_desc>,
) -> tl_status {
    guarded(|| {
        let (renderer, desc) = (renderer.content()?, desc.read()?);
        let (camera, size, scene) =
            (desc.camera.read()?.convert()?, desc.size(), desc.scene.read()?);
        let mut options = RasterOptions::from(desc.shading()?);
        options.antialias = or(desc.antialias, 1);
        let shadows = (0..scene.shadow_count()?).map(|index| scene.shadow(index));
        let shadows = shadows.collect::<Result<Vec<_>>>()?;
        let mut image = Image::whole(&band.read()?, size)?;
        scene.with_scene(|scene| {
            let scene = &scene.with_shadows(&shadows);
            match image.as_rgba() {
                Some(pixels) => renderer.draw(scene, &camera, size, options, Rgba8888, pixels)?,
                None => {
                    image.copy(&renderer.render(scene, &camera, size, options, image.format)?)
                }
            }
            Ok(())
        })
    })
}

/// Traces a frame, to the pixels that `tl_tracer_draw` gives. The band's area must be the whole
/// frame, and its depth buffer is not used.
#[unsafe(export_name = symbol!("renderer_trace"))]
pub extern "C" fn tl_renderer_trace(
    renderer: Out<tl_renderer>,
    scene: In<tl_scene_desc>,
    desc: In<tl_tracer_desc>,
    band: In<tl_band_desc>,
) -> tl_status {
    guarded(|| {
        let (renderer, desc) = (renderer.content()?, desc.read()?);
        let (camera, size, options) =
            (desc.camera.read()?.convert()?, desc.size(), desc.options()?);
        let mut image = Image::whole(&band.read()?, size)?;
        scene.read()?.with_scene(|scene| {
            let go_on = |_| ControlFlow::Continue(());
            image.copy(&renderer.trace(scene, &camera, size, &options, image.format, go_on)?);
            Ok(())
        })
    })
}
