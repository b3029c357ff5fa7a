//! Points, derivatives and curvature against formulas and finite differences.

use glam::DVec3;
use trilume::curve::{Basis, Cubic, Curve, bernstein, split_bezier};

use crate::numbers::{Number, assert_near, for_cases, in_both_types};
use crate::support::{CUBICS, Circle, SCALES, assert_close, exact, numbers};
use crate::support::{random_points, random_weights, scaled, slack};

in_both_types!(
    the_nurbs_circle_is_exact,
    a_parabola_has_its_curvature,
    derivatives_match_finite_differences,
    bernstein_polynomials_match_their_formula,
    split_halves_trace_the_whole,
    conversion_keeps_the_span,
    closed_curves_repeat_their_points,
    a_pause_has_a_tangent_but_no_curvature,
    parameters_are_clamped,
);

fn bernstein_formula(degree: usize, index: usize, t: f64) -> f64 {
    let binomial: f64 = (0..index).map(|k| (degree - k) as f64 / (k + 1) as f64).product();
    binomial * t.powi(index as i32) * (1.0 - t).powi((degree - index) as i32)
}

fn bezier_formula<R: Number>(points: &[[R; 3]], t: f64) -> DVec3 {
    let degree = points.len() - 1;
    (0..=degree).map(|index| exact(points[index]) * bernstein_formula(degree, index, t)).sum()
}

fn the_nurbs_circle_is_exact<R: Number>() {
    for circle in SCALES.map(Circle::<R>::new) {
        let (curve, radius) = (circle.curve(), circle.radius);
        for t in (0..=64).map(|step| R::from_ratio(step, 16)) {
            let point = exact(curve.point(t));
            assert!((point.length() - radius).abs() < slack::<R>(radius), "{point}");
            assert_close(curve.tangent(t).unwrap(), DVec3::Z.cross(point / radius), 3e-4);
            assert_near(curve.curvature(t).unwrap(), 1.0 / radius, slack::<R>(5.0 / radius));
        }
    }
}

fn a_parabola_has_its_curvature<R: Number>() {
    let points = scaled::<R, 2>(&[[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]], 1.0);
    let parabola = Curve::new(Basis::Bezier, &points).unwrap();
    for step in 0..=8 {
        let (t, x) = (R::from_ratio(step, 8), f64::from(step) / 4.0 - 1.0);
        assert_close(parabola.point(t), DVec3::new(x, x * x, 0.0), slack::<R>(1.0));
        let curvature = 2.0 / (1.0 + 4.0 * x * x).powf(1.5);
        assert_near(parabola.curvature(t).unwrap(), curvature, slack::<R>(2.0));
    }
}

fn derivatives_match_finite_differences<R: Number>() {
    let knots = numbers::<R>(&[-3.0, -2.0, -2.0, 0.0, 1.0, 3.0, 4.0, 4.0, 6.0, 7.0]);
    for_cases(20, |rng| {
        let (points, weights) = (random_points::<R>(rng, 6, 100.0), random_weights(rng, 6));
        let nurbs = Curve::new(Basis::BSpline { degree: 3, knots: &knots }, &points).unwrap();
        let loops = CUBICS.map(|cubic| Curve::new(Basis::Closed(cubic), &points).unwrap());
        for curve in loops.into_iter().chain(nurbs.with_weights(&weights)) {
            let (t, step) = (R::from_ratio(rng.i32(65..127), 64), R::from_ratio(1, 256));
            let slope =
                |get: &dyn Fn(R) -> [R; 3]| (exact(get(t + step)) - exact(get(t - step))) * 128.0;
            assert_close(curve.velocity(t), slope(&|t| curve.point(t)), 0.05);
            assert_close(curve.acceleration(t), slope(&|t| curve.velocity(t)), 0.1);
        }
    });
}

fn bernstein_polynomials_match_their_formula<R: Number>() {
    for degree in [0, 1, 3, 40] {
        let mut values = vec![R::PI; degree + 1];
        for t in numbers::<R>(&[0.0, 0.3, 0.9, 1.0]) {
            bernstein(t, &mut values);
            for (index, &value) in values.iter().enumerate() {
                let rounding = (degree + 1) as f64 * R::rounding(1.0);
                assert_near(value, bernstein_formula(degree, index, t.exact()), rounding);
            }
        }
    }
}

fn split_halves_trace_the_whole<R: Number>() {
    for_cases(30, |rng| {
        let (count, scale, cut) = (rng.usize(2..30), SCALES[rng.usize(..3)], R::of(rng.f64()));
        let points = random_points::<R>(rng, count, scale);
        let (mut before, mut after) = (points.clone(), points.clone());
        split_bezier(&points, cut, &mut before, &mut after).unwrap();
        let (cut, t) = (cut.exact(), rng.f64());
        for (half, own) in [(&before, cut * t), (&after, cut + (1.0 - cut) * t)] {
            let error = bezier_formula(half, t).distance(bezier_formula(&points, own));
            assert!(error < 2.0 * slack::<R>(scale), "{error}");
        }
    });
}

/// The textbook matrices, with a row for each power of `t` from 0 to 3.
fn cubic_formula<R: Number>(cubic: Cubic, points: [[R; 3]; 4], t: f64) -> DVec3 {
    let (divisor, matrix) = match cubic {
        Cubic::Hermite => (1, [[1, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]]),
        Cubic::CatmullRom => (2, [[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]),
        Cubic::BSpline => (6, [[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]),
        _ => return bezier_formula(&points, t),
    };
    let weight =
        |index: usize| matrix.iter().rev().fold(0.0, |sum, row| sum * t + f64::from(row[index]));
    (0..4).map(|index| exact(points[index]) * weight(index) / f64::from(divisor)).sum()
}

fn conversion_keeps_the_span<R: Number>() {
    for_cases(20, |rng| {
        let (scale, t) = (SCALES[rng.usize(..3)], rng.f64());
        let points = random_points::<R>(rng, 4, scale).try_into().unwrap();
        for (from, to) in CUBICS.into_iter().flat_map(|from| CUBICS.map(|to| (from, to))) {
            let converted = cubic_formula(to, from.convert(to, points).unwrap(), t);
            assert!(converted.distance(cubic_formula(from, points, t)) < slack::<R>(scale));
        }
    });
}

fn closed_curves_repeat_their_points<R: Number>() {
    for_cases(5, |rng| {
        let points = random_points::<R>(rng, 6, 1.0);
        for (cubic, spans, last) in [
            (Cubic::Bezier, 2, [3, 4, 5, 0]),
            (Cubic::Hermite, 3, [4, 5, 0, 1]),
            (Cubic::CatmullRom, 6, [4, 5, 0, 1]),
            (Cubic::BSpline, 6, [4, 5, 0, 1]),
        ] {
            let (curve, end) =
                (Curve::new(Basis::Closed(cubic), &points).unwrap(), R::from_int(spans));
            assert_eq!(curve.domain(), [R::ZERO, end]);
            assert_eq!(curve.point(end), curve.point(R::ZERO));
            let expected = cubic_formula(cubic, last.map(|index| points[index]), 0.75);
            assert_close(curve.point(end - R::of(0.25)), expected, slack::<R>(1.0));
        }
    });
}

fn a_pause_has_a_tangent_but_no_curvature<R: Number>() {
    let weights = numbers(&[0.7, 1.3, 1.0, 2.0, 0.6]);
    for scale in SCALES {
        let points = scaled::<R, 2>(&[[1., 1.], [1., 1.], [0., 1.], [0., -1.], [0., -1.]], scale);
        let curve = Curve::new(Basis::Bezier, &points).unwrap();
        assert_eq!(curve.curvature(R::ZERO), None);
        for curve in [curve, curve.with_weights(&weights).unwrap()] {
            assert_close(curve.tangent(R::ZERO).unwrap(), -DVec3::X, 0.01);
            assert_close(curve.tangent(R::ONE).unwrap(), -DVec3::Y, 0.01);
        }
        assert_eq!(Curve::new(Basis::Bezier, &points[..2]).unwrap().tangent(R::ONE), None);
    }
}

fn parameters_are_clamped<R: Number>() {
    let (points, knots) =
        ([1, 2, 3, 4].map(|x| [R::from_int(x)]), [0, 0, 0, 1, 1, 1].map(R::from_int));
    // The first and last point have no say: their spans are empty.
    let curve = Curve::new(Basis::BSpline { degree: 1, knots: &knots }, &points).unwrap();
    for (t, index) in [(-9.0, 1), (f64::NAN, 1), (1.0, 2), (f64::INFINITY, 2)] {
        assert_eq!(curve.point(R::of(t)), points[index]);
    }
}
