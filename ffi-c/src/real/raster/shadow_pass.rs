//! Shadow maps: draws a scene's depth as one light sees it.

use core::ffi::c_void;

use bytemuck::AnyBitPattern;
use trilume::{ShadowMap, ShadowOptions};

use super::super::math::vector::tl_vec3;
use super::super::number::{ZERO, or, tl_real};
use super::super::scene::description::{tl_scene_desc, tl_shadow};
use super::frame::workspace;
use crate::boundary::{Descriptor, In, Memory, Out, guarded};
use crate::common::constants::TL_NO_SOFTNESS;
use crate::common::feature_set::Full;
use crate::status::tl_status;

/// How a shadow map is drawn.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_shadow_desc {
    pub size: u32,
    /// The index in the scene of a directional or spot light.
    pub light: u32,
    /// The map's width and height in texels, at most 16384.
    pub side: u32,
    /// An edge is blurred over `2 * softness + 1` texels. Up to 3, or `TL_NO_SOFTNESS`. Default: 1.
    pub softness: u32,
    /// The middle of a sphere on which a directional light's map spends its texels.
    pub region_center: tl_vec3,
    /// Its radius. Default: the map covers every object, which a large floor makes coarse.
    pub region_radius: tl_real,
    /// Room for `side * side`. The map borrows it.
    pub depths: Out<u16>,
    pub depth_count: usize,
}

impl Descriptor for tl_shadow_desc {}

impl tl_shadow_desc {
    fn options(&self) -> ShadowOptions<tl_real> {
        let mut options = ShadowOptions::new(self.side);
        options.softness = match self.softness {
            TL_NO_SOFTNESS => 0,
            softness => or(softness, options.softness),
        };
        if self.region_radius != ZERO {
            options.region = Some((self.region_center.get(), self.region_radius));
        }
        options
    }
}

/// Draws a shadow map for a scene's `shadows`, which are not read here. `memory` is as a frame's and
/// is needed only during the call, so the next frame can be begun in it.
#[unsafe(export_name = symbol!("shadow_draw"))]
pub extern "C" fn tl_shadow_draw(
    shadow: Out<tl_shadow>,
    scene: In<tl_scene_desc>,
    desc: In<tl_shadow_desc>,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    let draw = || {
        let (desc, mut memory) = (desc.read()?, Memory::new(memory, bytes)?);
        let scene = scene.read()?.convert::<Full>(&mut memory)?;
        let depths = desc.depths.slice(desc.depth_count)?;
        let workspace = workspace(&scene, memory);
        Ok(ShadowMap::new(&scene, desc.light as usize, &desc.options(), depths, workspace)?)
    };
    guarded(|| shadow.init(draw))
}
