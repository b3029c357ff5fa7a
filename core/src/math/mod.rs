//! Numbers, vectors, matrices and quaternions.

pub(crate) mod affine;
pub(crate) mod angle;
mod decimal;
mod fine;
mod fixed;
mod float;
pub(crate) mod integer;
pub(crate) mod line;
mod matrix;
mod opaque;
mod q15;
mod q27;
mod quaternion;
pub(crate) mod random;
mod real;
pub(crate) mod reciprocal;
pub(crate) mod rotation;
mod scaled;
pub(crate) mod triple;
mod vector;
mod vector_unit;
pub(crate) mod wide;

pub(crate) use fine::Fine;
pub use fixed::Fixed;
pub use matrix::Mat4;
pub(crate) use opaque::{opaque, reload, settled};
pub use quaternion::Quat;
pub use real::Real;
pub(crate) use real::{Arithmetic, Kernel, Unit, Wide};
pub use vector::{Vec2, Vec3, Vec4};
pub(crate) use vector_unit::VectorUnit;
