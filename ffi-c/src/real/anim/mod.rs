//! Keyframes, skeletons, skinning, inverse kinematics and particle dynamics.

mod cloth;
mod inverse_kinematics;
mod particles;
mod puppet;
mod skeleton;
mod skin;
mod track;
