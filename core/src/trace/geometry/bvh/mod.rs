//! Bounding volume hierarchies with eight children to a node: building, storage and traversal.

pub(crate) mod build;
pub(crate) mod node;
pub(crate) mod object;
#[cfg(feature = "simd")]
pub(crate) mod packed;
pub(crate) mod part;
#[cfg(feature = "simd")]
pub(crate) mod part_simd;
pub(crate) mod slab;
#[cfg(feature = "simd")]
pub(crate) mod slab_simd;
pub(crate) mod traverse;
#[cfg(feature = "simd")]
pub(crate) mod triangle_pack;
