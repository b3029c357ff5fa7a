//! [`SdfNode`]: the primitives and CSG operations that make up a signed distance function.

use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Fine, Mat4, Real, Vec3, Wide, affine, triple, wide};

/// The most results that may wait for an operation at once.
pub(super) const MAX_DEPTH: usize = 16;

/// A simple shape, or an operation on the two results before it in the list of an
/// [`Sdf`](crate::Sdf).
///
/// Shapes start centred on the origin, round ones about the Y axis. An operation's `blend` is about
/// how wide a fillet its seam gets; zero leaves it sharp.
///
/// ```
/// use trilume::{Mat4, SdfNode, Vec3};
///
/// let head = SdfNode::sphere(0.5).at(Vec3::Y);
/// let arm = SdfNode::capsule(0.2, 1.0).transformed(&Mat4::rotation_z(1.0))?;
/// let nodes = [head, arm, SdfNode::union(0.1)];
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SdfNode<R: Real> {
    kind: Kind,
    /// The constructor's lengths, with the last repeated to make three.
    pub(super) lengths: [R; 3],
    /// The rounding radius of a primitive's edges, or the blend width of an operation.
    pub(super) rounding: R,
    pub(super) center: [R; 3],
    /// The primitive's local axes, or `None` if it is not rotated.
    pub(super) axes: Option<[[R::Fine; 3]; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Shape(Primitive),
    Operation(Operation),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Primitive {
    Sphere,
    Cuboid,
    Cylinder,
    Capsule,
    Cone,
    Torus,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operation {
    Union,
    Intersection,
    Difference,
}

impl<R: Real> SdfNode<R> {
    /// A sphere.
    pub const fn sphere(radius: R) -> Self {
        Self::new(Kind::Shape(Primitive::Sphere), [radius; 3], R::ZERO)
    }

    /// A box of this extent in X, Y and Z. Its edges are cut to the radius `rounding`, or as near
    /// to that as fits.
    pub const fn cuboid(size: [R; 3], rounding: R) -> Self {
        Self::new(Kind::Shape(Primitive::Cuboid), size, rounding)
    }

    /// A cylinder whose rims are rounded as a [`cuboid`](Self::cuboid)'s edges are.
    pub const fn cylinder(radius: R, height: R, rounding: R) -> Self {
        Self::new(Kind::Shape(Primitive::Cylinder), [radius, height, height], rounding)
    }

    /// All within `radius` of a line that is `length` long.
    pub const fn capsule(radius: R, length: R) -> Self {
        Self::new(Kind::Shape(Primitive::Capsule), [radius, length, length], R::ZERO)
    }

    /// A cone whose tip points up.
    pub const fn cone(radius: R, height: R) -> Self {
        Self::new(Kind::Shape(Primitive::Cone), [radius, height, height], R::ZERO)
    }

    /// All within `tube_radius` of a circle.
    pub const fn torus(radius: R, tube_radius: R) -> Self {
        Self::new(Kind::Shape(Primitive::Torus), [radius, tube_radius, tube_radius], R::ZERO)
    }

    /// The union of the two results.
    pub const fn union(blend: R) -> Self {
        Self::new(Kind::Operation(Operation::Union), [R::ZERO; 3], blend)
    }

    /// The intersection of the two results.
    pub const fn intersection(blend: R) -> Self {
        Self::new(Kind::Operation(Operation::Intersection), [R::ZERO; 3], blend)
    }

    /// The earlier result minus the later.
    pub const fn difference(blend: R) -> Self {
        Self::new(Kind::Operation(Operation::Difference), [R::ZERO; 3], blend)
    }

    const fn new(kind: Kind, lengths: [R; 3], rounding: R) -> Self {
        Self { kind, lengths, rounding, center: [R::ZERO; 3], axes: None }
    }

    /// The same shape, centred on a point.
    pub const fn at(self, center: Vec3<R>) -> Self {
        Self { center: center.to_array(), ..self }
    }

    /// Applies a similarity transform: translation, rotation, reflection and uniform scale. An
    /// operation's blend is scaled, so doing this to each node transforms a whole list.
    ///
    /// Any other transform would spoil the distances, and is refused. An [`Object`](crate::Object)
    /// can still stretch the finished shape.
    pub fn transformed(self, transform: &Mat4<R>) -> Result<Self, Error> {
        let (rotation, scale) = decompose(&affine::widen(transform))
            .filter(|_| transform.is_affine())
            .ok_or(Error::Invalid(Subject::Placement))?;
        let identity = triple::map([Vec3::<R>::X, Vec3::Y, Vec3::Z], |axis| {
            triple::map(axis.widen(), R::Fine::narrow)
        });
        let axes = triple::map(self.axes.unwrap_or(identity), |axis| {
            let rotated =
                triple::map(rotation, |row| wide::dot(&row, &triple::map(axis, Fine::widen)));
            triple::map(rotated, R::Fine::narrow)
        });
        let scaled = |length: R| R::narrow(length.widen() * scale);
        Ok(Self {
            kind: self.kind,
            lengths: triple::map(self.lengths, scaled),
            rounding: scaled(self.rounding),
            center: transform.transform_point(self.center.into()).to_array(),
            axes: (axes != identity).then_some(axes),
        })
    }

    /// Checks that its lengths are positive and its numbers in range.
    pub(super) fn check(&self) -> Result<(), Error> {
        let is_in_range = |value: R| value.widen().abs() <= R::Wide::ONE.shifted(40);
        let is_sized = self.lengths.iter().all(|&length| length > R::ZERO && is_in_range(length));
        let is_operation = matches!(self.kind, Kind::Operation(_));
        require(is_sized || is_operation, Error::Invalid(Subject::Dimensions))?;
        let is_rounded = self.rounding >= R::ZERO && is_in_range(self.rounding);
        require(is_rounded, Error::Invalid(Subject::Blend))?;
        let is_placed = is_operation || self.center.into_iter().all(is_in_range);
        require(is_placed, Error::Invalid(Subject::Placement))
    }
}

impl SdfNode<f32> {
    /// The nearest node in another number type.
    pub fn convert<R: Real>(&self) -> SdfNode<R> {
        let fine = |value: f32| R::Fine::narrow(R::Wide::from_float(value));
        SdfNode {
            kind: self.kind,
            lengths: triple::map(self.lengths, R::from_f32),
            rounding: R::from_f32(self.rounding),
            center: triple::map(self.center, R::from_f32),
            axes: self.axes.map(|axes| triple::map(axes, |axis| triple::map(axis, fine))),
        }
    }
}

/// Splits a transform into a rotation and a uniform scale, unless it stretches or shears.
fn decompose<T: Wide>(rows: &affine::Rows<T>) -> Option<([[T; 3]; 3], T)> {
    let mut columns = triple::transpose(affine::linear(rows));
    let mut scales = [T::ZERO; 3];
    for (column, scale) in columns.iter_mut().zip(&mut scales) {
        *scale = wide::normalize(column)?;
    }
    // The tolerance is wide because rotations are often written with few digits.
    let is_uniform = |i: usize| {
        let next = (i + 1) % 3;
        let stretch = scales[next] / scales[i] - T::ONE;
        wide::dot(&columns[i], &columns[next]).abs() + stretch.abs() < T::ONE.shifted(-9)
    };
    (0..3).all(is_uniform).then(|| (triple::transpose(columns), scales[0]))
}

/// Evaluates a postfix list on a stack.
#[inline(always)]
pub(super) fn reduce<R: Real, T: Copy>(
    nodes: &[SdfNode<R>],
    mut measure: impl FnMut(&SdfNode<R>, Primitive) -> T,
    combine: impl Fn(&SdfNode<R>, Operation, T, T) -> T,
) -> Result<T, Error> {
    const UNBALANCED: Error = Error::Invalid(Subject::Nodes);
    const TOO_DEEP: Error = Error::TooLarge { subject: Subject::Nesting, limit: MAX_DEPTH };
    let mut stack = heapless::Vec::<T, MAX_DEPTH>::new();
    for node in nodes {
        let result = match node.kind {
            Kind::Shape(primitive) => measure(node, primitive),
            Kind::Operation(operation) => {
                let (later, earlier) = stack.pop().zip(stack.pop()).ok_or(UNBALANCED)?;
                combine(node, operation, earlier, later)
            }
        };
        stack.push(result).map_err(|_| TOO_DEEP)?;
    }
    stack.pop().filter(|_| stack.is_empty()).ok_or(UNBALANCED)
}
