//! Quaternions: making, combining, interpolating and applying rotations.

use bytemuck::{Pod, Zeroable};
use trilume::{Quat, Vec3};

use super::super::number::tl_real;
use super::vector::tl_vec3;

/// A rotation: its axis times the sine of half its angle, and in `w` the cosine.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct tl_quat {
    pub x: tl_real,
    pub y: tl_real,
    pub z: tl_real,
    pub w: tl_real,
}

impl tl_quat {
    pub(crate) fn get(self) -> Quat<tl_real> {
        Quat { vector: Vec3::new(self.x, self.y, self.z), scalar: self.w }
    }
}

impl From<Quat<tl_real>> for tl_quat {
    fn from(Quat { vector: Vec3 { x, y, z }, scalar: w }: Quat<tl_real>) -> Self {
        Self { x, y, z, w }
    }
}

/// A right-handed rotation about an axis of any length; the identity if the axis is zero.
#[unsafe(export_name = symbol!("quat_from_axis_angle"))]
pub extern "C" fn tl_quat_from_axis_angle(axis: tl_vec3, radians: tl_real) -> tl_quat {
    Quat::from_axis_angle(axis.get(), radians).unwrap_or_default().into()
}

/// `a * b`, which rotates by `b` first.
#[unsafe(export_name = symbol!("quat_multiply"))]
pub extern "C" fn tl_quat_multiply(a: tl_quat, b: tl_quat) -> tl_quat {
    (a.get() * b.get()).into()
}

/// The conjugate, which is the inverse rotation.
#[unsafe(export_name = symbol!("quat_conjugate"))]
pub extern "C" fn tl_quat_conjugate(rotation: tl_quat) -> tl_quat {
    rotation.get().conjugate().into()
}

/// The unit quaternion, from which repeated products drift; the identity for zero.
#[unsafe(export_name = symbol!("quat_normalize"))]
pub extern "C" fn tl_quat_normalize(rotation: tl_quat) -> tl_quat {
    rotation.get().normalize().unwrap_or_default().into()
}

/// Spherical linear interpolation, the short way from `a` (at `t` = 0) to `b` (at 1). Both must
/// have length 1.
#[unsafe(export_name = symbol!("quat_slerp"))]
pub extern "C" fn tl_quat_slerp(a: tl_quat, b: tl_quat, t: tl_real) -> tl_quat {
    a.get().slerp(b.get(), t).into()
}

/// Rotates a vector by a unit quaternion.
#[unsafe(export_name = symbol!("quat_rotate"))]
pub extern "C" fn tl_quat_rotate(rotation: tl_quat, vector: tl_vec3) -> tl_vec3 {
    rotation.get().rotate(vector.get()).into()
}
