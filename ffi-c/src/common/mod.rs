//! The part of the interface that has no number type, and so serves both `float` and fixed point.

pub(crate) mod area;
pub(crate) mod band;
pub(crate) mod color;
pub(crate) mod constants;
pub(crate) mod dirty_rectangle;
pub(crate) mod feature_set;
pub(crate) mod model;
pub(crate) mod panel;
pub(crate) mod rig;
pub(crate) mod sizes;
