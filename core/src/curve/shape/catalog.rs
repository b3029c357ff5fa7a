//! [`Shape`]: the surfaces that can be tessellated, and the buffer sizes that each needs.

use super::size::MeshSize;
use crate::curve::{Curve, MAX_SEGMENTS, Patch};
use crate::error::{Error, Subject, require};
use crate::math::Real;

/// A surface for a [`MeshBuilder`](super::MeshBuilder). Primitive shapes are centred on the origin, round ones about the Y
/// axis, and their faces run counter-clockwise seen from outside.
///
/// Each is cut into `[columns, rows]` segments. The columns of a round shape go around it, and
/// there must be at least three.
///
/// ```
/// use trilume::shape::Shape;
///
/// let brick = Shape::Cuboid { size: [2.0, 1.0, 1.0] };
/// assert_eq!(brick.size([1, 1]).triangles, 12);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'a, R: Real> {
    /// A rectangle that faces +Y.
    Plane {
        /// Its extent in X and Z.
        size: [R; 2],
    },
    /// Six faces. X and Z are each cut into the columns, and Y into the rows.
    Cuboid {
        /// Its extent in X, Y and Z.
        size: [R; 3],
    },
    /// At least two rows run from pole to pole.
    Sphere {
        /// The distance from its centre.
        radius: R,
    },
    /// Closed at both ends.
    Cylinder {
        /// The distance from its axis.
        radius: R,
        /// Its extent in Y.
        height: R,
    },
    /// Its tip points up, and its base is closed.
    Cone {
        /// The radius of its base.
        radius: R,
        /// Its extent in Y.
        height: R,
    },
    /// At least three rows go around its tube.
    Torus {
        /// The distance from the Y axis to the middle of the tube.
        radius: R,
        /// The radius of the tube.
        tube_radius: R,
    },
    /// The columns are divided equally among the spans in `u`, and the rows among those in `v`.
    ///
    /// Patches that have an edge in common get the same bits along it, whichever way each runs, if
    /// it has the same control points, weights, spacing of knots and count of segments in both.
    Patch(&'a Patch<'a, R>),
    /// A profile of `[radius, y]` points, revolved about the Y axis. It faces outwards where the
    /// profile rises. The rows are divided equally among its spans.
    Revolution(&'a Curve<'a, R, 2>),
    /// A circle swept along a path without twisting. The rows are divided equally among its spans.
    /// The tube is open at its ends, unless the path ends at its start; then it joins up.
    Tube {
        /// The line through its middle.
        path: &'a Curve<'a, R, 3>,
        /// The radius of the circle.
        radius: R,
    },
}

impl<R: Real> Shape<'_, R> {
    /// The buffers that it needs when cut into `[columns, rows]` segments.
    pub const fn size(&self, segments: [usize; 2]) -> MeshSize {
        let (side, cap) = (MeshSize::grid(segments), MeshSize::grid([segments[0], 1]));
        match self {
            Self::Cuboid { .. } => {
                let half = side.plus(side).plus(MeshSize::grid([segments[0]; 2]));
                half.plus(half)
            }
            Self::Cylinder { .. } => side.plus(cap).plus(cap),
            Self::Cone { .. } => side.plus(cap),
            _ => side,
        }
    }

    pub(super) fn check_segments(&self, [columns, rows]: [usize; 2]) -> Result<(), Error> {
        let least = match self {
            Self::Plane { .. } | Self::Cuboid { .. } | Self::Patch(_) => [1, 1],
            Self::Sphere { .. } => [3, 2],
            Self::Torus { .. } => [3, 3],
            _ => [3, 1],
        };
        let (subject, limit) = (Subject::Segments, MAX_SEGMENTS);
        require(columns >= least[0] && rows >= least[1], Error::Invalid(subject))?;
        require(columns.max(rows) <= limit, Error::TooLarge { subject, limit })
    }
}
