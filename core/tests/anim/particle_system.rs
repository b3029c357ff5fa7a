//! Particles that own their memory.

use glam::DVec3;
use trilume::anim::{Dynamics, Integrator, Particles, Spring, Weave, dynamics_words};
use trilume::{Error, Vec3};

use crate::numbers::{Number, exact_vector};

/// The sizes of the smallest, an ordinary and the largest model.
pub(crate) const SIZES: [f64; 3] = [0.1, 1.0, 500.0];

pub(crate) fn point<R: Number>(exact: DVec3) -> Vec3<R> {
    exact.to_array().map(R::of).into()
}

#[derive(Clone)]
pub(crate) struct ParticleSystem<R> {
    pub(crate) positions: Vec<[R; 3]>,
    pub(crate) velocities: Vec<[R; 3]>,
    pub(crate) masses: Vec<R>,
    pub(crate) pinned: Vec<u32>,
    pub(crate) springs: Vec<Spring<R>>,
    workspace: Vec<u32>,
}

impl<R: Number> ParticleSystem<R> {
    /// From a position and a velocity each.
    pub(crate) fn new(states: &[[DVec3; 2]]) -> Self {
        let [positions, velocities] =
            [0, 1].map(|kind| states.iter().map(|own| point(own[kind]).into()).collect());
        let (pinned, springs, workspace) = Default::default();
        Self { positions, velocities, masses: vec![R::ONE], pinned, springs, workspace }
    }

    pub(crate) fn woven(weave: Weave<R>, mass: f64, pinned: &[u32]) -> Self {
        let mut system = Self::new(&vec![[DVec3::ZERO; 2]; weave.particle_count()]);
        system.springs = vec![Spring::default(); weave.spring_count()];
        weave.write_positions(&mut system.positions).unwrap();
        weave.write_springs(&mut system.springs).unwrap();
        Self { masses: vec![R::of(mass)], pinned: pinned.into(), ..system }
    }

    /// Steps in a workspace of just the stated size.
    pub(crate) fn step(
        &mut self,
        integrator: Integrator,
        seconds: f64,
        set_up: impl Fn(Dynamics<R>) -> Dynamics<R>,
    ) -> Result<(), Error> {
        let words = dynamics_words::<R>(self.positions.len(), self.springs.len(), integrator);
        self.workspace.resize(words, 0);
        let mut particles = Particles::new(&mut self.positions, &mut self.velocities)
            .with_masses(&self.masses)
            .with_pinned(&self.pinned);
        let dynamics = set_up(Dynamics::new(integrator).with_springs(&self.springs));
        dynamics.step(&mut particles, R::of(seconds), &mut self.workspace)
    }

    pub(crate) fn position(&self, index: usize) -> DVec3 {
        exact_vector(self.positions[index].into())
    }

    pub(crate) fn velocity(&self, index: usize) -> DVec3 {
        exact_vector(self.velocities[index].into())
    }

    /// The greatest ratio of a spring's length to its rest length.
    pub(crate) fn stretch(&self) -> f64 {
        let ratio = |spring: &Spring<R>| {
            let [from, to] = spring.ends.map(|end| self.position(end as usize));
            from.distance(to) / spring.rest_length.exact()
        };
        self.springs.iter().map(ratio).fold(0.0, f64::max)
    }
}
