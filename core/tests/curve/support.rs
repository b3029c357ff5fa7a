//! Curves and meshes that several tests use, and measurements of meshes in `f64`.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use fastrand::Rng;
use glam::DVec3;
use trilume::curve::{Basis, Cubic, Curve};
use trilume::shape::{MeshBuilder, MeshSize, Shape};

use crate::numbers::{Number, number};

/// The radii of models 0.1, 2 and 500 units wide.
pub(crate) const SCALES: [f64; 3] = [0.05, 1.0, 250.0];
pub(crate) const CUBICS: [Cubic; 4] =
    [Cubic::Bezier, Cubic::Hermite, Cubic::CatmullRom, Cubic::BSpline];

pub(crate) fn exact<R: Number, const N: usize>(point: [R; N]) -> DVec3 {
    DVec3::from(std::array::from_fn(|axis| point.get(axis).map_or(0.0, |value| value.exact())))
}

pub(crate) fn numbers<R: Number>(values: &[f64]) -> Vec<R> {
    values.iter().map(|&value| R::of(value)).collect()
}

pub(crate) fn scaled<R: Number, const N: usize>(points: &[[f64; N]], scale: f64) -> Vec<[R; N]> {
    points.iter().map(|point| point.map(|value| R::of(value * scale))).collect()
}

pub(crate) fn random_points<R: Number>(rng: &mut Rng, count: usize, scale: f64) -> Vec<[R; 3]> {
    (0..count).map(|_| [(); 3].map(|()| number(rng, scale))).collect()
}

pub(crate) fn random_weights<R: Number>(rng: &mut Rng, count: usize) -> Vec<R> {
    (0..count).map(|_| R::of(0.5 + 2.0 * rng.f64())).collect()
}

/// What rounding may do to a result of this size: a few steps of `Fixed`, or 2 parts in a million.
pub(crate) fn slack<R: Number>(size: f64) -> f64 {
    4.0 * R::rounding(0.0) + 2e-6 * size
}

#[track_caller]
pub(crate) fn assert_close<R: Number, const N: usize>(found: [R; N], expected: DVec3, within: f64) {
    assert!(exact(found).abs_diff_eq(expected, within), "{found:?} is not {expected} ± {within}");
}

/// The exact NURBS circle in the XY plane, counter-clockwise from +X, a quarter to a unit of `t`.
pub(crate) struct Circle<R> {
    pub(crate) points: Vec<[R; 3]>,
    pub(crate) weights: Vec<R>,
    pub(crate) knots: Vec<R>,
    pub(crate) radius: f64,
}

impl<R: Number> Circle<R> {
    pub(crate) fn new(radius: f64) -> Self {
        let wave = [0.0, 1.0, 1.0, 1.0, 0.0, -1.0, -1.0, -1.0];
        let square: Vec<_> = (0..9).map(|i| [wave[(i + 2) % 8], wave[i % 8], 0.0]).collect();
        Self {
            points: scaled(&square, radius),
            weights: (0..9).map(|i| R::of([1.0, FRAC_1_SQRT_2][i % 2])).collect(),
            knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(R::from_int).into(),
            radius: R::of(radius).exact(),
        }
    }

    pub(crate) fn basis(&self) -> Basis<'_, R> {
        Basis::BSpline { degree: 2, knots: &self.knots }
    }

    pub(crate) fn curve(&self) -> Curve<'_, R, 3> {
        Curve::new(self.basis(), &self.points).unwrap().with_weights(&self.weights).unwrap()
    }
}

/// The control points of a trefoil knot, about 2 units wide.
pub(crate) fn trefoil() -> [[f64; 3]; 12] {
    std::array::from_fn(|index| {
        let t = index as f64 / 12.0 * std::f64::consts::TAU;
        let [x, y] = [t.sin() + 2.0 * (2.0 * t).sin(), t.cos() - 2.0 * (2.0 * t).cos()];
        [x / 3.0, y / 3.0, -(3.0 * t).sin() / 2.0]
    })
}

pub(crate) struct Tessellation<R> {
    pub(crate) positions: Vec<[R; 3]>,
    pub(crate) normals: Vec<[R; 3]>,
    pub(crate) uvs: Vec<[R; 2]>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl<R: Number> Tessellation<R> {
    /// Built in buffers of just the stated size.
    pub(crate) fn new(shape: Shape<R>, segments: [usize; 2]) -> Self {
        let MeshSize { vertices, triangles, .. } = shape.size(segments);
        let (mut positions, mut uvs) = (vec![[R::ZERO; 3]; vertices], vec![[R::ZERO; 2]; vertices]);
        let (mut normals, mut triangles) = (positions.clone(), vec![[0; 3]; triangles]);
        let mut builder = MeshBuilder::new(&mut positions, &mut triangles)
            .with_normals(&mut normals)
            .with_uvs(&mut uvs);
        builder.add(shape, segments).unwrap();
        assert_eq!(builder.positions().len(), vertices);
        let triangles = builder.triangles().to_vec();
        Self { positions, normals, uvs, triangles }
    }

    pub(crate) fn bits(&self, vertex: usize) -> [u64; 3] {
        self.positions[vertex].map(|value| value.exact().to_bits())
    }

    pub(crate) fn corners(&self, triangle: &[u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| exact(self.positions[index as usize]))
    }

    pub(crate) fn area(&self) -> f64 {
        let faces = self.triangles.iter().map(|triangle| self.corners(triangle));
        faces.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
    }

    /// Negative if the faces look inwards.
    pub(crate) fn volume(&self) -> f64 {
        let faces = self.triangles.iter().map(|triangle| self.corners(triangle));
        faces.map(|[a, b, c]| a.cross(b).dot(c) / 6.0).sum()
    }

    /// Whether each edge is run once each way, between positions of the same bits.
    pub(crate) fn is_watertight(&self) -> bool {
        let mut uses = HashMap::new();
        for &[a, b, c] in &self.triangles {
            for edge in [[a, b], [b, c], [c, a]] {
                *uses.entry(edge.map(|index| self.bits(index as usize))).or_insert(0) += 1;
            }
        }
        uses.keys().all(|&[from, to]| uses.get(&[to, from]) == Some(&1))
    }

    #[track_caller]
    pub(crate) fn assert_normals_follow_faces(&self, least_cosine: f64) {
        for triangle in &self.triangles {
            let [a, b, c] = self.corners(triangle);
            for normal in triangle.map(|index| exact(self.normals[index as usize])) {
                assert!((normal.length() - 1.0).abs() < 1e-4, "{normal}");
                assert!(normal.dot((b - a).cross(c - a).normalize()) > least_cosine, "at {a}");
            }
        }
    }
}
