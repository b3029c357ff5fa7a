//! Scenes as plain data. Colours are display values from 0 to 1.

use glam::{DMat4, DVec3};
use trilume::{Alpha, Area, Highlight, Shading, Size};

use crate::{Shape, Texture};

/// All that decides a picture.
#[derive(Clone, Debug)]
pub struct World {
    /// In the order in which they are drawn.
    pub bodies: Vec<Body>,
    /// The lights.
    pub lamps: Vec<Lamp>,
    /// The camera.
    pub viewpoint: Viewpoint,
    /// The colour where nothing is.
    pub background: DVec3,
    /// Whether highlights follow the eye's true place.
    pub local_viewer: bool,
    /// The fog's colour, and the distances at which it starts and is complete.
    pub fog: Option<(DVec3, [f64; 2])>,
    /// Whether light is added up in linear values.
    pub is_linear: bool,
    /// The shadow map that each directional and spot light has.
    pub shadows: Option<Shadows>,
    /// How surfaces are coloured.
    pub shading: Shading,
    /// The size of the frame.
    pub size: Size,
    /// The part of the frame that is wanted, if not all.
    pub crop: Option<Area>,
}

impl World {
    /// Unlit bodies on black, in a small frame, seen from 3.6 units up the Z axis.
    pub fn of(bodies: impl IntoIterator<Item = Body>) -> Self {
        Self {
            bodies: bodies.into_iter().collect(),
            lamps: Vec::new(),
            viewpoint: Viewpoint::perspective(DVec3::Z * 3.6, DVec3::ZERO, 45.0, [0.5, 10.0]),
            background: DVec3::ZERO,
            local_viewer: false,
            fog: None,
            is_linear: false,
            shadows: None,
            shading: Shading::Unlit,
            size: Size::new(120, 90),
            crop: None,
        }
    }

    /// The pixels that are wanted.
    pub fn area(&self) -> Area {
        self.crop.unwrap_or(self.size.area())
    }
}

/// How shadow maps are drawn. The reference casts rays instead.
#[derive(Clone, Copy, Debug)]
pub struct Shadows {
    /// A map's width and height.
    pub size: u32,
    /// The radius of the sphere about the origin that a directional light's map covers.
    pub radius: f64,
}

/// A shape with a material and a place.
#[derive(Clone, Debug)]
pub struct Body {
    /// In model space.
    pub shape: Shape,
    /// The material.
    pub surface: Surface,
    /// From model space to the world.
    pub transform: DMat4,
}

impl Body {
    /// A matt shape at the origin.
    pub fn new(shape: Shape, color: DVec3) -> Self {
        Self { shape, surface: Surface::matt(color), transform: DMat4::IDENTITY }
    }

    /// The same, moved on by `transform`.
    pub fn moved(self, transform: DMat4) -> Self {
        Self { transform: transform * self.transform, ..self }
    }

    /// The same, with its back faces drawn.
    pub fn double_sided(mut self) -> Self {
        self.surface.double_sided = true;
        self
    }
}

/// A material.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the fields are those of `trilume::Material`")]
pub struct Surface {
    pub color: DVec3,
    pub specular: DVec3,
    pub shininess: u16,
    pub highlight: Highlight,
    pub emissive: DVec3,
    pub texture: Option<Texture>,
    pub relief: Option<Relief>,
    pub alpha: Alpha,
    pub opacity: u8,
    pub double_sided: bool,
}

impl Surface {
    /// One colour and nothing more.
    pub fn matt(color: DVec3) -> Self {
        Self {
            color,
            specular: DVec3::ZERO,
            shininess: 16,
            highlight: Highlight::BlinnPhong,
            emissive: DVec3::ZERO,
            texture: None,
            relief: None,
            alpha: Alpha::Opaque,
            opacity: u8::MAX,
            double_sided: false,
        }
    }
}

/// A bump or normal map.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the fields are those of `trilume::Relief`")]
pub struct Relief {
    pub texture: Texture,
    pub strength: f64,
    pub is_bump_map: bool,
}

/// A light.
#[derive(Clone, Copy, Debug)]
pub struct Lamp {
    /// Where it shines from.
    pub source: Source,
    /// Its colour at intensity 1.
    pub color: DVec3,
    /// What its colour is multiplied by.
    pub intensity: f64,
    /// The constant, linear and quadratic term of its falloff.
    pub attenuation: DVec3,
}

impl Lamp {
    /// A white light that does not fade with distance.
    pub fn new(source: Source, intensity: f64) -> Self {
        Self { source, color: DVec3::ONE, intensity, attenuation: DVec3::X }
    }
}

/// Where light comes from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// Every side.
    Ambient,
    /// Far off in this direction.
    Directional(DVec3),
    /// This place.
    Point(DVec3),
    /// A place, along a direction, fading between two angles from it.
    Spot(DVec3, DVec3, [f64; 2]),
}

/// A camera.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    /// Where it is.
    pub eye: DVec3,
    /// What it looks at.
    pub target: DVec3,
    /// Roughly the way to the top of the frame.
    pub up: DVec3,
    /// How wide it sees.
    pub lens: Lens,
    /// The distances of the near and the far plane.
    pub range: [f64; 2],
}

impl Viewpoint {
    /// An upright, centred perspective.
    pub fn perspective(eye: DVec3, target: DVec3, fov_degrees: f64, range: [f64; 2]) -> Self {
        Self { eye, target, up: DVec3::Y, lens: Lens::Perspective(fov_degrees.to_radians()), range }
    }
}

/// A kind of projection.
#[derive(Clone, Copy, Debug)]
pub enum Lens {
    /// With this vertical field of view.
    Perspective(f64),
    /// Through left, right, bottom and top on the near plane.
    OffCenter([f64; 4]),
    /// Parallel, and this high.
    Orthographic(f64),
    /// Parallel, between left, right, bottom and top.
    OrthographicBox([f64; 4]),
}
