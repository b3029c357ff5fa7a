//! Things that move: keyframes, skeletons, skinning, blend shapes, inverse kinematics and particles.
//!
//! A [`Puppet`] plays the animations of a baked model. [`Track`], [`Skeleton`], [`Skin`] and
//! [`add_blend_shape`] are its steps, for meshes of your own.
//!
//! [`solve_limb`] and a [`Chain`] reach for a target. [`Dynamics`] moves [`Particles`], such as
//! those of a [`Weave`] or a [`Fountain`].

pub(crate) mod baked;
mod bone;
mod dynamics;
mod ik;
mod input;
mod skeleton;
mod skin;
mod track;

pub use baked::{Animation, Puppet, Rig};
pub use bone::{Bone, Skinning};
pub use dynamics::{
    Dynamics, Floor, Fountain, Integrator, Particles, Spring, Weave, dynamics_words,
};
pub use ik::{Chain, Joint, Limb, Reach, chain_words, solve_limb};
pub use input::MAX_ITERATIONS;
pub use skeleton::{Pose, Skeleton};
pub use skin::{Skin, add_blend_shape};
pub use track::{Interpolation, Keyframe, Track};
