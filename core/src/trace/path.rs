//! Path tracing (Kajiya, "The Rendering Equation", 1986): the light that a path meets along its rays.

use core::ops::Range;

use super::bounce::{CERTAIN, Path, Vertex, filtered, power_heuristic};
use super::cast::Aim;
use super::emitters::per_solid_angle;
use super::look::Look;
use super::probe::Probe;
use super::sheer::MOST_LAYERS;
use super::site::{Site, Sites};
use super::surface::Surface;
use super::tracer::Tracer;
use super::wave::Wave;
use crate::canvas::Area;
use crate::color::{Color, Radiance};
use crate::error::{Error, Subject};
use crate::math::{Real, Unit, triple};
use crate::scene::{Alpha, Finish, HEADROOM_BITS};

type Triple = [f32; 3];

/// From the unit that lights count in to a display's white.
pub(super) const LIGHT_UNIT: f32 = (1 << HEADROOM_BITS) as f32;

/// The light that one sample has found so far.
pub(super) struct Tally {
    /// Which sum it goes to, and its weight there.
    pub(super) place: usize,
    pub(super) weight: f32,
    pub(super) radiance: Triple,
}

impl Tally {
    #[inline(always)]
    pub(super) fn add(&mut self, light: Triple, share: Triple) {
        self.radiance = triple::add(self.radiance, filtered(light, share));
    }

    pub(super) fn add_to(&self, sums: &mut [[f32; 4]]) {
        let [red, green, blue] = self.radiance;
        if let Some(sum) = sums.get_mut(self.place).filter(|_| (red + green + blue).is_finite()) {
            sum.iter_mut()
                .zip([red, green, blue, 1.0])
                .for_each(|(sum, value)| *sum += value * self.weight);
        }
    }
}

impl<'a> Tracer<'a, f32> {
    /// Traces the paths with these numbers through each pixel of `area`, and adds them to its sums,
    /// which start as zeros and are laid out row by row. [`Radiance::from_sum`] gives a pixel's light.
    ///
    /// Later numbers refine the picture, to the same bits as if all had been traced at once.
    ///
    /// With the `simd` feature, paths are traced 128 at a time in about 75 KB of stack, and a call
    /// is fastest with a few thousand.
    ///
    /// ```
    /// use trilume::{Camera, Color, Mat4, Material, Object, Projection, Radiance, Scene, Size};
    /// use trilume::{TraceOptions, Tracer, World, world_words};
    ///
    /// // Within walls that reflect a half and give off a half, all light adds up to one.
    /// let half = Color::from_f32(0.5, 0.5, 0.5);
    /// let walls = Material::new(half).with_emissive(half).with_double_sided(true);
    /// let (objects, mut workspace) = ([Object::cuboid().with_material(walls)], [0; world_words(1, 6)]);
    /// let world = World::new(&Scene::new(&objects), &mut workspace)?;
    /// let camera = Camera::new(Mat4::IDENTITY, Projection::perspective(1.0, 0.1, 10.0))?;
    /// let tracer = Tracer::new(&world, &camera, Size::new(1, 1), &TraceOptions::new())?;
    ///
    /// let mut sums = [[0.0; 4]];
    /// tracer.add_paths(tracer.size().area(), &mut sums, 0..4096)?;
    /// assert!((Radiance::from_sum(sums[0]).0[0] - 1.0).abs() < 0.01);
    /// # Ok::<(), trilume::Error>(())
    /// ```
    pub fn add_paths(
        &self,
        area: Area,
        sums: &mut [[f32; 4]],
        numbers: Range<u32>,
    ) -> Result<(), Error> {
        let needed = area.pixel_count();
        let sums =
            sums.get_mut(..needed).ok_or(Error::TooShort { buffer: Subject::Pixels, needed })?;
        let mut wave = Wave::new(self);
        for (row, y) in (area.y..self.size.height).take(area.height as usize).enumerate() {
            let places = row * area.width as usize..(row + 1) * area.width as usize;
            for (x, place) in (area.x..self.size.width).zip(places) {
                for number in numbers.clone() {
                    wave.start(self.sample([x, y], number, true), place);
                    if wave.is_full() {
                        wave.finish(sums);
                    }
                }
            }
        }
        wave.finish(sums);
        Ok(())
    }

    /// Follows a path's ray, which has been cast, to a surface that stops it, and adds the light that it meets. `None` if
    /// the path ends there.
    #[inline(always)]
    pub(super) fn next_vertex(
        &self,
        path: &mut Path,
        probe: &mut Probe<'a>,
        bounce: u32,
        tally: &mut Tally,
        sites: &mut Sites<'a>,
    ) -> Option<Vertex> {
        let is_from_camera = bounce == 0;
        let (mut travelled, mut layers) = (0.0, 0);
        let (is_back, site) = loop {
            let Some(contact) = probe.found else {
                tally.add(
                    self.surroundings(path, probe.ray.direction, is_from_camera),
                    path.throughput,
                );
                return None;
            };
            let site = sites.at(&contact)?;
            let Surface { ground, look } = &site.surface;
            travelled += contact.t;
            if look.clearness() == 0
                || layers == MOST_LAYERS
                || path.sampler.draw()[0] >> 17 >= look.clearness()
            {
                break (contact.is_back, site);
            }
            if look.alpha == Alpha::Add {
                let light = triple::add(look.color.modulate(look.texel).to_f32(), emission(look));
                tally.add(triple::scale(light, f32::from_q15(look.cover as i32)), path.throughput);
            }
            (probe.ray, layers) = (ground.through(probe.ray.direction), layers + 1);
            probe.found = self.world.cast(&probe.ray, probe.reach - travelled, aim_at(bounce));
        };
        if is_from_camera && let Some((color, share)) = self.fog(&probe.ray, travelled) {
            let share = f32::from_q15(share as i32);
            tally.add(triple::scale(color.to_linear().to_f32(), share), path.throughput);
            path.throughput = triple::scale(path.throughput, 1.0 - share);
        }
        let (look, direction) = (&site.surface.look, probe.ray.direction);
        if look.finish == Finish::Unlit {
            tally.add(look.color.modulate(look.texel).to_f32(), path.throughput);
            return None;
        }
        if look.emissive != Color::BLACK && (look.double_sided || !is_back) {
            let weight = emission_weight(path, direction, site, travelled);
            tally.add(triple::scale(emission(look), weight), path.throughput);
        }
        let Site { surface: Surface { ground, .. }, layers, ratio, .. } = *site;
        (bounce < self.options.bounces).then_some(Vertex {
            path: *path,
            direction,
            ground,
            layers,
            ratio,
        })
    }

    /// The background only shows. Ambient light only lights, as an even sky.
    fn surroundings(&self, path: &Path, direction: Triple, is_from_camera: bool) -> Triple {
        let sky = self.sky(direction, is_from_camera);
        let sky = sky.map(|(color, intensity)| {
            triple::scale(Radiance::from_color(color).0, intensity.to_f32().max(0.0))
        });
        if path.is_scattered {
            triple::add_scaled(sky.unwrap_or_default(), self.ambient, LIGHT_UNIT)
        } else {
            sky.unwrap_or_else(|| Radiance::from_color(self.world.scene.background).0)
        }
    }
}

#[inline(always)]
pub(super) fn aim_at(bounce: u32) -> Aim {
    if bounce == 0 { Aim::Visible } else { Aim::Nearest }
}

#[inline(always)]
fn emission(look: &Look) -> Triple {
    triple::scale(look.emissive.modulate(look.texel).to_f32(), look.glow::<f32>())
}

/// The share of a lamp's light that counts when a path runs into it. Choosing it finds the rest.
fn emission_weight(path: &Path, direction: Triple, site: &Site, distance: f32) -> f32 {
    if path.density == CERTAIN || site.density == 0.0 {
        return 1.0;
    }
    let slant = triple::dot(direction, site.surface.ground.facing).abs();
    power_heuristic(path.density, per_solid_angle(site.density, distance, slant))
}
