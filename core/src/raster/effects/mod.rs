//! The slow, general way to draw a face, for what the fast shaders cannot do.
//!
//! Only a mode with `EFFECTS` links it, and only a part that needs it comes this way.

mod antialias;
mod facet;
mod layers;
mod shadow;
mod survey;

pub(super) use antialias::{Antialiasing, Pass};
pub use shadow::ShadowOptions;
pub use survey::{Seen, Survey};

use super::batch::{Batch, Face, needs_clipping};
use super::fill::{Filler, Paint, WHOLE_FACE};
use super::painter::Painter;
use super::shading::{Job, Mode};
use super::viewport::{Point, depth_slope};
use crate::canvas::Depth;
use crate::color::Format;
use crate::math::Real;
use facet::Facet;

impl<'a, R: Real, M: Mode, F: Format, D: Depth> Painter<'_, 'a, '_, R, M, F, D> {
    #[inline(never)]
    pub(super) fn face_with_effects(&mut self, batch: &Batch, face: Face) {
        let Some(staged) = self.staged else { return };
        let (part, sources) = (self.part, self.sources(batch, face));
        let look = facet::Look {
            mesh: &part.mesh,
            material: &part.material,
            shading: part.mode.shading(),
            job: M::JOB,
        };
        let facet = Facet::new(self.view, staged, look, sources, face.is_back());
        let object = staged.index as u32 + 1;
        self.fill_exact(batch, face, &mut |fragment, pixel| match M::JOB {
            Job::Color => facet.coat(fragment).is_some_and(|coat| {
                coat.blend_into::<F>(pixel);
                !part.material.alpha.is_translucent()
            }),
            Job::Shadow => facet.counts_as_surface(fragment),
            Job::Survey => {
                facet.counts_as_surface(fragment) && {
                    *pixel =
                        bytemuck::try_cast(Seen { object, normal: facet.world_normal(fragment) })
                            .unwrap_or(*pixel);
                    true
                }
            }
        });
    }

    fn fill_exact(&mut self, batch: &Batch, face: Face, paint: &mut Paint<'_, F::Pixel>) {
        let texels = self.part.mode.setback();
        let mut fill = |filler: &mut Filler<'_, F, D>,
                        points: [&Point; 3],
                        shares: &[[i32; 2]; 3]| {
            let setback = if texels > 0 { depth_slope(points).saturating_mul(texels) } else { 0 };
            filler.fill_exact(points, shares, setback, paint);
        };
        match batch.points(face.corners()) {
            points if needs_clipping(points) => {
                self.each_clipped_piece(batch, face, &WHOLE_FACE, fill)
            }
            points => fill(self.filler, points, &WHOLE_FACE),
        }
    }
}
