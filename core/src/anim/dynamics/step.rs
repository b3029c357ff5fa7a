//! [`Dynamics`]: a simulation's forces and integrator, and its time step.

use super::explicit::{MIDPOINT, RK4, euler, runge_kutta, runge_kutta_words};
use super::floor::Floor;
use super::forces::Forces;
use super::implicit::{implicit_euler, implicit_words};
use super::particles::Particles;
use super::spring::Spring;
use super::state::State;
use crate::anim::validate::{amount, check_iterations, first, vector};
use crate::error::{Error, Subject};
use crate::math::{Real, Vec3, Wide};

/// A numerical integrator. Halving the step divides the error by two to the power of its order.
///
/// ```
/// use trilume::anim::{Integrator, dynamics_words};
///
/// let workspace = [0u32; dynamics_words::<f32>(100, 0, Integrator::Midpoint)];
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrator {
    /// First order. Undamped springs gain energy at any step.
    ExplicitEuler,
    /// First order, and as cheap. Springs keep their energy while the step is short for them.
    #[default]
    SemiImplicitEuler,
    /// First order. It loses energy, and takes long steps with stiff springs.
    ImplicitEuler,
    /// Second order, with two force evaluations.
    Midpoint,
    /// Fourth order, with four: the classic Runge-Kutta method.
    Rk4,
}

/// The words of workspace that [`Dynamics::step`] needs.
pub const fn dynamics_words<R: Real>(
    particles: usize,
    springs: usize,
    integrator: Integrator,
) -> usize {
    State::<R>::words(particles).saturating_add(match integrator {
        Integrator::ExplicitEuler | Integrator::SemiImplicitEuler => 0,
        Integrator::ImplicitEuler => implicit_words::<R>(particles, springs),
        Integrator::Midpoint | Integrator::Rk4 => runge_kutta_words::<R>(particles),
    })
}

/// Gravity, air, springs and a floor, which move [`Particles`].
///
/// ```
/// use trilume::anim::{Dynamics, Integrator, Particles, dynamics_words};
///
/// let (mut positions, mut velocities) = ([[0.0f32, 10.0, 0.0]], [[2.0, 0.0, 0.0]]);
/// let mut ball = Particles::new(&mut positions, &mut velocities);
/// let mut workspace = [0; dynamics_words::<f32>(1, 0, Integrator::Rk4)];
/// Dynamics::new(Integrator::Rk4).step(&mut ball, 1.0, &mut workspace)?;
/// assert!((ball.positions()[0][1] - (10.0 - 9.81 / 2.0)).abs() < 1e-5);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dynamics<'a, R> {
    integrator: Integrator,
    gravity: Vec3<R>,
    wind: Vec3<R>,
    drag: R,
    springs: &'a [Spring<R>],
    floor: Option<Floor<R>>,
    substeps: usize,
    iterations: usize,
}

impl<'a, R: Real> Dynamics<'a, R> {
    /// Gravity of 9.81 along -Y, and nothing else.
    pub fn new(integrator: Integrator) -> Self {
        Self {
            integrator,
            gravity: Vec3::from_f32(0.0, -9.81, 0.0),
            wind: Vec3::ZERO,
            drag: R::ZERO,
            springs: &[],
            floor: None,
            substeps: 1,
            iterations: 32,
        }
    }

    /// The acceleration of every free particle.
    pub fn with_gravity(self, gravity: Vec3<R>) -> Self {
        Self { gravity, ..self }
    }

    /// How fast a particle takes on the wind's velocity: the difference decays as `exp(-drag t)`.
    pub fn with_drag(self, drag: R) -> Self {
        Self { drag, ..self }
    }

    /// The velocity of the air, which acts through drag.
    pub fn with_wind(self, wind: Vec3<R>) -> Self {
        Self { wind, ..self }
    }

    /// Springs between the particles.
    pub fn with_springs(self, springs: &'a [Spring<R>]) -> Self {
        Self { springs, ..self }
    }

    /// A floor to bounce on.
    pub fn with_floor(self, floor: Floor<R>) -> Self {
        Self { floor: Some(floor), ..self }
    }

    /// Cuts each step into this many equal ones.
    pub fn with_substeps(self, substeps: usize) -> Self {
        Self { substeps, ..self }
    }

    /// The most iterations of implicit Euler's solver in each substep; by default, 32. Too few
    /// make stiff springs sluggish.
    pub fn with_iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// Moves the particles on by `seconds`.
    ///
    /// `workspace` needs [`dynamics_words`]. In `Fixed` it also holds what is too fine for the
    /// positions and velocities, so start it as zeros and keep it for these particles.
    ///
    /// After [`Error::Diverged`], the particles are as the last good substep left them.
    pub fn step(
        &self,
        particles: &mut Particles<R>,
        seconds: R,
        workspace: &mut [u32],
    ) -> Result<(), Error> {
        let (forces, count) = (self.checked_forces(particles)?, particles.count()?);
        let time = amount(seconds, Subject::TimeStep)? / R::Wide::whole(self.substeps as i32);
        let needed = dynamics_words::<R>(count, self.springs.len(), self.integrator);
        let mut rest = first(workspace, needed, Subject::Workspace)?;
        let state = &mut State::new(particles, &mut rest);
        for _ in 0..self.substeps {
            (0..count).for_each(|index| state.load(index, particles));
            match self.integrator {
                Integrator::ExplicitEuler => euler(&forces, state, time, false),
                Integrator::SemiImplicitEuler => euler(&forces, state, time, true),
                Integrator::ImplicitEuler => {
                    implicit_euler(&forces, state, time, self.iterations, rest)?;
                }
                Integrator::Midpoint => {
                    runge_kutta(&forces, state, time, MIDPOINT, particles, rest)
                }
                Integrator::Rk4 => runge_kutta(&forces, state, time, RK4, particles, rest),
            }
            // The floor would hide an overflow, and cannot cause one.
            state.check_range()?;
            if let Some(floor) = self.floor {
                floor.collide(state, forces.gravity[1]);
            }
            state.store(particles);
        }
        Ok(())
    }

    /// The forces, if these settings and the particles are valid.
    fn checked_forces(&self, particles: &Particles<R>) -> Result<Forces<'a, R>, Error> {
        particles.check()?;
        self.springs.iter().try_for_each(|spring| spring.check(particles.positions.len()))?;
        self.floor.iter().try_for_each(Floor::check)?;
        check_iterations(self.substeps, 1)?;
        check_iterations(self.iterations, 1)?;
        Ok(Forces {
            gravity: vector(self.gravity, Subject::Forces)?,
            wind: vector(self.wind, Subject::Forces)?,
            drag: amount(self.drag, Subject::Forces)?,
            springs: self.springs,
        })
    }
}
