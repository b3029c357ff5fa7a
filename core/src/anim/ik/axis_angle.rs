//! Rotations as an axis with the sine and cosine of an angle, and perpendicular vectors.

use crate::math::{Quat, Real, Vec3, Wide, triple, wide};

#[derive(Clone, Copy)]
pub(super) struct AxisAngle<W> {
    /// Of length 1.
    pub(super) axis: [W; 3],
    pub(super) sin: W,
    pub(super) cos: W,
}

impl<W: Wide> AxisAngle<W> {
    /// From one unit vector to another, both at right angles to `axis`.
    pub(super) fn between(from: [W; 3], to: [W; 3], axis: [W; 3]) -> Self {
        Self { axis, sin: wide::dot(&axis, &wide::cross(&from, &to)), cos: wide::dot(&from, &to) }
    }

    /// Rodrigues' formula.
    pub(super) fn apply(&self, vector: [W; 3]) -> [W; 3] {
        let sideways = wide::cross(&self.axis, &vector);
        let inwards = wide::cross(&self.axis, &sideways);
        let swung = triple::add_scaled(vector, sideways, self.sin);
        triple::add_scaled(swung, inwards, W::ONE - self.cos)
    }

    pub(super) fn to_quat<R: Real<Wide = W>>(self) -> Quat<R> {
        // Each pair is proportional to the sine and cosine of half the angle. Choose the one that
        // does not cancel.
        let mut half = if self.cos < W::ZERO {
            [W::ONE - self.cos, self.sin]
        } else {
            [self.sin, W::ONE + self.cos]
        };
        wide::normalize(&mut half);
        let vector = Vec3::narrow(&triple::scale(self.axis, half[0]));
        Quat { vector, scalar: R::narrow(half[1]) }
    }
}

/// The normalized component of `vector` perpendicular to a unit `axis`, unless it is under `2^-16`
/// of `size`, and so mostly rounding error.
pub(super) fn perpendicular<W: Wide>(vector: [W; 3], axis: [W; 3], size: W) -> Option<[W; 3]> {
    let mut part = wide::cross(&wide::cross(&axis, &vector), &axis);
    wide::normalize(&mut part).filter(|&length| length > size.shifted(-16)).map(|_| part)
}

/// Some direction at right angles to a unit `axis`.
pub(super) fn any_perpendicular<W: Wide>(axis: [W; 3]) -> [W; 3] {
    let mut other = [W::ZERO; 3];
    other[(triple::longest_axis(axis) + 1) % 3] = W::ONE;
    perpendicular(other, axis, W::ONE).unwrap_or(other)
}
