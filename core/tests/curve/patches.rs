//! Normals of patches, and the edges that patches share.

use std::collections::BTreeSet;

use glam::DVec3;
use trilume::curve::{Basis, Cubic, Patch};
use trilume::shape::Shape;

use crate::numbers::{Number, for_cases, in_both_types};
use crate::support::{CUBICS, Circle, SCALES, Tessellation, assert_close, exact, numbers};
use crate::support::{random_points, random_weights, scaled, slack};

in_both_types!(
    normals_match_finite_differences,
    a_nurbs_sphere_is_round_and_closed_with_normals_at_its_poles,
    degenerate_corners_have_normals,
    neighbours_agree_however_they_are_turned,
    closed_bases_leave_no_seam,
);

fn normals_match_finite_differences<R: Number>() {
    for_cases(30, |rng| {
        let grid = |i: usize| [(i % 4) as f64 * 50.0, (i / 4) as f64 * 50.0, rng.f64() * 80.0];
        let points = scaled::<R, 3>(&std::array::from_fn::<_, 20, _>(grid), 1.0);
        let patch = Patch::new([Basis::Bezier, Basis::Cubic(Cubic::BSpline)], &points, 4).unwrap();
        let ([u, v], step) =
            ([(); 2].map(|()| R::of(0.1 + 0.8 * rng.f64())), R::from_ratio(1, 256));
        let at = |u, v| exact(patch.point([u, v]));
        let normal = (at(u + step, v) - at(u - step, v)).cross(at(u, v + step) - at(u, v - step));
        assert_close(patch.normal([u, v]).unwrap(), normal.normalize(), 1e-3);
    });
}

fn a_nurbs_sphere_is_round_and_closed_with_normals_at_its_poles<R: Number>() {
    let (circle, knots) = (Circle::<R>::new(1.0), [0, 0, 0, 1, 1, 2, 2, 2].map(R::from_int));
    let bases = [circle.basis(), Basis::BSpline { degree: 2, knots: &knots }];
    for radius in SCALES.map(R::of) {
        let (mut points, mut weights) = (vec![], vec![]);
        for (&[down, out, _], &row_weight) in circle.points.iter().zip(&circle.weights).take(5) {
            points.extend(
                circle
                    .points
                    .iter()
                    .map(|&[x, y, _]| [x * out, y * out, -down].map(|own| own * radius)),
            );
            weights.extend(circle.weights.iter().map(|&weight| weight * row_weight));
        }
        let patch = Patch::new(bases, &points, 9).unwrap().with_weights(&weights).unwrap();
        let (sphere, radius) = (Tessellation::new(Shape::Patch(&patch), [14, 7]), radius.exact());
        assert!(sphere.is_watertight() && sphere.volume() > 0.0);
        for (&position, &normal) in sphere.positions.iter().zip(&sphere.normals) {
            assert!((exact(position).length() - radius).abs() < slack::<R>(2.0 * radius));
            assert_close(normal, exact(position) / radius, 2e-3);
        }
    }
}

fn degenerate_corners_have_normals<R: Number>() {
    let triangle = [[0., 0.], [1., 0.], [0., 1.], [0., 1.]];
    let sides_in_line = [[0., 0.], [1., 0.], [-1., 0.], [0., 1.]];
    let doubled =
        [[0., 0.], [0., 0.], [2., 0.], [0., 0.], [1., 1.], [2., 1.], [0., 2.], [1., 2.], [2., 2.]];
    for (grid, columns) in [(&triangle[..], 2), (&sides_in_line, 2), (&doubled, 3)] {
        let tilted: Vec<_> = grid.iter().map(|&[x, y]| [x + 1.0, y, x + y]).collect();
        for points in SCALES.map(|scale| scaled::<R, 3>(&tilted, scale)) {
            let patch = Patch::new([Basis::Bezier; 2], &points, columns).unwrap();
            for uv in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                let normal = patch.normal(uv.map(R::from_int)).unwrap();
                assert_close(normal, DVec3::new(-1.0, -1.0, 1.0).normalize(), 2e-3);
            }
        }
    }
    let dot = [[R::ONE; 3]; 4];
    assert_eq!(Patch::new([Basis::Bezier; 2], &dot, 2).unwrap().normal([R::ZERO; 2]), None);
}

/// Cuts two patches from one grid, mirrors and transposes the second in every way, and looks for
/// the first one's last row of vertices in it.
fn neighbours_agree_however_they_are_turned<R: Number>() {
    const SIDE: usize = 5;
    const SEGMENTS: usize = 6;
    let knots = numbers::<R>(&[0.0, 1.0, 1.0, 4.0, 5.0, 8.0, 8.0, 9.5, 11.0]);
    let mirrored: Vec<_> = knots.iter().rev().map(|&knot| R::from_int(7) - knot).collect();
    let even = [0, 3, 6, 9, 12, 15, 18, 21, 24].map(R::from_int);
    let cubic = |knots| Basis::BSpline { degree: 3, knots };
    // The basis along the edge and its mirror image, the one across, and the rows in common.
    let kinds = [
        ([Basis::Bezier; 2], Basis::Bezier, 1),
        ([cubic(&knots), cubic(&mirrored)], Basis::Bezier, 1),
        ([cubic(&knots), cubic(&mirrored)], cubic(&even), 3),
        ([Basis::Cubic(Cubic::BSpline); 2], Basis::Cubic(Cubic::BSpline), 3),
        ([Basis::Cubic(Cubic::CatmullRom); 2], Basis::Cubic(Cubic::CatmullRom), 3),
    ];
    for_cases(30, |rng| {
        let ((along, across, shared), scale) = (kinds[rng.usize(..5)], SCALES[rng.usize(..3)]);
        let (points, weights) = (random_points::<R>(rng, 50, scale), random_weights::<R>(rng, 50));
        let is_rational = rng.bool() && !matches!(across, Basis::Cubic(_));
        let mesh = |bases, source: &dyn Fn(usize, usize) -> usize| {
            let order = (0..SIDE * SIDE).map(|index| source(index % SIDE, index / SIDE));
            let (points, weights): (Vec<_>, Vec<_>) =
                order.map(|own| (points[own], weights[own])).unzip();
            let patch = Patch::new(bases, &points, SIDE).unwrap();
            let patch = if is_rational { patch.with_weights(&weights).unwrap() } else { patch };
            let surface = Tessellation::new(Shape::Patch(&patch), [SEGMENTS; 2]);
            (0..surface.positions.len()).map(|vertex| surface.bits(vertex)).collect::<Vec<_>>()
        };
        let first = mesh([along[0], across], &|column, row| row * SIDE + column);
        for turn in 0..8 {
            let [reversed, flipped, transposed] = [1, 2, 4].map(|bit| turn & bit != 0);
            let mut bases = [along[usize::from(reversed)], across];
            bases.rotate_left(transposed.into());
            let second = BTreeSet::from_iter(mesh(bases, &|column, row| {
                let (column, row) = if transposed { (row, column) } else { (column, row) };
                let mirror =
                    |index, is_mirrored| if is_mirrored { SIDE - 1 - index } else { index };
                (mirror(row, flipped) + SIDE - shared) * SIDE + mirror(column, reversed)
            }));
            let edge = &first[first.len() - SEGMENTS - 1..];
            assert!(edge.iter().all(|vertex| second.contains(vertex)), "{bases:?}, turn {turn}");
        }
    });
}

fn closed_bases_leave_no_seam<R: Number>() {
    for_cases(16, |rng| {
        let points = random_points::<R>(rng, 36, 250.0);
        let bases = [(); 2].map(|()| Basis::Closed(CUBICS[rng.usize(..4)]));
        let patch = Patch::new(bases, &points, 6).unwrap();
        assert!(Tessellation::new(Shape::Patch(&patch), [7, 5]).is_watertight());
    });
}
