//! Sines and cosines for round shapes, exact at quarter turns so that seams close.

use crate::curve::location::ratio;
use crate::math::{Arithmetic, Real, Wide};

/// The cosine and sine after `step` of `steps` steps around. Quarter turns are exact, so that seams
/// and poles close.
pub(super) fn around<R: Real>(step: usize, steps: usize) -> [R::Wide; 2] {
    let (quarters, rest) = (4 * step / steps, 4 * step % steps);
    let [cosine, sine] = at_angle::<R>(R::PI.widen() * ratio(rest, 2 * steps));
    match quarters % 4 {
        0 => [cosine, sine],
        1 => [-sine, cosine],
        2 => [-cosine, -sine],
        _ => [sine, -cosine],
    }
}

/// The cosine and sine.
pub(super) fn at_angle<R: Real>(radians: R::Wide) -> [R::Wide; 2] {
    let (sine, cosine) = R::narrow(radians).sin_cos();
    [cosine.widen(), sine.widen()]
}

/// The inverse of [`at_angle`], within half a turn of zero.
pub(super) fn angle_of<R: Real>([cosine, sine]: [R::Wide; 2]) -> R::Wide {
    let quarter = R::PI.widen().shifted(-1);
    let guess = if sine < R::Wide::ZERO { -quarter } else { quarter };
    // Adding the sine of the error cubes it, so four steps are enough from a quarter turn away.
    (0..4).fold(guess, |angle, _| {
        let [own_cosine, own_sine] = at_angle::<R>(angle);
        angle + (sine * own_cosine - cosine * own_sine)
    })
}
