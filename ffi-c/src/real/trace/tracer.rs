//! Ray tracing: Whitted's algorithm into a band, picking, and the options that path tracing shares.

use bytemuck::AnyBitPattern;
use trilume::{Filter, Size, Sky, TraceOptions, Tracer};

use super::super::number::{ONE, or, tl_real, to_fixed};
use super::super::scene::camera::tl_camera_desc;
use super::world::{tl_hit, tl_world, write_hit};
use crate::boundary::{Descriptor, Handle, In, Out, Result, guarded};
use crate::common::band::{tl_band_desc, with_format};
use crate::common::color::{WHITE, color_or, tl_color};
use crate::common::constants::*;
use crate::status::tl_status;

/// sRGB colours at an endless distance, which mirrors show and which light the path tracer's scene.
/// Each is white by default.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_sky_desc {
    pub size: u32,
    pub zenith: tl_color,
    pub horizon: tl_color,
    pub ground: tl_color,
    /// What the path tracer multiplies the colours by. Default: 1.
    pub intensity: tl_real,
    /// Nonzero if the camera sees the scene's background instead.
    pub is_hidden: u32,
}

impl Descriptor for tl_sky_desc {}

/// A traced picture. The default is one ray through each pixel's centre.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_tracer_desc {
    pub size: u32,
    /// At most 16384, as is the height.
    pub width: u32,
    pub height: u32,
    /// The rays for each pixel, up to 16384. Powers of two are spread best. Default: 1.
    pub samples: u32,
    /// Another seed gives other noise.
    pub seed: u32,
    /// A `TL_FILTER_` constant.
    pub filter: u32,
    pub camera: In<tl_camera_desc>,
    /// Default: the scene's background.
    pub sky: In<tl_sky_desc>,
    /// How often a ray may be reflected or refracted, or `TL_NO_BOUNCES`. Default and limit: 64.
    pub bounces: u32,
    /// The radius of the lens. Default: a pinhole.
    pub aperture: tl_real,
    /// How far ahead of the camera a lens is sharp. Default: 1.
    pub focus: tl_real,
    /// The radius of ambient occlusion in Whitted's tracer. Default: none.
    pub occlusion: tl_real,
}

impl Descriptor for tl_tracer_desc {}

/// A camera on a world. Each pixel is traced on its own, so any bands give the same picture.
#[repr(C)]
pub struct tl_tracer {
    opaque: [u64; 96],
}

impl Handle for tl_tracer {
    type Content = Tracer<'static, tl_real>;
    const NAME: &str = symbol!("tracer");
}

impl tl_sky_desc {
    fn convert(&self) -> Sky {
        let color = |color| color_or(color, WHITE);
        let mut sky = Sky::new(color(self.zenith), color(self.horizon), color(self.ground));
        (sky.intensity, sky.is_backdrop) = (to_fixed(or(self.intensity, ONE)), self.is_hidden == 0);
        sky
    }
}

impl tl_tracer_desc {
    pub(crate) fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }

    pub(crate) fn options(&self) -> Result<TraceOptions<tl_real>> {
        let mut options = TraceOptions::new();
        options.samples = or(self.samples, options.samples);
        options.seed = self.seed;
        options.filter = match self.filter {
            TL_FILTER_BOX => Filter::Box,
            TL_FILTER_GAUSSIAN => Filter::Gaussian,
            TL_FILTER_MITCHELL => Filter::Mitchell,
            _ => return unknown(),
        };
        options.bounces = match self.bounces {
            TL_NO_BOUNCES => 0,
            bounces => or(bounces, options.bounces),
        };
        options.aperture = self.aperture;
        options.focus = or(self.focus, options.focus);
        options.occlusion = self.occlusion;
        if let Some(sky) = self.sky.given() {
            options.sky = Some(sky.read()?.convert());
        }
        Ok(options)
    }
}

/// Makes a tracer, which borrows the world.
#[unsafe(export_name = symbol!("tracer_init"))]
pub extern "C" fn tl_tracer_init(
    tracer: Out<tl_tracer>,
    world: In<tl_world>,
    desc: In<tl_tracer_desc>,
) -> tl_status {
    guarded(|| {
        tracer.init(|| {
            let desc = desc.read()?;
            let camera = desc.camera.read()?.convert()?;
            Ok(Tracer::new(world.content()?, &camera, desc.size(), &desc.options()?)?)
        })
    })
}

/// Traces a band with Whitted's shadows, mirrors and glass. If it has a depth buffer, that gets the
/// rasterizer's values, for `tl_frame_draw_over`.
#[unsafe(export_name = symbol!("tracer_draw"))]
pub extern "C" fn tl_tracer_draw(tracer: In<tl_tracer>, band: In<tl_band_desc>) -> tl_status {
    guarded(|| {
        let (tracer, band) = (tracer.content()?, band.read()?);
        with_format!(band.format, |format, D| match band.depth.given() {
            Some(_) => band.open_with_depth::<_, D>(format).map(|mut band| tracer.draw(&mut band)),
            None => band.open(format).map(|mut band| tracer.draw(&mut band)),
        })
    })
}

/// What shows at a pixel's centre. Its distance is along the line of sight.
#[unsafe(export_name = symbol!("tracer_pick"))]
pub extern "C" fn tl_tracer_pick(
    tracer: In<tl_tracer>,
    x: u32,
    y: u32,
    hit: Out<tl_hit>,
) -> tl_status {
    guarded(|| write_hit(tracer.content()?.pick(x, y), hit))
}
