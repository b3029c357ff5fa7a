//! Inverse kinematics: the pose that puts a tip on a target.

mod axis_angle;
mod chain;
mod joint;
mod least_squares;
mod two_bone;

pub use chain::{Chain, Reach};
pub use joint::Joint;
pub use least_squares::chain_words;
pub use two_bone::{Limb, solve_limb};
