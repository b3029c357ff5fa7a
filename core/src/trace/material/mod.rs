//! How surfaces scatter and emit light: material evaluation, BSDFs and area lights.

pub(crate) mod bsdf;
pub(crate) mod emitters;
pub(crate) mod sample;
pub(crate) mod specular;
pub(crate) mod textures;
