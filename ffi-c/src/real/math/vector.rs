//! Vectors: of two, three and four components, with the arithmetic of 3D ones.

use bytemuck::{Pod, Zeroable};
use trilume::Vec3;

use super::super::number::tl_real;

/// A pair of texture coordinates or of parameters.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct tl_vec2 {
    pub x: tl_real,
    pub y: tl_real,
}

/// A point or direction. Space is right-handed, with +Y up.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct tl_vec3 {
    pub x: tl_real,
    pub y: tl_real,
    pub z: tl_real,
}

/// A point in homogeneous coordinates.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct tl_vec4 {
    pub x: tl_real,
    pub y: tl_real,
    pub z: tl_real,
    pub w: tl_real,
}

impl tl_vec3 {
    pub(crate) fn get(self) -> Vec3<tl_real> {
        Vec3::new(self.x, self.y, self.z)
    }

    /// From two or three coordinates.
    pub(crate) fn padded<const N: usize>(coordinates: [tl_real; N]) -> Self {
        let [x, y, z] = [0, 1, 2].map(|axis| coordinates.get(axis).copied().unwrap_or_default());
        Self { x, y, z }
    }
}

impl From<Vec3<tl_real>> for tl_vec3 {
    fn from(Vec3 { x, y, z }: Vec3<tl_real>) -> Self {
        Self { x, y, z }
    }
}

/// `a + b`.
#[unsafe(export_name = symbol!("vec3_add"))]
pub extern "C" fn tl_vec3_add(a: tl_vec3, b: tl_vec3) -> tl_vec3 {
    (a.get() + b.get()).into()
}

/// `a - b`.
#[unsafe(export_name = symbol!("vec3_subtract"))]
pub extern "C" fn tl_vec3_subtract(a: tl_vec3, b: tl_vec3) -> tl_vec3 {
    (a.get() - b.get()).into()
}

/// `vector * factor`.
#[unsafe(export_name = symbol!("vec3_scale"))]
pub extern "C" fn tl_vec3_scale(vector: tl_vec3, factor: tl_real) -> tl_vec3 {
    (vector.get() * factor).into()
}

/// The dot product.
#[unsafe(export_name = symbol!("vec3_dot"))]
pub extern "C" fn tl_vec3_dot(a: tl_vec3, b: tl_vec3) -> tl_real {
    a.get().dot(b.get())
}

/// The cross product.
#[unsafe(export_name = symbol!("vec3_cross"))]
pub extern "C" fn tl_vec3_cross(a: tl_vec3, b: tl_vec3) -> tl_vec3 {
    a.get().cross(b.get()).into()
}

/// The length.
#[unsafe(export_name = symbol!("vec3_length"))]
pub extern "C" fn tl_vec3_length(vector: tl_vec3) -> tl_real {
    vector.get().length()
}

/// The same direction at length 1; zero if it has none.
#[unsafe(export_name = symbol!("vec3_normalize"))]
pub extern "C" fn tl_vec3_normalize(vector: tl_vec3) -> tl_vec3 {
    vector.get().normalize().unwrap_or(Vec3::ZERO).into()
}

/// The point at `t` on the line from `a` (0) to `b` (1).
#[unsafe(export_name = symbol!("vec3_lerp"))]
pub extern "C" fn tl_vec3_lerp(a: tl_vec3, b: tl_vec3, t: tl_real) -> tl_vec3 {
    a.get().lerp(b.get(), t).into()
}
