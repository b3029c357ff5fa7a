//! Path tracing (Kajiya, "The Rendering Equation", 1986): extends a path to its next vertex, and
//! adds the emission, sky and fog that it meets on the way.

use super::path_vertex::{DELTA_PDF, Path, PathVertex, power_heuristic};
use super::shading_cache::{ShadingCache, ShadingPoint};
use super::tracer::Tracer;
use crate::color::{Color, Radiance};
use crate::math::{Real, Unit, triple};
use crate::scene::{Alpha, Finish, HEADROOM_BITS};
use crate::trace::geometry::intersection::{BatchRay, HitMode};
use crate::trace::material::emitters::to_solid_angle_pdf;
use crate::trace::material::sample::{Interaction, MaterialSample};
use crate::trace::world::transparency::MAX_LAYERS;

type Triple = [f32; 3];

/// Undoes the headroom scaling of a light's colour, so that white is 1.
pub(super) const LIGHT_UNIT: f32 = (1 << HEADROOM_BITS) as f32;

/// The radiance that one camera sample has gathered so far.
pub(super) struct SampleSum {
    /// The index of its pixel's sum.
    pub(super) pixel: usize,
    /// The filter's weight: 1 or -1.
    pub(super) weight: f32,
    pub(super) radiance: Triple,
}

impl SampleSum {
    #[inline(always)]
    pub(super) fn add(&mut self, light: Triple, throughput: Triple) {
        self.radiance = triple::add(self.radiance, triple::mul(light, throughput));
    }

    pub(super) fn add_to(&self, sums: &mut [[f32; 4]]) {
        let [red, green, blue] = self.radiance;
        if let Some(sum) = sums.get_mut(self.pixel).filter(|_| (red + green + blue).is_finite()) {
            sum.iter_mut()
                .zip([red, green, blue, 1.0])
                .for_each(|(sum, value)| *sum += value * self.weight);
        }
    }
}

impl<'a> Tracer<'a, f32> {
    /// Takes a path's intersected ray to the first surface that alpha does not let it through, and
    /// adds the light that it meets. `None` if the path ends there.
    #[inline(always)]
    pub(super) fn next_vertex(
        &self,
        path: &mut Path,
        query: &mut BatchRay<'a>,
        bounce: u32,
        sum: &mut SampleSum,
        cache: &mut ShadingCache<'a>,
    ) -> Option<PathVertex> {
        let is_from_camera = bounce == 0;
        let (mut travelled, mut passed) = (0.0, 0);
        let (is_back, shading) = loop {
            let Some(hit) = query.hit else {
                sum.add(
                    self.escaped_radiance(path, query.ray.direction, is_from_camera),
                    path.throughput,
                );
                return None;
            };
            let shading = cache.at(&hit)?;
            let Interaction { geometry, material } = &shading.surface;
            travelled += hit.t;
            if material.transparency() == 0
                || passed == MAX_LAYERS
                || path.sampler.next_2d()[0] >> 17 >= material.transparency()
            {
                break (hit.is_back, shading);
            }
            if material.alpha == Alpha::Add {
                let light = triple::add(
                    material.color.modulate(material.texel).to_f32(),
                    emitted(material),
                );
                sum.add(
                    triple::scale(light, f32::from_q15(material.coverage as i32)),
                    path.throughput,
                );
            }
            (query.ray, passed) = (geometry.transmitted_ray(query.ray.direction), passed + 1);
            query.hit = self.world.intersect(&query.ray, query.t_max - travelled, mode_at(bounce));
        };
        if is_from_camera && let Some((color, factor)) = self.fog(&query.ray, travelled) {
            let factor = f32::from_q15(factor as i32);
            sum.add(triple::scale(color.to_linear().to_f32(), factor), path.throughput);
            path.throughput = triple::scale(path.throughput, 1.0 - factor);
        }
        let (material, direction) = (&shading.surface.material, query.ray.direction);
        if material.finish == Finish::Unlit {
            sum.add(material.color.modulate(material.texel).to_f32(), path.throughput);
            return None;
        }
        if material.emissive != Color::BLACK && (material.double_sided || !is_back) {
            let weight = emission_weight(path, direction, shading, travelled);
            sum.add(triple::scale(emitted(material), weight), path.throughput);
        }
        let ShadingPoint { surface: Interaction { geometry, .. }, params, eta, .. } = *shading;
        (bounce < self.options.bounces).then_some(PathVertex {
            path: *path,
            direction,
            geometry,
            params,
            eta,
        })
    }

    /// The radiance of a ray that leaves the scene. Camera rays and their specular bounces see the
    /// background. Scattered rays see ambient light instead, as a uniform environment.
    fn escaped_radiance(&self, path: &Path, direction: Triple, is_from_camera: bool) -> Triple {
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
pub(super) fn mode_at(bounce: u32) -> HitMode {
    if bounce == 0 { HitMode::ClosestVisible } else { HitMode::Closest }
}

#[inline(always)]
fn emitted(material: &MaterialSample) -> Triple {
    triple::scale(material.emissive.modulate(material.texel).to_f32(), material.glow::<f32>())
}

/// The MIS weight of emission that BSDF sampling has hit. Light sampling accounts for the rest.
fn emission_weight(path: &Path, direction: Triple, shading: &ShadingPoint, distance: f32) -> f32 {
    if path.pdf == DELTA_PDF || shading.pdf == 0.0 {
        return 1.0;
    }
    let cosine = triple::dot(direction, shading.surface.geometry.geometric_normal).abs();
    power_heuristic(path.pdf, to_solid_angle_pdf(shading.pdf, distance, cosine))
}
