//! Where a ray meets a triangle, and the surface's attributes there.

use std::iter::Sum;
use std::ops::Mul;

use glam::{DMat2, DMat3, DVec2, DVec3, DVec4, dvec3};
use trilume::{Alpha, Shading};

use super::optics::{Optics, Ray};
use super::sampling::{Footprint, gradient, sample};
use crate::{Body, Relief, World};

/// A point on a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// The index of the body.
    pub body: usize,
    /// The index of the triangle in the body's shape.
    pub triangle: usize,
    /// How far along the ray it is: for a camera's ray, how far ahead.
    pub distance: f64,
    pub(super) barycentrics: DVec3,
    pub(super) is_back: bool,
    /// Where a camera's ray crosses the screen.
    pub(super) screen: Option<DVec2>,
}

impl Hit {
    /// Where a ray meets a body's triangle, whose corners are given, from either side.
    pub(super) fn new(
        world: &World,
        [body, triangle]: [usize; 2],
        corners: [DVec3; 3],
        ray: &Ray,
    ) -> Option<Self> {
        // So that rounding lets no ray through between neighbours.
        const OVERLAP: f64 = 1e-9;
        let (distance, barycentrics) = intersect_plane(ray, corners);
        barycentrics.cmpge(DVec3::splat(-OVERLAP)).all().then(|| {
            let is_mirrored = world.bodies[body].transform.determinant() < 0.0;
            let is_back = (face_normal(corners).dot(ray.direction) > 0.0) != is_mirrored;
            Self { body, triangle, distance, barycentrics, is_back, screen: None }
        })
    }

    fn indices(&self, world: &World) -> [usize; 3] {
        world.bodies[self.body].shape.triangles()[self.triangle].map(|index| index as usize)
    }

    pub(super) fn position(&self, world: &World) -> DVec3 {
        blend(corners(&world.bodies[self.body], self.triangle), self.barycentrics)
    }

    /// The colour and alpha of each corner.
    pub(super) fn vertex_colors(&self, world: &World) -> [DVec4; 3] {
        let colors = &world.bodies[self.body].shape.colors;
        let color = |index| DVec4::from(colors.get(index).unwrap_or(&[255u8; 4]).map(f64::from));
        self.indices(world).map(|index| color(index) / 255.0)
    }

    /// `None` if the shape has no texture coordinates. Only a camera's ray has derivatives.
    fn footprint(&self, world: &World, optics: &Optics) -> Option<Footprint> {
        const STEP: f64 = 1e-3;
        let body = &world.bodies[self.body];
        let uvs = (!body.shape.uvs.is_empty())
            .then(|| self.indices(world).map(|index| body.shape.uvs[index]))?;
        let (uv, corners) = (blend(uvs, self.barycentrics), corners(body, self.triangle));
        let uv_at = |screen| blend(uvs, intersect_plane(&optics.ray(screen), corners).1);
        let derivatives = DVec2::AXES.map(|axis| {
            self.screen.map_or(DVec2::ZERO, |screen| (uv_at(screen + axis * STEP) - uv) / STEP)
        });
        Some(Footprint { uv, derivatives })
    }

    /// The filtered texture's colour and alpha, or opaque white.
    pub(super) fn texel(&self, world: &World, optics: &Optics) -> DVec4 {
        let texture = world.bodies[self.body].surface.texture.as_ref();
        let texel =
            texture.and_then(|texture| Some(sample(texture, self.footprint(world, optics)?)));
        texel.unwrap_or(DVec4::ONE)
    }

    /// How much of the point the surface covers, after its alpha mode.
    pub(super) fn coverage(&self, world: &World, optics: &Optics) -> f64 {
        let surface = &world.bodies[self.body].surface;
        let alpha = || {
            let own = blend(self.vertex_colors(world), self.barycentrics).w;
            f64::from(surface.opacity) / 255.0 * own * self.texel(world, optics).w
        };
        match surface.alpha {
            Alpha::Opaque => 1.0,
            Alpha::Cutout { threshold } => (alpha() * 255.0 >= f64::from(threshold.max(1))).into(),
            _ => alpha(),
        }
    }

    /// The unit shading normal in the world, on the side that is seen.
    pub fn normal(&self, world: &World, optics: &Optics) -> DVec3 {
        let (body, indices) = (&world.bodies[self.body], self.indices(world));
        let positions = indices.map(|index| body.shape.positions[index]);
        let normals = indices.map(|index| match body.shape.normals.get(index) {
            Some(own) if world.shading != Shading::Flat => own.normalize(),
            _ => face_normal(positions),
        });
        let mut normal = blend(normals, self.barycentrics).normalize();
        if let Some(relief) = &body.surface.relief
            && let Some(footprint) = self.footprint(world, optics)
        {
            let uvs = indices.map(|index| body.shape.uvs[index]);
            normal = perturbed(normal, relief, tangents(positions, uvs), footprint);
        }
        let normal = (DMat3::from_mat4(body.transform).inverse().transpose() * normal).normalize();
        if self.is_back { -normal } else { normal }
    }
}

/// The unit directions in which u and v grow on a triangle.
fn tangents([a, b, c]: [DVec3; 3], [first, second, third]: [DVec2; 3]) -> [DVec3; 2] {
    let to_edges = DMat2::from_cols(second - first, third - first).inverse();
    [to_edges.x_axis, to_edges.y_axis].map(|by| ((b - a) * by.x + (c - a) * by.y).normalize())
}

/// Blinn's bump mapping, or glTF's normal mapping, whose green points up the picture.
fn perturbed(normal: DVec3, relief: &Relief, tangents: [DVec3; 2], footprint: Footprint) -> DVec3 {
    let [right, down] = tangents.map(|tangent| tangent.reject_from(normal));
    if relief.is_bump_map {
        let slope = gradient(&relief.texture, footprint) * relief.strength;
        normal - right * slope.x - down * slope.y
    } else {
        let local = 2.0 * sample(&relief.texture, footprint).truncate() - 1.0;
        (right.normalize() * local.x - down.normalize() * local.y) * relief.strength
            + normal * local.z
    }
}

/// Where the corners of one of a body's triangles are in the world.
pub fn corners(body: &Body, triangle: usize) -> [DVec3; 3] {
    let place = |index: u32| body.transform.transform_point3(body.shape.positions[index as usize]);
    body.shape.triangles()[triangle].map(place)
}

fn face_normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

/// How far along a ray a triangle's plane is, and the barycentric coordinates there.
fn intersect_plane(ray: &Ray, corners @ [a, b, c]: [DVec3; 3]) -> (f64, DVec3) {
    let normal = face_normal(corners);
    let distance = (a - ray.origin).dot(normal) / ray.direction.dot(normal);
    let point = ray.origin + ray.direction * distance;
    let area = |from: DVec3, to: DVec3| (from - point).cross(to - point).dot(normal);
    (distance, dvec3(area(b, c), area(c, a), area(a, b)) / normal.length_squared())
}

pub(super) fn blend<T: Mul<f64, Output = T> + Sum>(values: [T; 3], weights: DVec3) -> T {
    values.into_iter().zip(weights.to_array()).map(|(value, weight)| value * weight).sum()
}
