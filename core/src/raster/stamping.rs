//! The quickest way through a batch on Cortex-M: every face to one [`Stamp`].

use core::marker::PhantomData;

use super::batch::{Batch, Face};
use super::effects::Pass;
use super::fill::Stamp;
use super::painter::Painter;
use super::shader::{Dimmed, Shader, Smooth565, Solid};
use super::shading::{Job, Mode};
use crate::canvas::Depth;
use crate::color::{Format, Layout};
use crate::math::{Real, triple};

impl<R: Real, M: Mode, F: Format, D: Depth> Painter<'_, '_, '_, R, M, F, D> {
    /// As [`paint`](Self::paint), if the faces need nothing but their vertices' colours and perhaps a
    /// tile. Returns whether they did.
    #[inline(always)]
    pub(super) fn stamp(&mut self, batch: &mut Batch) -> bool {
        let part = self.part;
        if const { !F::Layout::IS_565 || size_of::<D>() != 2 || !matches!(M::JOB, Job::Color) }
            || batch.needs_object != 0
            || part.is_thin()
            || part.is_antialiased()
        {
            return false;
        }
        match (&part.gray_tile, part.material.texture) {
            (Some(tile), _) if M::TEXTURES => {
                let shader = Dimmed(tile);
                self.stamp_with(
                    batch,
                    &shader,
                    #[inline(always)]
                    |painter, batch, face| {
                        let uvs = part.mesh.corner_uvs(painter.sources(batch, face));
                        let values = triple::zip(uvs, batch.levels(face), Dimmed::values);
                        (values, shader.start(triple::map(values[0], |value| value << 16)))
                    },
                )
            }
            (_, Some(_)) if M::TEXTURES => false,
            _ if part.is_solid() => {
                // The shader only chooses the routine, which takes the colour as packed levels.
                let shader = Solid::<F::Layout>(0, PhantomData);
                self.stamp_with(batch, &shader, |_, batch, face| ([[]; 3], [batch.colors(face)[0]]))
            }
            _ => self.stamp_with(
                batch,
                &Smooth565,
                #[inline(always)]
                |_, batch, face| (batch.levels(face), [batch.colors(face)[0]]),
            ),
        }
    }

    /// `corners` gives a face's values, and the words at its first corner.
    #[inline(always)]
    fn stamp_with<const N: usize, const K: usize>(
        &mut self,
        batch: &mut Batch,
        shader: &impl Shader<N, K>,
        corners: impl Fn(&Self, &Batch, Face) -> ([[i32; N]; 3], [u32; K]),
    ) -> bool {
        let Some(mut stamp) = Stamp::new(self.filler, shader) else { return false };
        batch.retain_faces(
            Some(self.filler.canvas.rows.end),
            #[inline(always)]
            |batch, face| {
                let (values, first) = corners(self, batch, face);
                let points = batch.points(face.corners());
                // SAFETY: it was made for this format and shader, and borrows anew just below.
                unsafe { stamp.fill::<F, N, K>(points, values, first) }.unwrap_or_else(|| {
                    let goes_on = self.paint_due(batch, face, Pass::ONLY);
                    stamp.borrow(self.filler);
                    goes_on
                })
            },
        );
        true
    }
}
