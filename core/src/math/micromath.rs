//! The `micromath` feature: smaller `f32` functions for microcontrollers, and conversions for the
//! vectors and quaternions that sensor drivers hand out.

use micromath::vector::{Vector2d, Vector3d};
use micromath::{F32, Quaternion};

use super::quaternion::Quat;
use super::real::Real;
use super::vector::{Vec2, Vec3};

/// The square root of a non-negative number, to one unit in the last place. Subnormals give zero.
#[inline]
pub(super) fn sqrt(value: f32) -> f32 {
    if !value.is_normal() {
        return if value == f32::INFINITY { value } else { 0.0 };
    }
    // The estimate is up to 6% off, and each of Newton's steps squares that.
    (0..3).fold(F32(value).sqrt().0, |root, _| 0.5 * (root + value / root))
}

macro_rules! vectors {
    ($($component:ty => $convert:ident),+) => {$(
        impl<R: Real> From<Vector2d<$component>> for Vec2<R> {
            fn from(Vector2d { x, y }: Vector2d<$component>) -> Self {
                [x, y].map(|value| R::$convert(value.into())).into()
            }
        }

        impl<R: Real> From<Vector3d<$component>> for Vec3<R> {
            fn from(Vector3d { x, y, z }: Vector3d<$component>) -> Self {
                [x, y, z].map(|value| R::$convert(value.into())).into()
            }
        }
    )+};
}
// Raw readings do not pass through `f32`, which would link soft float beside `Fixed`.
vectors!(f32 => from_f32, i8 => from_int, i16 => from_int, i32 => from_int);

impl<R: Real> From<Vec2<R>> for Vector2d<f32> {
    fn from(Vec2 { x, y }: Vec2<R>) -> Self {
        Self { x: x.to_f32(), y: y.to_f32() }
    }
}

impl<R: Real> From<Vec3<R>> for Vector3d<f32> {
    fn from(Vec3 { x, y, z }: Vec3<R>) -> Self {
        Self { x: x.to_f32(), y: y.to_f32(), z: z.to_f32() }
    }
}

/// Normalizes it, since `micromath` leaves a length off by a few percent, which would scale a model.
/// One that is zero or not finite is converted as it is.
impl<R: Real> From<Quaternion> for Quat<R> {
    fn from(rotation: Quaternion) -> Self {
        let components = [rotation.x(), rotation.y(), rotation.z(), rotation.w()];
        let rotation = Self::from(components.map(R::from_f32));
        rotation.normalize().unwrap_or(rotation)
    }
}

impl<R: Real> From<Quat<R>> for Quaternion {
    fn from(rotation: Quat<R>) -> Self {
        let [x, y, z, w] = rotation.to_array().map(R::to_f32);
        Self::new(w, x, y, z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn square_roots_are_within_one_unit_in_the_last_place() {
        for bits in (f32::MIN_POSITIVE.to_bits()..=f32::MAX.to_bits()).step_by(9973) {
            let value = f32::from_bits(bits);
            assert!(sqrt(value).to_bits().abs_diff(value.sqrt().to_bits()) <= 1, "{value}");
        }
        assert_eq!([0.0, 1e-40, 1.0, f32::INFINITY].map(sqrt), [0.0, 0.0, 1.0, f32::INFINITY]);
    }
}
