//! [`Subject`]: the argument that an error is about, with its name and the rule for a valid value.

/// The part of the input that an [`Error`](super::Error) is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A mesh's positions.
    Positions,
    /// A mesh's normals.
    Normals,
    /// A mesh's texture coordinates.
    Uvs,
    /// A mesh's vertex colours.
    Colors,
    /// A mesh's clusters.
    Clusters,
    /// A texture.
    Texture,
    /// An object's transform.
    Transform,
    /// The camera's position and direction.
    View,
    /// The camera's projection.
    Projection,
    /// A light, or the list of them.
    Light,
    /// The width or height of a frame or band.
    Size,
    /// The distance between a band's rows.
    Stride,
    /// A band's pixels.
    Pixels,
    /// A band's depth buffer.
    Depth,
    /// A frame's workspace.
    Workspace,
    /// A baked model as a whole.
    Model,
    /// A baked model's list of sections.
    Sections,
    /// A baked model's list of parts.
    Parts,
    /// The memory for a bounding volume hierarchy, or the triangles in one.
    Bvh,
    /// A tracer's samples for each pixel.
    Samples,
    /// A tracer's bounces for each ray.
    Bounces,
    /// A tracer's lens.
    Lens,
    /// A scene's fog.
    Fog,
    /// A shadow map, or the list of them.
    Shadow,
    /// The samples of an antialiased frame, or the memory that they are added up in.
    Antialiasing,
    /// The times and values of a track.
    Keys,
    /// The parents of a skeleton's nodes.
    Skeleton,
    /// The local or global transforms of nodes.
    Poses,
    /// Which bones move each vertex, and how much.
    Skin,
    /// The bones of a skin.
    Bones,
    /// A blend shape's offsets or weight.
    BlendShape,
    /// The memory of an animated model, a [`Puppet`](crate::anim::Puppet).
    Puppet,
    /// The bones of a limb or chain.
    Limb,
    /// The point that a limb or chain reaches for.
    Target,
    /// The point that a limb bends towards.
    Pole,
    /// A joint's axis.
    Axis,
    /// A joint's limits.
    Limits,
    /// The angles of a chain's joints.
    Angles,
    /// A solver's count of iterations, restarts or substeps.
    Iterations,
    /// The positions and velocities of particles.
    Particles,
    /// The masses of particles.
    Masses,
    /// A spring, or the buffer for them.
    Springs,
    /// Gravity, wind or drag.
    Forces,
    /// The floor under particles.
    Floor,
    /// The length of a step in time.
    TimeStep,
    /// A rope or cloth.
    Weave,
    /// A particle emitter, a [`Fountain`](crate::anim::Fountain).
    Fountain,
    /// The control points of a curve or patch.
    ControlPoints,
    /// A B-spline's knots.
    Knots,
    /// The weights of a rational curve or patch.
    Weights,
    /// The degree of a curve or patch.
    Degree,
    /// The buffer for an interpolating curve's control points.
    Storage,
    /// The error allowed in flattening or measuring a curve.
    Tolerance,
    /// How many segments a curve or shape is cut into.
    Segments,
    /// A shape's size, radius or height.
    Dimensions,
    /// The curve that a tube follows.
    Path,
    /// The buffer for a mesh's triangles or lines.
    Indices,
    /// The list of a signed distance shape.
    Nodes,
    /// How many results of that list wait for an operation at once.
    Nesting,
    /// The transform of a node of that list.
    Placement,
    /// The blend or the rounding of such a node.
    Blend,
    /// The size of a signed distance shape, compared with its nodes.
    Extent,
}

impl Subject {
    /// Its name, and what a valid one is.
    pub(super) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Positions => ("positions", "each must be finite"),
            Self::Normals => ("normals", "each must be finite and not zero"),
            Self::Uvs => ("texture coordinates", "each must be finite"),
            Self::Colors => ("vertex colours", "each vertex needs one"),
            Self::Clusters => ("clusters", "each must stay within its mesh"),
            Self::Texture => (
                "texture",
                "it must be at least one texel wide and high, with indices of 4 or 8 bits if any",
            ),
            Self::Transform => ("transform", "it must be finite, with a last row of 0, 0, 0, 1"),
            Self::View => (
                "view",
                "it must be finite, with the eye away from the target and up across the line of sight",
            ),
            Self::Projection => (
                "projection",
                "it must be finite and not empty, with far beyond near; in perspective, near must be \
                 above zero and the field of view between 0 and 180 degrees",
            ),
            Self::Light => ("light", "it must be finite, with a direction that is not zero"),
            Self::Size => ("size", "it must be within the limit"),
            Self::Stride => ("stride", "it must be at least the width"),
            Self::Pixels => ("pixel buffer", "it must cover the band"),
            Self::Depth => ("depth buffer", "it must cover the band"),
            Self::Workspace => ("workspace", "it must hold one cluster"),
            Self::Model => ("baked model", "it must be whole"),
            Self::Sections => ("sections", "each must lie within the file"),
            Self::Parts => ("parts", "each must lie within the file"),
            Self::Bvh => ("BVH", "it must hold every triangle"),
            Self::Samples => ("samples", "there must be at least one"),
            Self::Fog => ("fog", "it must be finite, and end beyond its start"),
            Self::Shadow => (
                "shadow map",
                "it needs a directional or spot light, a size, a softness of at most 3, and a finite scene",
            ),
            Self::Antialiasing => ("antialiasing", "it takes 1, 2, 4, 8 or 16 samples"),
            Self::Bounces => ("bounces", "they must be within the limit"),
            Self::Lens => ("lens", "its radius must be finite, and its focus ahead of the camera"),
            Self::Keys => (
                "keys",
                "they must be finite, with times that never decrease and a value for each, or three if cubic",
            ),
            Self::Skeleton => ("skeleton", "each node must come after its parent"),
            Self::Poses => (
                "poses",
                "each must be finite and of a node that exists, and leave a puppet within 16384 units",
            ),
            Self::Skin => ("skin", "each vertex needs bones, with weights from 0 that add up to 1"),
            Self::Bones => ("bones", "each that has a weight must exist"),
            Self::BlendShape => ("blend shape", "its weight must be finite"),
            Self::Puppet => ("puppet's memory", "it must hold every node and vertex"),
            Self::Limb => {
                ("limb or chain", "its bones must be within 2^40 of zero, and have a length")
            }
            Self::Target => ("target", "it must be within 2^40 of zero"),
            Self::Pole => ("pole", "it must be within 2^40 of zero"),
            Self::Axis => ("joint axis", "it must be finite and not zero"),
            Self::Limits => ("joint limits", "they must be within 2^40 of zero, the lower first"),
            Self::Angles => ("angles", "each joint needs one, within 2^40 of zero"),
            Self::Iterations => (
                "count of iterations, restarts or substeps",
                "there must be at least one iteration and substep",
            ),
            Self::Particles => {
                ("particles", "each needs a position and a velocity, within 2^40 of zero")
            }
            Self::Masses => {
                ("masses", "there must be one for all or one for each, from 2^-40 to 2^40")
            }
            Self::Springs => (
                "springs",
                "each must join two particles, with a rest length, stiffness and damping from 0 to 2^40",
            ),
            Self::Forces => {
                ("gravity, wind or drag", "each must be within 2^40 of zero, and drag not negative")
            }
            Self::Floor => (
                "floor",
                "its height must be within 2^40 of zero, its bounce from 0 to 1, and its friction from 0 to 2^40",
            ),
            Self::TimeStep => ("time step", "it must be from 0 to 2^40 seconds"),
            Self::Weave => ("rope or cloth", "its corner and sides must be within 2^40 of zero"),
            Self::Fountain => (
                "fountain",
                "its origin, velocity and spread must be within 2^40 of zero, and its spread not negative",
            ),
            Self::ControlPoints => {
                ("control points", "each must be finite, and within 2^40 of zero")
            }
            Self::Knots => (
                "knots",
                "they must be within 2^40 of zero, never decrease, and leave the parameter a range",
            ),
            Self::Weights => (
                "weights",
                "each control point needs one from 2^-20 to 2^20, and the basis must be Bézier or have knots",
            ),
            Self::Degree => ("degree", "it must be at least 1"),
            Self::Storage => ("curve storage", "it needs two entries for each point"),
            Self::Tolerance => ("tolerance", "it must be above zero and at most 2^40"),
            Self::Segments => {
                ("segment count", "it must be at least 1, 2 from pole to pole, and 3 around")
            }
            Self::Dimensions => ("dimensions", "each must be above zero and at most 2^40"),
            Self::Path => ("path", "it must not stay at one point"),
            Self::Indices => ("index buffer", "it must hold each triangle or line"),
            Self::Nodes => (
                "list of shapes and operations",
                "each operation must follow two results, and just one must be left",
            ),
            Self::Nesting => ("nesting of operations", "it must be within the limit"),
            Self::Placement => (
                "placement",
                "it must be within 2^40 of zero, and may only move, turn, mirror and scale evenly",
            ),
            Self::Blend => ("blend or rounding", "it must be from zero to 2^40"),
            Self::Extent => (
                "extent",
                "shapes that are intersected must overlap, and the result must fit the number type \
                 and be at least a thousandth the size of its parts",
            ),
        }
    }
}
