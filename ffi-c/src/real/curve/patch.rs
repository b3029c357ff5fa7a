//! Patches: tensor-product spline surfaces, with their normals and derivatives.

use bytemuck::AnyBitPattern;
use trilume::curve::Patch;

use super::super::math::vector::{tl_vec2, tl_vec3};
use super::super::number::tl_real;
use super::basis::tl_basis;
use crate::boundary::{Descriptor, Handle, In, Out, guarded};
use crate::status::tl_status;

/// A surface over a grid of control points. Seen from the front, `u` runs to the right along a row,
/// and `v` up from row to row.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_patch_desc {
    pub size: u32,
    /// How many points a row has.
    pub columns: u32,
    pub u_basis: tl_basis,
    pub v_basis: tl_basis,
    pub points: In<tl_vec3>,
    pub point_count: usize,
    /// Optional, as a curve's are.
    pub weights: In<tl_real>,
    pub weight_count: usize,
}

impl Descriptor for tl_patch_desc {}

/// A surface that has been checked. `TL_SHAPE_PATCH` makes triangles of it.
#[repr(C)]
pub struct tl_patch {
    opaque: [u64; 32],
}

impl Handle for tl_patch {
    type Content = Patch<'static, tl_real>;
    const NAME: &str = symbol!("patch");
}

/// A patch at one pair of parameters. Set `size`, and the library sets the rest.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_patch_sample {
    pub size: u32,
    pub point: tl_vec3,
    /// At length 1, on the front; zero where the patch has no area.
    pub normal: tl_vec3,
    pub u_derivative: tl_vec3,
    pub v_derivative: tl_vec3,
}

impl Descriptor for tl_patch_sample {}

/// Checks every element, and borrows the arrays.
#[unsafe(export_name = symbol!("patch_init"))]
pub extern "C" fn tl_patch_init(patch: Out<tl_patch>, desc: In<tl_patch_desc>) -> tl_status {
    let make = || {
        let desc = desc.read()?;
        let bases = [desc.u_basis.convert()?, desc.v_basis.convert()?];
        let points = desc.points.cast().slice(desc.point_count)?;
        let patch = Patch::new(bases, points, desc.columns as usize)?;
        let weights = desc.weights.optional_slice(desc.weight_count)?;
        Ok(weights.map_or(Ok(patch), |weights| patch.with_weights(weights))?)
    };
    guarded(|| patch.init(make))
}

/// The first and last parameters, with `u` in x and `v` in y.
#[unsafe(export_name = symbol!("patch_domain"))]
pub extern "C" fn tl_patch_domain(
    patch: In<tl_patch>,
    first: Out<tl_vec2>,
    last: Out<tl_vec2>,
) -> tl_status {
    guarded(|| {
        let [u, v] = patch.content()?.domain();
        first.write(tl_vec2 { x: u[0], y: v[0] })?;
        last.write(tl_vec2 { x: u[1], y: v[1] })
    })
}

/// The point at `u` and `v`, with its normal and derivatives.
#[unsafe(export_name = symbol!("patch_evaluate"))]
pub extern "C" fn tl_patch_evaluate(
    patch: In<tl_patch>,
    u: tl_real,
    v: tl_real,
    sample: Out<tl_patch_sample>,
) -> tl_status {
    guarded(|| {
        let (patch, uv) = (patch.content()?, [u, v]);
        let [u_derivative, v_derivative] = patch.derivatives(uv).map(tl_vec3::padded);
        let point = tl_vec3::padded(patch.point(uv));
        let normal = patch.normal(uv).map(tl_vec3::padded).unwrap_or_default();
        sample.fill(&tl_patch_sample { size: 0, point, normal, u_derivative, v_derivative })
    })
}
