//! Keyframes, skinning, inverse kinematics and physics.

pub(crate) mod arrays;
pub(crate) mod dynamics;
pub(crate) mod inverse_kinematics;
