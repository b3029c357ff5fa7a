//! Particles: steps point masses under gravity, drag and springs, and emits them.

use core::ffi::c_void;
use core::slice;

use bytemuck::{AnyBitPattern, Pod, Zeroable};
use trilume::anim::{Dynamics, Floor, Fountain, Integrator, Particles, Spring, dynamics_words};

use super::super::math::vector::tl_vec3;
use super::super::number::{ONE, or, tl_real};
use crate::boundary::{Descriptor, In, Memory, Out, Result, guarded};
use crate::common::constants::*;
use crate::common::sizes::{TL_PARTICLE_BYTES, TL_SPRING_BYTES};
use crate::status::tl_status;

/// Pulls two particles together with `stiffness` for each unit past its rest length, plus `damping`
/// for each unit a second at which it grows.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct tl_spring {
    pub ends: [u32; 2],
    pub rest_length: tl_real,
    pub stiffness: tl_real,
    pub damping: tl_real,
}

const _: () = {
    assert!(size_of::<tl_spring>() == size_of::<Spring<tl_real>>());
    assert!(4 * dynamics_words::<tl_real>(1, 0, Integrator::Rk4) <= TL_PARTICLE_BYTES);
    assert!(4 * dynamics_words::<tl_real>(1, 0, Integrator::ImplicitEuler) <= TL_PARTICLE_BYTES);
    assert!(4 * dynamics_words::<tl_real>(0, 1, Integrator::ImplicitEuler) <= TL_SPRING_BYTES);
};

/// Point masses, whose positions and velocities the calls change.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_particles_desc {
    pub size: u32,
    /// The mass of each particle, without `masses`. Default: 1.
    pub mass: tl_real,
    pub positions: Out<tl_vec3>,
    pub position_count: usize,
    /// One for each position, in units a second.
    pub velocities: Out<tl_vec3>,
    pub velocity_count: usize,
    pub masses: In<tl_real>,
    pub mass_count: usize,
    /// The indices of the particles that stay wherever you put them.
    pub pinned: In<u32>,
    pub pinned_count: usize,
}

impl Descriptor for tl_particles_desc {}

impl tl_particles_desc {
    fn convert(&mut self) -> Result<Particles<'_, tl_real>> {
        self.mass = or(self.mass, ONE);
        let masses = match self.mass_count {
            0 => slice::from_ref(&self.mass),
            count => self.masses.slice(count)?,
        };
        let positions = self.positions.cast().slice(self.position_count)?;
        let particles =
            Particles::new(positions, self.velocities.cast().slice(self.velocity_count)?);
        Ok(particles.with_masses(masses).with_pinned(self.pinned.slice(self.pinned_count)?))
    }
}

/// Gravity, air, springs and a floor, which move particles.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_dynamics_desc {
    pub size: u32,
    /// A `TL_INTEGRATOR_` constant.
    pub integrator: u32,
    /// Default: 9.81 along -Y.
    pub gravity: tl_vec3,
    /// Not zero makes the default gravity none.
    pub is_weightless: u32,
    /// The velocity of the air.
    pub wind: tl_vec3,
    /// The difference from the wind's velocity decays as exp(-drag t).
    pub drag: tl_real,
    /// Not zero keeps free particles above the plane y = `floor_height`.
    pub has_floor: u32,
    pub floor_height: tl_real,
    /// The coefficient of restitution, from 0 to 1.
    pub floor_bounce: tl_real,
    /// Coulomb's coefficient of friction.
    pub floor_friction: tl_real,
    /// Each step is cut into this many. Default: 1.
    pub substeps: u32,
    /// The most iterations of implicit Euler's solver in each substep. Default: 32.
    pub iterations: u32,
    pub springs: In<tl_spring>,
    pub spring_count: usize,
}

impl Descriptor for tl_dynamics_desc {}

impl tl_dynamics_desc {
    fn integrator(&self) -> Result<Integrator> {
        Ok(match self.integrator {
            TL_INTEGRATOR_SEMI_IMPLICIT_EULER => Integrator::SemiImplicitEuler,
            TL_INTEGRATOR_EXPLICIT_EULER => Integrator::ExplicitEuler,
            TL_INTEGRATOR_IMPLICIT_EULER => Integrator::ImplicitEuler,
            TL_INTEGRATOR_MIDPOINT => Integrator::Midpoint,
            TL_INTEGRATOR_RK4 => Integrator::Rk4,
            _ => return unknown(),
        })
    }

    fn dynamics(&self) -> Result<Dynamics<'static, tl_real>> {
        let mut dynamics = Dynamics::new(self.integrator()?)
            .with_springs(self.springs.slice_as(self.spring_count)?)
            .with_wind(self.wind.get())
            .with_drag(self.drag)
            .with_substeps(or(self.substeps, 1) as usize);
        if self.is_weightless != 0 || self.gravity != tl_vec3::default() {
            dynamics = dynamics.with_gravity(self.gravity.get());
        }
        if self.iterations != 0 {
            dynamics = dynamics.with_iterations(self.iterations as usize);
        }
        if self.has_floor != 0 {
            let floor = Floor::new(self.floor_height).with_bounce(self.floor_bounce);
            dynamics = dynamics.with_floor(floor.with_friction(self.floor_friction));
        }
        Ok(dynamics)
    }
}

/// The memory that `tl_dynamics_step` needs. `TL_DYNAMICS_BYTES` is enough for any integrator.
#[unsafe(export_name = symbol!("dynamics_bytes"))]
pub extern "C" fn tl_dynamics_bytes(
    desc: In<tl_dynamics_desc>,
    particle_count: usize,
    bytes: Out<usize>,
) -> tl_status {
    guarded(|| {
        let desc = desc.read()?;
        let words =
            dynamics_words::<tl_real>(particle_count, desc.spring_count, desc.integrator()?);
        bytes.write(words.div_ceil(2).saturating_mul(size_of::<u64>()))
    })
}

/// Moves the particles on by `seconds`. In fixed point, `memory` also holds what is too fine for
/// their positions and velocities, so start it as zeros and keep it for these particles.
#[unsafe(export_name = symbol!("dynamics_step"))]
pub extern "C" fn tl_dynamics_step(
    desc: In<tl_dynamics_desc>,
    particles: In<tl_particles_desc>,
    seconds: tl_real,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    guarded(|| {
        let dynamics = desc.read()?.dynamics()?;
        let workspace = Memory::new(memory, bytes)?.persistent()?;
        Ok(dynamics.step(&mut particles.read()?.convert()?, seconds, workspace)?)
    })
}

/// A particle emitter. It launches particles in turn, so that each launch reuses the oldest.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_fountain_desc {
    pub size: u32,
    pub origin: tl_vec3,
    pub velocity: tl_vec3,
    /// The radius of the ball that a random velocity is added from.
    pub spread: tl_real,
    /// Each random velocity depends only on this and the launch's number.
    pub seed: u32,
}

impl Descriptor for tl_fountain_desc {}

/// Makes the launches from `start` to just before `end`. Launch n takes particle n modulo their count.
#[unsafe(export_name = symbol!("fountain_launch"))]
pub extern "C" fn tl_fountain_launch(
    desc: In<tl_fountain_desc>,
    particles: In<tl_particles_desc>,
    start: u32,
    end: u32,
) -> tl_status {
    guarded(|| {
        let tl_fountain_desc { origin, velocity, spread, seed, .. } = desc.read()?;
        let fountain =
            Fountain::new(origin.get(), velocity.get()).with_spread(spread).with_seed(seed);
        Ok(fountain.launch(&mut particles.read()?.convert()?, start..end)?)
    })
}
