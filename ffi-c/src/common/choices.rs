//! The constants that descriptors take

use super::status::TL_ERROR_UNKNOWN_CONSTANT;
use crate::boundary::{Failure, Result};

/// Lit at each vertex, and blended between.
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

/// At a steady rate from key to key. A rotation takes the short way.
pub const TL_INTERPOLATION_LINEAR: u32 = 0;
/// Each value holds until the next key.
pub const TL_INTERPOLATION_STEP: u32 = 1;
/// Along a Hermite curve. Each key has three values: its velocity on arriving, itself, and its
/// velocity on leaving.
pub const TL_INTERPOLATION_CUBIC: u32 = 2;

/// The mean of where each bone puts a vertex, as glTF has it. A joint thins as it bends or twists.
pub const TL_SKINNING_LINEAR: u32 = 0;
/// The mean of the bones' motions, which keeps a joint's volume at several times the cost.
pub const TL_SKINNING_DUAL_QUATERNION: u32 = 1;

/// The parent of a skeleton's root.
pub const TL_NO_PARENT: u16 = 0xffff;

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

/// A highlight by the direction halfway from light to eye.
pub const TL_HIGHLIGHT_BLINN_PHONG: u32 = 0;
/// A highlight by the mirrored light: tighter at the same shininess.
pub const TL_HIGHLIGHT_PHONG: u32 = 1;

/// Matt under a highlight. So the rasterizer draws all, except where they reflect an `environment`.
pub const TL_FINISH_PLAIN: u32 = 0;
/// Reflects `specular` as an image, and is matt for the rest.
pub const TL_FINISH_MIRROR: u32 = 1;
/// Reflects an image tinted by `color`.
pub const TL_FINISH_METAL: u32 = 2;
/// Refracts and reflects. The surface should be closed.
pub const TL_FINISH_GLASS: u32 = 3;
/// Shows `color` to every ray.
pub const TL_FINISH_UNLIT: u32 = 4;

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

/// Samples cover the pixel's square evenly.
pub const TL_FILTER_BOX: u32 = 0;
/// The smoothest filter.
pub const TL_FILTER_GAUSSIAN: u32 = 1;
/// A sharp filter, which needs more samples.
pub const TL_FILTER_MITCHELL: u32 = 2;

/// As a tracer's `bounces`: rays are neither reflected nor refracted.
pub const TL_NO_BOUNCES: u32 = 0xffff_ffff;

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
/// A 2D `curve` of radius and height, turned about the Y axis. It faces outwards where it rises.
pub const TL_SHAPE_REVOLUTION: u32 = 7;
/// A circle of `tube_radius` swept along a 3D `curve`.
pub const TL_SHAPE_TUBE: u32 = 8;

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

pub(crate) fn unknown<T>() -> Result<T> {
    Err(Failure::new(TL_ERROR_UNKNOWN_CONSTANT))
}
