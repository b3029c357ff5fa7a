//! Splines, ready shapes, signed distance shapes and volumes.

pub(crate) mod curve;
pub(crate) mod implicit;
pub(crate) mod tessellation;
