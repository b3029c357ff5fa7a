//! Drawing what is translucent: after all else, and from back to front.

use super::DrawList;
use crate::math::{Arithmetic, Real, Wide, affine, triple, wide};
use crate::raster::fragment::{RenderTarget, Target};
use crate::raster::mode::Mode;
use crate::raster::primitive::{Content, Pass};
use crate::scene::{Object, Topology};

/// The rank of an object with no translucent part. Zero is for one that is not yet known.
const OPAQUE: u32 = 1;

impl<'a, R: Real, M: Mode> DrawList<'a, R, M> {
    /// With no memory to sort in, each turn looks for the farthest object that is left.
    #[inline(never)]
    pub(super) fn draw_translucent<B: Target + ?Sized>(
        &mut self,
        target: &mut RenderTarget<B>,
        pass: &Pass,
    ) {
        let mut drawn = (u32::MAX, 0);
        loop {
            let (mut farthest, mut key) = (None, 0);
            for (index, object) in self.view.scene.objects.iter().enumerate() {
                if self.is_in_band(index, object, key, target.state.window.rows) {
                    let rank =
                        self.workspace.rank(key, || rank(&self.view.camera.view().rows[2], object));
                    // Of two equally far, the earlier is drawn first.
                    let order = (rank, usize::MAX - index);
                    if rank != OPAQUE && order < drawn {
                        farthest = farthest.max(Some((order, index, key)));
                    }
                }
                key += 1 + object.cluster_count();
            }
            let Some((order, index, key)) = farthest else { break };
            // Back faces first, which is the right order for a convex object.
            for (content, is_last) in
                [(Content::TranslucentBacks, false), (Content::TranslucentFronts, pass.is_last)]
            {
                self.draw_object(index, key, target, &Pass { content, is_last, ..*pass });
            }
            drawn = order;
        }
    }
}

/// A number that grows with the distance of the middle of an object's translucent parts.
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
        return OPAQUE;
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
