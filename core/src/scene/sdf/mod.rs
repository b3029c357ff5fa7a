//! [`Sdf`]: a signed distance function built from primitives by constructive solid geometry.

mod field;
mod march;
mod node;

use core::fmt;

use field::Field;
pub use node::SdfNode;

use crate::error::{Error, Subject, require};
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Kernel, Real, Vec3, Wide, triple, wide};

/// Spawned rays are offset from the surface by 2^-13 of the cube's side, or more if precision is
/// low.
const OFFSET_BITS: i32 = 13;
/// The nodes may span at most this many times the size of the shape that results.
const MAX_EXTENT: i32 = 1024;

type Triple<R> = [<R as Kernel>::Fine; 3];
type IntersectFn<R> = fn(
    &Sdf<'_, R>,
    &Line<<R as Kernel>::Fine>,
    <R as Kernel>::Fine,
    bool,
) -> Option<[<R as Kernel>::Fine; 2]>;

/// A signed distance function: primitives combined by union, intersection and difference.
/// [`Object::sdf`](crate::Object::sdf) puts it in a scene for ray tracing.
///
/// Its list is in postfix order: an operation follows the two shapes, or earlier results, that it
/// works on.
///
/// ```
/// use trilume::{Sdf, SdfNode, Vec3};
///
/// let nodes = [SdfNode::sphere(2.0), SdfNode::cylinder(0.5, 9.0, 0.0), SdfNode::difference(0.0)];
/// let bead = Sdf::<f32>::new(&nodes)?;
/// assert!((bead.distance(Vec3::ZERO) - 0.5).abs() < 1e-6);
/// assert!((bead.distance(Vec3::X) + 0.5).abs() < 1e-6);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Sdf<'a, R: Real> {
    field: Field<'a, R>,
    /// The corners of its bounding box, in the field's space.
    corners: [Triple<R>; 2],
    /// The centre and side of the bounding cube. Rays are marched in its space, where the side is
    /// 1.
    pub(crate) center: [R::Wide; 3],
    pub(crate) size: R::Wide,
    /// That cube in the field's space.
    middle: Triple<R>,
    side: R::Fine,
    per_side: <R::Fine as Fine>::Factor,
    /// Half the bounding box's sides, padded a little, in the cube's space.
    half_extents: Triple<R>,
    /// A bound on the rounding error of a distance, in the cube's space.
    tolerance: R::Fine,
    pub(crate) offset_bits: i32,
    /// The step of the central differences that give normals, in the field's space.
    normal_step: R::Fine,
    /// Always `sphere_trace` and `nearest_point`. As pointers they are linked only into programs
    /// that make an `Sdf`.
    pub(crate) intersect: IntersectFn<R>,
    pub(crate) project: fn(&Sdf<'_, R>, Triple<R>) -> [Triple<R>; 2],
}

impl<'a, R: Real> Sdf<'a, R> {
    /// The longest list. Each step of a ray works through all of it.
    pub const MAX_NODES: usize = 1024;
    /// The depth of the evaluation stack: the most results that may wait for an operation at once.
    pub const MAX_DEPTH: usize = node::MAX_DEPTH;

    /// Checks the list, and finds a box around the shape.
    pub fn new(nodes: &'a [SdfNode<R>]) -> Result<Self, Error> {
        let (subject, limit) = (Subject::Nodes, Self::MAX_NODES);
        require(nodes.len() <= limit, Error::TooLarge { subject, limit })?;
        nodes.iter().try_for_each(SdfNode::check)?;
        let origin = nodes.first().ok_or(Error::Invalid(subject))?.center;
        let extent = extent(nodes, origin)?;
        let power = |bits| R::Wide::ONE.shifted(bits);
        let is_in_range = if R::Fine::IS_FIXED { extent < power(15) } else { extent > power(-40) };
        require(is_in_range, Error::Invalid(Subject::Extent))?;

        let field = Field::new(nodes, origin, extent);
        let corners @ [low, high] = field.corners()?;
        let sides = triple::map(triple::sub(high, low), Fine::widen);
        let longest = wide::largest(&sides);
        let is_solid = sides.iter().all(|&side| side >= R::Wide::ZERO);
        let is_resolved = longest * R::Wide::whole(MAX_EXTENT) >= R::Wide::ONE;
        require(is_solid && is_resolved, Error::Invalid(Subject::Extent))?;

        let middle = triple::map(triple::add(low, high), |sum| sum.shrunk(1));
        let (center, side) = (field.to_model(middle), longest + longest.shifted(-4));
        let rounding =
            if R::Fine::IS_FIXED { power(-16) } else { wide::largest(&center).shifted(-23) };
        let tolerance = ((power(-19) + rounding / extent) / side).at_most(power(-9));
        let is_clear = |&bits: &i32| power(-bits) >= tolerance.shifted(1);
        let offset_bits = (0..=OFFSET_BITS).rev().find(is_clear).unwrap_or(0);
        Ok(Self {
            field,
            corners,
            center,
            size: side * extent,
            middle,
            side: R::Fine::narrow(side),
            per_side: R::Fine::factor(R::Wide::ONE / side),
            half_extents: triple::map(sides, |own| {
                R::Fine::narrow((own / side).shifted(-1) + power(-6))
            }),
            tolerance: R::Fine::narrow(tolerance),
            offset_bits,
            normal_step: R::Fine::narrow(side.shifted(2 - offset_bits)),
            intersect: |sdf, ray, t_max, cull| sdf.sphere_trace(ray, t_max, cull),
            project: |sdf, point| sdf.nearest_point(point),
        })
    }

    /// The list that it was made from.
    pub fn nodes(&self) -> &'a [SdfNode<R>] {
        self.field.nodes
    }

    /// The least and the greatest corner of a box around it, which may have room to spare.
    pub fn bounds(&self) -> [Vec3<R>; 2] {
        self.corners.map(|corner| Vec3::narrow(&self.field.to_model(corner)))
    }

    /// How far a finite point is from the surface; negative inside. That is exact for one shape.
    /// After an operation it may fall short, but its sign is still right.
    pub fn distance(&self, point: Vec3<R>) -> R {
        let (field, point) = self.field_around(point);
        R::narrow(field.distance(point).widen() * field.unit)
    }

    /// The unit direction in which the distance grows at a finite point. On the surface, that is
    /// its normal.
    pub fn normal(&self, point: Vec3<R>) -> Vec3<R> {
        let (field, point) = self.field_around(point);
        Vec3::narrow(&triple::map(field.normal(point, self.normal_step), Fine::widen))
    }

    /// The field rescaled so that a point is in range, and that point in its space.
    fn field_around(&self, point: Vec3<R>) -> (Field<'a, R>, Triple<R>) {
        let Field { nodes, origin, unit, .. } = self.field;
        let offset = triple::sub(point.widen(), wide::widened(&origin));
        let unit = wide::largest(&offset).shifted(-1).at_least(unit);
        (Field::new(nodes, origin, unit), triple::map(offset, |at| R::Fine::narrow(at / unit)))
    }

    #[inline(always)]
    fn in_field(&self, point: Triple<R>) -> Triple<R> {
        triple::add_scaled(self.middle, point, self.side)
    }

    #[inline]
    fn distance_in_cube(&self, point: Triple<R>) -> R::Fine {
        self.field.distance(self.in_field(point)).times(self.per_side)
    }
}

/// The longest of the nodes' lengths, and of their offsets from a point.
fn extent<R: Real>(nodes: &[SdfNode<R>], origin: [R; 3]) -> Result<R::Wide, Error> {
    let measure = |node: &SdfNode<R>, _| {
        let offset = triple::sub(wide::widened(&node.center), wide::widened(&origin));
        wide::largest(&offset).at_least(wide::largest(&wide::widened(&node.lengths)))
    };
    node::reduce(nodes, measure, |node, _, earlier: R::Wide, later| {
        earlier.at_least(later).at_least(node.rounding.widen())
    })
}

impl<R: Real> fmt::Debug for Sdf<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Sdf({} nodes)", self.field.nodes.len())
    }
}
