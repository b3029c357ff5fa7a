//! Skeletons: local poses, and forward kinematics over a hierarchy of nodes.

use bytemuck::{Pod, Zeroable};
use trilume::anim::{Pose, Skeleton};

use super::super::math::matrix::tl_mat4;
use super::super::math::quaternion::tl_quat;
use super::super::math::vector::tl_vec3;
use super::super::number::tl_real;
use crate::boundary::{In, Out, guarded, require};
use crate::common::constants::TL_NO_PARENT;
use crate::status::{TL_ERROR_NULL, tl_status};

/// A node's local transform: scale, then rotation, then translation. A scale of zero is just that,
/// so start from `tl_pose_identity`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct tl_pose {
    pub translation: tl_vec3,
    pub rotation: tl_quat,
    pub scale: tl_vec3,
}

impl tl_pose {
    pub(crate) fn get(self) -> Pose<tl_real> {
        let Self { translation, rotation, scale } = self;
        Pose { translation: translation.get(), rotation: rotation.get(), scale: scale.get() }
    }
}

impl From<Pose<tl_real>> for tl_pose {
    fn from(Pose { translation, rotation, scale }: Pose<tl_real>) -> Self {
        Self { translation: translation.into(), rotation: rotation.into(), scale: scale.into() }
    }
}

/// The pose that changes nothing.
#[unsafe(export_name = symbol!("pose_identity"))]
pub extern "C" fn tl_pose_identity() -> tl_pose {
    Pose::IDENTITY.into()
}

/// The pose at `t` from `a` (0) to `b` (1), as for fading between two animations.
#[unsafe(export_name = symbol!("pose_lerp"))]
pub extern "C" fn tl_pose_lerp(a: tl_pose, b: tl_pose, t: tl_real) -> tl_pose {
    a.get().lerp(&b.get(), t).into()
}

/// A pose as a matrix.
#[unsafe(export_name = symbol!("pose_matrix"))]
pub extern "C" fn tl_pose_matrix(pose: tl_pose) -> tl_mat4 {
    pose.get().matrix().into()
}

/// Forward kinematics: fills `transforms` with each node's transform into the skeleton's space.
/// Each array has `node_count` entries. A node's parent comes before it, or is `TL_NO_PARENT`.
#[unsafe(export_name = symbol!("skeleton_place"))]
pub extern "C" fn tl_skeleton_place(
    parents: In<u16>,
    poses: In<tl_pose>,
    transforms: Out<tl_mat4>,
    node_count: usize,
) -> tl_status {
    guarded(|| {
        require(parents.given().is_some(), TL_ERROR_NULL)?;
        let parents = parents.slice(node_count)?.iter();
        let parents = parents.map(|&parent| (parent != TL_NO_PARENT).then_some(parent));
        let (poses, transforms) = (poses.slice_as(node_count)?, transforms.slice_as(node_count)?);
        Ok(Skeleton::place_below::<tl_real>(parents, poses, transforms)?)
    })
}
