//! What becomes of a path at a surface. All of this runs in [lanes](super::lanes).
//!
//! Light is found both by following the surface and by choosing a lamp, and the two are weighed by
//! the power heuristic (Veach and Guibas, "Optimally Combining Sampling Techniques for Monte Carlo
//! Rendering", 1995).

use super::bsdf::{Bsdf, Layers, max_channel};
use super::emitters::{Lamp, Sight};
use super::lanes::{LANES, Lanes, Spread, spread};
use super::optics::{Split, reflect};
use super::sampler::{Basis, Draw, Sampler, to_fraction};
use super::sobol::{PAIRS, Pair};
use super::surface::Ground;
use crate::math::line::{Line, largest};
use crate::math::{Arithmetic, VectorUnit, triple};

type Triple = [f32; 3];

/// Russian roulette spares the first bounce, and paths that carry at least this much.
const SURE_THROUGHPUT: f32 = 1.0 / 3.0;

/// The density of a direction that only one way of sampling can find.
pub(super) const CERTAIN: f32 = f32::INFINITY;

spread! {
    /// All of a path but its latest ray.
    pub(super) struct Path {
        /// How much of the light along that ray reaches the camera. It has ended if none does.
        pub(super) throughput: Triple,
        /// The chance that the ray had, for a unit of solid angle.
        pub(super) density: f32,
        /// Whether it has met anything but mirrors and glass.
        pub(super) is_scattered: bool,
        pub(super) sampler: Sampler,
        /// Its index in Sobol's sequence, which serves for the directions of several bounces.
        pub(super) course: u32,
        /// Which sample of its wave it is.
        pub(super) index: u32,
    }
}

spread! {
    /// Where a path meets a surface.
    pub(super) struct Vertex {
        pub(super) path: Path,
        /// That of the ray that came.
        pub(super) direction: Triple,
        pub(super) ground: Ground<f32>,
        /// These are as in a [`Site`](super::site::Site).
        pub(super) layers: Layers,
        pub(super) ratio: f32,
    }
}

spread! {
    /// Light that comes to a vertex, unless something is in the way.
    #[derive(Default)]
    pub(super) struct Incoming {
        pub(super) towards: Triple,
        pub(super) reach: f32,
        /// It has been divided by the density.
        pub(super) light: Triple,
        pub(super) density: f32,
    }
}

spread! {
    /// Light that reaches the camera if a ray is clear.
    pub(super) struct Shadow {
        pub(super) ray: Line<f32>,
        pub(super) reach: f32,
        pub(super) light: Triple,
        /// Whether there is any.
        pub(super) matters: bool,
    }
}

spread! {
    /// A path as it leaves a vertex.
    pub(super) struct Onward {
        pub(super) path: Path,
        pub(super) ray: Line<f32>,
    }
}

impl Lanes<Vertex> {
    /// Works out all lanes of `output`. Every lane pays for coats and glass if one has either, so
    /// there is a second copy of the code without them.
    #[inline(always)]
    pub(super) fn map_into<T: Spread>(
        &self,
        output: &mut Lanes<T>,
        vector_unit: VectorUnit,
        count: usize,
        value: impl Fn(Vertex, usize) -> T + Copy,
    ) {
        let is_shiny =
            |lane| (lane < count) & (self.get(lane).is_glass() | self.get(lane).layers.has_coat());
        if LANES == 1 || (0..LANES).fold(false, |any, lane| any | is_shiny(lane)) {
            return output.fill(
                vector_unit,
                #[inline(always)]
                move |lane| value(self.get(lane), lane),
            );
        }
        output.fill(
            vector_unit,
            #[inline(always)]
            move |lane| {
                let vertex = self.get(lane);
                value(Vertex { layers: vertex.layers.without_coat(), ratio: 0.0, ..vertex }, lane)
            },
        );
    }
}

impl Vertex {
    #[inline(always)]
    pub(super) fn normal(&self) -> Triple {
        self.ground.normal_against(self.direction)
    }

    #[inline(always)]
    fn is_glass(&self) -> bool {
        self.ratio > 0.0
    }

    #[inline(always)]
    fn bsdf(&self) -> (Basis<f32>, Bsdf) {
        let basis = Basis::new(self.normal());
        let to_eye = basis.to_own(triple::neg(self.direction));
        (basis, Bsdf::new(self.layers, to_eye))
    }

    /// The numbers that choose a point of a lamp.
    #[inline(always)]
    pub(super) fn lamp_draw(&self) -> Draw {
        { self.path.sampler }.draw()
    }

    /// What comes from a point that was chosen on a lamp, which gives `light`.
    #[inline(always)]
    pub(super) fn incoming(&self, lamp: &Lamp<f32>, light: Triple) -> Incoming {
        match lamp.seen_from(self.ground.above()) {
            Some(Sight { towards, reach, density }) => {
                Incoming { towards, reach, light: triple::scale(light, 1.0 / density), density }
            }
            None => Incoming::default(),
        }
    }

    #[inline(always)]
    pub(super) fn shadow(&self, Incoming { towards, reach, light, density }: Incoming) -> Shadow {
        let (basis, bsdf) = self.bsdf();
        let (value, other_density) = bsdf.evaluate(basis.to_own(towards));
        let share = triple::scale(value, power_heuristic(density, other_density));
        let light = filtered(filtered(light, share), self.path.throughput);
        let matters = (largest(light) > 0.0) & !self.is_glass();
        Shadow { ray: self.ground.shadow_ray(towards, reach), reach, light, matters }
    }

    /// `pair` is this bounce's turn of [`PAIRS`].
    #[inline(always)]
    pub(super) fn scatter(&self, bounce: u32, pair: &Pair) -> Onward {
        let mut sampler = self.path.sampler;
        let (_for_lamp, fresh, [choice, survival]) =
            (sampler.draw(), sampler.draw_index(), sampler.draw());
        let course =
            if (bounce as usize).is_multiple_of(PAIRS.len()) { fresh } else { self.path.course };
        let draw = sampler.draw_jointly(pair, course);
        let (ray, weight, density) = match self.is_glass() {
            true => self.leave_glass(to_fraction(choice)),
            false => self.leave_opaque(to_fraction(choice), draw),
        };
        let throughput = filtered(self.path.throughput, weight);
        let chance = if bounce == 0 {
            1.0
        } else {
            (max_channel(throughput) / SURE_THROUGHPUT).at_most(1.0)
        };
        let gain = if to_fraction::<f32>(survival) < chance { 1.0 / chance } else { 0.0 };
        let path = Path {
            throughput: triple::scale(throughput, gain),
            density,
            is_scattered: self.path.is_scattered | (density < CERTAIN),
            sampler,
            course,
            index: self.path.index,
        };
        Onward { path, ray }
    }

    /// The next ray, the factor for the throughput, and the density.
    #[inline(always)]
    fn leave_opaque(&self, choice: f32, draw: Draw) -> (Line<f32>, Triple, f32) {
        let (basis, bsdf) = self.bsdf();
        let scatter = bsdf.sample(choice, draw).unwrap_or_default();
        let ray = self.ground.reflected(basis.to_scene(scatter.direction));
        (ray, scatter.weight, scatter.density.unwrap_or(CERTAIN))
    }

    #[inline(always)]
    fn leave_glass(&self, choice: f32) -> (Line<f32>, Triple, f32) {
        let (direction, normal) = (self.direction, self.normal());
        let Split { reflectance, refracted } = Split::at_ratio(direction, normal, self.ratio);
        match refracted {
            Some(refracted) if choice >= reflectance => {
                (self.ground.through(refracted), self.layers.base, CERTAIN)
            }
            _ => (self.ground.reflected(reflect(direction, normal)), [1.0; 3], CERTAIN),
        }
    }
}

#[inline(always)]
pub(super) fn filtered(light: Triple, share: Triple) -> Triple {
    triple::zip(light, share, |light, share| light * share)
}

/// The weight of the way that had the first density. A ratio keeps very large ones in range.
#[inline(always)]
pub(super) fn power_heuristic(own: f32, other: f32) -> f32 {
    let ratio = other / own;
    1.0 / (1.0 + ratio * ratio)
}
