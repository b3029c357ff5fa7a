//! Natural and clamped cubic splines, which interpolate points with continuous curvature.

use super::basis::Basis;
use super::cubic::Cubic;
use super::spline::Curve;
use super::validate::check_points;
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide};

/// The pivots approach `2 + sqrt(3)` so fast that from this row on they are equal to 30 bits.
const DISTINCT_PIVOTS: usize = 10;

impl<'a, R: Real, const N: usize> Curve<'a, R, N> {
    /// The natural cubic spline, which reaches `points[i]` at parameter `i` and does not bend at
    /// its ends. `storage` needs two entries for each point, and gets the [`Cubic::Hermite`] form.
    ///
    /// ```
    /// let mut storage = [[0.0; 2]; 6];
    /// let arch = trilume::curve::Curve::natural(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], &mut storage)?;
    /// assert_eq!(arch.point(1.0), [1.0, 1.0]);
    /// # Ok::<(), trilume::Error>(())
    /// ```
    pub fn natural(points: &[[R; N]], storage: &'a mut [[R; N]]) -> Result<Self, Error> {
        Self::interpolating(points, None, storage)
    }

    /// Like [`natural`](Self::natural), but with the given velocities at the first and last point.
    pub fn clamped(
        points: &[[R; N]],
        end_velocities: [[R; N]; 2],
        storage: &'a mut [[R; N]],
    ) -> Result<Self, Error> {
        check_points(&end_velocities)?;
        Self::interpolating(points, Some(end_velocities), storage)
    }

    fn interpolating(
        points: &[[R; N]],
        end_velocities: Option<[[R; N]; 2]>,
        storage: &'a mut [[R; N]],
    ) -> Result<Self, Error> {
        require(points.len() >= 2, Error::TooShort { buffer: Subject::ControlPoints, needed: 2 })?;
        check_points(points)?;
        let needed = points.len().saturating_mul(2);
        let too_short = Error::TooShort { buffer: Subject::Storage, needed };
        let storage = storage.get_mut(..needed).ok_or(too_short)?;
        let (pairs, _) = storage.as_chunks_mut();
        pairs.iter_mut().zip(points).for_each(|(pair, &point)| *pair = [point; 2]);
        for axis in 0..N {
            solve(pairs, axis, end_velocities.map(|ends| ends.map(|end| end[axis].widen())));
        }
        Self::new(Basis::Cubic(Cubic::Hermite), storage)
    }
}

/// Sets one coordinate of the velocity `v` at each point `p`, by solving the tridiagonal system
/// `v[i-1] + 4 v[i] + v[i+1] = 3 (p[i+1] - p[i-1])` with the Thomas algorithm.
fn solve<R: Real, const N: usize>(
    pairs: &mut [[[R; N]; 2]],
    axis: usize,
    ends: Option<[R::Wide; 2]>,
) {
    let (zero, one, last) = (R::Wide::ZERO, R::Wide::ONE, pairs.len() - 1);
    let [two, three, four] = [2, 3, 4].map(R::Wide::whole);
    // The superdiagonal after elimination.
    let mut couplings = [if ends.is_some() { zero } else { one / two }; DISTINCT_PIVOTS];
    for row in 1..DISTINCT_PIVOTS {
        couplings[row] = one / (four - couplings[row - 1]);
    }
    let coupling = |row: usize| couplings[row.min(DISTINCT_PIVOTS - 1)];

    let mut velocity = zero;
    for row in 0..=last {
        let point = |index: usize| pairs[index][0][axis].widen();
        let rest = (point((row + 1).min(last)) - point(row.saturating_sub(1))) * three - velocity;
        velocity = match ends {
            Some([start, _]) if row == 0 => start,
            Some([_, end]) if row == last => end,
            None if row == last => rest / (two - coupling(row - 1)),
            _ => rest * coupling(row),
        };
        pairs[row][1][axis] = R::narrow(velocity);
    }
    for row in (0..last).rev() {
        velocity = pairs[row][1][axis].widen() - coupling(row) * velocity;
        pairs[row][1][axis] = R::narrow(velocity);
    }
}
