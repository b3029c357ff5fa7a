//! The animations of a baked model, played straight from flash.

mod animation;
mod deform;
mod puppet;
pub(crate) mod records;
mod rig;

pub use animation::{Animation, Motion};
pub use puppet::Puppet;
pub use rig::Rig;
