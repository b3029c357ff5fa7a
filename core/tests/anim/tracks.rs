//! Keyframe tracks and skeletons, against closed forms and `glam`.

use glam::{DAffine3, DQuat, DVec3};
use trilume::anim::{Interpolation, Pose, Skeleton, Track};
use trilume::{Error, Fixed, Mat4, Quat, Real, Subject, Vec3};

fn reals<R: Real, const N: usize>(values: [f64; N]) -> [R; N] {
    values.map(|value| R::from_f32(value as f32))
}

fn doubles<R: Real, const N: usize>(values: [R; N]) -> [f64; N] {
    values.map(|value| value.to_f32().into())
}

fn random_rotation(random: &mut fastrand::Rng) -> DQuat {
    DQuat::from_array([(); 4].map(|()| random.f64() - 0.5)).normalize()
}

#[test]
fn steps_hold_and_lines_join_the_keys() {
    fn check<R: Real>() {
        let (times, values) =
            (reals::<R, 4>([1.0, 2.0, 2.0, 4.0]), reals::<R, 4>([8.0, 4.0, -2.0, 6.0]));
        let asked = reals([-5.0, 1.0, 1.25, 2.0, 3.5, 4.0, 900.0]);
        let sampled = |interpolation| {
            let track = Track::new(&times, &values, interpolation).unwrap();
            doubles::<R, 7>(asked.map(|time| track.at(time)))
        };
        assert_eq!(sampled(Interpolation::Step), [8.0, 8.0, 8.0, -2.0, -2.0, 6.0, 6.0]);
        assert_eq!(sampled(Interpolation::Linear), [8.0, 8.0, 7.0, -2.0, 4.0, 6.0, 6.0]);
    }
    check::<f32>();
    check::<Fixed>();
}

#[test]
fn cubic_keys_reproduce_a_cubic_at_uneven_times() {
    fn check<R: Real>() {
        let (cubic, slope) = (|t: f64| t * t * t - 4.0 * t + 1.0, |t: f64| 3.0 * t * t - 4.0);
        let times = [-1.0, 0.5, 3.0];
        let values = times.map(|t| reals::<R, 3>([slope(t), cubic(t), slope(t)]));
        let times = reals(times);
        let track = Track::new(&times, values.as_flattened(), Interpolation::Cubic).unwrap();
        for step in -12..30 {
            let time = f64::from(step) / 8.0;
            let [found] = doubles([track.at(R::from_f32(time as f32))]);
            assert!((found - cubic(time.clamp(-1.0, 3.0))).abs() < 3e-5, "{found} at {time}");
        }
    }
    check::<f32>();
    check::<Fixed>();
}

#[test]
fn rotations_slerp_the_short_way() {
    fn check<R: Real>(tolerance: f64) {
        let mut random = fastrand::Rng::with_seed(9);
        for degrees in [0.0, 0.01, 5.0, 90.0, 179.0, 181.0, 270.0, 359.0f64] {
            let (from, axis) =
                (random_rotation(&mut random), random_rotation(&mut random) * DVec3::X);
            let turned = |degrees: f64| DQuat::from_axis_angle(axis, degrees.to_radians()) * from;
            let keys =
                [from, turned(degrees)].map(|rotation| Quat::<R>::from(reals(rotation.to_array())));
            let times = [R::ZERO, R::ONE];
            let track = Track::new(&times, &keys, Interpolation::Linear).unwrap();
            for t in [0.0, 0.125, 0.5, 0.875] {
                let exact = turned(t * if degrees > 180.0 { degrees - 360.0 } else { degrees });
                let time = R::from_f32(t as f32);
                for found in [track.at(time), keys[0].slerp(keys[1], time)] {
                    let found = DQuat::from_array(doubles(found.to_array()));
                    assert!(found.abs_diff_eq(exact, tolerance), "{degrees}: {found} for {exact}");
                }
            }
        }
    }
    check::<f32>(5e-7);
    check::<Fixed>(3e-5);
}

#[test]
fn nodes_are_placed_by_the_product_of_their_ancestors() {
    fn check<R: Real>(tolerance: f64) {
        let mut random = fastrand::Rng::with_seed(2);
        let parents = [None, Some(0), Some(1), Some(0), None, Some(2)];
        let (mut poses, mut exact) = (Vec::new(), Vec::<DAffine3>::new());
        for parent in parents {
            let rotation = random_rotation(&mut random);
            let [offset, scale] =
                [(); 2].map(|()| DVec3::from([(); 3].map(|()| random.f64() + 0.5)));
            poses.push(Pose::<R> {
                translation: reals(offset.into()).into(),
                rotation: reals(rotation.to_array()).into(),
                scale: reals(scale.into()).into(),
            });
            let above = parent.map_or(DAffine3::IDENTITY, |parent: u16| exact[usize::from(parent)]);
            exact.push(above * DAffine3::from_scale_rotation_translation(scale, rotation, offset));
        }
        let mut places = [Mat4::IDENTITY; 6];
        Skeleton::new(&parents).unwrap().place(&poses, &mut places).unwrap();
        for (place, exact) in places.iter().zip(exact) {
            let found = place.transform_point(Vec3::from_f32(1.0, -2.0, 0.5)).to_array();
            let exact = exact.transform_point3(DVec3::new(1.0, -2.0, 0.5));
            assert!(
                DVec3::from(doubles(found)).abs_diff_eq(exact, tolerance),
                "{found:?}, {exact}"
            );
        }
    }
    check::<f32>(3e-6);
    check::<Fixed>(3e-4);
}

#[test]
fn bad_keys_and_trees_are_refused() {
    let refusal = |times, values, kind| Track::<f32, f32>::new(times, values, kind).unwrap_err();
    for error in [
        refusal(&[], &[], Interpolation::Step),
        refusal(&[1.0, 0.0], &[0.0; 2], Interpolation::Linear),
        refusal(&[f32::NAN], &[0.0], Interpolation::Linear),
        refusal(&[0.0], &[f32::INFINITY], Interpolation::Linear),
        refusal(&[0.0, 1.0], &[0.0; 2], Interpolation::Cubic),
    ] {
        assert_eq!(error, Error::Invalid(Subject::Keys));
    }
    assert_eq!(Skeleton::new(&[None, Some(1)]).unwrap_err(), Error::Invalid(Subject::Skeleton));
    let placed = Skeleton::new(&[None; 2]).unwrap().place::<f32>(&[Pose::IDENTITY; 2], &mut []);
    assert_eq!(placed, Err(Error::TooShort { buffer: Subject::Poses, needed: 2 }));
}
