//! A camera on a world, and what both tracers share: its samples, and the rays to lights.

use core::fmt;

use super::lens::Lens;
use super::options::TraceOptions;
use super::query::Hit;
use super::sampler::{Sampler, blurred, in_disc};
use super::surface::from_units;
use super::world::World;
use crate::canvas::Size;
use crate::color::Color;
use crate::error::{Error, Subject, require};
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Fixed, Real, Wide, triple, wide};
use crate::scene::{Camera, Light, LightKind, LightSample};

/// How many of the first lights are worked out ahead, if they are directional.
const READY_LIGHTS: usize = 4;

/// Pictures of a [`World`] from one camera: by Whitted's method with [`draw`](Self::draw), or by
/// path tracing with [`add_paths`](Self::add_paths).
///
/// Each pixel is traced on its own, so any bands, in any order and on any number of threads, give
/// the same picture.
///
/// ```
/// use trilume::{Band, Camera, Light, Object, Projection, Scene, Size, TraceOptions, Tracer};
/// use trilume::{Vec3, World, format::Gray8, world_words};
///
/// let (objects, lights) = ([Object::sphere()], [Light::directional(Vec3::Z)]);
/// let mut workspace = [0; world_words(1, 0)];
/// let world = World::new(&Scene::new(&objects).with_lights(&lights), &mut workspace)?;
/// let lens = Projection::orthographic(0.5, 1.0, 10.0);
/// let camera = Camera::look_at(Vec3::new(0.0, 0.0, 5.0), Vec3::ZERO, Vec3::Y, lens)?;
/// let size = Size::new(7, 1);
/// let tracer = Tracer::new(&world, &camera, size, &TraceOptions::new())?;
///
/// let mut row = [0; 7];
/// tracer.draw(&mut Band::new(Gray8, &mut row, size.area())?);
/// assert_eq!(row[2..5], [221, 255, 221]);
/// assert_eq!(tracer.pick(3, 0).map(|hit| hit.distance()), Some(4.0));
/// # Ok::<(), trilume::Error>(())
/// ```
pub struct Tracer<'a, R: Real> {
    pub(super) world: &'a World<'a, R>,
    pub(super) camera: Camera<R>,
    pub(super) size: Size,
    pub(super) options: TraceOptions<R>,
    pub(super) lens: Lens<R>,
    pub(super) ambient: [R::Unit; 3],
    /// The direction to a viewer who counts as infinitely far.
    pub(super) backward: [R::Unit; 3],
    ready: [LightSample<R>; READY_LIGHTS],
}

/// One ray from the camera.
pub(super) struct Sample<F> {
    pub(super) ray: Line<F>,
    pub(super) reach: F,
    /// 1, or -1 where the filter is negative.
    pub(super) weight: i32,
    pub(super) sampler: Sampler,
}

/// The light that would reach a point from one source, if nothing were in the way.
pub(super) struct Arrival<R: Real> {
    /// The direction to the source's middle, and its colour as [`Light::sample`] has it.
    pub(super) reach: LightSample<R>,
    /// The way to a point of it.
    pub(super) direction: [R::Fine; 3],
    pub(super) distance: R::Fine,
}

impl<'a, R: Real> Tracer<'a, R> {
    /// Checks the size and the options.
    pub fn new(
        world: &'a World<'a, R>,
        camera: &Camera<R>,
        size: Size,
        options: &TraceOptions<R>,
    ) -> Result<Self, Error> {
        let limits = [
            (Subject::Size, size.width.max(size.height), Size::MAX),
            (Subject::Samples, options.samples, TraceOptions::<R>::MAX_SAMPLES),
            (Subject::Bounces, options.bounces, TraceOptions::<R>::MAX_BOUNCES),
        ];
        for (subject, count, limit) in limits {
            require(count <= limit, Error::TooLarge { subject, limit: limit as usize })?;
        }
        require(options.samples > 0, Error::Invalid(Subject::Samples))?;
        let TraceOptions { aperture, focus, .. } = *options;
        let focus = if aperture == R::ZERO { R::ONE } else { focus };
        require(
            aperture.is_finite() && focus > R::ZERO && focus.is_divisor(),
            Error::Invalid(Subject::Lens),
        )?;
        let lens = Lens::new(camera, size, &world.space, aperture, focus)
            .ok_or(Error::Invalid(Subject::View))?;

        let (lights, dark) = (world.scene.lights, [R::Unit::ZERO; 3]);
        let ambient = lights.iter().filter(|light| matches!(light.kind, LightKind::Ambient));
        let ambient = ambient.fold(dark, |sum, light| triple::add(sum, light.scaled_color()));
        let mut ready = [(dark, dark); READY_LIGHTS];
        ready
            .iter_mut()
            .zip(lights)
            .for_each(|(ready, light)| *ready = light.sample(&[R::ZERO; 3]));
        let backward = R::direction(camera.backward());
        Ok(Self { world, camera: *camera, size, options: *options, lens, ambient, backward, ready })
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// What shows at a pixel's centre, and is at least half solid. Its distance is along the line of sight, as that of
    /// [`Frame::distance`](crate::Frame::distance) is.
    pub fn pick(&self, x: u32, y: u32) -> Option<Hit<'a, R>> {
        let pixel = (x < self.size.width && y < self.size.height).then_some([x, y])?;
        let (ray, reach) = self.lens.ray(pixel, [0; 2], None);
        let contact = self.world.first_solid(&ray, reach)?;
        Some(Hit {
            world: self.world,
            contact,
            distance: R::narrow(self.lens.distance(&ray, contact.t)),
        })
    }

    #[inline]
    pub(super) fn sample(&self, pixel: [u32; 2], number: u32, is_spread: bool) -> Sample<R::Fine> {
        let mut sampler = Sampler::new(self.options.seed, pixel, number);
        let places = is_spread.then(|| sampler.draw().map(|draw| self.options.filter.place(draw)));
        let [(x, x_sign), (y, y_sign)] = places.unwrap_or([(0, 1); 2]);
        let on_lens = (self.options.aperture != R::ZERO).then(|| in_disc::<R>(sampler.draw()));
        let (ray, reach) = self.lens.ray(pixel, [x, y], on_lens);
        // With the first few all positive, the weights never add up to nothing.
        Sample { ray, reach, weight: if number < 8 { 1 } else { x_sign * y_sign }, sampler }
    }

    /// The sRGB colour and the intensity of the environment or the sky, if this ray sees one.
    #[inline]
    pub(super) fn sky(
        &self,
        direction: [R::Fine; 3],
        is_from_camera: bool,
    ) -> Option<(Color, Fixed)> {
        let scene = &self.world.scene;
        if !is_from_camera && scene.environment.is_some() {
            let direction = triple::map(direction, |value| value.to_q27() >> 12);
            return scene.environment_color(direction, Fixed::ZERO).zip(Some(Fixed::ONE));
        }
        let sky = self.options.sky.filter(|sky| !is_from_camera || sky.is_backdrop)?;
        Some((sky.color(direction), sky.intensity))
    }

    /// The sRGB colour of the fog before a point of a camera's ray, and its share in Q15.
    #[inline]
    pub(super) fn fog(&self, ray: &Line<R::Fine>, t: R::Fine) -> Option<(Color, u32)> {
        let fog = self.world.scene.fog.as_ref()?;
        Some((fog.color, fog.factor(self.lens.distance(ray, t)).clamp(0, 1 << 15) as u32))
    }

    /// `None` unless some of the light at `index` falls on the front of a surface.
    #[inline]
    pub(super) fn arrival(
        &self,
        (index, light): (usize, &Light<R>),
        point: [R::Fine; 3],
        normal: [R::Fine; 3],
        sampler: &mut Sampler,
    ) -> Option<Arrival<R>> {
        let (reach, mut direction, distance, radius) = match light.kind {
            LightKind::Ambient => return None,
            LightKind::Directional { .. } => {
                let reach =
                    self.ready.get(index).copied().unwrap_or_else(|| light.sample(&[R::ZERO; 3]));
                (reach, from_units(reach.0), R::Fine::MAX, light.radius.widen())
            }
            LightKind::Local { position, .. } => {
                let place = self.world.space.locate(position.widen());
                let mut offset = triple::sub(place, triple::map(point, Fine::widen));
                let length = wide::normalize(&mut offset)?;
                // A little short, so that a light on a ceiling is not hidden by it.
                let distance = R::Fine::narrow(length - length.shifted(-10));
                let (reach, radius) =
                    (light.sample(&self.world.to_world(point)), light.radius.widen());
                (
                    reach,
                    triple::map(offset, R::Fine::narrow),
                    distance,
                    radius * self.world.space.gain / length,
                )
            }
        };
        let is_lit =
            triple::dot(direction, normal) > R::Fine::ZERO && reach.1 != [R::Unit::ZERO; 3];
        // Every sample draws, so that later numbers keep their places in the sequence.
        if light.radius > R::ZERO {
            direction = blurred::<R>(
                direction,
                R::Fine::narrow(radius.at_most(R::Wide::whole(8))),
                sampler,
            );
        }
        is_lit.then_some(Arrival { reach, direction, distance })
    }
}

impl<R: Real> fmt::Debug for Tracer<'_, R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Tracer({} x {})", self.size.width, self.size.height)
    }
}
