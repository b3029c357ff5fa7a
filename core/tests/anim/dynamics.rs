//! Integrators, the floor and the fountain, against closed forms.

use glam::{DVec3, dvec3};
use trilume::Vec3;
use trilume::anim::Integrator::{self, *};
use trilume::anim::{Dynamics, Floor, Fountain, Particles, Spring, dynamics_words};

use crate::numbers::{Number, in_both_types};
use crate::particle_system::{ParticleSystem, SIZES, point};

in_both_types!(
    each_integrator_shows_its_order,
    euler_changes_a_springs_energy_as_theory_says,
    springs_keep_momentum,
    slow_small_motion_is_not_rounded_away,
    a_ball_bounces_to_the_square_of_its_bounce,
    a_block_slides_as_far_as_friction_lets_it,
    a_fountain_fills_a_ball_of_velocities,
);

/// Each with its order, and enough steps to show it.
const ORDERS: [(Integrator, f64, usize); 5] = [
    (ExplicitEuler, 1.0, 256),
    (SemiImplicitEuler, 1.0, 256),
    (ImplicitEuler, 1.0, 256),
    (Midpoint, 2.0, 32),
    (Rk4, 4.0, 8),
];

/// A mass of 2 on a spring from a pin at the origin.
fn tethered<R: Number>(state: [DVec3; 2], rest_length: f64, stiffness: f64) -> ParticleSystem<R> {
    let mut system = ParticleSystem::new(&[[DVec3::ZERO; 2], state]);
    system.springs = vec![Spring::new([0, 1], R::of(rest_length), R::of(stiffness))];
    (system.masses, system.pinned) = (vec![R::of(2.0)], vec![0]);
    system
}

/// `y'' = -4.25 y - y'` about its balance, with half of the damping from drag.
fn bobbing_error<R: Number>(integrator: Integrator, steps: usize) -> f64 {
    let mut system = tethered::<R>([dvec3(0.0, -400.0, 0.0), DVec3::ZERO], 200.0, 8.5);
    system.springs[0].damping = R::ONE;
    let gravity = point(dvec3(0.0, -425.0, 0.0));
    system
        .step(integrator, 1.0, |own| {
            own.with_gravity(gravity).with_drag(R::of(0.5)).with_substeps(steps)
        })
        .unwrap();
    let (size, (sin, cos)) = (-100.0 * (-0.5f64).exp(), 2f64.sin_cos());
    let off = system.position(1) - DVec3::Y * (size * (cos + sin / 4.0) - 300.0);
    off.length().hypot((system.velocity(1).y + size * 2.125 * sin) / 2.0)
}

/// A circle at 1 radian a second in a tilted plane, where the force is not linear.
fn whirling_error<R: Number>(integrator: Integrator, steps: usize) -> f64 {
    let (start, ahead) = (dvec3(240.0, 0.0, 0.0), dvec3(0.0, 144.0, 192.0));
    let mut system = tethered::<R>([start, ahead], 120.0, 4.0);
    system.step(integrator, 2.0, |own| own.with_gravity(Vec3::ZERO).with_substeps(steps)).unwrap();
    assert_eq!(system.position(0), DVec3::ZERO);
    system.position(1).distance(start * 2f64.cos() + ahead * 2f64.sin())
}

fn each_integrator_shows_its_order<R: Number>() {
    for (integrator, order, steps) in ORDERS {
        for error in [bobbing_error::<R>, whirling_error::<R>] {
            let found = (error(integrator, steps) / error(integrator, 2 * steps)).log2();
            println!("{integrator:?} {found:.3}");
            assert!((found - order).abs() < 0.05 * order, "{integrator:?} has order {found}");
        }
    }
}

/// Each step multiplies it by `1 + (omega h)^2`, or divides it.
fn euler_changes_a_springs_energy_as_theory_says<R: Number>() {
    let growth = (1.0 + 1.0 / 64.0f64).powi(32);
    for (integrator, factor) in [(ExplicitEuler, growth), (ImplicitEuler, 1.0 / growth)] {
        let mut system = tethered::<R>([DVec3::X * 5.0, DVec3::ZERO], 4.0, 2.0);
        system.step(integrator, 4.0, |own| own.with_gravity(Vec3::ZERO).with_substeps(32)).unwrap();
        let energy = (system.position(1).x - 4.0).powi(2) + system.velocity(1).length_squared();
        assert!((energy / factor - 1.0).abs() < 1e-4, "{integrator:?}: {energy}");
    }
}

fn springs_keep_momentum<R: Number>() {
    for (integrator, ..) in ORDERS {
        let states = [[DVec3::ZERO, DVec3::Z], [DVec3::X, DVec3::Y], [DVec3::ZERO, -DVec3::X]];
        let mut system = ParticleSystem::<R>::new(&states);
        system.masses = [1.0, 2.0, 4.0].map(R::of).into();
        let spring = |ends| Spring::new(ends, R::of(0.5), R::of(30.0)).with_damping(R::ONE);
        system.springs = [[0, 1], [1, 2], [2, 0]].map(spring).into();
        system.step(integrator, 1.0, |own| own.with_gravity(Vec3::ZERO).with_substeps(50)).unwrap();
        let momentum = system.velocity(0) + system.velocity(1) * 2.0 + system.velocity(2) * 4.0;
        assert!(momentum.abs_diff_eq(dvec3(-4.0, 2.0, 1.0), 1e-4), "{integrator:?}: {momentum}");
    }
}

/// In each step, neither the position nor the velocity changes by half a step of `Fixed`.
fn slow_small_motion_is_not_rounded_away<R: Number>() {
    let (mut system, wind) = (ParticleSystem::<R>::new(&[[DVec3::ZERO; 2]]), DVec3::X / 256.0);
    for _ in 0..1024 {
        system
            .step(Midpoint, 1.0 / 1024.0, |own| {
                own.with_gravity(Vec3::ZERO).with_wind(point(wind)).with_drag(R::ONE)
            })
            .unwrap();
    }
    let decay = (-1f64).exp();
    assert!(system.position(0).abs_diff_eq(wind * decay, 1e-5), "{}", system.position(0));
    assert!(system.velocity(0).abs_diff_eq(wind * (1.0 - decay), 1e-5));
}

fn a_ball_bounces_to_the_square_of_its_bounce<R: Number>() {
    for size in SIZES {
        let mut system = ParticleSystem::<R>::new(&[[DVec3::ZERO; 2]]);
        let floor = Floor::new(R::of(-size)).with_bounce(R::of(0.5));
        let gravity = point(DVec3::Y * -8.0 * size);
        let mut heights = Vec::new();
        for _ in 0..200 {
            system
                .step(Midpoint, 0.011, |own| own.with_gravity(gravity).with_floor(floor))
                .unwrap();
            heights.push((system.position(0).y - R::of(-size).exact()) / size);
        }
        let apex = heights[50..].iter().copied().fold(0.0, f64::max);
        assert!((apex - 0.25).abs() < 1e-3, "{apex}");
        assert!(heights.iter().all(|&height| height >= 0.0));
        assert!(heights[199] == 0.0 && system.velocity(0).length() < 1e-3 * size);
    }
}

fn a_block_slides_as_far_as_friction_lets_it<R: Number>() {
    let mut system = ParticleSystem::<R>::new(&[[DVec3::ZERO, dvec3(3.0, 0.0, 4.0)]]);
    let floor = Floor::new(R::ZERO).with_friction(R::of(0.5));
    system.step(SemiImplicitEuler, 2.0, |own| own.with_floor(floor).with_substeps(2000)).unwrap();
    let distance = 25.0 / (2.0 * 0.5 * 9.81);
    assert!(system.position(0).abs_diff_eq(dvec3(0.6, 0.0, 0.8) * distance, 0.003));
    assert_eq!(system.velocity(0), DVec3::ZERO);
}

fn a_fountain_fills_a_ball_of_velocities<R: Number>() {
    const COUNT: u32 = 4000;
    let fountain = Fountain::new(Vec3::X, point(DVec3::Y * 5.0)).with_spread(R::of(2.0));
    let launched = |fountain: Fountain<R>, launches| {
        let mut system = ParticleSystem::new(&[[DVec3::ZERO; 2]; COUNT as usize]);
        let mut particles = Particles::new(&mut system.positions, &mut system.velocities);
        fountain.launch(&mut particles, launches).unwrap();
        system
    };
    let all = launched(fountain, 0..u32::MAX);
    let offsets = || (0..COUNT as usize).map(|index| all.velocity(index) - DVec3::Y * 5.0);
    assert!(offsets().all(|offset| offset.length() < 2.0001));
    assert!((offsets().sum::<DVec3>() / f64::from(COUNT)).length() < 0.06);
    let inner = offsets().filter(|offset| offset.length() < 1.0).count();
    assert!(inner.abs_diff(COUNT as usize / 8) < 70, "{inner}");

    let two = launched(fountain, COUNT - 1..COUNT + 1);
    let moved = (0..COUNT as usize).filter(|&index| two.position(index) == DVec3::X);
    assert_eq!(moved.collect::<Vec<_>>(), [0, COUNT as usize - 1]);
    assert_eq!(two.velocity(0), launched(fountain, COUNT..COUNT + 1).velocity(0));
    assert_ne!(two.velocity(0), launched(fountain.with_seed(1), COUNT..COUNT + 1).velocity(0));
}

#[test]
fn a_particle_goes_on_from_where_it_is_put_between_steps() {
    let (mut positions, mut velocities) = ([[0.0f32; 3]], [[0.0; 3]]);
    let mut particles = Particles::new(&mut positions, &mut velocities);
    particles.positions_mut()[0] = [1.0, 2.0, 3.0];
    particles.velocities_mut()[0] = [4.0, 0.0, -2.0];
    let mut workspace = [0; dynamics_words::<f32>(1, 0, Integrator::ExplicitEuler)];
    let drift = Dynamics::new(Integrator::ExplicitEuler).with_gravity(Vec3::ZERO);
    drift.step(&mut particles, 0.5, &mut workspace).unwrap();
    assert_eq!(particles.positions(), [[3.0, 2.0, 2.0]]);
}
