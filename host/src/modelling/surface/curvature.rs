//! Curvature at the vertices of a surface.
//!
//! Areas, and mean and Gaussian curvature, are those of Meyer, Desbrun, Schröder and Barr,
//! "Discrete Differential-Geometry Operators for Triangulated 2-Manifolds", 2003. The principal
//! curvatures are fitted to the edges, since the square root that would give them from those two
//! magnifies errors wherever a surface is nearly spherical.

use std::f64::consts::{PI, TAU};

use glam::{DMat2, DMat3, DVec2, DVec3};

use super::laplacian::Laplacian;
use super::{Corner, Surface};
use crate::modelling::edges::Edge;

/// How a [`Surface`] bends at a vertex. A ball's curvatures are positive, seen from outside.
///
/// A vertex on a border takes the curvatures of its inner neighbours. One with no area has none.
///
/// ```
/// use trilume_host::{MeshArrays, Surface};
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
/// let solid = Surface::from_arrays(&MeshArrays::new(&corners).triangles(&faces))?;
/// let total: f64 = solid.curvature().iter().map(|at| at.gaussian * at.area).sum();
/// assert!((total - 4.0 * std::f64::consts::PI).abs() < 1e-12);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curvature {
    /// The mean curvature: 1 / r on a sphere.
    pub mean: f64,
    /// The Gaussian curvature: 1 / r² on a sphere.
    pub gaussian: f64,
    /// The greatest and the least curvature along any direction.
    pub principal: [f64; 2],
    /// Those two directions, as unit vectors. With the normal, they make a right-handed frame.
    pub directions: [[f64; 3]; 2],
    /// The unit normal on the front.
    pub normal: [f64; 3],
    /// The vertex's part of the surface's area.
    pub area: f64,
    /// Within the surface, the Gaussian curvature times the area; on a border, how far that turns.
    /// Over a whole surface these sum to 2π times its Euler characteristic.
    pub angle_defect: f64,
}

/// Sums over the triangles at a vertex.
#[derive(Clone, Copy, Default)]
struct Star {
    area: f64,
    normal: DVec3,
    angle_defect: f64,
}

/// Curvature in a form that can be averaged between vertices.
#[derive(Clone, Copy)]
struct ShapeOperator {
    mean: f64,
    gaussian: f64,
    /// The quadratic form that gives how far the curvature along a tangent is above the mean.
    deviator: DMat3,
}

impl Surface {
    /// The curvature at each of the [`positions`](Self::positions).
    pub fn curvature(&self) -> Vec<Curvature> {
        let edges = self.triangle_edges();
        let (stars, laplacian) = (self.stars(&edges.list), self.cotangent_laplacian(&edges));
        let is_on_border = edges.border_vertices();
        let shape_operator = |(vertex, star)| self.shape_operator(vertex, star, &laplacian);
        let operators: Vec<_> = stars.iter().enumerate().map(shape_operator).collect();

        let describe = |(vertex, star): (usize, &Star)| {
            if !is_on_border[vertex] {
                return operators[vertex].describe(star);
            }
            let inner = laplacian.neighbors(vertex).filter(|&(other, _)| !is_on_border[other]);
            let borrowed = ShapeOperator::mean_of(
                inner.map(|(other, _)| (operators[other], stars[other].area)),
            );
            // With no inner neighbour it is part of a strip, which can be laid flat.
            borrowed.unwrap_or(ShapeOperator { gaussian: 0.0, ..operators[vertex] }).describe(star)
        };
        stars.iter().enumerate().map(describe).collect()
    }

    fn stars(&self, edges: &[Edge]) -> Vec<Star> {
        // The defect is 2π - π edges + Σ (π - angle): what the angles lack of 2π within the
        // surface, and of π on a border. Its sum is 2π (V - E + F) however the triangles join.
        let mut stars = vec![Star::default(); self.positions().len()];
        self.triangles().iter().flatten().for_each(|&used| stars[used as usize].angle_defect = TAU);
        edges.iter().flat_map(Edge::ends).for_each(|end| stars[end].angle_defect -= PI);
        for corners in self.corners() {
            for (corner, area) in corners.iter().zip(mixed_areas(&corners)) {
                let (star, &Corner { ahead, back, .. }) = (&mut stars[corner.vertex], corner);
                star.angle_defect += PI - corner.angle();
                if !corner.is_sliver {
                    star.area += area;
                    // Exact on a sphere: Max, "Weights for Computing Vertex Normals", 1999.
                    star.normal +=
                        ahead.cross(back) / ahead.length_squared() / back.length_squared();
                }
            }
        }
        stars.iter_mut().for_each(|star| star.normal = star.normal.normalize_or(DVec3::Y));
        stars
    }

    fn shape_operator(&self, vertex: usize, star: &Star, laplacian: &Laplacian) -> ShapeOperator {
        if star.area == 0.0 {
            return ShapeOperator::FLAT;
        }
        let spokes = || {
            let here = self.point(vertex);
            laplacian
                .neighbors(vertex)
                .map(move |(other, weight)| (self.point(other) - here, weight))
        };
        let mean_curvature_normal: DVec3 = spokes().map(|(spoke, weight)| spoke * weight).sum();
        let mean = -mean_curvature_normal.dot(star.normal) / (2.0 * star.area);

        // Least squares for a and b in Euler's formula: curvature = mean + a cos 2θ + b sin 2θ.
        // The small start settles what edges in too few directions leave open.
        let (u, v) = star.normal.any_orthonormal_pair();
        let (mut gram, mut moments) = (DMat2::IDENTITY * 1e-6, DVec2::ZERO);
        for (spoke, _) in spokes() {
            if let Some(heading) = DVec2::new(spoke.dot(u), spoke.dot(v)).try_normalize() {
                let doubled = heading.rotate(heading);
                let curvature = -2.0 * spoke.dot(star.normal) / spoke.length_squared();
                gram += DMat2::from_cols(doubled * doubled.x, doubled * doubled.y);
                moments += doubled * (curvature - mean);
            }
        }
        let [a, b] = (gram.inverse() * moments).to_array();
        let deviator = outer(u * a + v * b, u) + outer(u * b - v * a, v);
        ShapeOperator { mean, gaussian: star.angle_defect / star.area, deviator }
    }
}

impl ShapeOperator {
    const FLAT: Self = Self { mean: 0.0, gaussian: 0.0, deviator: DMat3::ZERO };

    fn mean_of(weighted: impl Iterator<Item = (Self, f64)>) -> Option<Self> {
        let (mut mean, mut total) = (Self::FLAT, 0.0);
        for (shape_operator, weight) in weighted.filter(|&(_, weight)| weight > 0.0) {
            total += weight;
            let weight = weight / total;
            mean.mean += (shape_operator.mean - mean.mean) * weight;
            mean.gaussian += (shape_operator.gaussian - mean.gaussian) * weight;
            mean.deviator += (shape_operator.deviator - mean.deviator) * weight;
        }
        (total > 0.0).then_some(mean)
    }

    fn describe(self, &Star { area, normal, angle_defect }: &Star) -> Curvature {
        let Self { mean, gaussian, deviator } = if area > 0.0 { self } else { Self::FLAT };
        let (u, v) = normal.any_orthonormal_pair();
        let (a, b) = ((u.dot(deviator * u) - v.dot(deviator * v)) / 2.0, u.dot(deviator * v));
        let (spread, (sine, cosine)) = (libm::hypot(a, b), libm::sincos(libm::atan2(b, a) / 2.0));
        let greatest = u * cosine + v * sine;
        Curvature {
            mean,
            gaussian,
            principal: [mean + spread, mean - spread],
            directions: [greatest.into(), normal.cross(greatest).into()],
            normal: normal.into(),
            area,
            angle_defect,
        }
    }
}

/// Each corner's Voronoi cell, or fixed fractions of an obtuse triangle, which the cells would leave.
fn mixed_areas(corners: &[Corner; 3]) -> [f64; 3] {
    let cotangents = corners.map(|corner| corner.cotangent());
    let is_obtuse = cotangents.iter().any(|&cotangent| cotangent < 0.0);
    [0, 1, 2].map(|index| {
        let Corner { ahead, back, twice_area, .. } = corners[index];
        let [own, next, last] = [0, 1, 2].map(|step| cotangents[(index + step) % 3]);
        match is_obtuse {
            true if own < 0.0 => twice_area / 4.0,
            true => twice_area / 8.0,
            false => (ahead.length_squared() * last + back.length_squared() * next) / 8.0,
        }
    })
}

fn outer(column: DVec3, row: DVec3) -> DMat3 {
    DMat3::from_cols(column * row.x, column * row.y, column * row.z)
}
