//! Ropes and cloths.

use std::collections::HashSet;

use glam::{DVec3, dvec3};
use trilume::anim::{Integrator, Weave};
use trilume::{Error, Vec3};

use crate::numbers::{Number, assert_vector_near, in_both_types};
use crate::particle_system::{ParticleSystem, SIZES, point};

in_both_types!(
    a_cloth_has_each_spring_and_face_once,
    normals_follow_a_rolled_cloth,
    a_rope_hangs_as_its_weight_stretches_it,
    stiff_cloth_is_stable_only_under_implicit_euler,
);

fn a_cloth_has_each_spring_and_face_once<R: Number>() {
    let cloth = Weave::<R>::cloth(Vec3::Z, point(DVec3::X * 9.0), point(DVec3::Y * -8.0), [3, 2])
        .with_stiffness(R::of(64.0))
        .with_damping(R::of(0.5));
    let system = ParticleSystem::woven(cloth, 1.0, &[]);
    assert_eq!(system.position(11), dvec3(9.0, -8.0, 1.0));
    let count = |length, stiffness| {
        let kind = [length, stiffness, 0.5].map(R::of);
        system
            .springs
            .iter()
            .filter(|own| [own.rest_length, own.stiffness, own.damping] == kind)
            .count()
    };
    let counts = [(3.0, 64.0), (4.0, 64.0), (5.0, 8.0), (6.0, 1.0), (8.0, 1.0)];
    assert_eq!(counts.map(|(length, stiffness)| count(length, stiffness)), [9, 8, 12, 6, 4]);
    assert_eq!(system.springs.iter().map(|own| own.ends).collect::<HashSet<_>>().len(), 39);
    assert_eq!((system.springs.len(), system.stretch()), (39, 1.0));

    let (mut lines, mut triangles) = ([[0u32; 2]; 17], [[0usize; 3]; 12]);
    cloth.write_lines(&mut lines).unwrap();
    assert!(lines.iter().zip(&system.springs).all(|(line, spring)| *line == spring.ends));
    cloth.write_triangles(&mut triangles).unwrap();
    assert_eq!(HashSet::from(triangles).len(), 12);
    for [a, b, c] in triangles.map(|corners| corners.map(|corner| system.position(corner))) {
        assert_eq!((b - a).cross(c - a), DVec3::Z * 12.0);
    }
}

fn normals_follow_a_rolled_cloth<R: Number>() {
    let cloth = Weave::<R>::cloth(Vec3::ZERO, Vec3::X, -Vec3::Y, [6, 2]);
    let outward = |index: usize| {
        let (sin, cos) = ((index % 7) as f64 * 0.4).sin_cos();
        dvec3(sin, 0.0, cos)
    };
    for size in SIZES {
        let rolled = |index| point((outward(index) - DVec3::Y * (index / 7) as f64) * size).into();
        let (positions, mut normals): ([_; 21], _) =
            (std::array::from_fn(rolled), [[R::ZERO; 3]; 21]);
        cloth.write_normals(&positions, &mut normals).unwrap();
        for index in (0..21).filter(|index| (1..6).contains(&(index % 7))) {
            assert_vector_near(normals[index].into(), outward(index), 3e-4);
        }
    }
}

/// Each link carries the particles below it.
fn a_rope_hangs_as_its_weight_stretches_it<R: Number>() {
    for size in SIZES {
        let rope = Weave::<R>::rope(Vec3::ZERO, point(DVec3::X * size), 8);
        let mut system =
            ParticleSystem::woven(rope.with_stiffness(R::of(500.0)).with_bend(R::ZERO), 0.25, &[0]);
        let gravity = point(DVec3::Y * -10.0 * size);
        system
            .step(Integrator::ImplicitEuler, 12.0, |own| {
                own.with_gravity(gravity).with_drag(R::of(3.0)).with_substeps(120)
            })
            .unwrap();
        let length = 1.0 + 0.25 * 10.0 * 36.0 / 500.0;
        assert_vector_near(system.positions[8].into(), DVec3::Y * -length * size, 1e-3 * size);
    }
}

/// A level cloth falls from two corners, in steps 29 times as long as its springs take to turn a radian.
fn stiff_cloth_is_stable_only_under_implicit_euler<R: Number>() {
    for (size, iterations) in SIZES.into_iter().zip([32, 3, 32]) {
        let cloth =
            Weave::<R>::cloth(Vec3::ZERO, point(DVec3::X * size), point(DVec3::Z * size), [5, 5]);
        let start = ParticleSystem::woven(cloth.with_stiffness(R::of(30_000.0)), 0.01, &[0, 5]);
        let gravity = point(DVec3::Y * -10.0 * size);
        for integrator in
            [Integrator::ExplicitEuler, Integrator::SemiImplicitEuler, Integrator::Rk4]
        {
            let mut system = start.clone();
            let outcome =
                system.step(integrator, 1.0, |own| own.with_gravity(gravity).with_substeps(60));
            assert_eq!(outcome, Err(Error::Diverged));
            assert!(system.positions.as_flattened().iter().all(|value| value.is_finite()));
        }
        let (mut system, mut lowest) = (start, 0.0f64);
        for _ in 0..90 {
            system
                .step(Integrator::ImplicitEuler, 1.0 / 60.0, |own| {
                    own.with_gravity(gravity).with_iterations(iterations)
                })
                .unwrap();
            let energy = |at| {
                system.velocity(at).length_squared() / 2.0 + 10.0 * size * system.position(at).y
            };
            assert!((0..36).map(energy).sum::<f64>() <= 0.0);
            assert!(system.stretch() < 1.05, "{}", system.stretch());
            lowest = lowest.min(system.position(35).y / size);
        }
        assert!(lowest < if iterations == 32 { -0.95 } else { -0.1 }, "{lowest}");
    }
}
