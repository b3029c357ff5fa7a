//! One picture of a scene, drawn band by band.

use core::fmt;

use super::effects::{Antialiasing, Pass};
use super::fill::Filler;
use super::gather::Gatherer;
use super::painter::Painter;
use super::part::Part;
use super::projector::Lens;
use super::shading::{Job, Mode};
use super::stage::{Stage, View};
use super::viewport::Viewport;
use super::workspace::{Lease, Workspace};
use crate::canvas::{Band, Depth, Interval, Size, to_reversed_z};
use crate::color::blend::with_alpha;
use crate::color::{Color, Format};
use crate::error::{Error, Subject, require};
use crate::math::{Real, VectorUnit};
use crate::scene::{Camera, Object, Scene};

/// A scene, prepared for one camera and size.
///
/// Any band can be drawn, in any order, and the pixels are those of one pass over the whole frame.
/// Top to bottom is fastest. For several cores or threads, give each its own `Frame` and workspace,
/// and share out the bands.
///
/// ```
/// use trilume::{Band, Camera, Frame, Mat4, Mesh, Object, Projection, Scene, Shading, Size};
/// use trilume::{format::Gray8, workspace_words};
///
/// let mesh = Mesh::new(&[[0.0, 0.0, -2.0], [4.0, 0.0, -2.0], [0.0, 3.0, -2.0]], &[[0u16, 1, 2]])?;
/// let objects = [Object::new(&mesh)];
/// let camera = Camera::new(Mat4::IDENTITY, Projection::orthographic_box(0.0, 4.0, 0.0, 3.0, 1.0, 3.0))?;
/// let (size, mut workspace) = (Size::new(4, 3), [0; workspace_words(0, 0)]);
/// let mut frame = Frame::new(&Scene::new(&objects), &camera, size, Shading::Unlit, &mut workspace)?;
///
/// let mut pixels = [0; 4 * 3];
/// frame.draw(&mut Band::new(Gray8, &mut pixels, size.area())?);
/// assert_eq!(pixels, [255,   0,   0, 0,
///                     255, 255,   0, 0,
///                     255, 255, 255, 0]);
/// # Ok::<(), trilume::Error>(())
/// ```
pub struct Frame<'a, R: Real, M: Mode> {
    pub(super) view: View<'a, R>,
    pub(super) stage: Stage<'a, R>,
    pub(super) workspace: Workspace<'a>,
    vector_unit: VectorUnit,
    pub(super) mode: M,
    pub(super) antialiasing: Antialiasing<'a>,
    pub(super) pass: Pass,
}

impl<R: Real, M: Mode> fmt::Debug for Frame<'_, R, M> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Frame").field("size", &self.size()).finish_non_exhaustive()
    }
}

impl<'a, R: Real, M: Mode> Frame<'a, R, M> {
    /// Checks the scene. [`workspace_words`](crate::workspace_words) sizes the workspace, whose
    /// contents do not matter.
    #[inline(always)]
    pub fn new(
        scene: &Scene<'a, R>,
        camera: &'a Camera<R>,
        size: Size,
        mode: M,
        workspace: &'a mut [u32],
    ) -> Result<Self, Error> {
        let (subject, limit) = (Subject::Size, Size::MAX as usize);
        require(size.width.max(size.height) <= Size::MAX, Error::TooLarge { subject, limit })?;
        scene.check()?;
        require(scene.objects.iter().all(|object| object.analytic().is_none()), Error::OnlyTraced)?;
        require(M::LINES || !scene.objects.iter().any(Object::has_lines), Error::LinesLeftOut)?;
        if M::EFFECTS {
            scene.check_effects()?;
        }
        let workspace = Workspace::new(workspace, scene.cluster_count())?;
        let viewport = Viewport::new(size);
        let has_reflections =
            M::EFFECTS && scene.environment.is_some() && camera.projection().is_perspective;
        let eye = has_reflections.then(|| camera.eye());
        let view =
            View { scene: *scene, camera, viewport, lens: Lens::new(camera, &viewport), eye };
        Ok(Self {
            view,
            stage: Stage::new(),
            workspace,
            vector_unit: VectorUnit::widest(u32::MAX),
            mode,
            antialiasing: Antialiasing::default(),
            pass: Pass::ONLY,
        })
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        let Viewport { columns, rows, .. } = self.view.viewport;
        Size::new(columns.end as u32, rows.end as u32)
    }

    pub(crate) fn background(&self) -> Color {
        self.view.scene.background
    }

    /// Fills with vectors of at most this many bits; 0 for none. Returns the width now in use.
    ///
    /// The pixels are the same at any width. Vectors need the `simd` feature, and are used for
    /// [`Rgba8888`](crate::format::Rgba8888) with `u32` depth.
    #[doc(hidden)]
    pub fn limit_vector_bits(&mut self, bits: u32) -> u32 {
        self.vector_unit = VectorUnit::widest(bits);
        self.vector_unit.bits()
    }

    /// How far ahead of the camera, along its line of sight, the surface is that left this value in
    /// a depth buffer. `None` where nothing was drawn.
    pub fn distance<D: Depth>(&self, depth: D) -> Option<R> {
        Some(R::narrow(self.view.camera.projection().distance(to_reversed_z(depth.expand()?))))
    }

    /// Clears a band to the scene's background, and draws its part of the frame.
    pub fn draw<F: Format, D: Depth>(&mut self, band: &mut Band<'_, F, D>) {
        if const { M::EFFECTS && matches!(M::JOB, Job::Color) } && self.antialiasing.is_on() {
            return self.draw_antialiased(band);
        }
        self.clear(band);
        self.draw_over(band);
    }

    /// Draws a band's part of the frame over the pixels and depths that it holds, with no
    /// antialiasing.
    pub fn draw_over<F: Format, D: Depth>(&mut self, band: &mut Band<'_, F, D>) {
        self.begin_band(band);
        self.draw_pass(band);
    }

    #[inline(always)]
    pub(super) fn clear<F: Format, D: Depth>(&self, band: &mut Band<'_, F, D>) {
        let Scene { background, is_transparent, .. } = self.view.scene;
        if M::EFFECTS && is_transparent {
            band.reset(with_alpha::<F>(background, 0))
        } else {
            band.clear(background)
        }
    }

    #[inline(always)]
    pub(super) fn begin_band<F: Format, D: Depth>(&mut self, band: &Band<'_, F, D>) {
        let area = band.area();
        self.workspace.begin_band(Interval::new(area.y as i32, area.bottom() as i32));
    }

    #[inline(never)]
    pub(super) fn draw_pass<F: Format, D: Depth>(&mut self, band: &mut Band<'_, F, D>) {
        let canvas = band.canvas(self.size().area());
        let rows = canvas.rows;
        if rows.is_empty() || canvas.columns.is_empty() {
            return;
        }
        let is_perspective = self.view.camera.projection().is_perspective;
        let viewport = self.view.viewport;
        let mut filler = Filler::new(canvas, &viewport, is_perspective, self.vector_unit);
        let (mut key, mut has_layers) = (0, false);
        for (index, object) in self.view.scene.objects.iter().enumerate() {
            if self.is_in_band(index, object, key, rows) {
                has_layers |= self.draw_object(index, key, &mut filler);
            }
            key += 1 + object.cluster_count();
        }
        if const { M::EFFECTS && matches!(M::JOB, Job::Color) } && has_layers {
            self.draw_layers(&mut filler);
        }
    }

    /// Draws the parts that belong to this pass. Returns whether any can be seen through.
    #[inline]
    pub(super) fn draw_object<F: Format, D: Depth>(
        &mut self,
        index: usize,
        key: usize,
        filler: &mut Filler<'_, F, D>,
    ) -> bool {
        let (mut first_key, mut has_layers) = (key + 1, false);
        for number in 0.. {
            let Some(part) = &self.part(index, number) else { break };
            let is_due = match self.pass.layer.filter(|_| M::EFFECTS) {
                None => !part.is_layer(),
                Some(is_back) => part.is_layer() && (!is_back || part.material.double_sided),
            };
            if is_due {
                self.draw_part(index, part, first_key, filler);
            }
            has_layers |= part.is_layer();
            first_key += part.mesh.cluster_count();
        }
        has_layers
    }

    /// A part of the object at `index`. Apart, so that its copies are off the stack while it is drawn.
    #[inline(never)]
    pub(super) fn part(&self, index: usize, number: usize) -> Option<Part<'a, R, M>> {
        Part::new(
            self.view.scene.objects.get(index)?,
            number,
            self.mode,
            &self.view.scene,
            &self.pass,
        )
    }

    #[inline(always)]
    fn draw_part<F: Format, D: Depth>(
        &mut self,
        index: usize,
        part: &Part<'a, R, M>,
        first_key: usize,
        filler: &mut Filler<'_, F, D>,
    ) {
        let band_rows = filler.canvas.rows;
        for cluster in 0..part.mesh.cluster_count() {
            let key = first_key + cluster;
            let rows = self.rows(key, |frame| frame.cluster_extent(index, part, cluster));
            if rows.overlaps(band_rows) {
                let is_needed_again = rows.end > band_rows.end || M::EFFECTS && !self.pass.is_last;
                self.draw_cluster(index, part, cluster, key, is_needed_again, filler);
            }
        }
    }

    #[inline(always)]
    fn draw_cluster<F: Format, D: Depth>(
        &mut self,
        index: usize,
        part: &Part<'a, R, M>,
        cluster: usize,
        key: usize,
        is_needed_again: bool,
        filler: &mut Filler<'_, F, D>,
    ) {
        let (view, band_rows) = (&self.view, filler.canvas.rows);
        let (batch, wanted) = match self.workspace.lease(key, is_needed_again) {
            Lease::Ready(batch) => (batch, None),
            Lease::Kept(batch) => {
                (batch, Some(Interval::new(band_rows.start, view.viewport.rows.end)))
            }
            Lease::Passing(batch) => (batch, Some(band_rows)),
        };
        let staged = match wanted.is_some() || batch.needs_object != 0 || M::JOB == Job::Survey {
            true => self.stage.get(view, index, is_lit(self.mode)),
            false => None,
        };
        let viewport = &view.viewport;
        let exact_rows = wanted.map(|wanted| {
            batch.face_count = 0;
            staged.map_or(Interval::NONE, |staged| {
                Gatherer { part, staged, viewport }.gather(cluster, wanted, batch)
            })
        });
        let (pass, shift) = (&self.pass, self.pass.shift.filter(|_| M::EFFECTS));
        let shifted = shift.map(|shift| {
            batch.shift(shift);
            viewport.shifted(shift)
        });
        Painter {
            part,
            staged,
            view,
            viewport: shifted.as_ref().unwrap_or(viewport),
            pass,
            filler,
        }
        .paint(batch);
        if let Some([x, y]) = shift {
            batch.shift([-x, -y]);
        }
        if batch.face_count == 0 {
            self.workspace.release(key);
        }
        if let Some(rows) = exact_rows {
            self.workspace.set_rows(key, rows);
        }
    }
}

/// Whether an object needs its way into the world, which lights and effects do.
#[inline(always)]
pub(super) fn is_lit<M: Mode>(mode: M) -> bool {
    mode.shading().is_lit() || M::EFFECTS && M::JOB == Job::Color
}
