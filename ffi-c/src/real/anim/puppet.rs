//! Animated models: poses a baked rig, by its animations or by hand, and skins it for drawing.

use trilume::anim::Puppet;

use super::super::math::matrix::tl_mat4;
use super::super::number::{finite, tl_real};
use super::skeleton::tl_pose;
use super::skin::to_skinning;
use crate::boundary::{Handle, In, Out, found, guarded};
use crate::common::model::{Model, tl_model};
use crate::common::rig::{tl_animation, tl_rig};
use crate::status::tl_status;

/// An animated model: a rig in one pose. A node or a blend shape past its last gets
/// `TL_ERROR_NOT_FOUND`.
#[repr(C)]
pub struct tl_puppet {
    opaque: [u64; 24],
}

impl Handle for tl_puppet {
    type Content = Puppet<'static, tl_real>;
    const NAME: &str = symbol!("puppet");
}

/// The time of an animation's last key.
#[unsafe(export_name = symbol!("animation_duration"))]
pub extern "C" fn tl_animation_duration(
    animation: In<tl_animation>,
    seconds: Out<tl_real>,
) -> tl_status {
    guarded(|| seconds.write(animation.content()?.duration()))
}

/// The time within an animation that has been looping for `seconds`.
#[unsafe(export_name = symbol!("animation_looped"))]
pub extern "C" fn tl_animation_looped(
    animation: In<tl_animation>,
    seconds: tl_real,
    looped: Out<tl_real>,
) -> tl_status {
    guarded(|| looped.write(animation.content()?.looped(finite(seconds)?)))
}

/// The length of a puppet's memory. A header from `trilume bake` has NAME_TLM_PUPPET_WORDS, which is
/// enough for either number type.
#[unsafe(export_name = symbol!("puppet_words"))]
pub extern "C" fn tl_puppet_words(rig: In<tl_rig>, words: Out<usize>) -> tl_status {
    guarded(|| words.write(Puppet::<tl_real>::words(rig.content()?)))
}

/// A puppet at rest. It borrows the rig and the memory.
#[unsafe(export_name = symbol!("puppet_init"))]
pub extern "C" fn tl_puppet_init(
    puppet: Out<tl_puppet>,
    rig: In<tl_rig>,
    memory: Out<u32>,
    words: usize,
) -> tl_status {
    let make = || {
        let rig = rig.content()?;
        Ok(Puppet::new(rig, memory.zeroed(words.min(Puppet::<tl_real>::words(rig)))?)?)
    };
    guarded(|| puppet.init(make))
}

/// Puts every node and blend shape at rest.
#[unsafe(export_name = symbol!("puppet_rest"))]
pub extern "C" fn tl_puppet_rest(puppet: Out<tl_puppet>) -> tl_status {
    guarded(|| puppet.content().map(Puppet::rest))
}

/// Takes the pose that one of the rig's animations has at a time. Past its end, that is its last.
#[unsafe(export_name = symbol!("puppet_play"))]
pub extern "C" fn tl_puppet_play(
    puppet: Out<tl_puppet>,
    animation: In<tl_animation>,
    seconds: tl_real,
) -> tl_status {
    guarded(|| {
        puppet.content()?.play(animation.content()?, finite(seconds)?);
        Ok(())
    })
}

/// A node's transform relative to its parent.
#[unsafe(export_name = symbol!("puppet_pose"))]
pub extern "C" fn tl_puppet_pose(
    puppet: In<tl_puppet>,
    node: usize,
    pose: Out<tl_pose>,
) -> tl_status {
    guarded(|| pose.write(found(puppet.content()?.pose(node))?.into()))
}

/// Sets a node's transform relative to its parent, until the next `tl_puppet_play` or
/// `tl_puppet_rest`.
#[unsafe(export_name = symbol!("puppet_set_pose"))]
pub extern "C" fn tl_puppet_set_pose(
    puppet: Out<tl_puppet>,
    node: usize,
    pose: tl_pose,
) -> tl_status {
    guarded(|| {
        let puppet = puppet.content()?;
        found(puppet.pose(node))?;
        Ok(puppet.set_pose(node, pose.get())?)
    })
}

/// The weight of a blend shape.
#[unsafe(export_name = symbol!("puppet_weight"))]
pub extern "C" fn tl_puppet_weight(
    puppet: Out<tl_puppet>,
    shape: usize,
    weight: Out<tl_real>,
) -> tl_status {
    guarded(|| weight.write(*found(puppet.content()?.weights().get(shape))?))
}

/// Sets the weight of a blend shape, until the next `tl_puppet_play` or `tl_puppet_rest`.
#[unsafe(export_name = symbol!("puppet_set_weight"))]
pub extern "C" fn tl_puppet_set_weight(
    puppet: Out<tl_puppet>,
    shape: usize,
    weight: tl_real,
) -> tl_status {
    guarded(|| {
        *found(puppet.content()?.weights().get_mut(shape))? = finite(weight)?;
        Ok(())
    })
}

/// The transform from a node to the model, as for putting something in a hand.
#[unsafe(export_name = symbol!("puppet_place"))]
pub extern "C" fn tl_puppet_place(
    puppet: Out<tl_puppet>,
    node: usize,
    transform: Out<tl_mat4>,
) -> tl_status {
    guarded(|| transform.write(found(puppet.content()?.place(node))?.into()))
}

/// Skins the vertices for the present pose, which must be within 16,384 units, by the method of a
/// `TL_SKINNING_` constant. The model borrows the puppet's memory, so it and any frame or world
/// that holds it serve only until this is next called. It has no stored BVH.
#[unsafe(export_name = symbol!("puppet_model"))]
pub extern "C" fn tl_puppet_model(
    puppet: Out<tl_puppet>,
    skinning: u32,
    model: Out<tl_model>,
) -> tl_status {
    guarded(|| model.init(|| Ok(Model::Borrowed(puppet.content()?.model(to_skinning(skinning)?)?))))
}
