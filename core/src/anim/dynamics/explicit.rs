//! Explicit integrators: Euler, semi-implicit Euler, midpoint and fourth-order Runge-Kutta.

use super::forces::Forces;
use super::particles::Particles;
use super::state::State;
use crate::anim::validate::{take, words};
use crate::math::{Arithmetic, Real, Wide, triple};

/// One force evaluation of a Runge-Kutta method: its weight, and the time of the next evaluation
/// within the step. Both are in sixths.
type Stage = (i32, i32);

pub(super) const MIDPOINT: &[Stage] = &[(0, 3), (6, 0)];
pub(super) const RK4: &[Stage] = &[(1, 3), (2, 3), (2, 6), (1, 0)];

/// If `is_semi_implicit`, positions move at the new velocity rather than the old.
pub(super) fn euler<R: Real>(
    forces: &Forces<R>,
    state: &mut State<R>,
    time: R::Wide,
    is_semi_implicit: bool,
) {
    forces.apply(state);
    let lead = if is_semi_implicit { time } else { R::Wide::ZERO };
    for index in 0..state.count() {
        let acceleration = state.acceleration(index);
        let velocity = triple::add_scaled(state.velocities[index], acceleration, lead);
        state.advance(index, [velocity, acceleration], time);
    }
}

pub(super) const fn runge_kutta_words<R: Real>(particles: usize) -> usize {
    words::<[[R::Wide; 3]; 2]>(particles)
}

pub(super) fn runge_kutta<R: Real>(
    forces: &Forces<R>,
    state: &mut State<R>,
    time: R::Wide,
    stages: &[Stage],
    start: &Particles<R>,
    mut workspace: &mut [u32],
) {
    let sums: &mut [[[R::Wide; 3]; 2]] = take(&mut workspace, state.count());
    sums.fill([[R::Wide::ZERO; 3]; 2]);
    let sixth = time / R::Wide::whole(6);
    for &(weight, next) in stages {
        let (weight, next) = (R::Wide::whole(weight), R::Wide::whole(next) * sixth);
        forces.apply(state);
        for (index, sum) in sums.iter_mut().enumerate() {
            let rates = [state.velocities[index], state.acceleration(index)];
            *sum = [0, 1].map(|kind| triple::add_scaled(sum[kind], rates[kind], weight));
            state.load(index, start);
            state.advance(index, rates, next);
        }
    }
    for (index, &sum) in sums.iter().enumerate() {
        state.advance(index, sum, sixth);
    }
}
