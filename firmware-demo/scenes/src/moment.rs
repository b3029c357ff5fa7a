//! The timetable, and the frame for any time in it.

use trilume::{Camera, Error, Fixed, Frame, Object, Projection, Real, Scene, Shading, Size};
use trilume::{TraceOptions, Tracer, Vec3, World};

use crate::acts::{ACTS, Act, Casting};
use crate::models::{ACT_SECONDS, Models};

const CARD_MILLIS: u64 = 3000;
const ACT_MILLIS: u64 = 1000 * ACT_SECONDS as u64;

/// A point in one of the scenes.
#[derive(Clone, Copy)]
pub struct Moment {
    act: &'static Act,
    seconds: Fixed,
}

impl Moment {
    /// What shows at this time since power-up; `None` while the test card does.
    pub fn at(micros: u64) -> Option<Self> {
        let millis = (micros / 1000).checked_sub(CARD_MILLIS)?;
        let act = &ACTS[(millis / ACT_MILLIS % ACTS.len() as u64) as usize];
        Some(Self { act, seconds: Fixed::from_ratio((millis % ACT_MILLIS) as i32, 1000) })
    }

    /// The scene's name.
    pub fn name(self) -> &'static str {
        self.act.name
    }

    /// Prepares the picture, and lends it to `draw`.
    pub fn with_picture(
        self,
        models: &Models,
        size: Size,
        workspace: &mut [u32],
        puppet: &mut [u32],
        draw: &mut dyn FnMut(Picture<'_, '_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self.act.casting {
            Casting::Rigid(cast) => self.show(&cast(models, self.seconds), size, workspace, draw),
            Casting::Solo(solo) => {
                let (actor, transform) = solo(models, self.seconds);
                actor.with_pose(self.seconds, puppet, &mut |model| {
                    self.show(
                        &[Object::baked(model).with_transform(transform)],
                        size,
                        workspace,
                        draw,
                    )
                })
            }
        }
    }

    fn show(
        self,
        objects: &[Object<'_, Fixed>],
        size: Size,
        workspace: &mut [u32],
        draw: &mut dyn FnMut(Picture<'_, '_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Act { shading, background, lights, .. } = *self.act;
        let camera = camera(size, shading.is_none())?;
        let scene = Scene::new(objects).with_lights(lights).with_background(background);
        match shading {
            Some(shading) => draw(Picture::Rasterized(&mut Frame::new(
                &scene, &camera, size, shading, workspace,
            )?)),
            None => {
                let world = World::new(&scene, workspace)?;
                draw(Picture::Traced(&Tracer::new(&world, &camera, size, &TraceOptions::new())?))
            }
        }
    }
}

/// A scene that is ready to be drawn.
pub enum Picture<'p, 'a> {
    /// In bands with a depth buffer.
    Rasterized(&'p mut Frame<'a, Fixed, Shading>),
    /// A row at a time, with no other buffer.
    Traced(&'p Tracer<'a, Fixed>),
}

/// Sees all of the unit sphere, from further back on an upright panel. Rays need no depth
/// buffer, so they can see far beyond it.
fn camera(size: Size, is_traced: bool) -> Result<Camera<Fixed>, Error> {
    let tallness = Fixed::from_ratio(size.height.max(size.width) as i32, size.width as i32);
    let (distance, reach) = (Fixed::from_f32(3.7) * tallness, Fixed::from_int(2));
    let far = if is_traced { Fixed::MAX } else { distance + reach };
    let lens = Projection::perspective(Fixed::from_f32(0.6), distance - reach, far);
    Camera::look_at(Vec3::new(Fixed::ZERO, Fixed::ZERO, distance), Vec3::ZERO, Vec3::Y, lens)
}
