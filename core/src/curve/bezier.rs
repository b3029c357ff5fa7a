//! Bernstein weights and de Casteljau's subdivision, for Bézier curves of any degree.

use super::location::Blend;
use super::validate::check_points;
use crate::error::{Error, Subject, require};
use crate::math::{Real, wide};

/// Fills `values` with the Bernstein polynomials of degree `values.len() - 1` at `t`: the weight of
/// each control point in a Bézier curve. `t` is clamped from 0 to 1.
///
/// ```
/// let mut weights = [0.0; 4];
/// trilume::curve::bernstein(0.5, &mut weights);
/// assert_eq!(weights, [0.125, 0.375, 0.375, 0.125]);
/// ```
pub fn bernstein<R: Real>(t: R, values: &mut [R]) {
    let t = clamped(t);
    for degree in 0..values.len() {
        // Each value passes a fraction `t` of itself to the next, so the sum stays 1.
        let mut handed = if degree == 0 { R::ONE } else { R::ZERO };
        for value in &mut values[..degree] {
            let part = *value * t;
            (*value, handed) = (*value - part + handed, part);
        }
        values[degree] = handed;
    }
}

/// Cuts a Bézier curve at `t`, clamped from 0 to 1, by de Casteljau's algorithm. `before` and
/// `after` each get as many control points as `points` has.
///
/// To cut a rational curve, give each point times its weight, with the weight as a last coordinate.
///
/// ```
/// let (mut before, mut after) = ([[0.0; 2]; 3], [[0.0; 2]; 3]);
/// trilume::curve::split_bezier(&[[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]], 0.5, &mut before, &mut after)?;
/// assert_eq!(before, [[0.0, 0.0], [1.0, 2.0], [2.0, 2.0]]);
/// assert_eq!(after, [[2.0, 2.0], [3.0, 2.0], [4.0, 0.0]]);
/// # Ok::<(), trilume::Error>(())
/// ```
pub fn split_bezier<R: Real, const N: usize>(
    points: &[[R; N]],
    t: R,
    before: &mut [[R; N]],
    after: &mut [[R; N]],
) -> Result<(), Error> {
    let (buffer, needed) = (Subject::ControlPoints, points.len().max(2));
    let shortest = points.len().min(before.len()).min(after.len());
    require(shortest >= needed, Error::TooShort { buffer, needed })?;
    check_points(points)?;
    let blend = Blend::at(clamped(t).widen());
    after[..needed].copy_from_slice(points);
    before[0] = points[0];
    de_casteljau(&mut after[..needed], |[level, index], first, second| {
        let point = wide::narrowed(&blend.each(&wide::widened(first), &wide::widened(second)));
        if index == 0 {
            before[level + 1] = point;
        }
        point
    });
    Ok(())
}

/// De Casteljau's algorithm, in place: blends neighbours until one point is left, in `points[0]`.
/// `blend` is given the level and the index of each pair, from which de Boor's algorithm finds its
/// knots.
#[inline(always)]
pub(super) fn de_casteljau<T>(points: &mut [T], mut blend: impl FnMut([usize; 2], &T, &T) -> T) {
    for level in 1..points.len() {
        for index in 0..points.len() - level {
            points[index] = blend([level - 1, index], &points[index], &points[index + 1]);
        }
    }
}

fn clamped<R: Real>(t: R) -> R {
    t.at_least(R::ZERO).at_most(R::ONE)
}
