//! Scalars, vectors, quaternions and matrices.

pub(crate) mod matrix;
pub(crate) mod quaternion;
mod scalar;
pub(crate) mod vector;
