//! Drawing what can be seen through: after all else, and from back to front.

use super::antialias::Pass;
use crate::canvas::Depth;
use crate::color::Format;
use crate::math::{Arithmetic, Real, Wide, affine, triple, wide};
use crate::raster::fill::Filler;
use crate::raster::frame::Frame;
use crate::raster::shading::Mode;
use crate::scene::{Object, Topology};

/// The rank of an object with nothing to see through. Zero is for one that is not yet known.
const ONE_Q15: u32 = 1;

impl<'a, R: Real, M: Mode> Frame<'a, R, M> {
    /// With no memory to sort in, each turn looks for the farthest object that is left.
    #[inline(never)]
    pub(in crate::raster) fn draw_layers<F: Format, D: Depth>(
        &mut self,
        filler: &mut Filler<'_, F, D>,
    ) {
        let (pass, mut drawn) = (self.pass, (u32::MAX, 0));
        loop {
            let (mut farthest, mut key) = (None, 0);
            for (index, object) in self.view.scene.objects.iter().enumerate() {
                if self.is_in_band(index, object, key, filler.canvas.rows) {
                    let rank =
                        self.workspace.rank(key, || rank(&self.view.camera.view().rows[2], object));
                    // Of two equally far, the earlier is drawn first.
                    let order = (rank, usize::MAX - index);
                    if rank != ONE_Q15 && order < drawn {
                        farthest = farthest.max(Some((order, index, key)));
                    }
                }
                key += 1 + object.cluster_count();
            }
            let Some((order, index, key)) = farthest else { break };
            // Back faces first, which is the right order for a convex object.
            for is_back in [true, false] {
                self.pass =
                    Pass { layer: Some(is_back), is_last: pass.is_last && !is_back, ..pass };
                self.draw_object(index, key, filler);
            }
            drawn = order;
        }
        self.pass = pass;
    }
}

/// A number that grows with the distance of the middle of an object's sheer parts.
fn rank<R: Real>(back: &[R; 4], object: &Object<'_, R>) -> u32 {
    let (mut sum, mut count, mut is_translucent) = ([0i64; 3], 0i64, false);
    for (mesh, _) in (0..)
        .map_while(|index| object.part_with_effects(index))
        .filter(|(_, material)| material.alpha.is_translucent())
    {
        is_translucent = true;
        let Some(Topology::Clustered(clusters)) = mesh.map(|mesh| mesh.topology) else { continue };
        for bounds in (0..).map_while(|cluster| clusters.bounds(cluster)) {
            (sum, count) =
                (triple::zip(sum, bounds.center, |sum, steps| sum + i64::from(steps)), count + 1);
        }
    }
    if !is_translucent {
        return ONE_Q15;
    }
    let (grid, mut to_world) = (object.grid(), affine::widen(&object.transform));
    affine::rebase(&mut to_world, &grid.center, grid.size);
    let [x, y, z] =
        triple::map(sum, |sum| R::Wide::whole((sum / count.max(1)) as i32).shifted(-16));
    let [x, y, z] = triple::map(to_world, |row| wide::dot(&row, &[x, y, z, R::Wide::ONE]));
    let distance = -wide::dot(&wide::widened(back), &[x, y, z, R::Wide::ONE]);
    // The bits of a float, or of a fixed-point number, that is not negative sort as it does. A
    // parallel projection can also see what is behind the camera.
    let size = bytemuck::cast::<R, u32>(R::narrow(distance.abs()).at_least(R::ZERO));
    let (middle, size) = (1 << 31, size.min((1 << 31) - 2));
    if distance < R::Wide::ZERO { middle - size } else { middle + size }
}
