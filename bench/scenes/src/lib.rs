//! The benchmark scenes, as docs/performance.md defines them.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod animated;
mod checker;
mod cornell;
mod effects;
#[cfg(feature = "alloc")]
mod geometry;
mod props;
mod shaders;
mod traced;
mod trials;
mod variations;

pub use animated::with_animated_frame;
pub use checker::{Checker, Texels};
pub use cornell::draw_cornell_box;
pub use effects::Effect;
#[cfg(feature = "alloc")]
pub use geometry::Geometry;
pub use props::Props;
pub use traced::{Rays, TRACED_SIZE};
pub use trials::{TRIAL_SIZE, draw_trial};
use trilume::{Camera, Color, Error, Light, Mat4, Material, Projection, Real, Size, Texture, Vec3};
pub use variations::{DrawFrame, FOG, Job, Variation};

/// A figure is the mean over this many frames.
pub const FRAMES: i32 = 8;
/// The frame on a microcontroller.
pub const MCU_SIZE: Size = Size::new(320, 240);
/// The frame on a host.
pub const HOST_SIZE: Size = Size::new(1280, 720);

/// How the camera and the object move from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// An object of radius about 1.4 tumbles before the camera.
    Tumble,
    /// The same so close that it crosses the frame's edges and the near plane. Only tests use it.
    Graze,
    /// The camera turns inside the room.
    LookAround,
}

impl Motion {
    /// The camera in a frame.
    pub fn camera<R: Real>(self, frame: i32) -> Result<Camera<R>, Error> {
        let lens =
            |fov, near| Projection::perspective(degrees(fov), R::from_f32(near), R::from_int(10));
        match self {
            Self::Tumble => {
                Camera::look_at(Vec3::from_f32(0.0, 0.0, 3.6), Vec3::ZERO, Vec3::Y, lens(45, 0.5))
            }
            Self::Graze => {
                Camera::look_at(Vec3::from_f32(0.3, 0.2, 1.7), Vec3::ZERO, Vec3::Y, lens(60, 0.5))
            }
            Self::LookAround => {
                let (sin, cos) = degrees::<R>(10 + 45 * frame).sin_cos();
                let eye = Vec3::from_f32(0.5, -0.5, 0.5);
                let ahead = Vec3::new(sin, R::from_f32(-0.2), -cos);
                Camera::look_at(eye, eye + ahead, Vec3::Y, lens(60, 0.1))
            }
        }
    }

    /// The object's transform in a frame.
    pub fn transform<R: Real>(self, frame: i32) -> Mat4<R> {
        match self {
            Self::Tumble | Self::Graze => {
                Mat4::rotation_x(degrees(30 + 20 * frame)) * Mat4::rotation_y(degrees(15 * frame))
            }
            Self::LookAround => Mat4::IDENTITY,
        }
    }
}

fn degrees<R: Real>(angle: i32) -> R {
    R::from_int(angle).to_radians()
}

/// The intensity of the ambient light.
pub const AMBIENT: f32 = 0.15;
/// The direction to the one other light, and its intensity.
pub const SUN: ([f32; 3], f32) = ([0.4, 0.6, 0.7], 0.7);

/// [`AMBIENT`] and [`SUN`].
pub fn lights<R: Real>() -> [Light<R>; 2] {
    let ([x, y, z], intensity) = SUN;
    [
        Light::ambient().with_intensity(R::from_f32(AMBIENT)),
        Light::directional(Vec3::from_f32(x, y, z)).with_intensity(R::from_f32(intensity)),
    ]
}

/// Orange, or white under a texture, with a highlight that comes to 0.4 under [`lights`].
pub fn material(texture: Option<Texture<'_>>) -> Material<'_> {
    const SPECULAR: Color = Color::from_f32(0.4 / 0.7, 0.4 / 0.7, 0.4 / 0.7);
    const ORANGE: Color = Color::from_f32(0.9, 0.5, 0.2);
    let matt = match texture {
        Some(texture) => Material::new(Color::WHITE).with_texture(texture),
        None => Material::new(ORANGE),
    };
    matt.with_specular(SPECULAR, 16)
}
