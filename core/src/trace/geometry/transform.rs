//! The transform between scene space and an instance's unit cube.
//!
//! Every shape is intersected within the cube from -1/2 to 1/2. In fixed point a ray is first
//! clipped to that cube and reparametrized, so that its numbers stay in range whatever the object's
//! size.

use bytemuck::{Pod, Zeroable};

use crate::math::affine::{Rows, linear};
use crate::math::line::{Line, largest};
use crate::math::{Arithmetic, Fine, Wide, triple, wide};

/// The error of a hit on a triangle, sphere or box is below 2^-19 of the cube's side.
pub(crate) const EXACT_BITS: i32 = 19;

/// Three 32-bit numbers of any type, as they are stored in the `u32` workspace.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct RawTriple([u32; 3]);

impl RawTriple {
    pub(crate) fn new<T: Pod>(values: [T; 3]) -> Self {
        Self(bytemuck::cast(values))
    }

    #[inline(always)]
    pub(crate) fn get<T: Pod>(self) -> [T; 3] {
        bytemuck::cast(self.0)
    }
}

/// An affine map from the unit cube to scene space, with its inverse in a factored form.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct CubeTransform {
    center: RawTriple,
    /// The rows of the map from the cube to the scene.
    to_scene: [RawTriple; 3],
    /// The unit normal of each pair of faces.
    axes: [RawTriple; 3],
    /// Half the distance between each pair of faces, padded a little.
    half_extents: RawTriple,
    /// The reciprocal of the distance between each pair of faces.
    inv_size: RawTriple,
    /// `inv_size` scaled so that the largest is 1, for transforming normals.
    normal_weights: RawTriple,
    /// A bound on the error of a hit point, in scene space.
    epsilon: u32,
    /// Nonzero if there is no rotation or shear, which allows shorter arithmetic.
    is_axis_aligned: u16,
    is_mirrored: u16,
}

/// A ray in the unit cube's space.
pub(crate) struct LocalRay<F: Fine> {
    pub(crate) line: Line<F>,
    /// The map to the scene ray's parameter: `start + t * length`. In `f32` it is the identity.
    start: F,
    length: F,
}

impl<F: Fine> LocalRay<F> {
    #[inline(always)]
    pub(crate) fn to_scene(&self, t: F) -> F {
        if F::IS_FIXED { self.start + t * self.length } else { t }
    }

    #[inline(always)]
    pub(crate) fn to_local(&self, t: F) -> F {
        if F::IS_FIXED { (t - self.start).over(self.length) } else { t }
    }
}

impl CubeTransform {
    /// `bits` is the precision of hits in the cube. `None` if the map has rank below 2 or is not
    /// finite.
    pub(crate) fn new<F: Fine>(to_scene: &Rows<F::Wide>, bits: i32) -> Option<Self> {
        let mut matrix = linear(to_scene);
        let size = wide::moderate(matrix.as_flattened_mut());
        let steps = |count| F::EPSILON.widen() * F::Wide::whole(count);
        make_invertible(
            &mut matrix,
            (steps(32) / size)
                .at_least(F::Wide::ONE.shifted(-20))
                .at_most(F::Wide::ONE.shifted(-3)),
        );
        let (mut axes, determinant) = wide::cofactors(&triple::transpose(matrix));
        let mut sides = [F::Wide::ZERO; 3];
        for (axis, side) in axes.iter_mut().zip(&mut sides) {
            *side = determinant.abs() / wide::normalize(axis)? * size;
            if determinant < F::Wide::ZERO {
                wide::scale(axis, -F::Wide::ONE);
            }
        }
        let center = triple::map(*to_scene, |row| row[3]);
        let thinnest = sides[0].at_most(sides[1]).at_most(sides[2]);
        let is_usable = thinnest > F::Wide::ONE.shifted(-100)
            && size + wide::largest(&center) < F::Wide::ONE.shifted(100);
        let narrow = |values| RawTriple::new(triple::map(values, F::narrow));
        let epsilon = size.shifted(-bits) + wide::largest(&center).shifted(-21) + steps(16);
        let axes = triple::map(axes, |axis| triple::map(axis, F::narrow));
        let is_aligned = |i: usize| {
            axes[i][i] > F::ZERO
                && axes[i][(i + 1) % 3] == F::ZERO
                && axes[i][(i + 2) % 3] == F::ZERO
        };
        is_usable.then(|| Self {
            center: narrow(center),
            to_scene: triple::map(matrix, |row| narrow(triple::scale(row, size))),
            axes: triple::map(axes, RawTriple::new),
            half_extents: narrow(triple::map(sides, |side| {
                side.shifted(-1) + side.shifted(-6) + steps(8)
            })),
            inv_size: RawTriple::new(triple::map(sides, |side| F::factor(F::Wide::ONE / side))),
            normal_weights: narrow(triple::map(sides, |side| thinnest / side)),
            epsilon: bytemuck::cast(F::narrow(epsilon)),
            is_axis_aligned: (0..3).all(is_aligned).into(),
            is_mirrored: (determinant < F::Wide::ZERO).into(),
        })
    }

    /// A ray relative to the cube's centre, projected onto the face normals.
    #[inline(always)]
    fn project_on_axes<F: Fine>(&self, ray: &Line<F>) -> Line<F> {
        let origin = triple::sub(ray.origin, self.center.get());
        if self.is_axis_aligned != 0 {
            return Line { origin, ..*ray };
        }
        let along_axes = |vector| triple::map(self.axes, |axis| triple::dot(axis.get(), vector));
        Line { origin: along_axes(origin), direction: along_axes(ray.direction) }
    }

    #[inline(always)]
    fn in_cube_units<F: Fine>(&self, lengths: [F; 3]) -> [F; 3] {
        triple::zip(lengths, self.inv_size.get(), F::times)
    }

    /// Transforms a ray into the unit cube. `None` if it surely misses the cube before `t_max`.
    #[inline(always)]
    pub(crate) fn ray_to_local<F: Fine>(&self, ray: &Line<F>, t_max: F) -> Option<LocalRay<F>> {
        let (mut line, mut start, mut length) = (self.project_on_axes(ray), F::ZERO, F::ONE);
        if F::IS_FIXED {
            let half_extents: [F; 3] = self.half_extents.get();
            let is_leaving = |i: usize| {
                line.origin[i].abs() > half_extents[i]
                    && (line.origin[i] < F::ZERO) == (line.direction[i] < F::ZERO)
            };
            if (0..3).any(is_leaving) {
                return None;
            }
            let [entry, exit] = line.through_box(half_extents);
            (start, length) = (entry.at_least(F::ZERO), exit - entry);
            if start >= exit.at_most(t_max) {
                return None;
            }
            line =
                Line { origin: line.at(start), direction: triple::scale(line.direction, length) };
        }
        let line = Line {
            origin: self.in_cube_units(line.origin),
            direction: self.in_cube_units(line.direction),
        };
        Some(LocalRay { line, start, length })
    }

    /// The unit normal of the cube's plane y = 0, and a point's height above that plane.
    #[inline(always)]
    pub(crate) fn plane_at<F: Fine>(&self, point: [F; 3]) -> ([F; 3], F) {
        let up = self.axes[1].get();
        let offset = triple::sub(point, self.center.get());
        (up, if self.is_axis_aligned != 0 { offset[1] } else { triple::dot(up, offset) })
    }

    #[inline]
    pub(crate) fn point_to_local<F: Fine>(&self, point: [F; 3]) -> [F; 3] {
        self.in_cube_units(
            self.project_on_axes(&Line { origin: point, direction: [F::ZERO; 3] }).origin,
        )
    }

    #[inline(always)]
    pub(crate) fn point<F: Fine>(&self, point: [F; 3]) -> [F; 3] {
        triple::add(self.center.get(), self.vector(point))
    }

    #[inline(always)]
    pub(crate) fn vector<F: Fine>(&self, vector: [F; 3]) -> [F; 3] {
        if self.is_axis_aligned != 0 {
            return triple::map([0, 1, 2], |i| self.to_scene[i].get::<F>()[i] * vector[i]);
        }
        triple::map(self.to_scene, |row| triple::dot(row.get(), vector))
    }

    /// Transforms a normal of moderate length to scene space, and normalizes it.
    #[inline(always)]
    pub(crate) fn normal<F: Fine>(&self, normal: [F; 3]) -> [F; 3] {
        let weighted = triple::mul(normal, self.normal_weights.get());
        if self.is_axis_aligned != 0 {
            return F::normalize(weighted);
        }
        let columns = triple::transpose(triple::map(self.axes, RawTriple::get));
        F::normalize(triple::map(columns, |column| triple::dot(column, weighted)))
    }

    /// The offset that keeps a spawned ray from hitting the surface that it leaves.
    #[inline(always)]
    pub(crate) fn epsilon<F: Fine>(&self) -> F {
        bytemuck::cast(self.epsilon)
    }

    /// [`epsilon`](Self::epsilon) for a point of an infinite plane, which grows with distance.
    #[inline]
    pub(crate) fn epsilon_at<F: Fine>(&self, point: [F; 3]) -> F {
        let magnitude = largest(point).at_least(largest(self.center.get()));
        magnitude.shrunk(20) + F::narrow(F::EPSILON.widen().shifted(4))
    }

    #[cfg(feature = "simd")]
    #[inline(always)]
    pub(crate) fn is_mirrored(&self) -> bool {
        self.is_mirrored != 0
    }

    /// Whether the map is a similarity, so that a sphere stays a sphere.
    pub(crate) fn is_uniform<F: Fine>(&self) -> bool {
        let axes: [[F; 3]; 3] = triple::map(self.axes, RawTriple::get);
        let weights: [F; 3] = self.normal_weights.get();
        let error = |i: usize| triple::dot(axes[i], axes[(i + 1) % 3]).abs() + F::ONE - weights[i];
        (0..3).all(|i| error(i) < F::ONE.shrunk(10))
    }
}

/// Adds a little thickness to a matrix of rank 2, so that a flattened object can still be hit. The
/// matrix's largest entry must be 1.
fn make_invertible<T: Wide>(matrix: &mut [[T; 3]; 3], thickness: T) {
    // The cofactor matrix of a singular matrix maps its null space to the normal of its range.
    let (mut cofactors, determinant) = wide::cofactors(matrix);
    if determinant.abs() < wide::moderate(cofactors.as_flattened_mut()) * thickness.shifted(-1) {
        for (entry, cofactor) in matrix.as_flattened_mut().iter_mut().zip(cofactors.as_flattened())
        {
            *entry = *entry + *cofactor * thickness;
        }
    }
}
