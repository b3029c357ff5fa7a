//! [`Quat`]: rotations as unit quaternions.

use core::ops::Mul;

use super::real::{Real, Wide};
use super::vector::{Vec3, Vec4};
use super::{rotation, wide};

/// A rotation: `a * b` rotates by `b` first.
///
/// ```
/// use trilume::{Quat, Vec3};
///
/// let quarter = Quat::from_axis_angle(Vec3::Z, std::f32::consts::FRAC_PI_2).unwrap();
/// assert!((quarter.rotate(Vec3::X) - Vec3::Y).length() < 1e-6);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Quat<R> {
    /// The axis times the sine of half the angle.
    pub vector: Vec3<R>,
    /// The cosine of half the angle.
    pub scalar: R,
}

impl<R: Real> Quat<R> {
    /// No rotation.
    pub const IDENTITY: Self = Self { vector: Vec3::ZERO, scalar: R::ONE };

    /// A right-handed rotation about an axis of any length. `None` if the axis is zero or not finite.
    pub fn from_axis_angle(axis: Vec3<R>, radians: R) -> Option<Self> {
        let (sin, cos) = R::narrow(radians.widen().shifted(-1)).sin_cos();
        Some(Self { vector: axis.normalize()? * sin, scalar: cos })
    }

    /// The conjugate, which for a unit quaternion is the inverse rotation.
    pub fn conjugate(self) -> Self {
        Self { vector: -self.vector, ..self }
    }

    /// Scales it to length 1, from which repeated products drift. `None` if the quaternion is zero
    /// or not finite.
    pub fn normalize(self) -> Option<Self> {
        Some(Vec4::from(self.to_array()).normalize()?.to_array().into())
    }

    /// Spherical linear interpolation from `self` (0) to `other` (1), the short way round. Both
    /// must have length 1.
    pub fn slerp(self, other: Self, t: R) -> Self {
        let [from, to] = [self, other].map(|quaternion| wide::widened(&quaternion.to_array()));
        let t_wide = t.at_least(R::ZERO).at_most(R::ONE).widen();
        wide::narrowed(&rotation::slerp(from, to, t_wide)).into()
    }

    /// x, y, z and then the scalar, as glTF orders them.
    pub const fn to_array(self) -> [R; 4] {
        [self.vector.x, self.vector.y, self.vector.z, self.scalar]
    }

    /// Rotates a vector. The quaternion must have length 1.
    pub fn rotate(self, vector: Vec3<R>) -> Vec3<R> {
        let sideways = self.vector.cross(vector);
        let half_change = sideways * self.scalar + self.vector.cross(sideways);
        vector + half_change + half_change
    }
}

impl<R> From<[R; 4]> for Quat<R> {
    fn from([x, y, z, scalar]: [R; 4]) -> Self {
        Self { vector: Vec3 { x, y, z }, scalar }
    }
}

impl<R: Real> Default for Quat<R> {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl<R: Real> Mul for Quat<R> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            vector: other.vector * self.scalar
                + self.vector * other.scalar
                + self.vector.cross(other.vector),
            scalar: self.scalar * other.scalar - self.vector.dot(other.vector),
        }
    }
}
