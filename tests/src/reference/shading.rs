//! The colour of a ray: classic OpenGL's lighting in world space, shadows, fog and blending.

use glam::{DVec3, dvec3};
use trilume::{Alpha, Highlight, Shading};

use super::hit::{Hit, blend, corners};
use super::optics::{Optics, Ray};
use crate::{Lamp, Source, World};

/// Triangles that are tested against one bounding sphere.
const GROUP: usize = 32;

/// Colours the hits in one world.
pub(super) struct Shader<'a> {
    world: &'a World,
    optics: &'a Optics,
    /// Empty unless the world has shadows.
    casters: Vec<Casters>,
}

/// Neighbouring triangles of a body, with a sphere around them that only saves time.
struct Casters {
    center: DVec3,
    radius: f64,
    triangles: Vec<([usize; 2], [DVec3; 3])>,
}

impl<'a> Shader<'a> {
    pub(super) fn new(world: &'a World, optics: &'a Optics) -> Self {
        let mut casters = Vec::new();
        for (index, body) in world.bodies.iter().enumerate().filter(|_| world.shadows.is_some()) {
            let triangle = |triangle| ([index, triangle], corners(body, triangle));
            let triangles: Vec<_> = (0..body.shape.triangles().len()).map(triangle).collect();
            casters.extend(triangles.chunks(GROUP).map(|group| {
                let points = || group.iter().flat_map(|(_, corners)| *corners);
                let center = points().sum::<DVec3>() / points().count() as f64;
                let radius = points().map(|point| point.distance(center)).fold(0.0, f64::max);
                Casters { center, radius, triangles: group.to_vec() }
            }));
        }
        Self { world, optics, casters }
    }

    /// The display value of the opaque hit, or of the background, under translucent hits that are in
    /// order from back to front.
    pub(super) fn composite(&self, opaque: Option<Hit>, translucent: &[Hit]) -> DVec3 {
        let behind = opaque.map_or(self.decode(self.world.background), |hit| self.color(&hit));
        let color = translucent.iter().fold(behind, |behind, hit| {
            let (color, alpha) = (self.color(hit), hit.coverage(self.world, self.optics));
            match self.world.bodies[hit.body].surface.alpha {
                Alpha::Add => (behind + color * alpha).min(DVec3::ONE),
                _ => behind.lerp(color, alpha),
            }
        });
        if self.world.is_linear { color.map(to_srgb) } else { color }
    }

    /// An sRGB colour, in the values that are lit and blended.
    fn decode(&self, color: DVec3) -> DVec3 {
        if self.world.is_linear { color.map(from_srgb) } else { color }
    }

    fn color(&self, hit: &Hit) -> DVec3 {
        let (world, surface) = (self.world, &self.world.bodies[hit.body].surface);
        let is_per_pixel = surface.relief.is_some() || world.shadows.is_some();
        let lit_at = |barycentrics| self.lit(&Hit { barycentrics, ..*hit });
        let lit = match world.shading {
            Shading::Flat if !is_per_pixel => lit_at(DVec3::splat(1.0 / 3.0)),
            Shading::Gouraud if !is_per_pixel => blend(DVec3::AXES.map(lit_at), hit.barycentrics),
            Shading::Flat | Shading::Gouraud | Shading::Phong => self.lit(hit),
            _ => self.albedo(hit),
        };
        let color = lit * self.decode(hit.texel(world, self.optics).truncate());
        let Some((fog, [start, end])) = world.fog else { return color };
        let fog = if surface.alpha == Alpha::Add { DVec3::ZERO } else { self.decode(fog) };
        color.lerp(fog, ((hit.distance - start) / (end - start)).clamp(0.0, 1.0))
    }

    fn albedo(&self, hit: &Hit) -> DVec3 {
        let tints = hit.vertex_colors(self.world).map(|color| self.decode(color.truncate()));
        self.world.bodies[hit.body].surface.color * blend(tints, hit.barycentrics)
    }

    fn lit(&self, hit: &Hit) -> DVec3 {
        let (world, surface) = (self.world, &self.world.bodies[hit.body].surface);
        let (point, normal) = (hit.position(world), hit.normal(world, self.optics));
        let (to_eye, albedo) =
            (self.optics.towards_eye(point, world.local_viewer), self.albedo(hit));
        let reflected = world.lamps.iter().map(|lamp| match arriving(lamp, point) {
            (light, None) => light * albedo,
            (light, Some(to_lamp))
                if normal.dot(to_lamp) > 0.0 && !self.is_shadowed(point, to_lamp, lamp) =>
            {
                let alignment = match surface.highlight {
                    Highlight::Phong => (-to_lamp).reflect(normal).dot(to_eye),
                    _ => (to_lamp + to_eye).normalize().dot(normal),
                };
                let highlight = alignment.max(0.0).powi(surface.shininess.into());
                light * (albedo * normal.dot(to_lamp) + surface.specular * highlight)
            }
            _ => DVec3::ZERO,
        });
        (surface.emissive + reflected.sum::<DVec3>()).min(DVec3::ONE)
    }

    /// By a shadow ray, which needs no map and no bias. Point lights cast no shadow.
    fn is_shadowed(&self, origin: DVec3, direction: DVec3, lamp: &Lamp) -> bool {
        let reach = match lamp.source {
            Source::Directional(_) => f64::INFINITY,
            Source::Spot(position, ..) => position.distance(origin),
            _ => return false,
        };
        let is_near =
            |group: &&Casters| (group.center - origin).cross(direction).length() <= group.radius;
        let triangles = self.casters.iter().filter(is_near).flat_map(|group| &group.triangles);
        triangles
            .filter_map(|&(ids, corners)| {
                Hit::new(self.world, ids, corners, &Ray { origin, direction })
            })
            .any(|hit| {
                (1e-6..reach).contains(&hit.distance)
                    && hit.coverage(self.world, self.optics) >= 0.5
            })
    }
}

/// The light that reaches a point, and the direction to its source if it has one.
fn arriving(lamp: &Lamp, point: DVec3) -> (DVec3, Option<DVec3>) {
    let full = lamp.color * lamp.intensity;
    let from = |position: DVec3, fraction: f64| {
        let distance = position.distance(point);
        let falloff = lamp.attenuation.dot(dvec3(1.0, distance, distance * distance));
        (full * fraction / falloff, Some((position - point) / distance))
    };
    match lamp.source {
        Source::Ambient => (full, None),
        Source::Directional(towards) => (full, Some(towards.normalize())),
        Source::Point(position) => from(position, 1.0),
        Source::Spot(position, axis, [inner, outer]) => {
            let cosine = (point - position).normalize().dot(axis.normalize());
            from(position, ((cosine - outer.cos()) / (inner.cos() - outer.cos())).clamp(0.0, 1.0))
        }
    }
}

fn from_srgb(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn to_srgb(value: f64) -> f64 {
    if value <= 0.0031308 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
