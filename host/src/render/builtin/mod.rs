//! The scenes that the command draws when it is given no model.

mod cornell_box;
mod knot;

pub use cornell_box::cornell_box;
pub use knot::sample_model;
