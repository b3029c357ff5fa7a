//! Conversions to and from `mint`'s `f32` types, and through them glam's, nalgebra's and cgmath's.

use mint::{ColumnMatrix4, IntoMint, Point2, Point3, Quaternion, RowMatrix4};
use mint::{Vector2, Vector3, Vector4};

use super::matrix::Mat4;
use super::quaternion::Quat;
use super::real::Real;
use super::vector::{Vec2, Vec3, Vec4};

/// For types that both crates convert to an array in the same order.
macro_rules! through_array {
    ($count:literal: $($own:ident <=> $other:ident),+) => {$(
        impl<R: Real> From<$other<f32>> for $own<R> {
            fn from(value: $other<f32>) -> Self {
                Into::<[f32; $count]>::into(value).map(R::from_f32).into()
            }
        }

        impl<R: Real> From<$own<R>> for $other<f32> {
            fn from(value: $own<R>) -> Self {
                value.to_array().map(R::to_f32).into()
            }
        }
    )+};
}
through_array!(2: Vec2 <=> Vector2, Vec2 <=> Point2);
through_array!(3: Vec3 <=> Vector3, Vec3 <=> Point3);
through_array!(4: Vec4 <=> Vector4, Quat <=> Quaternion);

impl<R: Real> From<RowMatrix4<f32>> for Mat4<R> {
    fn from(matrix: RowMatrix4<f32>) -> Self {
        Self::from_rows([matrix.x, matrix.y, matrix.z, matrix.w].map(|row| Vec4::from(row).into()))
    }
}

impl<R: Real> From<Mat4<R>> for RowMatrix4<f32> {
    fn from(matrix: Mat4<R>) -> Self {
        matrix.rows.map(|row| row.map(R::to_f32)).into()
    }
}

impl<R: Real> From<ColumnMatrix4<f32>> for Mat4<R> {
    fn from(matrix: ColumnMatrix4<f32>) -> Self {
        RowMatrix4::from(matrix).into()
    }
}

impl<R: Real> From<Mat4<R>> for ColumnMatrix4<f32> {
    fn from(matrix: Mat4<R>) -> Self {
        RowMatrix4::from(matrix).into()
    }
}

macro_rules! into_mint {
    ($($own:ident => $other:ident),+) => {$(
        impl<R: Real> IntoMint for $own<R> {
            type MintType = $other<f32>;
        }
    )+};
}
// Matrices are by column, as in the libraries that `mint` connects.
into_mint!(Vec2 => Vector2, Vec3 => Vector3, Vec4 => Vector4, Quat => Quaternion, Mat4 => ColumnMatrix4);
