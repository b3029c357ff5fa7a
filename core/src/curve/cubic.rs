//! The four cubic bases (Bézier, Hermite, Catmull-Rom and B-spline), and conversion between them.

use super::bezier::de_casteljau;
use super::validate::check_points;
use crate::error::Error;
use crate::math::{Real, Wide, wide};

/// What the four control points of a cubic span mean.
///
/// ```
/// use trilume::curve::Cubic;
///
/// let ends_and_velocities = [[0.0, 0.0], [3.0, 0.0], [2.0, 2.0], [0.0, 3.0]];
/// let bezier = Cubic::Hermite.convert(Cubic::Bezier, ends_and_velocities)?;
/// assert_eq!(bezier, [[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [2.0, 2.0]]);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cubic {
    /// The start, two handles and the end. Each further span adds three points.
    Bezier,
    /// The start, its velocity, the end and its velocity. Each further span adds two entries.
    Hermite,
    /// The span runs from the second point to the third. Each further span adds one point.
    CatmullRom,
    /// The uniform B-spline, which passes near its points with continuous curvature. Each further
    /// span adds one point.
    BSpline,
}

impl Cubic {
    /// The control points that give the same span in another basis.
    pub fn convert<R: Real, const N: usize>(
        self,
        to: Self,
        mut points: [[R; N]; 4],
    ) -> Result<[[R; N]; 4], Error> {
        check_points(&points)?;
        for axis in 0..N {
            let bezier = self.to_bezier(points.map(|point| point[axis].widen()));
            let values: [R; 4] = wide::narrowed(&to.convert_from_bezier(bezier));
            points.iter_mut().zip(values).for_each(|(point, value)| point[axis] = value);
        }
        Ok(points)
    }

    /// How many points further on the next span starts.
    pub(super) fn stride(self) -> usize {
        match self {
            Self::Bezier => 3,
            Self::Hermite => 2,
            Self::CatmullRom | Self::BSpline => 1,
        }
    }

    /// Converts one coordinate of a span to Bézier form. Both ends use one formula, so that a
    /// reversed span, and the neighbour at a joint, get the same bits.
    pub(super) fn to_bezier<W: Wide>(self, [a, b, c, d]: [W; 4]) -> [W; 4] {
        let (three, six) = (W::whole(3), W::whole(6));
        match self {
            Self::Bezier => [a, b, c, d],
            Self::Hermite => [a, a + b / three, c - d / three, c],
            Self::CatmullRom => [b, b + (c - a) / six, c + (b - d) / six, c],
            Self::BSpline => {
                let end = |outer: W, middle: W, inner: W| {
                    middle + ((outer - middle) + (inner - middle)) / six
                };
                [end(a, b, c), b + (c - b) / three, c + (b - c) / three, end(d, c, b)]
            }
        }
    }

    /// Evaluates one coordinate of a single span, without linking all of [`Curve`](super::Curve).
    pub(crate) fn value<W: Wide>(self, controls: [W; 4], t: W) -> W {
        let mut points = self.to_bezier(controls);
        de_casteljau(&mut points, |_, &from, &to| wide::lerp(from, to, t));
        points[0]
    }

    /// The inverse of [`to_bezier`](Self::to_bezier).
    fn convert_from_bezier<W: Wide>(self, [a, b, c, d]: [W; 4]) -> [W; 4] {
        let (three, six) = (W::whole(3), W::whole(6));
        match self {
            Self::Bezier => [a, b, c, d],
            Self::Hermite => [a, (b - a) * three, d, (d - c) * three],
            Self::CatmullRom => [d + (a - b) * six, a, d, a + (d - c) * six],
            Self::BSpline => {
                let (second, third) = (b + (b - c), c + (c - b));
                [third + (a - b) * six, second, third, second + (d - c) * six]
            }
        }
    }
}
