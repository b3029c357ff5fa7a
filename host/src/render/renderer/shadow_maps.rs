//! Choosing the size of a scene's shadow maps, and drawing each on a thread.

use std::mem;

use trilume::{Real, Scene, ShadowMap, ShadowOptions, Size, workspace_words};

use crate::error::Result;
use crate::memory::TryGrow;
use crate::pool::Pool;

/// A map spans the whole scene, which fills less than the picture, so it needs more texels a side.
const TEXELS_PER_PIXEL: u32 = 2;
const MAP_SIZES: [u32; 2] = [256, 4096];

/// A map for each light that can have one, in `depths`, fine enough for a picture of `size`.
pub(super) fn shadow_maps<'a, R: Real>(
    scene: &Scene<'_, R>,
    size: Size,
    depths: &'a mut Vec<u16>,
    pool: &mut Pool,
    threads: usize,
) -> Result<Vec<ShadowMap<'a, R>>> {
    let side = (TEXELS_PER_PIXEL * size.width.max(size.height)).clamp(MAP_SIZES[0], MAP_SIZES[1]);
    let (options, texels) = (ShadowOptions::new(side), side as usize * side as usize);
    let lights: Vec<_> = scene.lights_for_shadows().take(Scene::<R>::MAX_SHADOWS).collect();
    depths.try_resize(lights.len() * texels, 0)?;
    let mut jobs: Vec<_> = lights
        .into_iter()
        .zip(depths.chunks_mut(texels))
        .map(|(light, depths)| (light, depths, None))
        .collect();
    for jobs in jobs.chunks_mut(threads) {
        pool.run(jobs, |(light, depths, map)| {
            let mut workspace = [0; workspace_words(0, 0)];
            *map = Some(ShadowMap::new(scene, *light, &options, mem::take(depths), &mut workspace));
        })?;
    }
    Ok(jobs.into_iter().filter_map(|(_, _, map)| map).collect::<Result<_, _>>()?)
}
