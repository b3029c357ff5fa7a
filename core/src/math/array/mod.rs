//! Linear algebra on plain arrays, for the renderer's internal number types.

pub(crate) mod affine;
pub(crate) mod line;
pub(crate) mod rotation;
pub(crate) mod triple;
pub(crate) mod wide;
