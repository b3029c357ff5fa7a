//! Tessellates spline patches.

use super::builder::{MeshBuilder, Vertex};
use crate::curve::Patch;
use crate::curve::control_points::coordinates;
use crate::error::Error;
use crate::math::{Real, Vec3};

impl<R: Real, I: TryFrom<usize>> MeshBuilder<'_, R, I> {
    pub(super) fn patch(
        &mut self,
        patch: &Patch<'_, R>,
        segments: [usize; 2],
    ) -> Result<(), Error> {
        self.grid(segments, |row| {
            let v = patch.spans[1].sample(row, segments[1]);
            move |column| {
                let locations = [patch.spans[0].sample(column, segments[0]), v];
                let point = patch.point_at(locations);
                // Where there is no area, no face shows the normal, but a mesh needs one.
                let normal =
                    patch.normal_at(locations, &point).unwrap_or_else(|| Vec3::<R>::Y.widen());
                Vertex { position: coordinates(&point), normal, uv: None }
            }
        })
    }
}
