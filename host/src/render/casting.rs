//! Pictures and surveys of a volume, on several threads.

use glam::{DAffine3, DVec2, DVec3, DVec4, Vec3};
use trilume::{Color, Format, Size};

use super::effects::Effects;
use super::framing::Axes;
use super::haze::{Caster, Haze};
use super::picture::{Paint, Picture};
use super::renderer::Renderer;
use super::scene::Scene;
use super::shot::Shot;
use super::studio::BACKGROUND;
use super::survey::Survey;
use super::view::Viewpoint;
use crate::error::{Error, Result};
use crate::memory;
use crate::model::{core_color, unit_to_byte};
use crate::progress::Progress;

/// The pixels that a thread takes on at a time: a few milliseconds of work.
const TASK_PIXELS: usize = 128;

/// A shot of a volume, ready to be taken.
pub(super) struct Casting<'a> {
    caster: Caster<'a>,
    shot: &'a Shot<'a>,
    scene: &'a Scene<'a>,
    axes: Axes,
    /// On the near and the far plane: the middle of the picture, and the way to its top right.
    windows: [(DVec3, DVec2); 2],
}

impl<'a> Casting<'a> {
    /// `None` if the scene has no volume.
    pub(super) fn new(shot: &'a Shot<'a>, scene: &'a Scene<'a>) -> Result<Option<Self>> {
        scene.volume()?.map(|(haze, place)| Self::of_haze(shot, scene, haze, place)).transpose()
    }

    fn of_haze(shot: &'a Shot, scene: &'a Scene, haze: &'a Haze, place: DAffine3) -> Result<Self> {
        let Effects { shadows, linear, fog, environment, .. } = shot.effects;
        let unfit = [
            (shot.tracing.is_some(), "a tracer"),
            (scene.lights.is_some(), "lights"),
            (shadows, "shadows"),
            (linear, "linear light"),
            (fog.is_some(), "fog"),
            (environment.is_some(), "an environment"),
        ];
        if let Some((_, name)) = unfit.into_iter().find(|&(is_asked, _)| is_asked) {
            return Err(Error::invalid_argument(format!("a volume cannot be drawn with {name}")));
        }
        shot.effects.check(shot.pixel_format, None)?;

        let Viewpoint { camera, eye, axes, depths, .. } =
            shot.viewpoint::<f32>(scene, shot.size)?;
        let lens = camera.projection().matrix(shot.size.width as f32 / shot.size.height as f32);
        let [x, y, _, w] = lens.rows.map(|row| DVec4::from(row.map(f64::from)));
        let windows = [depths.start, depths.end].map(|depth| {
            let (ahead, scale) = (DVec4::new(0.0, 0.0, -depth, 1.0), DVec2::new(x.x, y.y));
            let middle = -DVec2::new(x.dot(ahead), y.dot(ahead)) / scale;
            (middle.extend(-depth), w.dot(ahead) / scale)
        });
        Ok(Self { caster: Caster::new(haze, place, eye, axes), shot, scene, axes, windows })
    }

    pub(super) fn picture(&self, renderer: &mut Renderer, progress: Progress) -> Result<Picture> {
        let Shot { size, pixel_format, .. } = *self.shot;
        Picture::paint(size, pixel_format, Cast { casting: self, renderer, progress })
    }

    pub(super) fn survey(&self, renderer: &mut Renderer, progress: Progress) -> Result<Survey> {
        let mut sights = memory::filled((0, 0.0, [0.0; 3]), self.shot.size.area().pixel_count())?;
        let sight = |pixel| {
            let (point, normal) = self.caster.surface(self.ray(pixel, DVec2::splat(0.5)))?;
            let depth = -point.z * self.scene.space.unit;
            Some((1, depth as f32, self.axes.to_world(normal).as_vec3().to_array()))
        };
        fill(&mut sights, renderer, progress, |pixel| sight(pixel).unwrap_or_default())?;
        Ok(Survey {
            models: memory::collect(sights.iter().map(|sight| sight.0))?,
            depths: memory::collect(sights.iter().map(|sight| sight.1))?,
            normals: memory::collect(sights.iter().map(|sight| sight.2))?,
        })
    }

    /// The ends of the ray through a point within a pixel, in the camera's space.
    fn ray(&self, pixel: usize, within: DVec2) -> [DVec3; 2] {
        let Size { width, height } = self.shot.size;
        let corner = DVec2::new((pixel % width as usize) as f64, (pixel / width as usize) as f64);
        let share = (corner + within) / DVec2::new(width.into(), height.into());
        let place = DVec2::new(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y);
        self.windows.map(|(middle, reach)| middle + (place * reach).extend(0.0))
    }

    /// A pixel's colour, and the share of it that the volume covers.
    fn color(&self, pixel: usize) -> (Color, f64) {
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        let Effects { antialias, transparent, .. } = self.shot.effects;
        let count = f64::from(antialias);
        let sample = |index: f64| {
            let within = DVec2::new((index + 0.5) / count, (0.5 + index * GOLDEN_RATIO).fract());
            self.caster.light(self.ray(pixel, within))
        };
        let mean = (0..antialias).map(f64::from).map(sample).sum::<DVec4>() / count;
        let behind = Vec3::from(self.scene.background.unwrap_or(BACKGROUND).to_f32()).as_dvec3();
        let color = if transparent && mean.w > 0.0 {
            mean.truncate() / mean.w
        } else {
            mean.truncate() + behind * (1.0 - mean.w)
        };
        (core_color(color.as_vec3().into()), mean.w)
    }
}

struct Cast<'a, 'b> {
    casting: &'a Casting<'a>,
    renderer: &'a mut Renderer,
    progress: Progress<'b>,
}

impl Paint for Cast<'_, '_> {
    fn paint<F: Format>(self, _: Size, _: F, pixels: &mut [F::Pixel]) -> Result<()> {
        let Self { casting, renderer, progress } = self;
        fill(pixels, renderer, progress, |index| {
            let (color, cover) = casting.color(index);
            let mut pixel = F::encode(color);
            if casting.shot.effects.transparent
                && let [_, _, _, alpha] = bytemuck::bytes_of_mut(&mut pixel)
            {
                *alpha = unit_to_byte(cover);
            }
            pixel
        })
    }
}

/// Works out each pixel from its index.
fn fill<T: Send>(
    pixels: &mut [T],
    renderer: &mut Renderer,
    mut progress: Progress,
    find: impl Fn(usize) -> T + Sync,
) -> Result<()> {
    let tasks = pixels.chunks_mut(TASK_PIXELS).enumerate();
    let count = tasks.len();
    let work = |(task, pixels): (usize, &mut [T])| {
        pixels.iter_mut().zip(task * TASK_PIXELS..).for_each(|(own, index)| *own = find(index));
        Ok(())
    };
    let report = |taken| progress.report(taken as f64 / count as f64);
    renderer.pool.share(renderer.threads.min(count), tasks, work, report)
}
