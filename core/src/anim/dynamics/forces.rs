//! Sums the forces on particles: gravity, drag and springs.

use super::spring::Spring;
use super::state::State;
use crate::math::{Real, triple};

pub(super) struct Forces<'a, R: Real> {
    pub(super) gravity: [R::Wide; 3],
    pub(super) wind: [R::Wide; 3],
    pub(super) drag: R::Wide,
    pub(super) springs: &'a [Spring<R>],
}

impl<R: Real> Forces<'_, R> {
    /// Sets the state's forces from its positions and velocities.
    pub(super) fn apply(&self, state: &mut State<R>) {
        for index in 0..state.count() {
            let airflow = triple::sub(self.wind, state.velocities[index]);
            let acceleration = triple::add_scaled(self.gravity, airflow, self.drag);
            state.forces[index] = triple::scale(acceleration, state.masses[index]);
        }
        for spring in self.springs {
            let (direction, length) = spring.measure(state.positions);
            let growth = triple::dot(direction, spring.difference(state.velocities));
            let tension = spring.stiffness.widen() * (length - spring.rest_length.widen())
                + spring.damping.widen() * growth;
            spring.add_to_ends(triple::scale(direction, tension), state.forces);
        }
    }
}
