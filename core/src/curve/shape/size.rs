//! [`MeshSize`]: the vertex and triangle counts of a tessellated shape.

use crate::curve::MAX_SEGMENTS;

/// The lengths of the buffers that a [`Shape`](super::Shape) needs.
///
/// ```
/// use trilume::shape::{MeshSize, Shape};
///
/// const BALL: MeshSize = Shape::Sphere { radius: 1.0 }.size([16, 8]);
/// const BALL_AND_TUBE: MeshSize = BALL.plus(MeshSize::grid([6, 40]));
/// let positions = [[0.0; 3]; BALL_AND_TUBE.vertices];
/// assert_eq!(positions.len(), 17 * 9 + 7 * 41);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MeshSize {
    /// How many positions, normals and texture coordinates.
    pub vertices: usize,
    /// The most triangles. Those with two corners at one point, as at a pole, are left out.
    pub triangles: usize,
}

impl MeshSize {
    /// The size of a plane, sphere, torus, patch, surface of revolution or tube.
    pub const fn grid([columns, rows]: [usize; 2]) -> Self {
        if columns > MAX_SEGMENTS || rows > MAX_SEGMENTS {
            return Self { vertices: usize::MAX, triangles: usize::MAX };
        }
        Self { vertices: (columns + 1) * (rows + 1), triangles: 2 * columns * rows }
    }

    /// The size of a mesh that holds both.
    pub const fn plus(self, other: Self) -> Self {
        Self {
            vertices: self.vertices.saturating_add(other.vertices),
            triangles: self.triangles.saturating_add(other.triangles),
        }
    }
}
