//! Conversions for other crates' types must keep their meaning, not only their numbers.

use trilume::{Quat, Vec3};

use crate::numbers::{Number, assert_near, in_both_types};

#[track_caller]
fn assert_vector<R: Number>(found: Vec3<R>, expected: [f32; 3]) {
    for (found, expected) in found.to_array().into_iter().zip(expected) {
        assert_near(found, expected.into(), 2e-4);
    }
}

#[cfg(feature = "mint")]
mod through_mint {
    use mint::{ColumnMatrix4, IntoMint, Point2, Point3, Quaternion, RowMatrix4, Vector3};
    use trilume::{Mat4, Vec2, Vec4};

    use super::*;

    in_both_types!(vectors_keep_their_axes, transforms_move_points_as_they_do_in_glam);

    /// The conversion that generic code makes with `IntoMint`.
    fn convert<A: IntoMint, B: From<A::MintType>>(value: A) -> B {
        B::from(value.into())
    }

    fn vectors_keep_their_axes<R: Number>() {
        let (two, four) =
            (Vec2::<R>::from_f32(1.0, -2.0), Vec4::<R>::from_f32(1.0, -2.0, 3.5, 4.0));
        assert_eq!(convert::<_, glam::Vec2>(two), glam::vec2(1.0, -2.0));
        assert_eq!(convert::<_, Vec4<R>>(glam::vec4(1.0, -2.0, 3.5, 4.0)), four);
        assert_eq!(Vec2::from(Point2 { x: 1.0, y: -2.0 }), two);
        let three = Vec3::<R>::from(Vector3 { x: 1.0, y: -2.0, z: 3.5 });
        assert_eq!(Point3::from(three), Point3 { x: 1.0, y: -2.0, z: 3.5 });
    }

    fn transforms_move_points_as_they_do_in_glam<R: Number>() {
        let rotation = glam::Quat::from_axis_angle(glam::vec3(2.0, -1.0, 2.0) / 3.0, 0.7);
        let (scale, offset) = (glam::vec3(1.0, 2.0, 0.5), glam::vec3(4.0, 5.0, -6.0));
        let matrix = glam::Mat4::from_scale_rotation_translation(scale, rotation, offset);
        let point = glam::vec3(0.5, -1.5, 2.0);

        let (own_rotation, own_matrix): (Quat<R>, Mat4<R>) = (convert(rotation), convert(matrix));
        assert_vector(own_rotation.rotate(convert(point)), (rotation * point).into());
        assert_vector(
            own_matrix.transform_point(convert(point)),
            matrix.transform_point3(point).into(),
        );

        assert!(glam::Quat::from(Quaternion::from(own_rotation)).abs_diff_eq(rotation, 1e-4));
        assert!(glam::Mat4::from(ColumnMatrix4::from(own_matrix)).abs_diff_eq(matrix, 1e-4));
        assert_eq!(RowMatrix4::from(own_matrix).x.w, offset.x);
        assert_eq!(Mat4::from(RowMatrix4::from(matrix)), own_matrix);
    }
}

#[cfg(feature = "micromath")]
mod from_micromath {
    use std::f32::consts::FRAC_1_SQRT_2;

    use micromath::Quaternion;
    use micromath::vector::{F32x2, F32x3, I16x3};
    use trilume::Vec2;

    use super::*;

    in_both_types!(sensor_readings_keep_their_axes, quaternions_keep_their_rotation_at_length_one);

    fn sensor_readings_keep_their_axes<R: Number>() {
        let raw = Vec3::<R>::from(I16x3 { x: i16::MIN, y: 3, z: i16::MAX });
        assert_eq!(F32x3::from(raw), F32x3 { x: -32768.0, y: 3.0, z: 32767.0 });
        assert_vector::<R>(F32x3 { x: 0.5, y: -9.75, z: 2.0 }.into(), [0.5, -9.75, 2.0]);
        let flat = F32x2 { x: 1.0, y: -2.0 };
        assert_eq!(Vec2::<R>::from(flat), Vec2::from_f32(1.0, -2.0));
        assert_eq!(F32x2::from(Vec2::<R>::from(flat)), flat);
    }

    fn quaternions_keep_their_rotation_at_length_one<R: Number>() {
        // A quarter turn about +Z, with the scalar first, and 4% too long.
        let quarter =
            Quat::<R>::from(Quaternion::new(FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2) * 1.04);
        assert_vector(quarter.rotate(Vec3::X), [0.0, 1.0, 0.0]);
        let rotated = Quaternion::from(quarter).rotate(F32x3 { x: 0.0, y: 2.0, z: 1.0 });
        assert_vector::<R>(rotated.into(), [-2.0, 0.0, 1.0]);
    }
}
