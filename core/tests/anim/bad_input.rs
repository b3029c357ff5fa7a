//! Bad input to inverse kinematics and dynamics.

use glam::DVec3;
use trilume::Error::{BadIndex, Invalid, TooLarge, TooShort};
use trilume::anim::{
    Chain, Dynamics, Floor, Fountain, Integrator, Joint, Particles, Spring, Weave,
};
use trilume::anim::{MAX_ITERATIONS, chain_words, dynamics_words, solve_limb};
use trilume::{Error, Fixed, Subject, Vec3};

use crate::numbers::{any_fixed, for_cases};
use crate::particle_system::ParticleSystem;

const NAN: Vec3<f32> = Vec3::new(0.0, f32::NAN, 0.0);
const TOO_MANY: Error = TooLarge { subject: Subject::Iterations, limit: MAX_ITERATIONS };

#[test]
fn limbs_and_chains_name_what_is_wrong() {
    let (x, y, zero) = (Vec3::X, Vec3::Y, Vec3::ZERO);
    assert_eq!(solve_limb([zero, x, x], y, y), Err(Invalid(Subject::Limb)));
    assert_eq!(solve_limb([zero, NAN, x], y, y), Err(Invalid(Subject::Limb)));
    assert_eq!(solve_limb([zero, x, y], NAN, y), Err(Invalid(Subject::Target)));
    assert_eq!(solve_limb([zero, x, y], y, x * 1e20), Err(Invalid(Subject::Pole)));

    let joints = [Joint::new(y, x)];
    for (joint, subject) in [
        (Joint::new(zero, x), Subject::Axis),
        (Joint::new(NAN, x), Subject::Axis),
        (Joint::new(y, zero), Subject::Limb),
        (joints[0].with_limits(1.0, -1.0), Subject::Limits),
    ] {
        assert_eq!(Chain::new(&[joint]).unwrap_err(), Invalid(subject));
    }
    let (chain, needed) = (Chain::new(&joints).unwrap(), chain_words::<f32>(1));
    let solve =
        |chain: Chain<f32>, target| chain.solve(target, &mut [0.0], &mut [0; 8]).unwrap_err();
    assert_eq!(solve(chain, NAN), Invalid(Subject::Target));
    assert_eq!(solve(chain.with_tolerance(0.0), x), Invalid(Subject::Tolerance));
    assert_eq!(solve(chain.with_iterations(0), x), Invalid(Subject::Iterations));
    assert_eq!(solve(chain.with_restarts(usize::MAX), x), TOO_MANY);
    assert_eq!(chain.tip(&[0.0; 2]), Err(Invalid(Subject::Angles)));
    assert_eq!(chain.tip(&[f32::NAN]), Err(Invalid(Subject::Angles)));
    assert_eq!(
        chain.solve(x, &mut [0.0], &mut []),
        Err(TooShort { buffer: Subject::Workspace, needed })
    );
    assert_eq!(
        chain.write_transforms(&[0.0], &mut []),
        Err(TooShort { buffer: Subject::Transform, needed: 1 })
    );
}

#[test]
fn a_step_names_what_is_wrong() {
    let pair = ParticleSystem::<f32>::new(&[[DVec3::ZERO; 2]; 2]);
    let spoilt = |spoil: fn(&mut ParticleSystem<f32>)| {
        let mut system = pair.clone();
        spoil(&mut system);
        system.step(Integrator::Rk4, 0.1, |own| own).unwrap_err()
    };
    assert_eq!(spoilt(|own| own.positions[1][0] = f32::NAN), Invalid(Subject::Particles));
    assert_eq!(spoilt(|own| own.velocities.clear()), Invalid(Subject::Particles));
    assert_eq!(spoilt(|own| own.masses[0] = 0.0), Invalid(Subject::Masses));
    assert_eq!(spoilt(|own| own.masses = vec![1.0; 3]), Invalid(Subject::Masses));
    assert_eq!(spoilt(|own| own.pinned.push(2)), BadIndex { index: 2, vertices: 2 });
    assert_eq!(
        spoilt(|own| own.springs.push(Spring::new([0, 5], 1.0, 1.0))),
        BadIndex { index: 5, vertices: 2 }
    );
    assert_eq!(spoilt(|own| own.springs.push(Spring::default())), Invalid(Subject::Springs));
    assert_eq!(
        spoilt(|own| own.springs.push(Spring::new([0, 1], 1.0, -1.0))),
        Invalid(Subject::Springs)
    );

    let (dynamics, needed) =
        (Dynamics::new(Integrator::Rk4), dynamics_words::<f32>(1, 0, Integrator::Rk4));
    let (mut positions, mut velocities) = ([[0.0; 3]], [[0.0; 3]]);
    let mut one = Particles::new(&mut positions, &mut velocities);
    for (dynamics, seconds, error) in [
        (dynamics, -1.0, Invalid(Subject::TimeStep)),
        (dynamics.with_gravity(NAN), 1.0, Invalid(Subject::Forces)),
        (dynamics.with_drag(-1.0), 1.0, Invalid(Subject::Forces)),
        (dynamics.with_floor(Floor::new(0.0).with_bounce(1.5)), 1.0, Invalid(Subject::Floor)),
        (dynamics.with_substeps(0), 1.0, Invalid(Subject::Iterations)),
        (dynamics.with_iterations(usize::MAX), 1.0, TOO_MANY),
        (dynamics, 1.0, TooShort { buffer: Subject::Workspace, needed }),
    ] {
        assert_eq!(dynamics.step(&mut one, seconds, &mut []), Err(error));
    }
    assert_eq!(Fountain::new(NAN, Vec3::Y).launch(&mut one, 0..1), Err(Invalid(Subject::Fountain)));
}

#[test]
fn a_weave_names_what_is_wrong() {
    let cloth = |segments| Weave::<f32>::cloth(Vec3::ZERO, Vec3::X, Vec3::Z, segments);
    assert_eq!(cloth([1, 0]).write_positions(&mut []), Err(Invalid(Subject::Segments)));
    assert_eq!(cloth([usize::MAX, 1]).spring_count(), usize::MAX);
    assert_eq!(
        cloth([usize::MAX, 1]).write_springs(&mut []),
        Err(TooLarge { subject: Subject::Segments, limit: 16_384 })
    );
    assert_eq!(
        cloth([1, 1]).write_springs(&mut []),
        Err(TooShort { buffer: Subject::Springs, needed: 6 })
    );
    assert_eq!(
        cloth([1, 1]).write_normals(&[], &mut [[0.0; 3]; 4]),
        Err(TooShort { buffer: Subject::Positions, needed: 4 })
    );
    assert_eq!(
        cloth([16, 16]).write_triangles(&mut [[0u8; 3]; 512]),
        Err(TooLarge { subject: Subject::Positions, limit: 256 })
    );
    assert_eq!(Weave::rope(NAN, Vec3::X, 1).write_positions(&mut []), Err(Invalid(Subject::Weave)));
}

#[test]
fn any_fixed_numbers_give_a_pose_or_an_error() {
    for_cases(300, |rng| {
        let [a, b, c, d, e] = [(); 5].map(|()| Vec3::from([(); 3].map(|()| any_fixed(rng))));
        if let Ok(limb) = solve_limb([a, b, c], d, e) {
            assert!((limb.lower_turn.scalar.to_bits()).abs() < 66_000);
        }
        let (lower, upper) = (e.x.min(e.y), e.x.max(e.y));
        let (joints, mut angles) =
            ([Joint::new(a, b).with_limits(lower, upper), Joint::new(c, d)], [a.x, b.x]);
        if let Ok(chain) = Chain::new(&joints) {
            chain
                .with_restarts(2)
                .solve(e, &mut angles, &mut [0; chain_words::<Fixed>(2)])
                .unwrap();
            assert!((lower..=upper).contains(&angles[0]));
        }
        for integrator in [Integrator::ImplicitEuler, Integrator::Rk4] {
            let mut system = ParticleSystem::new(&[]);
            (system.positions, system.velocities) =
                (vec![a.into(), b.into()], vec![c.into(), d.into()]);
            let [length, stiffness, damping] = e.to_array().map(|value| value.max(-value));
            system.springs.push(Spring::new([0, 1], length, stiffness).with_damping(damping));
            let outcome = system.step(integrator, 0.1, |own| own.with_floor(Floor::new(e.x)));
            assert!(
                outcome.is_ok()
                    || outcome == Err(Error::Diverged) && system.positions[0] == a.to_array()
            );
        }
    });
}
