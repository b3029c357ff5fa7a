//! Damped springs.

use super::particles::check_indices;
use crate::anim::validate::amount;
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide, triple};

/// A damped spring between two particles. Its force is `stiffness` times its extension, plus
/// `damping` times the rate of that.
///
/// ```
/// let spring = trilume::anim::Spring::new([0, 1], 0.5, 200.0).with_damping(0.1);
/// assert_eq!(spring.rest_length, 0.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[repr(C)]
pub struct Spring<R> {
    /// The indices of its particles.
    pub ends: [u32; 2],
    /// The length at which it neither pulls nor pushes.
    pub rest_length: R,
    /// Hooke's constant. At zero, with no damping, the spring is cut.
    pub stiffness: R,
    /// Resists only a change of length, so it does not slow a swing or a fall.
    pub damping: R,
}

impl<R: Real> Spring<R> {
    /// A spring with no damping.
    pub const fn new(ends: [u32; 2], rest_length: R, stiffness: R) -> Self {
        Self { ends, rest_length, stiffness, damping: R::ZERO }
    }

    /// Sets the damping.
    pub const fn with_damping(self, damping: R) -> Self {
        Self { damping, ..self }
    }

    pub(super) fn check(&self, particles: usize) -> Result<(), Error> {
        check_indices(&self.ends, particles)?;
        for value in [self.rest_length, self.stiffness, self.damping] {
            amount(value, Subject::Springs)?;
        }
        require(self.ends[0] != self.ends[1], Error::Invalid(Subject::Springs))
    }

    /// The value at its second end, less that at its first.
    pub(super) fn difference(&self, values: &[[R::Wide; 3]]) -> [R::Wide; 3] {
        triple::sub(values[self.ends[1] as usize], values[self.ends[0] as usize])
    }

    /// Adds `force` at its first end, and the opposite at its second.
    pub(super) fn add_to_ends(&self, force: [R::Wide; 3], totals: &mut [[R::Wide; 3]]) {
        let [first, second] = self.ends.map(|end| end as usize);
        totals[first] = triple::add(totals[first], force);
        totals[second] = triple::sub(totals[second], force);
    }

    /// Its direction, which is zero if its ends meet, and its length.
    pub(super) fn measure(&self, positions: &[[R::Wide; 3]]) -> ([R::Wide; 3], R::Wide) {
        let span = self.difference(positions);
        let length = triple::dot(span, span).root();
        let inverse = if length > R::Wide::ZERO { R::Wide::ONE / length } else { length };
        (triple::scale(span, inverse), length)
    }
}
