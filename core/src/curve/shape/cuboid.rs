//! Tessellates planes and boxes.

use super::builder::{MeshBuilder, Vertex};
use crate::error::Error;
use crate::math::{Arithmetic, Real, Wide, triple};

/// The directions to the right and up on a face, seen from outside.
type Face = [[i32; 3]; 2];

const TOP: Face = [[1, 0, 0], [0, 0, -1]];
const FACES: [Face; 6] = [
    [[1, 0, 0], [0, 1, 0]],
    [[0, 0, -1], [0, 1, 0]],
    [[-1, 0, 0], [0, 1, 0]],
    [[0, 0, 1], [0, 1, 0]],
    TOP,
    [[1, 0, 0], [0, 0, 1]],
];

impl<R: Real, I: TryFrom<usize>> MeshBuilder<'_, R, I> {
    pub(super) fn plane(
        &mut self,
        [width, depth]: [R::Wide; 2],
        [columns, rows]: [usize; 2],
    ) -> Result<(), Error> {
        self.face(TOP, [width, R::Wide::ZERO, depth], [columns, 1, rows])
    }

    pub(super) fn cuboid(
        &mut self,
        size: [R::Wide; 3],
        [columns, rows]: [usize; 2],
    ) -> Result<(), Error> {
        FACES.into_iter().try_for_each(|face| self.face(face, size, [columns, rows, columns]))
    }

    /// One face of a box that is cut into `cuts` segments along each axis. Vertices are counted in
    /// whole half-segments from the centre, so that faces agree along their edges.
    fn face(
        &mut self,
        [right, up]: Face,
        size: [R::Wide; 3],
        cuts: [usize; 3],
    ) -> Result<(), Error> {
        let cuts = cuts.map(|count| count as i32);
        let along = |direction: [i32; 3]| {
            (0..3).map(|axis| direction[axis].abs() * cuts[axis]).sum::<i32>()
        };
        let (columns, rows) = (along(right), along(up));
        let normal = triple::cross(right.map(R::Wide::whole), up.map(R::Wide::whole));
        self.grid([columns as usize, rows as usize], |row| {
            move |column| {
                let (x, y) = (2 * column as i32 - columns, 2 * row as i32 - rows);
                let position = core::array::from_fn(|axis| {
                    let halves =
                        right[axis] * x + up[axis] * y + normal[axis].rounded() * cuts[axis];
                    size[axis] * (R::Wide::whole(halves) / R::Wide::whole(2 * cuts[axis]))
                });
                Vertex { position, normal, uv: None }
            }
        })
    }
}
