//! One pass over a band: each object, part and cluster that touches it goes to the vertex stage, and
//! on to primitive assembly.

use super::DrawList;
use super::workspace::Residency;
use crate::canvas::Interval;
use crate::math::Real;
use crate::raster::fragment::{PixelLighting, RenderTarget, Stages, Target};
use crate::raster::mode::{Mode, Output};
use crate::raster::primitive::{self, Assembler, Content, Pass, QueuedPart};
use crate::raster::vertex::{Part, VertexStage};

/// A part, and where it is in the scene and in the workspace.
struct PartInScene<'p, 'a, R: Real, M> {
    part: &'p Part<'a, R, M>,
    object: usize,
    /// That of its first cluster.
    key: usize,
    pass: &'p Pass,
}

impl<'a, R: Real, M: Mode> DrawList<'a, R, M> {
    /// Draws what is opaque, and then what is translucent.
    #[inline(never)]
    pub(crate) fn draw<B: Target + ?Sized>(&mut self, target: &mut RenderTarget<B>, pass: &Pass) {
        let (mut key, mut has_translucent) = (0, false);
        for (index, object) in self.view.scene.objects.iter().enumerate() {
            if self.is_in_band(index, object, key, target.state.window.rows) {
                has_translucent |= self.draw_object(index, key, target, pass);
            }
            key += 1 + object.cluster_count();
        }
        if const { M::TEXTURES && matches!(M::OUTPUT, Output::Color) } && has_translucent {
            self.draw_translucent(target, pass);
        }
    }

    /// Draws the parts that belong to a pass. Returns whether any is translucent.
    #[inline]
    pub(super) fn draw_object<B: Target + ?Sized>(
        &mut self,
        object: usize,
        key: usize,
        target: &mut RenderTarget<B>,
        pass: &Pass,
    ) -> bool {
        let (mut key, mut has_translucent) = (key + 1, false);
        for number in 0.. {
            let Some(part) = &self.part(object, number) else { break };
            let is_due = match pass.content {
                Content::TranslucentBacks if M::TEXTURES => {
                    part.is_translucent() && part.material.double_sided
                }
                Content::TranslucentFronts if M::TEXTURES => part.is_translucent(),
                _ => !part.is_translucent() && !part.is_left_out(),
            };
            let own = PartInScene { part, object, key, pass };
            if is_due && part.is_queued(target.buffers.is_565()) {
                self.draw_queued(&own, target);
            } else if is_due {
                self.draw_clusters(&own, 0, target, None);
            }
            has_translucent |= part.is_translucent();
            key += part.mesh.cluster_count();
        }
        has_translucent
    }

    /// Chooses a part's stages, once one of its clusters turns out to touch the band.
    #[inline(never)]
    fn draw_queued<B: Target + ?Sized>(
        &mut self,
        own: &PartInScene<'_, 'a, R, M>,
        target: &mut RenderTarget<B>,
    ) {
        let (&PartInScene { part, object, .. }, band_rows) = (own, target.state.window.rows);
        let mut clusters = 0..part.mesh.cluster_count();
        let Some(first) = clusters.find(|&at| self.cluster_rows(own, at).overlaps(band_rows))
        else {
            return;
        };
        let (scene, camera, mode) = (self.view.scene, self.view.camera, self.mode);
        let shader = scene.objects.get(object).and_then(|object| object.shader);
        let is_lit_in_world =
            || self.objects.get(&self.view, object, mode).is_none_or(|own| own.lights.is_in_world);
        let is_565 = target.buffers.is_565();
        let stages = Stages::new(
            mode,
            &scene,
            (&part.mesh, &part.material),
            shader,
            is_565,
            is_lit_in_world,
        );
        let setup = stages
            .needs_lighting(mode)
            .then(|| self.objects.get(&self.view, object, mode))
            .flatten();
        let lighting = setup.map(|setup| PixelLighting::new(&setup.lights, camera, &part.mesh));
        QueuedPart::draw_with(
            (mode, &stages),
            (object, lighting.as_ref()),
            self.view.fog,
            target,
            |queued, target| {
                self.draw_clusters(own, first, target, Some(queued));
            },
        );
    }

    #[inline(always)]
    fn cluster_rows(&mut self, own: &PartInScene<'_, 'a, R, M>, cluster: usize) -> Interval {
        self.rows(own.key + cluster, |list| list.cluster_extent(own.object, own.part, cluster))
    }

    #[inline]
    fn draw_clusters<B: Target + ?Sized>(
        &mut self,
        own: &PartInScene<'_, 'a, R, M>,
        first: usize,
        target: &mut RenderTarget<B>,
        mut queued: Option<&mut QueuedPart<'_, R, M>>,
    ) {
        let (&PartInScene { part, pass, .. }, band_rows) = (own, target.state.window.rows);
        for number in first..part.mesh.cluster_count() {
            let (key, rows) = (own.key + number, self.cluster_rows(own, number));
            if !rows.overlaps(band_rows) {
                continue;
            }
            let is_needed_again = rows.end > band_rows.end || M::TEXTURES && !pass.is_last;
            let (view, viewport) = (&self.view, &self.view.viewport);
            let (cluster, wanted) = match self.workspace.cluster(key, is_needed_again) {
                Residency::Ready(cluster) => (cluster, None),
                Residency::Kept(cluster) => {
                    (cluster, Some(Interval::new(band_rows.start, viewport.rows.end)))
                }
                Residency::Passing(cluster) => (cluster, Some(band_rows)),
            };
            let needs_object = wanted.is_some() || cluster.needs_object();
            let object =
                needs_object.then(|| self.objects.get(view, own.object, self.mode)).flatten();
            let exact_rows = wanted.map(|wanted| {
                cluster.face_count = 0;
                object.map_or(Interval::NONE, |object| {
                    VertexStage { part, object, viewport }.run(number, wanted, cluster)
                })
            });

            let shift = pass.shift.filter(|&shift| M::EFFECTS && shift != [0; 2]);
            let shifted = shift.map(|shift| {
                cluster.shift(shift);
                viewport.shifted(shift)
            });
            let assembler = Assembler {
                part,
                object,
                view,
                viewport: shifted.as_ref().unwrap_or(viewport),
                pass,
            };
            primitive::draw(&assembler, cluster, target, queued.as_deref_mut());
            if let Some([x, y]) = shift {
                cluster.shift([-x, -y]);
            }
            if cluster.face_count == 0 {
                self.workspace.release(key);
            }
            if let Some(rows) = exact_rows {
                self.workspace.set_rows(key, rows);
            }
        }
    }
}
