//! Where in a frame its objects and clusters can be, so that a band can pass the others by.

use super::batch::Vertex;
use super::frame::{Frame, is_lit};
use super::gather::{Gatherer, first_bits};
use super::part::Part;
use super::shading::Mode;
use super::viewport::{Point, Viewport};
use super::visibility::pixels_around;
use crate::canvas::{Area, Interval, PixelBounds};
use crate::math::Real;
use crate::scene::{Object, Topology};

impl<'a, R: Real, M: Mode> Frame<'a, R, M> {
    /// A rectangle that holds all that the scene draws: the rest of the frame is background.
    ///
    /// Its [`union`](Area::union) with the previous frame's is all that can have changed, and so all
    /// that a display needs to be sent. It comes from a baked model's outermost vertices, or from a
    /// sphere around a whole plain mesh, and much of that work is kept for drawing.
    #[inline(never)]
    pub fn bounds(&mut self) -> Area {
        let (mut bounds, mut key) = ([Interval::NONE; 2], 0);
        for (index, object) in self.view.scene.objects.iter().enumerate() {
            let mut cluster_key = key;
            key += 1 + object.cluster_count();
            let Some(whole) = self.object_extent(index, object) else { continue };
            for number in 0.. {
                let Some(part) = &self.part(index, number) else { break };
                for cluster in 0..part.mesh.cluster_count() {
                    cluster_key += 1;
                    let mut extent = self.cluster_extent(index, part, cluster);
                    // A row that is sent for nothing takes as long as projecting a whole cluster.
                    if let Some(loose) = extent
                        && (0..2).any(|axis| loose[axis].union(bounds[axis]) != bounds[axis])
                        && let Some([columns, rows]) = self.vertices_extent(index, part, cluster)
                    {
                        let tight = [columns.intersection(loose[0]), rows.intersection(loose[1])];
                        extent = (!tight[0].is_empty() && !tight[1].is_empty()).then_some(tight);
                    }
                    self.rows(cluster_key, |_| extent);
                    for ((bounds, own), whole) in
                        bounds.iter_mut().zip(extent.into_iter().flatten()).zip(whole)
                    {
                        *bounds = bounds.union(own.intersection(whole));
                    }
                }
            }
        }
        match bounds {
            [columns, rows] if columns.is_empty() || rows.is_empty() => Area::default(),
            [columns, rows] => Area::new(
                columns.start as u32,
                rows.start as u32,
                columns.len() as u32,
                rows.len() as u32,
            ),
        }
    }

    #[inline(always)]
    pub(super) fn is_in_band(
        &mut self,
        index: usize,
        object: &Object<'a, R>,
        key: usize,
        rows: Interval,
    ) -> bool {
        self.rows(key, |frame| frame.object_extent(index, object)).overlaps(rows)
    }

    fn object_extent(&mut self, index: usize, object: &Object<'a, R>) -> Option<PixelBounds> {
        let staged = self.stage.get(&self.view, index, is_lit(self.mode))?;
        let extent = staged.visibility.extent(
            &staged.projector,
            &self.view.viewport,
            [0; 3],
            object.grid().radius,
        );
        self.for_every_sample(extent)
    }

    /// An extent, with room for the shifts of antialiasing.
    #[inline(always)]
    fn for_every_sample(&self, extent: Option<PixelBounds>) -> Option<PixelBounds> {
        let Viewport { columns, rows, .. } = self.view.viewport;
        match extent {
            Some([across, down]) if M::EFFECTS && self.pass.shift.is_some() => {
                Some([across.padded().intersection(columns), down.padded().intersection(rows)])
            }
            _ => extent,
        }
    }

    /// All that a cluster of the object at `index` can touch.
    #[inline(never)]
    pub(super) fn cluster_extent(
        &mut self,
        index: usize,
        part: &Part<'a, R, M>,
        cluster: usize,
    ) -> Option<PixelBounds> {
        let viewport = &self.view.viewport;
        let Topology::Clustered(clusters) = &part.mesh.topology else {
            return Some([viewport.columns, viewport.rows]);
        };
        let bounds = clusters.bounds(cluster)?;
        let staged = self.stage.get(&self.view, index, is_lit(self.mode))?;
        if part.has_faces() && !part.material.double_sided && staged.visibility.faces_away(&bounds)
        {
            return None;
        }
        let extent =
            staged.visibility.extent(&staged.projector, viewport, bounds.center, bounds.radius);
        self.for_every_sample(extent)
    }

    /// The same from its vertices, and perhaps beyond the frame. `None` if it has none of its own, or
    /// one needs clipping.
    #[inline(never)]
    fn vertices_extent(
        &mut self,
        index: usize,
        part: &Part<'a, R, M>,
        cluster: usize,
    ) -> Option<PixelBounds> {
        let Topology::Clustered(clusters) = &part.mesh.topology else { return None };
        let (members, batch) = (clusters.members(cluster)?.0, &mut *self.workspace.passing);
        let staged = self.stage.get(&self.view, index, is_lit(self.mode))?;
        let gatherer = Gatherer { part, staged, viewport: &self.view.viewport };
        if !gatherer.transform(members.start, first_bits(members.len()), batch) {
            return None;
        }
        let (mut low, mut high) = ([i32::MAX; 2], [i32::MIN; 2]);
        for &Vertex { point: Point { x, y, .. }, .. } in batch.vertices.iter().take(members.len()) {
            (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
        }
        self.for_every_sample(Some([
            pixels_around(low[0], high[0]),
            pixels_around(low[1], high[1]),
        ]))
    }

    /// The rows of an object or cluster: as remembered, or else from `extent`.
    #[inline(always)]
    pub(super) fn rows(
        &mut self,
        key: usize,
        extent: impl FnOnce(&mut Self) -> Option<PixelBounds>,
    ) -> Interval {
        self.workspace.rows(key).unwrap_or_else(|| {
            let rows = extent(self).map_or(Interval::NONE, |[_, rows]| rows);
            self.workspace.set_rows(key, rows);
            rows
        })
    }
}
