//! Seeded random scenes.

use std::f64::consts::TAU;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use glam::{DMat4, DQuat, DVec3, dvec3};
use trilume::{Highlight, PixelFormat, Shading, Size};

use crate::{Body, Elements, Image, Lamp, Lens, Shape, Source, Surface, Viewpoint, World};

/// The modes that fill triangles.
pub const FILLED: [Shading; 4] = [Shading::Unlit, Shading::Flat, Shading::Gouraud, Shading::Phong];
/// Every mode.
pub const MODES: [Shading; 6] =
    [FILLED[0], FILLED[1], FILLED[2], FILLED[3], Shading::Wire, Shading::HiddenLine];

/// Checks a property with each seed below `count`, and names those that fail.
///
/// `TRILUME_SEED_FACTOR=100` in the environment tries a hundred times as many.
#[track_caller]
pub fn for_seeds(count: u64, property: impl Fn(&mut Random)) {
    let factor =
        std::env::var("TRILUME_SEED_FACTOR").map_or(1, |text| text.parse().expect("a count"));
    let fails = |&seed: &u64| {
        catch_unwind(AssertUnwindSafe(|| property(&mut Random(Rng::with_seed(seed))))).is_err()
    };
    let failed: Vec<_> = (0..count * factor).filter(fails).take(5 * factor as usize).collect();
    assert!(failed.is_empty(), "the failures above are those of seeds {failed:?}");
}

/// A source of numbers and of parts of scenes.
pub struct Random(pub Rng);

impl Random {
    /// A number spread evenly over a range.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    /// True with this probability.
    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.f64() < probability
    }

    /// One of the choices.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())].clone()
    }

    /// A vector with each component in a range.
    pub fn vector(&mut self, low: f64, high: f64) -> DVec3 {
        [(); 3].map(|()| self.between(low, high)).into()
    }

    /// A unit vector.
    pub fn direction(&mut self) -> DVec3 {
        self.vector(-1.0, 1.0).normalize()
    }

    /// A turn about the origin.
    pub fn rotation(&mut self) -> DMat4 {
        DMat4::from_quat(DQuat::from_axis_angle(self.direction(), self.between(0.0, TAU)))
    }

    /// A colour that no format shows as black.
    pub fn color(&mut self) -> DVec3 {
        self.vector(0.1, 1.0)
    }

    /// A colour for each vertex of a shape.
    pub fn vertex_colors(&mut self, shape: &Shape) -> Vec<[u8; 4]> {
        shape.positions.iter().map(|_| self.0.u32(..).to_le_bytes()).collect()
    }

    /// A texture in which no texel is like its neighbours.
    pub fn noise(&mut self, format: PixelFormat, size: [u32; 2]) -> Image {
        Image::from_fn(format, size, |_, _| self.color())
    }

    /// A light of any kind, outside the ball of radius 2 and facing it.
    pub fn lamp(&mut self, intensity: f64) -> Lamp {
        let (position, inner) = (self.direction() * self.between(2.5, 5.0), self.between(0.1, 0.4));
        let axis = self.vector(-0.5, 0.5) - position;
        let source = self.pick(&[
            Source::Ambient,
            Source::Directional(position),
            Source::Directional(position),
            Source::Point(position),
            Source::Spot(position, axis, [inner, inner + 0.2]),
        ]);
        let attenuation = dvec3(0.5, 0.0, 0.0) + self.vector(0.0, 1.0) * dvec3(0.5, 0.1, 0.03);
        Lamp { source, color: self.color(), intensity, attenuation }
    }

    /// A material with any of the features.
    pub fn surface(&mut self) -> Surface {
        let (format, size) = (self.pick(&Image::FORMATS), [self.0.u32(1..5), self.0.u32(1..5)]);
        Surface {
            color: if self.chance(0.3) { DVec3::ONE } else { self.color() },
            specular: if self.chance(0.5) { DVec3::ZERO } else { self.color() },
            shininess: self.0.u16(1..40),
            highlight: self.pick(&[Highlight::BlinnPhong, Highlight::Phong]),
            emissive: DVec3::splat(self.pick(&[0.0, 0.1])),
            texture: self.chance(0.4).then(|| self.noise(format, size).into()),
            double_sided: self.chance(0.5),
            ..Surface::matt(DVec3::ONE)
        }
    }

    /// Triangles near the origin: small or large, stretched, and perhaps mirrored.
    pub fn body(&mut self) -> Body {
        let mut shape = match self.0.u8(..4) {
            0 => Shape::cube().warped(|corner| corner * 0.7),
            1 => Shape::quad(DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 3.0),
            _ => Shape::torus(self.0.u32(5..20), self.0.u32(4..10)),
        };
        if self.chance(0.3) {
            shape.colors = self.vertex_colors(&shape);
        }
        if self.chance(0.2) {
            shape.normals.clear();
        }
        let stretch = if self.chance(0.5) { DVec3::ONE } else { self.vector(0.4, 1.3) };
        let scale = DMat4::from_scale(stretch * self.pick(&[1.0, 0.5, -1.0]));
        let transform = DMat4::from_translation(self.vector(-1.2, 1.2)) * self.rotation() * scale;
        Body { shape, surface: self.surface(), transform }
    }

    /// Lines or points around the origin.
    pub fn thin_body(&mut self) -> Body {
        let lines = Elements::Lines((0..20).map(|index| [index, self.0.u32(..40)]).collect());
        let positions = (0..40).map(|_| self.vector(-3.0, 3.0)).collect();
        let mut shape = Shape::new(positions, self.pick(&[lines, Elements::Points]));
        shape.colors = self.vertex_colors(&shape);
        Body::new(shape, self.color())
    }

    /// A camera of any kind that looks at the origin, often from so near that bodies are clipped.
    pub fn viewpoint(&mut self) -> Viewpoint {
        let (distance, near) = (self.between(1.5, 5.0), self.between(0.3, 1.2));
        let edges = [-1.0, 1.0, -1.0, 1.0].map(|side| side * self.between(0.2, 1.0));
        let lens = match self.0.u8(..5) {
            0 => Lens::OffCenter(edges.map(|edge| edge * near)),
            1 => Lens::Orthographic(self.between(1.0, 5.0)),
            2 => Lens::OrthographicBox(edges.map(|edge| edge * 3.0)),
            _ => Lens::Perspective(self.between(0.4, 1.8)),
        };
        let (eye, range) = (self.direction() * distance, [near, distance + self.between(0.5, 5.0)]);
        Viewpoint { eye, target: DVec3::ZERO, up: eye.any_orthonormal_vector(), lens, range }
    }

    /// Bodies of triangles that run through each other, under several lights.
    pub fn world(&mut self, bodies: usize, shading: Shading) -> World {
        let mut lamps: Vec<_> = (0..self.0.u8(1..5)).map(|_| self.lamp(0.6)).collect();
        if self.chance(0.3) {
            // White light has a faster path of its own.
            lamps.iter_mut().for_each(|lamp| lamp.color = DVec3::ONE);
        }
        lamps.push(Lamp::new(Source::Ambient, 0.1));
        World {
            bodies: (0..bodies).map(|_| self.body()).collect(),
            lamps,
            viewpoint: self.viewpoint(),
            background: self.color(),
            local_viewer: self.chance(0.3),
            shading,
            size: Size::new(self.0.u32(40..130), self.0.u32(40..100)),
            ..World::of([])
        }
    }
}
