//! Collision of particles with a horizontal plane, with restitution and friction.

use super::state::State;
use crate::anim::validate::amount;
use crate::curve::validate::is_in_range;
use crate::error::{Error, Subject, require};
use crate::math::wide::length;
use crate::math::{Arithmetic, Real, Wide};

/// The plane `y = height`, which free particles stay above.
///
/// ```
/// use trilume::anim::{Dynamics, Floor, Integrator};
///
/// let floor = Floor::new(0.0).with_bounce(0.6).with_friction(0.3);
/// let dynamics = Dynamics::<f32>::new(Integrator::Midpoint).with_floor(floor);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Floor<R> {
    height: R,
    bounce: R,
    friction: R,
}

impl<R: Real> Floor<R> {
    /// A floor with no bounce and no friction.
    pub const fn new(height: R) -> Self {
        Self { height, bounce: R::ZERO, friction: R::ZERO }
    }

    /// The coefficient of restitution, from 0 to 1.
    pub const fn with_bounce(self, bounce: R) -> Self {
        Self { bounce, ..self }
    }

    /// Coulomb's coefficient: the sideways speed lost for each unit of upward speed gained.
    pub const fn with_friction(self, friction: R) -> Self {
        Self { friction, ..self }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let is_valid = is_in_range(self.height) && (R::ZERO..=R::ONE).contains(&self.bounce);
        require(is_valid, Error::Invalid(Subject::Floor))?;
        amount(self.friction, Subject::Floor).map(drop)
    }

    /// Lifts the particles that a step has left below it. `gravity` is along Y.
    pub(super) fn collide(&self, state: &mut State<R>, gravity: R::Wide) {
        let (zero, height) = (R::Wide::ZERO, self.height.widen());
        for index in 0..state.count() {
            let depth = height - state.positions[index][1];
            if depth > zero && !state.is_pinned(index) {
                state.positions[index][1] = height;
                self.rebound(&mut state.velocities[index], depth * gravity.at_most(zero));
            }
        }
    }

    /// `overshoot` is the (negative) potential energy per mass of the fall below the floor. Keeping
    /// the speed that it gave would make a bouncing ball climb, and one at rest jitter.
    fn rebound(&self, velocity: &mut [R::Wide; 3], overshoot: R::Wide) {
        let ([x, y, z], zero) = (*velocity, R::Wide::ZERO);
        if y < zero {
            let rise = (y * y + overshoot.shifted(1)).root() * self.bounce.widen();
            let (speed, grip) = (length([x, zero, z]), (rise - y) * self.friction.widen());
            let kept = if speed > grip { (speed - grip) / speed } else { zero };
            *velocity = [x * kept, rise, z * kept];
        }
    }
}
