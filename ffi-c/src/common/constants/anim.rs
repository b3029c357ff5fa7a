//! Constants of animation: keyframe interpolation, skinning methods and integrators.

/// At a steady rate from key to key. A rotation takes the short way.
pub const TL_INTERPOLATION_LINEAR: u32 = 0;
/// Each value holds until the next key.
pub const TL_INTERPOLATION_STEP: u32 = 1;
/// Along a Hermite curve. Each key has three values: its velocity on arriving, itself, and its
/// velocity on leaving.
pub const TL_INTERPOLATION_CUBIC: u32 = 2;

/// Linear blend skinning, as in glTF. A joint thins as it bends or twists.
pub const TL_SKINNING_LINEAR: u32 = 0;
/// Dual quaternion skinning, which keeps a joint's volume at several times the cost.
pub const TL_SKINNING_DUAL_QUATERNION: u32 = 1;

/// The parent of a skeleton's root.
pub const TL_NO_PARENT: u16 = 0xffff;

/// First order. Springs keep their energy while the step is short for them.
pub const TL_INTEGRATOR_SEMI_IMPLICIT_EULER: u32 = 0;
/// First order. Undamped springs gain energy at any step.
pub const TL_INTEGRATOR_EXPLICIT_EULER: u32 = 1;
/// First order. It loses energy, and takes long steps with stiff springs.
pub const TL_INTEGRATOR_IMPLICIT_EULER: u32 = 2;
/// Second order.
pub const TL_INTEGRATOR_MIDPOINT: u32 = 3;
/// Fourth order.
pub const TL_INTEGRATOR_RK4: u32 = 4;
