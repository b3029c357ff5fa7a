//! Animation: keyframes, skeletons, skinning, blend shapes, inverse kinematics and particles.
//!
//! A [`Puppet`] plays the animations of a baked model. [`Track`], [`Skeleton`], [`Skin`] and
//! [`add_blend_shape`] are its steps, for meshes of your own.
//!
//! [`solve_limb`] and [`Chain`] are the inverse kinematics solvers. [`Dynamics`] simulates
//! [`Particles`], such as those of a cloth ([`Weave`]) or an emitter ([`Fountain`]).

pub(crate) mod baked;
mod bone;
mod dynamics;
mod ik;
mod skeleton;
mod skin;
mod track;
mod validate;

pub use baked::{Animation, Puppet, Rig};
pub use bone::{Bone, Skinning};
pub use dynamics::{
    Dynamics, Floor, Fountain, Integrator, Particles, Spring, Weave, dynamics_words,
};
pub use ik::{Chain, Joint, Limb, Reach, chain_words, solve_limb};
pub use skeleton::{Pose, Skeleton};
pub use skin::{Skin, add_blend_shape};
pub use track::{Interpolation, Keyframe, Track};
pub use validate::MAX_ITERATIONS;
