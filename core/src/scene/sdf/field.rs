//! Evaluates a list of SDF nodes: the distance at a point, its gradient, and a bounding box.

use super::node::{Operation, Primitive, SdfNode, reduce};
use crate::error::Error;
use crate::math::{Arithmetic, Fine, Real, triple};

/// The nodes in a normalized space, whose origin and unit keep every length in range of [`Fine`].
#[derive(Clone, Copy)]
pub(super) struct Field<'a, R: Real> {
    pub(super) nodes: &'a [SdfNode<R>],
    pub(super) origin: [R; 3],
    pub(super) unit: R::Wide,
    per_unit: <R::Fine as Fine>::Factor,
}

/// A bounding box, and the margin by which smooth unions may exceed it. The margin is kept apart
/// because a long chain of them grows a shape by no more than one blend's width.
#[derive(Clone, Copy)]
struct Bounds<F> {
    corners: [[F; 3]; 2],
    margin: F,
}

impl<F: Fine> Bounds<F> {
    fn padded(self) -> [[F; 3]; 2] {
        let Self { corners: [low, high], margin } = self;
        [triple::sub(low, [margin; 3]), triple::add(high, [margin; 3])]
    }
}

impl<'a, R: Real> Field<'a, R> {
    pub(super) fn new(nodes: &'a [SdfNode<R>], origin: [R; 3], unit: R::Wide) -> Self {
        Self { nodes, origin, unit, per_unit: R::Fine::factor(R::Wide::ONE / unit) }
    }

    #[inline(always)]
    fn measure(&self, length: R) -> R::Fine {
        R::Fine::from_real(length, self.per_unit)
    }

    /// A shape's centre, its lengths and its rounding.
    #[inline(always)]
    fn numbers(&self, node: &SdfNode<R>) -> ([R::Fine; 3], [R::Fine; 3], R::Fine) {
        let measure = |lengths| triple::map(lengths, |length| self.measure(length));
        let center = measure(triple::sub(node.center, self.origin));
        (center, measure(node.lengths), self.measure(node.rounding))
    }

    /// The signed distance, negative inside. Its Lipschitz constant is at most 1.
    #[inline(never)]
    pub(super) fn distance(&self, point: [R::Fine; 3]) -> R::Fine {
        let measure = |node: &SdfNode<R>, primitive| {
            let (center, lengths, rounding) = self.numbers(node);
            let offset = triple::sub(point, center);
            let own = node
                .axes
                .map_or(offset, |axes| triple::map(axes, |axis| triple::dot(axis, offset)));
            primitive_distance(primitive, lengths, rounding, own)
        };
        let combine = |node: &SdfNode<R>, operation, earlier: R::Fine, later: R::Fine| {
            let blend = self.measure(node.rounding);
            match operation {
                Operation::Union => smooth_min(earlier, later, blend),
                Operation::Intersection => -smooth_min(-earlier, -later, blend),
                Operation::Difference => -smooth_min(-earlier, later, blend),
            }
        };
        reduce(self.nodes, measure, combine).unwrap_or(R::Fine::MAX)
    }

    /// The normalized gradient, by central differences. It is +Y where the gradient vanishes.
    pub(super) fn normal(&self, point: [R::Fine; 3], step: R::Fine) -> [R::Fine; 3] {
        let mut slope = [R::Fine::ZERO; 3];
        for (axis, slope) in slope.iter_mut().enumerate() {
            let mut offset = [R::Fine::ZERO; 3];
            offset[axis] = step;
            *slope = self.distance(triple::add(point, offset))
                - self.distance(triple::sub(point, offset));
        }
        if slope == [R::Fine::ZERO; 3] {
            slope[1] = R::Fine::ONE;
        }
        R::Fine::normalize(slope)
    }

    /// The least and the greatest corner of a box around it. If it is empty, they may be crossed.
    pub(super) fn corners(&self) -> Result<[[R::Fine; 3]; 2], Error> {
        let (least, most) = (R::Fine::at_most, R::Fine::at_least);
        let measure = |node: &SdfNode<R>, primitive| {
            let (center, lengths, _) = self.numbers(node);
            let (core, margin) = core_box(primitive, lengths);
            let half = node.axes.map_or(core, |axes| {
                let rows = triple::transpose(axes);
                triple::map(rows, |row| triple::dot(triple::map(row, R::Fine::abs), core))
            });
            let corners = [triple::sub(center, half), triple::add(center, half)];
            Bounds { corners: Bounds { corners, margin }.padded(), margin: R::Fine::ZERO }
        };
        let combine = |node: &SdfNode<R>,
                       operation,
                       earlier: Bounds<R::Fine>,
                       later: Bounds<R::Fine>| {
            match operation {
                Operation::Union => {
                    let [[a, b], [c, d]] = [earlier.corners, later.corners];
                    let margin =
                        -smooth_min(-earlier.margin, -later.margin, self.measure(node.rounding));
                    Bounds { corners: [triple::zip(a, c, least), triple::zip(b, d, most)], margin }
                }
                Operation::Intersection => {
                    let [[a, b], [c, d]] = [earlier.padded(), later.padded()];
                    let corners = [triple::zip(a, c, most), triple::zip(b, d, least)];
                    Bounds { corners, margin: R::Fine::ZERO }
                }
                Operation::Difference => earlier,
            }
        };
        reduce(self.nodes, measure, combine).map(Bounds::padded)
    }

    /// Converts a point from the field's space to model space.
    pub(super) fn to_model(self, point: [R::Fine; 3]) -> [R::Wide; 3] {
        let origin = triple::map(self.origin, R::widen);
        triple::add_scaled(origin, triple::map(point, Fine::widen), self.unit)
    }
}

/// Bounds a primitive by the half sides of a box and a margin around it.
fn core_box<F: Fine>(primitive: Primitive, lengths @ [radius, other, _]: [F; 3]) -> ([F; 3], F) {
    match primitive {
        Primitive::Sphere => ([F::ZERO; 3], radius),
        Primitive::Cuboid => (triple::map(lengths, |side| side.shrunk(1)), F::ZERO),
        Primitive::Cylinder | Primitive::Cone => ([radius, other.shrunk(1), radius], F::ZERO),
        Primitive::Capsule => ([F::ZERO, other.shrunk(1), F::ZERO], radius),
        Primitive::Torus => ([radius, F::ZERO, radius], other),
    }
}

/// The exact signed distance to a shape, from a point in its own space.
#[inline(always)]
fn primitive_distance<F: Fine>(
    primitive: Primitive,
    lengths: [F; 3],
    rounding: F,
    point @ [x, y, z]: [F; 3],
) -> F {
    let (half @ [radius, half_height, _], margin) = core_box(primitive, lengths);
    let from_axis = || length([x, F::ZERO, z]);
    match primitive {
        Primitive::Sphere => length(point) - margin,
        Primitive::Cuboid => box_distance(point, half, rounding),
        // Its section is that of a box, taken through the middle.
        Primitive::Cylinder => box_distance([from_axis(), y, F::ZERO], half, rounding),
        Primitive::Capsule => length([x, (y.abs() - half_height).at_least(F::ZERO), z]) - margin,
        Primitive::Cone => cone_distance(from_axis(), y, radius, half_height),
        Primitive::Torus => length([from_axis() - radius, y, F::ZERO]) - margin,
    }
}

#[inline(always)]
fn box_distance<F: Fine>(point: [F; 3], half: [F; 3], rounding: F) -> F {
    let rounding = half.into_iter().fold(rounding, F::at_most);
    let beyond @ [x, y, z] = triple::zip(point, half, |at, half| at.abs() - half + rounding);
    let inside = x.at_least(y).at_least(z).at_most(F::ZERO);
    length(triple::map(beyond, |value| value.at_least(F::ZERO))) + inside - rounding
}

/// In the plane through the axis, it is the nearer of the slope and the base.
fn cone_distance<F: Fine>(from_axis: F, y: F, radius: F, half_height: F) -> F {
    let slope = [radius, -half_height - half_height, F::ZERO];
    let (down, from_tip) = (F::normalize(slope), [from_axis, y - half_height, F::ZERO]);
    let along = triple::dot(from_tip, down).at_least(F::ZERO).at_most(triple::dot(slope, down));
    let to_slope = length(triple::add_scaled(from_tip, down, -along));
    let to_base = length([(from_axis - radius).at_least(F::ZERO), y + half_height, F::ZERO]);
    let is_inside = y > -half_height && from_tip[1] * down[0] < from_tip[0] * down[1];
    let distance = to_slope.at_most(to_base);
    if is_inside { -distance } else { distance }
}

/// The quadratic smooth minimum, which rounds the seam where `a` and `b` are within `blend`.
#[inline(always)]
fn smooth_min<F: Fine>(a: F, b: F, blend: F) -> F {
    let (least, overlap) = (a.at_most(b), blend - (a - b).abs());
    if overlap > F::ZERO { least - (overlap * overlap.over(blend)).shrunk(2) } else { least }
}

#[inline(always)]
fn length<F: Fine>(vector: [F; 3]) -> F {
    // In fixed point, squares would lose a short vector and overflow for a long one.
    if F::IS_FIXED {
        triple::dot(vector, F::normalize(vector))
    } else {
        triple::dot(vector, vector).root()
    }
}
