//! Constants of curves and surfaces: spline bases, and the shapes that can be tessellated.

/// One Bezier span of any degree up to 15. The parameter runs from 0 to 1.
pub const TL_BASIS_BEZIER: u32 = 0;
/// Cubic spans of a start, two handles and an end. In all cubics, each span adds 1 to the parameter.
pub const TL_BASIS_CUBIC_BEZIER: u32 = 1;
/// Cubic spans through pairs of a point and its velocity.
pub const TL_BASIS_CUBIC_HERMITE: u32 = 2;
/// Cubic spans through every point but, unless it is closed, the first and last.
pub const TL_BASIS_CUBIC_CATMULL_ROM: u32 = 3;
/// The uniform cubic B-spline, which passes near its points.
pub const TL_BASIS_CUBIC_B_SPLINE: u32 = 4;
/// A B-spline by `degree` and `knots`; with weights, a NURBS.
pub const TL_BASIS_B_SPLINE: u32 = 5;

/// A rectangle of `extent.x` by `extent.z` that faces +Y.
pub const TL_SHAPE_PLANE: u32 = 0;
/// A box of `extent`.
pub const TL_SHAPE_CUBOID: u32 = 1;
/// A sphere of `radius`.
pub const TL_SHAPE_SPHERE: u32 = 2;
/// A closed cylinder of `radius` and `height`.
pub const TL_SHAPE_CYLINDER: u32 = 3;
/// A closed cone of `radius` and `height`, with its tip up.
pub const TL_SHAPE_CONE: u32 = 4;
/// A torus of `radius` and `tube_radius` around the Y axis.
pub const TL_SHAPE_TORUS: u32 = 5;
/// The surface of `patch`.
pub const TL_SHAPE_PATCH: u32 = 6;
/// A 2D `curve` of radius and height, revolved about the Y axis. It faces outwards where it rises.
pub const TL_SHAPE_REVOLUTION: u32 = 7;
/// A circle of `tube_radius` swept along a 3D `curve`.
pub const TL_SHAPE_TUBE: u32 = 8;
