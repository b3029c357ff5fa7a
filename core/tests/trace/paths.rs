//! The path tracer, on scenes whose answer is known.

use trilume::{Area, Camera, Color, Filter, Finish, Fixed, Light, Material, Object, Projection};
use trilume::{Radiance, Scene, Size, Sky, TraceOptions, Tracer};

use crate::distributed::form_factor;
use crate::support::*;

/// The mean red over a picture.
pub(crate) fn mean(
    scene: &Scene<'_, f32>,
    camera: &Camera<f32>,
    options: &TraceOptions<f32>,
    samples: u32,
) -> f64 {
    let (world, size, mut sums) = (world(scene), Size::new(8, 8), [[0.0; 4]; 64]);
    Tracer::new(&world, camera, size, options)
        .unwrap()
        .add_paths(size.area(), &mut sums, 0..samples)
        .unwrap();
    sums.iter().map(|&sum| f64::from(Radiance::from_sum(sum).0[0])).sum::<f64>() / 64.0
}

fn under_a_white_sky() -> TraceOptions<f32> {
    let mut options = TraceOptions::new();
    options.sky = Some(Sky::new(Color::WHITE, Color::WHITE, Color::WHITE));
    options
}

fn rough(roughness: f32) -> Fixed {
    Fixed::from_f32(roughness)
}

#[test]
fn a_closed_room_that_reflects_and_gives_off_half_has_radiance_one() {
    let walls = Material::new(gray(0.5)).with_emissive(gray(0.5)).with_double_sided(true);
    let random = &mut fastrand::Rng::with_seed(3);
    let cave = Shape::<f32>::ball(6, |_| 1.0 + random.f64_inclusive()).object();
    let camera =
        looking([0.1, 0.2, 0.0], [0.3, 0.1, 1.0], Projection::perspective(1.5, 0.01, 10.0));
    for room in [Object::cuboid(), Object::sphere(), cave] {
        for scale in [[1.0; 3], [2.0, 0.7, -1.0]] {
            let objects = [placed(room, [0.0; 3], scale).with_material(walls)];
            assert_near(
                mean(&Scene::new(&objects), &camera, &TraceOptions::new(), 256),
                1.0,
                0.005,
            );
        }
    }
}

#[test]
fn each_bounce_adds_the_next_term_of_the_series() {
    let objects = [Object::cuboid()
        .with_material(Material::new(gray(0.5)).with_emissive(gray(0.5)).with_double_sided(true))];
    for (bounces, expected) in [(0, 0.5), (1, 0.75), (3, 0.9375)] {
        let mut options = TraceOptions::new();
        options.bounces = bounces;
        assert_near(
            mean(&Scene::new(&objects), &looking([0.0; 3], [1.0; 3], window(0.5)), &options, 128),
            expected,
            0.005,
        );
    }
}

#[test]
fn what_absorbs_nothing_vanishes_under_an_even_sky() {
    let white = Material::new(Color::WHITE);
    let ball = Shape::<f32>::ball(8, |_| 1.0);
    let smooth = sorted(ball.mesh().with_normals(ball.positions).unwrap());
    for finish in [
        Finish::Plain,
        Finish::Metal { roughness: Fixed::ZERO },
        Finish::Glass { index: rough(1.5) },
    ] {
        for object in [Object::sphere(), Object::cuboid(), smooth] {
            let objects = [object, placed(object, [1.5, 1.5, -1.5], [0.5; 3])]
                .map(|object| object.with_material(white.with_finish(finish)));
            let seen = mean(
                &Scene::new(&objects),
                &looking([1.0, 2.0, 4.0], [0.0; 3], window(3.0)),
                &under_a_white_sky(),
                64,
            );
            assert_near(seen, 1.0, 0.005);
        }
    }
}

#[test]
fn every_kind_of_area_light_lights_a_floor_as_its_formula_says() {
    let area_light = glowing(Color::WHITE).with_glow(Fixed::from_int(10));
    let floor = Object::plane().with_material(Material::new(gray(0.5)));
    let camera = looking([0.0, 0.5, 0.0], [0.0; 3], window(0.001));
    for (emitter, form_factor) in [
        (placed(Shape::square().object(), [0.0, 2.0, 0.0], [0.2, -1.0, 0.2]), form_factor(0.1)),
        (placed(Object::cuboid(), [0.0, 2.0, 0.0], [3.0, 1.0, 3.0]), form_factor(3.0)),
        (placed(Object::sphere(), [0.0, 2.0, 0.0], [0.1; 3]), 0.0025),
        (placed(Object::plane(), [0.0, 2.0, 0.0], [1.0, -1.0, 1.0]), 1.0),
    ] {
        let objects = [floor, emitter.with_material(area_light)];
        assert_near(
            mean(&Scene::new(&objects), &camera, &TraceOptions::new(), 128) / (5.0 * form_factor),
            1.0,
            0.01,
        );
    }
    for (light, expected) in [
        (Light::ambient().with_intensity(0.6), 0.3),
        (Light::directional(vector([0.6, 0.8, 0.0])), 0.4),
        (Light::point(vector([0.0, 2.0, 0.0])).with_attenuation(0.0, 0.0, 1.0), 0.125),
    ] {
        assert_near(
            mean(&Scene::new(&[floor]).with_lights(&[light]), &camera, &TraceOptions::new(), 4),
            expected,
            0.001,
        );
    }
}

/// A plane of light is found only by following the surface, and a box mostly by choosing it.
#[test]
fn light_sampling_changes_the_noise_but_not_the_mean() {
    let coated = Material::new(gray(0.4)).with_specular(gray(0.3), 60);
    let metal = Material::new(gray(0.8)).with_finish(Finish::Metal { roughness: rough(0.45) });
    let varnished = coated.with_finish(Finish::Mirror { roughness: Fixed::ZERO });
    let camera = looking([-0.4, 0.3, 0.0], [0.0; 3], window(0.001));
    for material in [coated, metal, varnished] {
        let area_lights = [
            placed(Object::plane(), [0.0, 1.0, 0.0], [1.0, -1.0, 1.0]),
            placed(Shape::square().object(), [0.0, 1.0, 0.0], [40.0, -1.0, 40.0]),
        ];
        let [followed, chosen] = area_lights.map(|area_light| {
            let objects = [
                Object::plane().with_material(material),
                area_light.with_material(glowing(Color::WHITE)),
            ];
            mean(&Scene::new(&objects), &camera, &TraceOptions::new(), 256)
        });
        assert_near(chosen / followed, 1.0, 0.01);
    }
}

#[test]
fn srgb_colours_are_decoded_and_others_are_not() {
    for (is_srgb, expected) in [(false, 0.5), (true, 0.214_04)] {
        let objects = [Object::plane().with_material(Material::new(gray(0.5)).with_srgb(is_srgb))];
        let camera = looking([0.0, 1.0, 0.0], [0.0; 3], window(1.0));
        assert_near(mean(&Scene::new(&objects), &camera, &under_a_white_sky(), 1), expected, 1e-4);
    }
}

#[test]
fn samples_and_tiles_can_be_added_in_any_pieces() {
    let objects = [Object::plane(), placed(Object::sphere(), [0.0, 1.0, 0.0], [1.0; 3])];
    let (world, size) = (world(&Scene::new(&objects)), Size::new(6, 4));
    let mut options = under_a_white_sky();
    (options.filter, options.bounces) = (Filter::Mitchell, 2);
    let tracer =
        Tracer::new(&world, &looking([0.0, 2.0, 4.0], [0.0; 3], window(4.0)), size, &options)
            .unwrap();
    let (mut whole, mut tile) = ([[0.0; 4]; 24], [[0.0; 4]; 4]);
    tracer.add_paths(size.area(), &mut whole, 0..20).unwrap();
    for numbers in [0..1, 1..1, 1..13, 13..20] {
        tracer.add_paths(Area::new(3, 1, 2, 2), &mut tile, numbers).unwrap();
    }
    assert_eq!(tile, [whole[9], whole[10], whole[15], whole[16]]);
    assert_ne!(tile[0], tile[3]);
}

/// Every kind of surface and light, among few triangles or many.
fn studio(rows: u32) -> Scene<'static, f32> {
    let (white, square) = (Material::new(gray(0.7)), Shape::<f32>::square().object());
    let ball = Shape::<f32>::ball(rows, |_| 1.0);
    let smooth = sorted(ball.mesh().with_normals(ball.positions).unwrap());
    let objects = vec![
        placed(square, [0.0; 3], [3.0; 3]).with_material(white),
        placed(square, [0.0, 3.0, 0.0], [1.0, -1.0, 1.0]).with_material(glowing(Color::WHITE)),
        placed(square, [1.0, 2.0, 0.0], [0.5; 3]).with_material(white.with_double_sided(true)),
        placed(smooth, [-1.0, 1.0, 0.0], [0.8; 3])
            .with_material(white.with_specular(gray(0.3), 40)),
        placed(Object::sphere(), [1.0, 0.7, 0.5], [0.6; 3])
            .with_material(white.with_finish(Finish::Glass { index: rough(1.5) })),
    ];
    let lights = vec![Light::directional(vector([1.0, 2.0, 1.0])).with_radius(0.1)];
    Scene::new(keep(objects)).with_lights(keep(lights))
}

/// A pixel alone shares its lanes and its cached triangles with no other.
#[test]
fn neither_vectors_nor_neighbours_change_a_bit() {
    let (size, camera) =
        (Size::new(12, 12), looking([0.0, 2.5, 5.0], [0.0, 1.0, 0.0], window(4.0)));
    for (rows, is_packed) in [(2, false), (8, false), (2, true), (8, true)] {
        let mut world = world(&studio(rows));
        if is_packed {
            #[cfg(feature = "simd")]
            world.pack(keep(vec![0; world.pack_words()])).unwrap();
        }
        let [plain, others @ ..] =
            [(0, 12), (128, 12), (256, 12), (512, 12), (512, 1)].map(|(bits, run)| {
                world.limit_vector_bits(bits);
                let tracer = Tracer::new(&world, &camera, size, &under_a_white_sky()).unwrap();
                let mut sums = [[0.0; 4]; 144];
                for (first, sums) in (0..).step_by(run).zip(sums.chunks_mut(run)) {
                    let area = Area::new(first % 12, first / 12, run as u32, 1);
                    tracer.add_paths(area, sums, 0..20).unwrap();
                }
                sums
            });
        assert!(plain.iter().all(|sum| sum[0] > 0.0 && sum[3] == 20.0));
        assert!(others.iter().all(|sums| *sums == plain), "{rows} rows, packed: {is_packed}");
    }
}

#[test]
fn an_unlit_surface_shows_its_colour_and_reflects_nothing() {
    let scan = Material::new(gray(0.6)).with_emissive(Color::WHITE).with_finish(Finish::Unlit);
    let (objects, lights) = ([Object::plane().with_material(scan)], [Light::ambient()]);
    let (scene, eye) = (Scene::new(&objects).with_lights(&lights), [0.0, 1.0, 0.0]);
    assert_near(
        mean(&scene, &looking(eye, [0.0; 3], window(1.0)), &under_a_white_sky(), 1),
        0.6,
        1e-4,
    );
    assert_near(probe(&scene, eye, [0.0; 3], &TraceOptions::new())[0], 0.6, 0.002);
}
