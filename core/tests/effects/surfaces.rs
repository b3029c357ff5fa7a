//! Texture mappings, bump and normal maps, reflections and G-buffers.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use trilume::{Alpha, Area, Color, Finish, Fixed, Light, Mapping, Material, Mesh, Object};
use trilume::{
    PixelFormat, Projection, Real, Relief, Sampling, Scene, Seen, Shading, Survey, Texture,
};
use trilume::{Wrap, workspace_words};

use crate::raster::*;
use crate::support::*;

in_both!(
    each_mapping_lays_a_texture_where_it_says,
    bump_and_normal_maps_perturb_the_normal_by_their_slope,
    a_mirror_ball_shows_the_environment,
    a_survey_gives_objects_normals_and_depths,
);

/// Red is u, and green is v.
fn coordinates() -> Texture<'static> {
    let texels = (0..=u16::MAX).flat_map(|i| [i as u8, (i >> 8) as u8, 0]);
    Texture::new(keep(texels.collect()), PixelFormat::Rgb888, 256, 256).unwrap()
}

/// The points of the unit ball that `head_on` sees, but for its rim.
fn on_ball(side: u32) -> impl Iterator<Item = (usize, DVec3)> {
    (0..side * side).filter_map(move |i| {
        let [x, y] =
            [i % side, side - 1 - i / side].map(|i| f64::from(2 * i + 1) / f64::from(side) - 1.0);
        (x.hypot(y) < 0.85).then(|| (i as usize, DVec3::new(x, y, (1.0 - x * x - y * y).sqrt())))
    })
}

fn each_mapping_lays_a_texture_where_it_says<R: Real>() {
    type Expected = fn(DVec3) -> [f64; 2];
    let mappings: [(Mapping, Expected); 5] = [
        (Mapping::Front, |at| [0.5 + at.x / 2.0, 0.5 - at.y / 2.0]),
        (Mapping::Side, |at| [0.5 - at.z / 2.0, 0.5 - at.y / 2.0]),
        (Mapping::Top, |at| [0.5 + at.x / 2.0, 0.5 + at.z / 2.0]),
        (Mapping::Cylindrical, |at| [0.5 + at.x.atan2(at.z) / TAU, 0.5 - at.y / 2.0]),
        (Mapping::Spherical, |at| [0.5 + at.x.atan2(at.z) / TAU, at.y.acos() / PI]),
    ];
    for (mapping, expected) in mappings {
        let objects = [smooth_ball::<R>()
            .with_material(Material::default().with_texture(coordinates()).with_mapping(mapping))];
        for pixels in both(&Scene::new(&objects).with_lights(&[Light::ambient()]), 40) {
            for (i, at) in on_ball(40) {
                let [u, v] = expected(at).map(|value| 256.0 * value - 0.5);
                assert_color(pixels[i], [u, v, 0.0, 255.0], 2.2);
            }
        }
    }
}

fn bump_and_normal_maps_perturb_the_normal_by_their_slope<R: Real>() {
    let leaning = Texture::new(&[192, 96, 230], PixelFormat::Rgb888, 1, 1).unwrap();
    // It rises by half of white across, and by a quarter down.
    let slope = (0..64).map(|i| 32 * (i % 8) + 16 * (i / 8)).map(|height| (height / 2) as u8);
    let slope = Texture::new(keep(slope.collect()), PixelFormat::Gray8, 8, 8).unwrap();
    let slope = slope.with_sampling(Sampling::Bilinear).with_wrap([Wrap::Clamp; 2]);
    for (bump_map, normal) in [
        (Relief::normals(leaning, Fixed::ONE), DVec3::new(64.0, -32.0, 102.0)),
        (Relief::normals(leaning, Fixed::from_f32(0.5)), DVec3::new(32.0, -16.0, 102.0)),
        (Relief::bumps(slope, Fixed::ONE), DVec3::new(-0.5, 0.25, 1.0)),
    ] {
        for towards in [DVec3::new(0.6, 0.0, 0.8), DVec3::new(0.0, 0.6, 0.8)] {
            let lights = [Light::directional(vector(towards))];
            let flat = Material::default().with_relief(bump_map);
            for object in [
                card::<R>(0.0, [0.0, 1.0], flat),
                card(0.0, [9.0, 9.0], flat.with_mapping(Mapping::Top)),
            ] {
                for pixels in both(&Scene::new(&[object]).with_lights(&lights), 5) {
                    assert_near(pixels[12][0].into(), 255.0 * normal.normalize().dot(towards), 2.5);
                }
            }
        }
    }
}

fn a_mirror_ball_shows_the_environment<R: Real>() {
    let panorama = coordinates();
    let chrome = Material::new(Color::WHITE).with_finish(Finish::Metal { roughness: Fixed::ZERO });
    let objects = [smooth_ball::<R>().with_material(chrome)];
    for pixels in both(&Scene::new(&objects).with_environment(&panorama), 40) {
        // But for the poles, where longitude changes fast.
        for (i, normal) in on_ball(40).filter(|(_, normal)| normal.y.abs() < 0.5) {
            let seen = (-DVec3::Z).reflect(normal);
            let [u, v] = [0.5 + seen.x.atan2(-seen.z) / TAU, seen.y.acos() / PI]
                .map(|value| 256.0 * value - 0.5);
            assert_color(pixels[i], [u, v, 0.0, 255.0], 2.2);
        }
    }
}

fn a_survey_gives_objects_normals_and_depths<R: Real>() {
    let (speck, veil) = (
        [vector::<R>([-0.96, 0.96, 0.0]).to_array()],
        Material::default().with_alpha(Alpha::Blend, 100),
    );
    let speck = Mesh::points(&speck).unwrap();
    let objects = [card(2.0, [0.0, 1.0], veil), smooth_ball::<R>(), Object::new(&speck)];
    let (scene, way) = (Scene::new(&objects), Way::new(40, 40, Shading::Unlit));
    let (mut seen, mut depths, workspace) =
        (vec![Seen::default(); 1600], vec![0; 1600], &mut [0; workspace_words(0, 0)]);
    let camera = head_on();
    let mut survey = Survey::new(&scene, &camera, way.size, workspace).unwrap();
    for y in 0..40 {
        survey
            .draw(
                Area::new(0, y, 40, 1),
                &mut seen[40 * y as usize..],
                &mut depths[40 * y as usize..],
            )
            .unwrap();
    }
    for (i, normal) in on_ball(40) {
        assert!(
            seen[i].object() == Some(1) && exact(seen[i].normal::<R>()).distance(normal) < 0.02
        );
        assert_near(survey.distance(depths[i]).unwrap().to_f32().into(), 5.0 - normal.z, 0.015);
    }
    assert_eq!((seen[0].object(), seen[39].object(), depths[39]), (Some(2), None, 0));

    let camera = looking(
        [1.0, 1.0, 1.5],
        [0.0; 3],
        Projection::perspective(real(1.2), real(1.1), real(9.0)),
    );
    let scene = Scene::new(&objects[1..]);
    Survey::new(&scene, &camera, way.size, workspace)
        .unwrap()
        .draw(way.size.area(), &mut seen, &mut depths)
        .unwrap();
    assert!(
        way.draw(&scene, &camera)
            .iter()
            .zip(seen)
            .all(|(pixel, seen)| (pixel[0] > 0) == seen.object().is_some())
    );
}
