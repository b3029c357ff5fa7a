//! Constants of scenes: projections, lights, primitives and the kinds of shape.

/// A centred perspective, by `fov`.
pub const TL_PROJECTION_PERSPECTIVE: u32 = 0;
/// A perspective through `left`, `right`, `bottom` and `top` on the near plane, as `glFrustum`.
pub const TL_PROJECTION_OFF_CENTER: u32 = 1;
/// A centred parallel projection, by `height`.
pub const TL_PROJECTION_ORTHOGRAPHIC: u32 = 2;
/// A parallel projection of `left`, `right`, `bottom` and `top`, as `glOrtho`.
pub const TL_PROJECTION_ORTHOGRAPHIC_BOX: u32 = 3;

/// Light from every side alike.
pub const TL_LIGHT_AMBIENT: u32 = 0;
/// A light as far away as the sun.
pub const TL_LIGHT_DIRECTIONAL: u32 = 1;
/// A light that shines from one place in every direction.
pub const TL_LIGHT_POINT: u32 = 2;
/// A light that shines from one place in a cone.
pub const TL_LIGHT_SPOT: u32 = 3;

/// Three indices to a face, counter-clockwise from the front.
pub const TL_PRIMITIVE_TRIANGLES: u32 = 0;
/// Two indices to a segment, which is one pixel wide and unlit.
pub const TL_PRIMITIVE_LINES: u32 = 1;
/// A pixel at each position, with no indices.
pub const TL_PRIMITIVE_POINTS: u32 = 2;

/// The object is a model, a mesh or a signed distance shape.
pub const TL_SOLID_NONE: u32 = 0;
/// An exact sphere of radius 1.
pub const TL_SOLID_SPHERE: u32 = 1;
/// An exact box from -1 to 1.
pub const TL_SOLID_CUBOID: u32 = 2;
/// The endless plane through the origin that faces +Y.
pub const TL_SOLID_PLANE: u32 = 3;

/// A ball of `radius`.
pub const TL_SDF_SPHERE: u32 = 0;
/// A box of `extent`, with `rounding`.
pub const TL_SDF_CUBOID: u32 = 1;
/// A cylinder of `radius` and `height`, with `rounding`.
pub const TL_SDF_CYLINDER: u32 = 2;
/// All within `radius` of a line that is `height` long.
pub const TL_SDF_CAPSULE: u32 = 3;
/// A cone of `radius` and `height`, with its tip up.
pub const TL_SDF_CONE: u32 = 4;
/// All within `tube_radius` of a circle of `radius`.
pub const TL_SDF_TORUS: u32 = 5;
/// What is in either, with `blend`.
pub const TL_SDF_UNION: u32 = 6;
/// What is in both, with `blend`.
pub const TL_SDF_INTERSECTION: u32 = 7;
/// What is in the earlier and not in the later, with `blend`.
pub const TL_SDF_DIFFERENCE: u32 = 8;
