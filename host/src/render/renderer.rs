//! Drawing a scene in bands on several threads.

use std::fmt;
use std::ops::ControlFlow;

use trilume::workspace_words;
use trilume::{Band, Camera, Format, Frame, PixelFormat, Real, Scene, Shading, Size, Subject};

use super::effects::RasterOptions;
use super::picture::{Paint, Picture, check_size};
use super::shadows::shadow_maps;
use super::shares::Shares;
use crate::error::{Error, Result};
use crate::memory::TryGrow;
use crate::pool::{Pool, core_count};
use crate::progress::Progress;

/// A band of this many pixels stays in a core's own cache, with its depths.
const BAND_PIXELS: u32 = 1 << 15;
/// Enough bands for threads to end at about the same time.
const BANDS_A_THREAD: u32 = 4;

/// Draws and traces scenes on all cores. It keeps its threads and buffers, so use one for many frames. It
/// goes on working in the child of a `fork`.
///
/// The pixels do not depend on the thread count or the band height.
///
/// ```
/// use trilume::{Camera, Color, Mat4, Projection, Scene, Shading, Size, format::Gray8};
/// use trilume_host::Renderer;
///
/// let scene = Scene::new(&[]).with_background(Color::WHITE);
/// let camera = Camera::new(Mat4::IDENTITY, Projection::perspective(1.0, 0.1, 10.0))?;
/// let (size, mut pixels) = (Size::new(64, 48), [0; 64 * 48]);
/// Renderer::new().draw(&scene, &camera, size, Shading::Gouraud, Gray8, &mut pixels)?;
/// assert_eq!(pixels, [255; 64 * 48]);
/// # Ok::<(), trilume_host::Error>(())
/// ```
pub struct Renderer {
    pub(super) threads: usize,
    band_rows: Option<u32>,
    pub(super) pool: Pool,
    workers: Vec<Worker>,
    shadow_depths: Vec<u16>,
}

/// What one thread keeps from frame to frame.
#[derive(Default)]
struct Worker {
    index: usize,
    workspace: Vec<u32>,
    depth: Vec<u32>,
    sums: Vec<u32>,
    failure: Option<trilume::Error>,
}

impl Renderer {
    /// The most threads that are used.
    pub const MAX_THREADS: usize = 1024;

    /// A thread for each core, and a band height to suit the picture.
    pub fn new() -> Self {
        Self {
            threads: core_count(),
            shadow_depths: Vec::new(),
            band_rows: None,
            pool: Pool::default(),
            workers: Vec::new(),
        }
    }

    /// Draws on this many threads, counting the caller's; at least one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.clamp(1, Self::MAX_THREADS), ..self }
    }

    /// Rasterizes in bands of this many rows; at least one.
    #[must_use]
    pub fn band_rows(self, rows: u32) -> Self {
        Self { band_rows: Some(rows), ..self }
    }

    /// Draws a scene into `pixels`, top row first.
    ///
    /// Pixels of one or two bytes get a 16-bit depth buffer, as on a device, and others a 32-bit
    /// one. [`Rgba8888`](trilume::format::Rgba8888) is fastest: it is filled with vector instructions.
    ///
    /// # Errors
    ///
    /// If the size is empty or past the limit, `pixels` is too short, the core refuses the scene,
    /// or threads cannot be started.
    pub fn draw<R: Real, F: Format>(
        &mut self,
        scene: &Scene<'_, R>,
        camera: &Camera<R>,
        size: Size,
        options: impl Into<RasterOptions>,
        format: F,
        pixels: &mut [F::Pixel],
    ) -> Result<()> {
        let mut go_on = |_| ControlFlow::Continue(());
        let (options, progress) = (options.into(), Progress::new(&mut go_on));
        Raster { renderer: self, scene, camera, options, progress }.paint(size, format, pixels)
    }

    /// As [`draw`](Self::draw), into a new picture whose format is chosen at run time.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub fn render<R: Real>(
        &mut self,
        scene: &Scene<'_, R>,
        camera: &Camera<R>,
        size: Size,
        options: impl Into<RasterOptions>,
        pixel_format: PixelFormat,
    ) -> Result<Picture> {
        let mut go_on = |_| ControlFlow::Continue(());
        let (options, progress) = (options.into(), Progress::new(&mut go_on));
        Picture::paint(
            size,
            pixel_format,
            Raster { renderer: self, scene, camera, options, progress },
        )
    }

    fn band_rows_for(&self, size: Size) -> u32 {
        let bands = if self.threads == 1 { 1 } else { self.threads as u32 * BANDS_A_THREAD };
        let fitting = (BAND_PIXELS / size.width).min(size.height.div_ceil(bands));
        self.band_rows.unwrap_or(fitting).clamp(1, size.height)
    }
}

pub(super) struct Raster<'a, R: Real> {
    pub(super) renderer: &'a mut Renderer,
    pub(super) scene: &'a Scene<'a, R>,
    pub(super) camera: &'a Camera<R>,
    pub(super) options: RasterOptions,
    pub(super) progress: Progress<'a>,
}

impl<R: Real> Paint for Raster<'_, R> {
    fn paint<F: Format>(self, size: Size, format: F, pixels: &mut [F::Pixel]) -> Result<()> {
        let Self {
            renderer,
            scene,
            camera,
            options: RasterOptions { shading, antialias, shadows },
            mut progress,
        } = self;
        check_size(size)?;
        let needed = size.area().pixel_count();
        let too_short = trilume::Error::TooShort { buffer: Subject::Pixels, needed };
        let pixels = pixels.get_mut(..needed).ok_or(too_short)?;

        let band_rows = renderer.band_rows_for(size);
        let threads = renderer.threads.min(size.height.div_ceil(band_rows) as usize);
        let shares = Shares::new(pixels, size.width as usize, band_rows as usize, threads);
        let clusters = scene.cluster_count();
        // Twice what the core advises, since memory is cheap here.
        let workspace_length = workspace_words(clusters, 4 * clusters.isqrt());

        let maps;
        let mut scene = *scene;
        if shadows && matches!(shading, Shading::Flat | Shading::Gouraud | Shading::Phong) {
            maps = shadow_maps(
                &scene,
                size,
                &mut renderer.shadow_depths,
                &mut renderer.pool,
                renderer.threads,
            )?;
            scene = scene.with_shadows(&maps);
        }

        let draw_share = |worker: &mut Worker, go_on: &mut dyn FnMut() -> bool| {
            let Worker { index, workspace, depth, sums, .. } = worker;
            let mut frame = Frame::new(&scene, camera, size, shading, workspace)?;
            if antialias != 1 {
                frame = frame.with_antialiasing(antialias, sums)?;
            }
            while go_on()
                && let Some((area, pixels)) = shares.next(*index)
            {
                let band = Band::new(format, pixels, area)?;
                if const { size_of::<F::Pixel>() <= 2 } {
                    frame.draw(&mut band.with_depth::<u16>(bytemuck::cast_slice_mut(depth))?);
                } else {
                    frame.draw(&mut band.with_depth::<u32>(depth)?);
                }
            }
            Ok(())
        };
        let missing = renderer.workers.len()..threads;
        renderer.workers.extend(missing.map(|index| Worker { index, ..Worker::default() }));
        let band_pixels = (size.width * band_rows) as usize;
        for worker in &mut renderer.workers[..threads] {
            worker.workspace.try_resize(workspace_length, 0)?;
            worker.depth.try_resize(band_pixels, 0)?;
            worker.sums.try_resize(if antialias == 1 { 0 } else { 2 * band_pixels }, 0)?;
        }
        let (own, others) = renderer.workers[..threads].split_at_mut(1);
        let mut is_stopped = false;
        let mut go_on = || {
            is_stopped =
                progress.report(1.0 - shares.remaining() as f64 / needed as f64).is_break();
            if is_stopped {
                shares.abandon();
            }
            !is_stopped
        };
        let help = |worker: &mut Worker| worker.failure = draw_share(worker, &mut || true).err();
        let lead = || own[0].failure = draw_share(&mut own[0], &mut go_on).err();
        renderer.pool.run_beside(others, &help, lead)?;
        match renderer.workers[..threads].iter().find_map(|worker| worker.failure) {
            Some(error) => Err(error.into()),
            None if is_stopped => Err(Error::stopped()),
            None => Ok(()),
        }
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Renderer({} threads)", self.threads)
    }
}
