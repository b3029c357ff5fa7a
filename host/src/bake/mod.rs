//! Baking: from a model to the bytes that a device draws from flash.

mod baked;
mod budget;
mod bvh;
mod cells;
mod cluster;
mod container;
mod deviation;
mod flatten;
mod header;
mod light;
mod material;
mod options;
mod packed;
mod posed;
mod quantize;
mod simplify;
mod skin;
mod space;
mod texture;

pub use baked::Baked;
pub use light::{Lighting, bake_light};
pub use options::BakeOptions;
pub use simplify::{simplify, simplify_with_progress};

pub(crate) use bvh::LazyBvh;
pub(crate) use cluster::Clustering;
pub(crate) use flatten::{Flat, primitives, whole_tiles};
pub(crate) use material::Look;
pub(crate) use quantize::{
    GRID_STEPS, UV_ONE, from_steps, grid_around_points, to_steps, unpack_normal, unpack_steps,
};
pub(crate) use space::Space;
pub(crate) use texture::{Content, Storage, Texels, Tile};

use std::ops::ControlFlow;

use crate::error::Result;
use crate::model::Model;

/// Bakes a model into a `.tlm`: writes out its instances, simplifies it to the budgets, rounds and
/// welds its vertices, cuts it into clusters, and converts its textures.
///
/// The same model and options always give the same bytes.
///
/// ```
/// use trilume_host::{BakeOptions, bake, sample_model};
///
/// let baked = bake(&sample_model(), &BakeOptions::new().max_bytes(40_000))?;
/// assert!(baked.bytes().len() <= 40_000);
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// If the model is empty or past a limit, or cannot be made to fit a budget.
pub fn bake(model: &Model, options: &BakeOptions) -> Result<Baked> {
    bake_with_progress(model, options, |_| ControlFlow::Continue(()))
}

/// As [`bake`], and now and then tells `progress` the share that is done, from 0 to 1: first of
/// lighting, and then of simplifying. Those are the slowest steps by far. It stops the work by
/// returning a break.
///
/// # Errors
///
/// As for [`bake`], or if the work is [stopped](crate::ErrorKind::Stopped).
pub fn bake_with_progress(
    model: &Model,
    options: &BakeOptions,
    mut progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Baked> {
    options.check()?;
    let lit =
        options.lighting.map(|lighting| bake_light(model, lighting, &mut progress)).transpose()?;
    let lighting_warnings =
        lit.as_ref().map_or(&[][..], |lit| &lit.warnings[model.warnings.len()..]);
    let model = lit.as_ref().unwrap_or(model);
    let flat = Flat::new(model, options.keep_uvs, true)?;
    let fitted = budget::fit(model, &flat, options, &mut progress)?;

    let mut baked = Baked::from_bytes(fitted.file)?;
    let (grid, _) = baked.model().contents();
    let parts = fitted.simplified.as_deref().unwrap_or(&flat.parts);
    let mut error = deviation::of_rounding(parts, &grid);
    if fitted.simplified.is_some() {
        error += deviation::between(&flat.parts, parts);
    }
    baked.sources = model.sources.clone();
    baked.geometric_error = Some(error * flat.space.unit);
    baked.warnings = lighting_warnings
        .iter()
        .cloned()
        .chain(fitted.warning)
        .chain(skin::warnings(model))
        .chain(flat.space.warning())
        .collect();
    Ok(baked)
}
