//! Form factors by ray casting. Rays leave a patch as light does, by the cosine law, so the share
//! of them that meets another patch is the form factor between the two.

use std::f32::consts::TAU;
use std::ops::ControlFlow;

use glam::{DVec2, Vec2, Vec3};
use trilume::{Bvh, Mesh, Object, Ray, Scene, World};

use super::lamps::{LAMP_RAYS, Lamps, RAYS, sky};
use super::patch::Patch;
use crate::bake::bvh::build_bvh;
use crate::error::Result;
use crate::pool::{Pool, core_count};

/// The points on all patches together, as far as each patch can have from 4 to 16.
const POINTS: usize = 1 << 19;
/// How far rays stay from the surfaces at their ends, as a share of the model's size.
const CLEARANCE: f32 = 1e-4;
const PATCHES_A_TASK: usize = 64;

/// What one patch sees.
#[derive(Clone, Default)]
pub(super) struct Sight {
    /// The patch whose front each ray met.
    pub(super) hits: Vec<u32>,
    pub(super) form_factor_of_a_hit: f32,
    /// The light straight from lamps or the sky.
    pub(super) direct: Vec3,
    /// The share of rays that met nothing within reach.
    pub(super) openness: f32,
    /// The share of the patch that is not buried in a solid. All else is about that share alone.
    pub(super) exposure: f32,
}

/// With a `reach`, only openness and exposure are found.
pub(super) fn gather(
    patches: &[Patch],
    size: f32,
    reach: Option<f32>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Vec<Sight>> {
    let solid: Vec<_> =
        (0..patches.len() as u32).filter(|&i| !patches[i as usize].is_clear).collect();
    let positions: Vec<_> =
        solid.iter().flat_map(|&i| patches[i as usize].corners.map(Into::into)).collect();
    let faces: Vec<_> =
        (0..solid.len() as u32).map(|face| [0, 1, 2].map(|i| 3 * face + i)).collect();
    let mesh = Mesh::<f32>::new(&positions, &faces)?;
    let bvh = build_bvh(&Object::new(&mesh))?;
    let objects = [Object::new(&mesh).with_bvh(Bvh::from_bytes(&bvh))];
    let scene = Scene::new(&objects);
    let mut words = vec![0; scene.world_words()];
    let room = Room {
        world: World::new(&scene, &mut words)?,
        patches,
        solid: &solid,
        lamps: Lamps::new(if reach.is_none() { patches } else { &[] }),
        points: (POINTS / patches.len()).clamp(4, 16) as u32,
        clearance: size * CLEARANCE,
        reach,
    };

    let mut sights = vec![Sight::default(); patches.len()];
    let tasks = sights.chunks_mut(PATCHES_A_TASK).zip((0..).step_by(PATCHES_A_TASK));
    let work = |(sights, first): (&mut [Sight], usize)| {
        sights.iter_mut().zip(first..).for_each(|(sight, index)| *sight = room.sight(index));
        Ok(())
    };
    Pool::default().for_each(core_count(), tasks, work, |taken| {
        progress(((taken * PATCHES_A_TASK) as f64 / patches.len() as f64).min(1.0))
    })?;
    Ok(sights)
}

struct Room<'a> {
    world: World<'a, f32>,
    patches: &'a [Patch],
    /// The patch for each triangle of the world.
    solid: &'a [u32],
    lamps: Lamps,
    points: u32,
    clearance: f32,
    reach: Option<f32>,
}

impl Room<'_> {
    fn sight(&self, index: usize) -> Sight {
        let (patch, mut sight) = (&self.patches[index], Sight::default());
        if patch.normal == Vec3::ZERO {
            return sight;
        }
        let (tangent, bitangent) = patch.normal.any_orthonormal_pair();
        for point in 0..self.points {
            // Each patch goes on with the sequences where the one before stopped.
            let number = index as u32 * self.points + point;
            let origin = patch.point(even_point(number, 0)) + patch.normal * self.clearance;
            let directions = (0..RAYS).map(|ray| {
                let Vec2 { x, y } = even_point(number * RAYS + ray, 1);
                let (sin, cos) = libm::sincosf(TAU * y);
                (tangent * cos + bitangent * sin) * x.sqrt() + patch.normal * (1.0 - x).sqrt()
            });
            if self.look_around(origin, patch.normal, directions, &mut sight) {
                let lamp_rays = (0..LAMP_RAYS)
                    .filter_map(|ray| self.aim(origin, patch.normal, number * LAMP_RAYS + ray));
                sight.direct += lamp_rays.sum::<Vec3>();
                sight.exposure += 1.0;
            }
        }
        let points = sight.exposure.max(1.0);
        sight.form_factor_of_a_hit = 1.0 / (points * RAYS as f32);
        sight.openness *= sight.form_factor_of_a_hit;
        sight.direct /= points;
        sight.exposure /= self.points as f32;
        sight
    }

    /// Adds what a point sees to the sums, unless it is buried and sees only backs.
    fn look_around(
        &self,
        origin: Vec3,
        normal: Vec3,
        directions: impl Iterator<Item = Vec3>,
        sight: &mut Sight,
    ) -> bool {
        let (mut direct, mut openness, mut backs) = (Vec3::ZERO, 0.0, 0);
        for direction in directions {
            let Some(hit) = self.world.nearest_hit(&ray(origin, direction)) else {
                if self.lamps.is_empty() {
                    direct += sky(direction) / RAYS as f32;
                }
                openness += 1.0;
                continue;
            };
            let index = self.solid[hit.triangle()];
            match self.reach {
                // It fades with distance, so that no edge shows where the reach ends.
                Some(reach) => openness += (hit.distance() / reach).min(1.0).powi(2),
                None if hit.is_back() => {}
                None => sight.hits.push(index),
            }
            direct +=
                self.lamps.light(&self.patches[index as usize], normal, direction, hit.distance());
            backs += u32::from(hit.is_back());
        }
        let is_exposed = backs < RAYS || direct != Vec3::ZERO;
        if is_exposed {
            (sight.direct, sight.openness) = (sight.direct + direct, sight.openness + openness);
        }
        is_exposed
    }

    /// The light from one point of a lamp.
    fn aim(&self, origin: Vec3, normal: Vec3, number: u32) -> Option<Vec3> {
        let Vec2 { x, y } = even_point(number, 2);
        let (index, rest) = self.lamps.choose(x)?;
        let lamp = &self.patches[index];
        let (direction, distance) =
            (lamp.point(Vec2::new(rest, y)) - origin).normalize_and_length();
        let light = self.lamps.light(lamp, normal, direction, distance);
        let shadow_ray = ray(origin, direction).with_reach(distance - self.clearance);
        (light != Vec3::ZERO && !self.world.any_hit(&shadow_ray)).then_some(light)
    }
}

fn ray(origin: Vec3, direction: Vec3) -> Ray<f32> {
    Ray::new(origin.to_array().into(), direction.to_array().into())
}

/// A point of the unit square, from one of three sequences of which any run is evenly spread.
fn even_point(number: u32, sequence: usize) -> Vec2 {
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
            let lamp = square(gap, false).map(|patch| Patch { emission: Vec3::ONE, ..patch });
            let patches: Vec<_> = square(0.0, true).chain(lamp).collect();
            let sights = gather(&patches, 1.0, None, &mut |_| ControlFlow::Continue(())).unwrap();
            let floor = &sights[..sights.len() / 2];
            let mean =
                |of: fn(&Sight) -> f32| floor.iter().map(of).sum::<f32>() / floor.len() as f32;
            let by_hits = mean(|sight| sight.hits.len() as f32 * sight.form_factor_of_a_hit);
            for found in [by_hits, mean(|sight| sight.direct.x)] {
                let error = found / closed_form(gap) - 1.0;
                println!("gap {gap}: {found} is off by {:.2}%", 100.0 * error);
                assert!(error.abs() < 0.02);
            }
        }
    }
}
