//! The features that a call supports, as a type parameter. It refuses a descriptor that asks for
//! others, whose code is then not linked.

pub(crate) trait FeatureSet {
    const IS_LEAN: bool = true;
    const TEXTURES: bool = true;
}

/// Every feature.
pub(crate) struct Full;

/// No effects, and only ambient and directional lights.
pub(crate) struct Lean;

/// As [`Lean`], with no textures.
pub(crate) struct Untextured;

impl FeatureSet for Full {
    const IS_LEAN: bool = false;
}

impl FeatureSet for Lean {}

impl FeatureSet for Untextured {
    const TEXTURES: bool = false;
}
