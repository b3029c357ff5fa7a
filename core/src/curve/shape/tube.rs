//! Sweeps a circle along a curve, on rotation-minimizing frames found by double reflection (Wang,
//! Jüttler, Zheng and Liu, "Computation of rotation minimizing frames", 2008).

use super::builder::{MeshBuilder, Vertex};
use super::circle::{angle_of, around, at_angle};
use crate::curve::Curve;
use crate::curve::location::ratio;
use crate::error::{Error, Subject};
use crate::math::wide::unit;
use crate::math::{Arithmetic, Real, Wide, triple, wide};

/// A point of the path, with two perpendicular directions of length 1.
#[derive(Clone, Copy)]
struct Frame<W> {
    center: [W; 3],
    tangent: [W; 3],
    normal: [W; 3],
}

impl<W: Wide> Frame<W> {
    fn new(center: [W; 3], tangent: [W; 3]) -> Self {
        let [x, y, z] = tangent;
        let across = if x.abs() > z.abs() { [-y, x, W::ZERO] } else { [W::ZERO, -z, y] };
        Self { center, tangent, normal: unit(across).unwrap_or(across) }
    }

    /// The frame at the next point: one reflection takes it there, and a second aligns its tangent.
    fn transported(&self, center: [W; 3], tangent: [W; 3]) -> Self {
        let chord = unit(triple::sub(center, self.center)).unwrap_or(self.tangent);
        let mut normal = reflected(self.normal, chord);
        if let Some(second_mirror) = unit(triple::sub(tangent, reflected(self.tangent, chord))) {
            normal = reflected(normal, second_mirror);
        }
        // Rounding would otherwise build up from ring to ring.
        match unit(wide::cross(&wide::cross(&tangent, &normal), &tangent)) {
            Some(normal) => Self { center, tangent, normal },
            None => Self::new(center, tangent),
        }
    }

    fn binormal(&self) -> [W; 3] {
        wide::cross(&self.tangent, &self.normal)
    }

    /// The normal, rotated about the tangent.
    fn rotated_normal(&self, [cosine, sine]: [W; 2]) -> [W; 3] {
        triple::add(triple::scale(self.normal, cosine), triple::scale(self.binormal(), sine))
    }
}

fn reflected<W: Wide>(vector: [W; 3], mirror: [W; 3]) -> [W; 3] {
    triple::sub(vector, triple::scale(mirror, wide::dot(&vector, &mirror).shifted(1)))
}

impl<R: Real, I: TryFrom<usize>> MeshBuilder<'_, R, I> {
    // Inlined, its frames would sit on the stack under every other shape.
    #[inline(never)]
    pub(super) fn tube(
        &mut self,
        path: &Curve<'_, R, 3>,
        radius: R::Wide,
        [columns, rows]: [usize; 2],
    ) -> Result<(), Error> {
        let location = |row| path.spans.sample(row, rows);
        let heading = (0..=rows).find_map(|row| path.tangent_at(location(row)));
        let first =
            Frame::new(path.point_at(location(0)), heading.ok_or(Error::Invalid(Subject::Path))?);
        let advance = |frame: Frame<R::Wide>, row| {
            let tangent = path.tangent_at(location(row)).unwrap_or(frame.tangent);
            frame.transported(path.point_at(location(row)), tangent)
        };

        // Around a loop the frame comes back twisted. Each row undoes an equal part of that.
        let is_closed = path.point_at(location(rows)) == first.center;
        let twist = if is_closed {
            let back = (1..rows).fold(first, advance).transported(first.center, first.tangent);
            angle_of::<R>(
                [back.normal, back.binormal()]
                    .map(|direction| wide::dot(&direction, &first.normal)),
            )
        } else {
            R::Wide::ZERO
        };

        let mut frame = first;
        self.grid([columns, rows], |row| {
            let ring = if row == 0 || (is_closed && row == rows) {
                first
            } else {
                frame = advance(frame, row);
                Frame {
                    normal: frame.rotated_normal(at_angle::<R>(twist * ratio(row, rows))),
                    ..frame
                }
            };
            move |column| {
                let normal = ring.rotated_normal(around::<R>(column, columns));
                Vertex {
                    position: triple::add(ring.center, triple::scale(normal, radius)),
                    normal,
                    uv: None,
                }
            }
        })
    }
}
