//! Skinning: deforms the caller's vertex arrays by blend shapes and bones.

use bytemuck::{AnyBitPattern, Pod, Zeroable};
use trilume::anim::{Bone, Skin, Skinning, add_blend_shape};

use super::super::math::matrix::tl_mat4;
use super::super::math::vector::tl_vec3;
use super::super::number::tl_real;
use crate::boundary::{Descriptor, Handle, In, Out, Result, guarded, require};
use crate::common::constants::*;
use crate::status::{TL_ERROR_NULL, tl_status};

/// A transform that `tl_bone_init` has made ready to move the vertices of a skin.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct tl_bone {
    internal: [tl_real; 32],
}

/// Which four bones move each vertex of a mesh, and how much.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_skin_desc {
    pub size: u32,
    pub vertex_count: u32,
    /// Four for each vertex. One whose weight is 0 need not exist.
    pub bones: In<u16>,
    /// Four for each vertex, which add up to 1.
    pub weights: In<tl_real>,
}

impl Descriptor for tl_skin_desc {}

/// Bones and weights that have been checked.
#[repr(C)]
pub struct tl_skin {
    opaque: [u64; 12],
}

impl Handle for tl_skin {
    type Content = Skin<'static, tl_real>;
    const NAME: &str = symbol!("skin");
}

pub(crate) fn to_skinning(constant: u32) -> Result<Skinning> {
    match constant {
        TL_SKINNING_LINEAR => Ok(Skinning::Linear),
        TL_SKINNING_DUAL_QUATERNION => Ok(Skinning::DualQuaternion),
        _ => unknown(),
    }
}

/// Adds `weight` times a blend shape's offsets to `count` positions or normals. Shapes come before
/// skinning.
#[unsafe(export_name = symbol!("add_blend_shape"))]
pub extern "C" fn tl_add_blend_shape(
    vectors: Out<tl_vec3>,
    offsets: In<tl_vec3>,
    count: usize,
    weight: tl_real,
) -> tl_status {
    guarded(|| {
        require(vectors.given().is_some(), TL_ERROR_NULL)?;
        Ok(add_blend_shape(vectors.cast().slice(count)?, offsets.cast().slice(count)?, weight)?)
    })
}

/// Makes a bone from a skinning matrix: a node's global transform times its inverse bind matrix.
/// All the bones of a skin need the same `TL_SKINNING_` constant.
#[unsafe(export_name = symbol!("bone_init"))]
pub extern "C" fn tl_bone_init(bone: Out<tl_bone>, transform: tl_mat4, skinning: u32) -> tl_status {
    guarded(|| bone.write(bytemuck::cast(Bone::new(&transform.get(), to_skinning(skinning)?)?)))
}

/// Checks every weight, and borrows the arrays.
#[unsafe(export_name = symbol!("skin_init"))]
pub extern "C" fn tl_skin_init(skin: Out<tl_skin>, desc: In<tl_skin_desc>) -> tl_status {
    let make = || {
        let tl_skin_desc { vertex_count, bones, weights, .. } = desc.read()?;
        let count = vertex_count as usize;
        Ok(Skin::new(bones.cast().slice(count)?, weights.cast().slice(count)?)?)
    };
    guarded(|| skin.init(make))
}

/// Moves the vertices of the mesh at rest, in place. `normals` may be null.
#[unsafe(export_name = symbol!("skin_apply"))]
pub extern "C" fn tl_skin_apply(
    skin: In<tl_skin>,
    bones: In<tl_bone>,
    bone_count: usize,
    positions: Out<tl_vec3>,
    normals: Out<tl_vec3>,
    vertex_count: usize,
) -> tl_status {
    guarded(|| {
        let (skin, bones) = (skin.content()?, bones.cast().slice(bone_count)?);
        let normals = normals.cast().slice(normals.given().map_or(0, |_| vertex_count))?;
        Ok(skin.apply(bones, positions.cast().slice(vertex_count)?, normals)?)
    })
}
