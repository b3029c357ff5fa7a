//! Form factors by ray casting. Rays leave a patch with a cosine distribution, so the fraction of
//! them that hits another patch is the form factor between the two.

use std::f32::consts::TAU;
use std::ops::ControlFlow;

use glam::{DVec2, Vec2, Vec3};
use trilume::{Bvh, Mesh, Object, Ray, Scene, World};

use super::emitters::{Emitters, HEMISPHERE_RAYS, LIGHT_RAYS, sky};
use super::patch::Patch;
use crate::error::Result;
use crate::memory;
use crate::mesh::build_bvh;
use crate::pool::{Pool, core_count};

/// The budget of sample points for all patches. Each still gets from 4 to 16.
const POINTS: usize = 1 << 19;
/// How far rays stay from the surfaces at their ends, as a fraction of the model's size.
const RAY_OFFSET: f32 = 1e-4;
/// What lighting needs for a patch, its triangle in the BVH and its light, without its hits.
pub(super) const BYTES_PER_PATCH: usize = 512;
const PATCHES_PER_TASK: usize = 64;

/// What the rays from one patch hit.
#[derive(Default)]
pub(super) struct Visibility {
    /// The patch whose front each ray met.
    pub(super) hits: Vec<u32>,
    pub(super) form_factor_per_hit: f32,
    /// The light straight from emitters or the sky.
    pub(super) direct: Vec3,
    /// The fraction of rays that met nothing within reach.
    pub(super) accessibility: f32,
    /// The fraction of the patch that is not inside a solid. The other fields cover only that.
    pub(super) exposed_fraction: f32,
}

/// Casts the rays of all patches. With a `reach` it finds only ambient occlusion, and no light.
pub(super) fn gather(
    patches: &[Patch],
    size: f32,
    reach: Option<f32>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Vec<Visibility>> {
    let opaque: Vec<_> =
        (0..patches.len() as u32).filter(|&i| !patches[i as usize].is_transparent).collect();
    let positions: Vec<_> =
        opaque.iter().flat_map(|&i| patches[i as usize].corners.map(Into::into)).collect();
    let faces: Vec<_> =
        (0..opaque.len() as u32).map(|face| [0, 1, 2].map(|i| 3 * face + i)).collect();
    let mesh = Mesh::<f32>::new(&positions, &faces)?;
    let bvh = build_bvh(&Object::new(&mesh))?;
    let objects = [Object::new(&mesh).with_bvh(Bvh::from_bytes(&bvh))];
    let scene = Scene::new(&objects);
    let mut words = vec![0; scene.world_words()];
    let sampler = Sampler {
        world: World::new(&scene, &mut words)?,
        patches,
        opaque: &opaque,
        emitters: Emitters::new(if reach.is_none() { patches } else { &[] }),
        points: (POINTS / patches.len()).clamp(4, 16) as u32,
        ray_offset: size * RAY_OFFSET,
        reach,
    };

    // The lists are made here, since running out of memory on a worker could not be reported.
    let most_hits = if reach.is_none() { (sampler.points * HEMISPHERE_RAYS) as usize } else { 0 };
    memory::probe(patches.len() * (BYTES_PER_PATCH + size_of::<u32>() * most_hits))?;
    let empty = |_| Visibility { hits: Vec::with_capacity(most_hits), ..Visibility::default() };
    let mut visibilities: Vec<_> = patches.iter().map(empty).collect();
    let tasks = visibilities.chunks_mut(PATCHES_PER_TASK).zip((0..).step_by(PATCHES_PER_TASK));
    let work = |(visibilities, first): (&mut [Visibility], usize)| {
        visibilities.iter_mut().zip(first..).for_each(|(own, index)| sampler.fill(own, index));
        Ok(())
    };
    Pool::default().for_each(core_count(), tasks, work, |taken| {
        progress(((taken * PATCHES_PER_TASK) as f64 / patches.len() as f64).min(1.0))
    })?;
    Ok(visibilities)
}

struct Sampler<'a> {
    world: World<'a, f32>,
    patches: &'a [Patch],
    /// The patch for each triangle of the world.
    opaque: &'a [u32],
    emitters: Emitters,
    points: u32,
    ray_offset: f32,
    reach: Option<f32>,
}

impl Sampler<'_> {
    fn fill(&self, visibility: &mut Visibility, index: usize) {
        let patch = &self.patches[index];
        if patch.normal == Vec3::ZERO {
            return;
        }
        let (tangent, bitangent) = patch.normal.any_orthonormal_pair();
        for point in 0..self.points {
            // Each patch goes on with the sequences where the one before stopped.
            let number = index as u32 * self.points + point;
            let origin = patch.point(low_discrepancy(number, 0)) + patch.normal * self.ray_offset;
            let directions = (0..HEMISPHERE_RAYS).map(|ray| {
                let Vec2 { x, y } = low_discrepancy(number * HEMISPHERE_RAYS + ray, 1);
                let (sin, cos) = libm::sincosf(TAU * y);
                (tangent * cos + bitangent * sin) * x.sqrt() + patch.normal * (1.0 - x).sqrt()
            });
            if self.sample_hemisphere(origin, patch.normal, directions, visibility) {
                let light_rays = (0..LIGHT_RAYS).filter_map(|ray| {
                    self.sample_emitter(origin, patch.normal, number * LIGHT_RAYS + ray)
                });
                visibility.direct += light_rays.sum::<Vec3>();
                visibility.exposed_fraction += 1.0;
            }
        }
        let points = visibility.exposed_fraction.max(1.0);
        visibility.form_factor_per_hit = 1.0 / (points * HEMISPHERE_RAYS as f32);
        visibility.accessibility *= visibility.form_factor_per_hit;
        visibility.direct /= points;
        visibility.exposed_fraction /= self.points as f32;
    }

    /// Adds what a point sees to the sums, unless it is buried and sees only backs.
    fn sample_hemisphere(
        &self,
        origin: Vec3,
        normal: Vec3,
        directions: impl Iterator<Item = Vec3>,
        visibility: &mut Visibility,
    ) -> bool {
        let (mut direct, mut accessibility, mut backs) = (Vec3::ZERO, 0.0, 0);
        for direction in directions {
            let Some(hit) = self.world.nearest_hit(&ray(origin, direction)) else {
                if self.emitters.is_empty() {
                    direct += sky(direction) / HEMISPHERE_RAYS as f32;
                }
                accessibility += 1.0;
                continue;
            };
            let index = self.opaque[hit.triangle()];
            match self.reach {
                // It fades with distance, so that no edge shows where the reach ends.
                Some(reach) => accessibility += (hit.distance() / reach).min(1.0).powi(2),
                None if hit.is_back() => {}
                None => visibility.hits.push(index),
            }
            direct += self.emitters.light(
                &self.patches[index as usize],
                normal,
                direction,
                hit.distance(),
            );
            backs += u32::from(hit.is_back());
        }
        let is_exposed = backs < HEMISPHERE_RAYS || direct != Vec3::ZERO;
        if is_exposed {
            (visibility.direct, visibility.accessibility) =
                (visibility.direct + direct, visibility.accessibility + accessibility);
        }
        is_exposed
    }

    /// The direct light from one sampled point of an emitter, unless that is in shadow.
    fn sample_emitter(&self, origin: Vec3, normal: Vec3, number: u32) -> Option<Vec3> {
        let Vec2 { x, y } = low_discrepancy(number, 2);
        let (index, rest) = self.emitters.choose(x)?;
        let emitter = &self.patches[index];
        let (direction, distance) =
            (emitter.point(Vec2::new(rest, y)) - origin).normalize_and_length();
        let light = self.emitters.light(emitter, normal, direction, distance);
        let shadow_ray = ray(origin, direction).with_reach(distance - self.ray_offset);
        (light != Vec3::ZERO && !self.world.any_hit(&shadow_ray)).then_some(light)
    }
}

fn ray(origin: Vec3, direction: Vec3) -> Ray<f32> {
    Ray::new(origin.to_array().into(), direction.to_array().into())
}

/// A point of the unit square, from one of three Kronecker sequences.
fn low_discrepancy(number: u32, sequence: usize) -> Vec2 {
    // The powers of the plastic number (Roberts' R2), and for the others quadratic irrationals.
    const STEPS: [[f64; 2]; 3] = [
        [0.414_213_562_373_095, 0.732_050_807_568_877],
        [0.754_877_666_246_693, 0.569_840_290_998_053],
        [0.618_033_988_749_895, 0.302_775_637_731_995],
    ];
    (DVec2::from(STEPS[sequence]) * f64::from(number) + 0.5).fract().as_vec2()
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;

    /// Between unit squares that face each other (Howell's catalogue of configuration factors, C-11).
    fn closed_form(gap: f32) -> f32 {
        let (x, root) = (1.0 / gap, (1.0 + 1.0 / (gap * gap)).sqrt());
        let log = (root * root / (1.0 + 2.0 * x * x).sqrt()).ln();
        2.0 / (PI * x * x) * (log + 2.0 * x * root * (x / root).atan() - 2.0 * x * x.atan())
    }

    /// A unit square at a height, in as many patches as a wall of a room is cut into.
    fn square(height: f32, faces_up: bool) -> impl Iterator<Item = Patch> {
        let cells = (0..16).flat_map(|row| (0..16).map(move |column| [column as f32, row as f32]));
        cells.flat_map(move |[x, y]| {
            let at = |[right, up]: [f32; 2]| Vec3::new((x + right) / 16.0, (y + up) / 16.0, height);
            let [a, b, c, d] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(at);
            if faces_up { [[a, b, c], [a, c, d]] } else { [[a, c, b], [a, d, c]] }.map(Patch::new)
        })
    }

    #[test]
    fn form_factors_between_parallel_squares_are_within_2_percent_of_the_closed_form() {
        for gap in [0.25, 1.0, 2.0] {
            let emitter = square(gap, false).map(|patch| Patch { emission: Vec3::ONE, ..patch });
            let patches: Vec<_> = square(0.0, true).chain(emitter).collect();
            let visibilities =
                gather(&patches, 1.0, None, &mut |_| ControlFlow::Continue(())).unwrap();
            let floor = &visibilities[..visibilities.len() / 2];
            let mean =
                |of: fn(&Visibility) -> f32| floor.iter().map(of).sum::<f32>() / floor.len() as f32;
            let by_hits =
                mean(|visibility| visibility.hits.len() as f32 * visibility.form_factor_per_hit);
            for found in [by_hits, mean(|visibility| visibility.direct.x)] {
                let error = found / closed_form(gap) - 1.0;
                println!("gap {gap}: {found} is off by {:.2}%", 100.0 * error);
                assert!(error.abs() < 0.02);
            }
        }
    }
}
