//! The features that a call supports, as a type parameter. It refuses a descriptor that asks for
//! others, whose code is then not linked.

pub(crate) trait FeatureSet {
    const IS_LEAN: bool = true;
    /// Images by their nearest texel, alpha and fog, as `only::Textured` draws them.
    const TEXTURES: bool = true;
}

/// Every feature.
pub(crate) struct Full;

/// Textures, alpha and fog, under ambient and directional lights.
pub(crate) struct Lean;

/// As [`Lean`], with no textures, alpha or fog.
pub(crate) struct Untextured;

impl FeatureSet for Full {
    const IS_LEAN: bool = false;
}

impl FeatureSet for Lean {}

impl FeatureSet for Untextured {
    const TEXTURES: bool = false;
}
