//! Quaternions against `f64`.

use fastrand::Rng;
use glam::{DMat4, DQuat};
use trilume::{Mat4, Quat, Vec3};

use crate::numbers::{Number, assert_matrix_near, assert_near, assert_vector_near, exact_vector};
use crate::numbers::{for_cases, in_both_types, number, vector};

in_both_types!(
    rotations,
    products_apply_the_right_one_first,
    normalising_undoes_drift,
    zero_is_no_rotation
);

fn any_rotation<R: Number>(rng: &mut Rng) -> (Quat<R>, DQuat) {
    let (axis, angle) = (vector::<R>(rng, 300.0), number::<R>(rng, 7.0));
    let exact = DQuat::from_axis_angle(exact_vector(axis).normalize(), angle.exact());
    (Quat::from_axis_angle(axis, angle).unwrap(), exact)
}

#[track_caller]
fn assert_rotation_near<R: Number>(found: Quat<R>, expected: DQuat, tolerance: f64) {
    assert_vector_near(found.vector, expected.xyz(), tolerance);
    assert_near(found.scalar, expected.w, tolerance);
}

fn rotations<R: Number>() {
    let rounding = R::rounding(1.0);
    for_cases(1000, |rng| {
        let ((rotation, exact), point) = (any_rotation::<R>(rng), vector::<R>(rng, 10.0));
        assert_rotation_near(rotation, exact, 5.0 * rounding);
        assert_rotation_near(rotation.conjugate(), exact.inverse(), 5.0 * rounding);
        assert_vector_near(rotation.rotate(point), exact * exact_vector(point), 200.0 * rounding);
        assert_matrix_near(Mat4::rotation(rotation), DMat4::from_quat(exact), 20.0 * rounding);
    });
}

fn products_apply_the_right_one_first<R: Number>() {
    for_cases(1000, |rng| {
        let ((a, exact_a), (b, exact_b)) = (any_rotation::<R>(rng), any_rotation::<R>(rng));
        assert_rotation_near(a * b, exact_a * exact_b, 12.0 * R::rounding(1.0));
        assert_eq!(a * Quat::default(), a);
    });
}

fn normalising_undoes_drift<R: Number>() {
    let long = Quat { vector: Vec3::<R>::from_f32(100.0, -200.0, 200.0), scalar: R::of(400.0) };
    assert_rotation_near(
        long.normalize().unwrap(),
        DQuat::from_xyzw(0.2, -0.4, 0.4, 0.8),
        R::rounding(2.0),
    );
}

fn zero_is_no_rotation<R: Number>() {
    assert_eq!(Quat::from_axis_angle(Vec3::ZERO, R::of(1.0)), None);
    assert_eq!(Quat { vector: Vec3::ZERO, scalar: R::of(0.0) }.normalize(), None);
}
