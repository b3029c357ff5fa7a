//! Limbs and chains, against closed forms and `glam`'s forward kinematics.

use std::f64::consts::PI;

use glam::{DMat4, DQuat, DVec3, dvec3};
use trilume::anim::{Chain, Joint, Reach, chain_words, solve_limb};
use trilume::{Mat4, Quat, Vec3};

use crate::numbers::{Number, STEP, assert_matrix_near, assert_near, assert_vector_near};
use crate::numbers::{exact_vector, for_cases, in_both_types, number, vector};
use crate::particle_system::{SIZES, point};

in_both_types!(
    a_limb_keeps_its_bones_and_bends_towards_the_pole,
    a_limb_in_line_with_everything_still_bends,
    two_hinges_find_the_law_of_cosines,
    a_chain_reaches_what_its_limits_allow,
    a_chain_comes_nearest_to_what_it_cannot_reach,
);

fn exact_rotation<R: Number>(rotation: Quat<R>) -> DQuat {
    DQuat::from_vec4(exact_vector(rotation.vector).extend(rotation.scalar.exact()))
}

/// Checks all that holds of any limb, and returns its joint.
#[track_caller]
fn check_limb<R: Number>(points: [Vec3<R>; 3], target: Vec3<R>, pole: Vec3<R>) -> DVec3 {
    let limb = solve_limb(points, target, pole).unwrap();
    let ([root, joint, tip], aim) = (points.map(exact_vector), exact_vector(target - points[0]));
    let (first, second) = (root.distance(joint), joint.distance(tip));
    let slack = 1e-4 * (first + second) + 2.0 * STEP;
    let span = aim.length().clamp((first - second).abs(), first + second);
    assert_eq!(limb.reached, span == aim.length());
    assert!((exact_vector(limb.tip - target).length() - (span - aim.length()).abs()).abs() < slack);

    let [upper, lower] = [limb.upper_turn, limb.lower_turn].map(exact_rotation);
    let new_joint = root + upper.normalize() * (joint - root);
    assert_vector_near(limb.joint, new_joint, slack);
    assert_vector_near(limb.tip, new_joint + lower.normalize() * (tip - joint), slack);
    assert!((upper.length() - 1.0).abs() < 1e-4 && (lower.length() - 1.0).abs() < 1e-4);
    let hinge = (joint - root).cross(tip - joint).normalize_or_zero();
    assert!((upper.normalize() * hinge).abs_diff_eq(lower.normalize() * hinge, 1e-3));
    new_joint
}

fn a_limb_keeps_its_bones_and_bends_towards_the_pole<R: Number>() {
    for size in SIZES {
        for_cases(300, |rng| {
            let [root, joint, tip, target, pole] = [(); 5].map(|()| vector::<R>(rng, size / 2.0));
            let joint = check_limb([root, joint, tip], target, pole) - exact_vector(root);
            let aim = exact_vector(target - root);
            let (side, bend) = (exact_vector(pole - root).reject_from(aim), joint.reject_from(aim));
            assert!(bend.abs_diff_eq(side.normalize() * bend.length(), 5e-4 * size));
        });
    }
}

fn a_limb_in_line_with_everything_still_bends<R: Number>() {
    let along = |x| point::<R>(DVec3::X * x);
    for target in [0.0, 1.0, 5.0, -5.0, 7.0, -7.0, 20.0, -20.0] {
        for tip in [7.0, 6.0, 0.0, -1.0] {
            check_limb([0.0, 3.0, tip].map(along), along(target), along(2.0));
        }
    }
    let bent = [DVec3::ZERO, dvec3(1.0, 0.0, 1.0), DVec3::X * 2.0].map(point);
    let joint = check_limb(bent, along(1.0), Vec3::ZERO);
    assert!(joint.abs_diff_eq(dvec3(0.5, 0.0, 1.75f64.sqrt()), 1e-4));
}

fn solve<R: Number>(chain: Chain<R>, target: DVec3, angles: &mut [R]) -> Reach<R> {
    chain.solve(point(target), angles, &mut vec![0; chain_words::<R>(angles.len())]).unwrap()
}

fn level<R: Number>(length: f64) -> Joint<R> {
    Joint::new(Vec3::Z, point(DVec3::X * length))
}

fn two_hinges_find_the_law_of_cosines<R: Number>() {
    for size in SIZES {
        let joints = [level(0.6 * size), level::<R>(0.4 * size).with_limits(R::ZERO, R::PI)];
        for_cases(30, |rng| {
            let (distance, bearing) = (0.35 + 0.55 * rng.f64(), (2.0 * rng.f64() - 1.0) * PI);
            let target = dvec3(bearing.cos(), bearing.sin(), 0.0) * distance * size;
            let mut angles = [R::ZERO; 2];
            assert!(solve(Chain::new(&joints).unwrap(), target, &mut angles).reached);
            let elbow = ((distance * distance - 0.52) / 0.48).acos();
            let shoulder = bearing - (0.4 * elbow.sin()).atan2(0.6 + 0.4 * elbow.cos());
            assert_near(angles[1], elbow, 0.002);
            assert!(((angles[0].exact() - shoulder) / 2.0).sin().abs() < 0.001);
        });
    }
}

/// The targets are the tips of random poses, so each can be reached.
fn a_chain_reaches_what_its_limits_allow<R: Number>() {
    for size in SIZES {
        let (mut reached, mut iterations) = (0, 0);
        for_cases(100, |rng| {
            let (root, count) = (vector::<R>(rng, size), rng.usize(3..9));
            let (mut joints, mut limits, mut pose, mut expected) = (vec![], vec![], vec![], vec![]);
            let mut frame = DMat4::from_translation(exact_vector(root));
            for _ in 0..count {
                let (axis, bone) = (vector::<R>(rng, 1.0), vector::<R>(rng, size / count as f64));
                let (angle, [below, above]) =
                    (number::<R>(rng, 1.0), [(); 2].map(|()| R::of(rng.f64())));
                joints.push(Joint::new(axis, bone).with_limits(angle - below, angle + above));
                limits.push(angle - below..=angle + above);
                pose.push(angle);
                frame *= DMat4::from_axis_angle(exact_vector(axis).normalize(), angle.exact());
                expected.push(frame);
                frame *= DMat4::from_translation(exact_vector(bone));
            }
            let (chain, target) =
                (Chain::new(&joints).unwrap().with_root(root), frame.w_axis.truncate());
            let (slack, mut transforms) = (1e-4 * size + STEP, vec![Mat4::IDENTITY; count]);
            assert_vector_near(chain.tip(&pose).unwrap(), target, slack);
            chain.write_transforms(&pose, &mut transforms).unwrap();
            for (found, expected) in transforms.into_iter().zip(expected) {
                assert_matrix_near(found, expected, slack.max(1e-4));
            }

            let mut angles = vec![R::ZERO; count];
            let reach = solve(chain, target, &mut angles);
            assert!(limits.iter().zip(&angles).all(|(range, angle)| range.contains(angle)));
            let distance = exact_vector(chain.tip(&angles).unwrap()).distance(target);
            assert_near(reach.distance, distance, slack + STEP);
            (reached, iterations) =
                (reached + usize::from(reach.reached), iterations + reach.iterations);
        });
        assert!(reached == 100 && iterations < 700, "{reached} in {iterations} iterations");
    }
}

fn a_chain_comes_nearest_to_what_it_cannot_reach<R: Number>() {
    for size in SIZES {
        let nearest = |joints: &[Joint<R>], target: DVec3, distance: f64| {
            let (chain, mut angles) = (Chain::new(joints).unwrap(), vec![R::ZERO; joints.len()]);
            let reach = solve(chain, target * size, &mut angles);
            assert!(!reach.reached && angles.iter().all(|angle| angle.exact().abs() < 3.15));
            assert_near(reach.distance, distance * size, 1e-4 * size + joints.len() as f64 * STEP);
            let settled = angles.clone();
            solve(chain, target * size, &mut angles);
            angles.iter().zip(&settled).for_each(|(&new, old)| assert_near(new, old.exact(), 0.02));
            settled
        };
        let free = [level(size / 5.0); 5];
        // Beyond it, straight behind it, far away, and off its plane.
        nearest(&free, dvec3(0.9, 1.2, 0.0), 0.5);
        nearest(&free, dvec3(-2.0, 0.0, 0.0), 1.0);
        nearest(&free, dvec3(-30.0, 40.0, 0.0), 49.0);
        nearest(&free, dvec3(0.5, 0.0, 0.25), 0.25);
        nearest(&[level(size / 16.0); 16], dvec3(0.0, 2.0, 0.0), 1.0);
        nearest(&[level(0.75 * size), level(0.25 * size)], dvec3(0.0, 0.125, 0.0), 0.375);

        // The shoulder stops at its limit, and the forearm points at the target.
        let joints = [level(size / 2.0).with_limits(-R::ONE, R::ZERO), level(size / 2.0)];
        let angles = nearest(&joints, dvec3(0.5, 2.0, 0.0), 1.5);
        assert_eq!(angles[0], R::ZERO);
        assert_near(angles[1], PI / 2.0, 0.002);
        // Downhill leads to the upper limit, but the lower one is nearer.
        let trapped = [level(size).with_limits(R::of(-3.0), R::of(0.5))];
        let target = dvec3(2.5f64.cos(), 2.5f64.sin(), 0.0);
        assert_eq!(nearest(&trapped, target, 2.0 * 2.75f64.sin()), [R::of(-3.0)]);
    }
}
