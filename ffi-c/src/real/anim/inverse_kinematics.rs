//! Inverse kinematics: two-bone limbs in closed form, and chains of hinges by iteration.

use core::ffi::c_void;

use bytemuck::AnyBitPattern;
use trilume::Mat4;
use trilume::anim::{Chain, Joint, Limb, chain_words, solve_limb};

use super::super::math::matrix::tl_mat4;
use super::super::math::quaternion::tl_quat;
use super::super::math::vector::tl_vec3;
use super::super::number::{ZERO, tl_real};
use crate::boundary::{Descriptor, In, Memory, Out, Result, guarded, require};
use crate::common::sizes::TL_JOINT_BYTES;
use crate::status::{TL_ERROR_TOO_SHORT, tl_status};

/// Two bones as `tl_solve_limb` posed them. Set `size`, and the library sets the rest.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_limb {
    pub size: u32,
    /// 1 if the target is within reach.
    pub reached: u32,
    pub joint: tl_vec3,
    /// The target, or the nearest point to it that the limb can reach.
    pub tip: tl_vec3,
    /// The rotation that takes the first bone from its given pose to the new one.
    pub upper_turn: tl_quat,
    /// The same for the second bone. It includes the first one's rotation.
    pub lower_turn: tl_quat,
}

impl Descriptor for tl_limb {}

/// Poses two bones so that their tip is nearest to `target`, and their joint bends towards `pole`.
#[unsafe(export_name = symbol!("solve_limb"))]
pub extern "C" fn tl_solve_limb(
    root: tl_vec3,
    joint: tl_vec3,
    tip: tl_vec3,
    target: tl_vec3,
    pole: tl_vec3,
    limb: Out<tl_limb>,
) -> tl_status {
    guarded(|| {
        let Limb { joint, tip, upper_turn, lower_turn, reached, .. } =
            solve_limb([root, joint, tip].map(tl_vec3::get), target.get(), pole.get())?;
        limb.fill(&tl_limb {
            size: 0,
            reached: reached.into(),
            joint: joint.into(),
            tip: tip.into(),
            upper_turn: upper_turn.into(),
            lower_turn: lower_turn.into(),
        })
    })
}

/// A hinge and the bone that it rotates, as they lie when every angle of the chain is zero.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_joint_desc {
    pub size: u32,
    pub axis: tl_vec3,
    /// The vector to the next joint or the tip. Hinges with none between them make a ball joint.
    pub bone: tl_vec3,
    /// Not zero keeps its angle from `lower` to `upper`.
    pub has_limits: u32,
    pub lower: tl_real,
    pub upper: tl_real,
}

impl Descriptor for tl_joint_desc {}

/// Joints from a root to a tip. Its pose is an angle for each, which you keep. Each call that takes
/// it needs `TL_CHAIN_BYTES` of memory, until it returns.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_chain_desc {
    pub size: u32,
    pub root: tl_vec3,
    /// How near to the target is near enough. Default: 1/8192 of the chain's length.
    pub tolerance: tl_real,
    /// The most steps from each starting pose. Default: 64.
    pub iterations: u32,
    /// How many other poses to start from while the target is missed. Default: 8.
    pub restarts: u32,
    /// Not zero makes no restarts: the pose never jumps, but limits can trap it.
    pub never_restarts: u32,
    pub joints: In<tl_joint_desc>,
    pub joint_count: usize,
}

impl Descriptor for tl_chain_desc {}

const _: () = {
    let room = TL_JOINT_BYTES - size_of::<Joint<tl_real>>();
    assert!(4 * chain_words::<tl_real>(1) <= room && size_of::<Mat4<tl_real>>() <= room);
};

/// The chain, and the memory that its joints leave.
fn chain(
    desc: In<tl_chain_desc>,
    memory: Out<c_void>,
    bytes: usize,
) -> Result<(Chain<'static, tl_real>, Memory)> {
    let (desc, mut memory) = (desc.read()?, Memory::new(memory, bytes)?);
    let joints = memory.collect(desc.joint_count, |index| {
        let own = desc.joints.read_at(index)?;
        let free = Joint::new(own.axis.get(), own.bone.get());
        Ok(if own.has_limits == 0 { free } else { free.with_limits(own.lower, own.upper) })
    })?;
    let mut chain = Chain::new(joints)?.with_root(desc.root.get());
    if desc.tolerance != ZERO {
        chain = chain.with_tolerance(desc.tolerance);
    }
    if desc.iterations != 0 {
        chain = chain.with_iterations(desc.iterations as usize);
    }
    if desc.restarts | desc.never_restarts != 0 {
        chain =
            chain.with_restarts(if desc.never_restarts == 0 { desc.restarts as usize } else { 0 });
    }
    Ok((chain, memory))
}

/// How near `tl_chain_solve` came. Set `size`, and the library sets the rest.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_reach {
    pub size: u32,
    /// 1 if the tip is within the tolerance of the target.
    pub reached: u32,
    pub distance: tl_real,
    /// How many steps were tried, over all restarts.
    pub iterations: u32,
}

impl Descriptor for tl_reach {}

/// Moves `angles`, within their limits, until the tip is at `target` or as near as was found.
#[unsafe(export_name = symbol!("chain_solve"))]
pub extern "C" fn tl_chain_solve(
    desc: In<tl_chain_desc>,
    target: tl_vec3,
    angles: Out<tl_real>,
    angle_count: usize,
    memory: Out<c_void>,
    bytes: usize,
    reach: Out<tl_reach>,
) -> tl_status {
    guarded(|| {
        let (chain, memory) = chain(desc, memory, bytes)?;
        reach.check()?;
        let workspace = memory.workspace(chain_words::<tl_real>(angle_count));
        let found = chain.solve(target.get(), angles.slice(angle_count)?, workspace)?;
        let (reached, iterations) = (found.reached.into(), found.iterations as u32);
        reach.fill(&tl_reach { size: 0, reached, distance: found.distance, iterations })
    })
}

/// The end of the last bone.
#[unsafe(export_name = symbol!("chain_tip"))]
pub extern "C" fn tl_chain_tip(
    desc: In<tl_chain_desc>,
    angles: In<tl_real>,
    angle_count: usize,
    memory: Out<c_void>,
    bytes: usize,
    tip: Out<tl_vec3>,
) -> tl_status {
    guarded(|| tip.write(chain(desc, memory, bytes)?.0.tip(angles.slice(angle_count)?)?.into()))
}

/// Writes a transform for each bone, which poses a mesh that has its joint at the origin.
#[unsafe(export_name = symbol!("chain_write_transforms"))]
pub extern "C" fn tl_chain_write_transforms(
    desc: In<tl_chain_desc>,
    angles: In<tl_real>,
    angle_count: usize,
    memory: Out<c_void>,
    bytes: usize,
    transforms: Out<tl_mat4>,
    transform_count: usize,
) -> tl_status {
    guarded(|| {
        let (chain, mut memory) = chain(desc, memory, bytes)?;
        require(transform_count >= angle_count, TL_ERROR_TOO_SHORT)?;
        let found = memory.collect(angle_count, |_| Ok(Mat4::IDENTITY))?;
        chain.write_transforms(angles.slice(angle_count)?, found)?;
        let pairs = transforms.slice(angle_count)?.iter_mut().zip(found);
        pairs.for_each(|(slot, &mut own)| *slot = own.into());
        Ok(())
    })
}
