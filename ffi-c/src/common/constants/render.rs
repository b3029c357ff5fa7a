//! Constants of rendering: shading modes, pixel filters, and values that stand for "none".

/// Lit at each vertex, and interpolated between.
pub const TL_SHADING_GOURAUD: u32 = 0;
/// Lit once a triangle.
pub const TL_SHADING_FLAT: u32 = 1;
/// Lit at each pixel.
pub const TL_SHADING_PHONG: u32 = 2;
/// The material's colour as it is.
pub const TL_SHADING_UNLIT: u32 = 3;
/// The edges of triangles.
pub const TL_SHADING_WIRE: u32 = 4;
/// The edges of triangles, except where a face hides them.
pub const TL_SHADING_HIDDEN_LINE: u32 = 5;

/// Samples cover the pixel's square evenly.
pub const TL_FILTER_BOX: u32 = 0;
/// The smoothest filter.
pub const TL_FILTER_GAUSSIAN: u32 = 1;
/// A sharp filter, which needs more samples.
pub const TL_FILTER_MITCHELL: u32 = 2;

/// As a tracer's `bounces`: rays are neither reflected nor refracted.
pub const TL_NO_BOUNCES: u32 = 0xffff_ffff;

/// As a shadow's `softness`: its edge is one texel wide.
pub const TL_NO_SOFTNESS: u32 = 0xffff_ffff;

/// As the `object` that is seen at a pixel: the background.
pub const TL_NO_OBJECT: u32 = 0xffff_ffff;
