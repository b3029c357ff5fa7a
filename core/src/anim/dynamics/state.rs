//! The particles' working state during a step, in wide numbers in the caller's workspace.

use super::particles::Particles;
use crate::anim::validate::{take, words};
use crate::error::{Error, require};
use crate::math::{Arithmetic, Fine, Kernel, Real, Wide, triple, wide};

pub(super) type Vectors<'a, R> = &'a mut [[<R as Kernel>::Wide; 3]];

/// The rounding error of a position and a velocity in `Fixed`, in units of `2^-31`, carried to the
/// next step. Without it, a slow particle of a small model would never move.
type Remainder = [[i16; 3]; 2];
const REMAINDER_BITS: i32 = 31;

pub(super) struct State<'a, R: Real> {
    remainders: &'a mut [Remainder],
    pub(super) masses: &'a mut [R::Wide],
    /// Zero for a pinned particle.
    pub(super) inverse_masses: &'a mut [R::Wide],
    pub(super) positions: Vectors<'a, R>,
    pub(super) velocities: Vectors<'a, R>,
    pub(super) forces: Vectors<'a, R>,
}

impl<'a, R: Real> State<'a, R> {
    const IS_FIXED: bool = <R::Fine as Fine>::IS_FIXED;

    pub(super) const fn words(count: usize) -> usize {
        let remainders = if Self::IS_FIXED { words::<Remainder>(count) } else { 0 };
        remainders.saturating_add(words::<[R::Wide; 2 + 3 * 3]>(count))
    }

    /// Takes its [`words`](Self::words) off the front of the workspace.
    pub(super) fn new(particles: &Particles<R>, workspace: &mut &'a mut [u32]) -> Self {
        let count = particles.positions.len();
        let state = Self {
            remainders: take(workspace, if Self::IS_FIXED { count } else { 0 }),
            masses: take(workspace, count),
            inverse_masses: take(workspace, count),
            positions: take(workspace, count),
            velocities: take(workspace, count),
            forces: take(workspace, count),
        };
        for index in 0..count {
            state.masses[index] = particles.mass(index).widen();
            state.inverse_masses[index] = R::Wide::ONE / state.masses[index];
        }
        for &index in particles.pinned {
            state.inverse_masses[index as usize] = R::Wide::ZERO;
        }
        state
    }

    pub(super) fn count(&self) -> usize {
        self.positions.len()
    }

    pub(super) fn is_pinned(&self, index: usize) -> bool {
        self.inverse_masses[index] == R::Wide::ZERO
    }

    pub(super) fn acceleration(&self, index: usize) -> [R::Wide; 3] {
        triple::scale(self.forces[index], self.inverse_masses[index])
    }

    /// Moves a particle for `time` at the given rates of its position and velocity.
    pub(super) fn advance(&mut self, index: usize, rates: [[R::Wide; 3]; 2], time: R::Wide) {
        self.positions[index] = triple::add_scaled(self.positions[index], rates[0], time);
        self.velocities[index] = triple::add_scaled(self.velocities[index], rates[1], time);
    }

    /// Puts a particle where the step starts.
    pub(super) fn load(&mut self, index: usize, particles: &Particles<R>) {
        let mut own = [particles.positions[index], particles.velocities[index]]
            .map(|vector| wide::widened(&vector));
        if self.is_pinned(index) {
            own[1] = [R::Wide::ZERO; 3];
        } else if let Some(remainder) = self.remainders.get(index) {
            for (value, &rest) in own.as_flattened_mut().iter_mut().zip(remainder.as_flattened()) {
                *value = *value + R::Wide::whole(rest.into()).shifted(-REMAINDER_BITS);
            }
        }
        [self.positions[index], self.velocities[index]] = own;
    }

    pub(super) fn check_range(&self) -> Result<(), Error> {
        let limit = R::narrow(R::Wide::ONE.shifted(40)).widen();
        let mut values = self.positions.iter().chain(&*self.velocities).flatten();
        require(values.all(|value| value.abs() <= limit), Error::Diverged)
    }

    pub(super) fn store(&mut self, particles: &mut Particles<R>) {
        for index in 0..self.count() {
            let own = [self.positions[index], self.velocities[index]];
            let rounded = own.map(|vector| wide::narrowed::<R, 3>(&vector));
            [particles.positions[index], particles.velocities[index]] = rounded;
            if let Some(remainder) = self.remainders.get_mut(index) {
                let rest = |value: R::Wide, rounded: R| {
                    (value - rounded.widen()).shifted(REMAINDER_BITS).rounded() as i16
                };
                *remainder = [0, 1].map(|kind| triple::zip(own[kind], rounded[kind], rest));
            }
        }
    }
}
