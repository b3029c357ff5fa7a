//! What many samples a pixel add up to.

use std::f64::consts::PI;

use trilume::{
    Color, Filter, Finish, Fixed, Light, Material, Object, Projection, Real, Scene, Size,
};

use crate::support::*;

in_both!(
    an_edge_shows_each_filters_integral,
    a_penumbra_is_the_hidden_fraction_of_a_disc,
    an_emissive_square_lights_by_its_form_factor,
    a_ball_occludes_ambient_light_by_its_solid_angle,
    a_lens_blurs_all_but_its_focus,
    roughness_spreads_a_reflection,
    negative_weights_leave_an_even_colour_even,
);

/// White where x is above zero, at a depth.
fn half_wall<R: Real>(z: f64) -> Object<'static, R> {
    placed(Object::cuboid(), [10.0, 0.0, z - 0.01], [10.0, 10.0, 0.01])
        .with_material(glowing(Color::WHITE))
}

/// The fraction of the unit disc that lies left of `x`.
fn disc_fraction(x: f64) -> f64 {
    let x = x.clamp(-1.0, 1.0);
    0.5 + (x.asin() + x * (1.0 - x * x).sqrt()) / PI
}

fn an_edge_shows_each_filters_integral<R: Real>() {
    let cubic = |x: f64| {
        let (x, b, c) = (x.abs(), 1.0 / 3.0, 1.0 / 3.0);
        match x < 1.0 {
            true => {
                (12.0 - 9.0 * b - 6.0 * c) * x.powi(3) + (-18.0 + 12.0 * b + 6.0 * c) * x * x + 6.0
                    - 2.0 * b
            }
            false => {
                (-b - 6.0 * c) * x.powi(3) + (6.0 * b + 30.0 * c) * x * x
                    - (12.0 * b + 48.0 * c) * x
                    + 8.0 * b
                    + 24.0 * c
            }
        }
    };
    let filters: [(Filter, &dyn Fn(f64) -> f64); 3] = [
        (Filter::Box, &|x| f64::from(x.abs() < 0.5)),
        (Filter::Gaussian, &|x| (-x * x / 0.5).exp()),
        (Filter::Mitchell, &cubic),
    ];
    // Greys, so that Mitchell's overshoot is not cut off.
    let objects = [half_wall::<R>(0.0).with_material(glowing(gray(0.9)))];
    let scene = Scene::new(&objects).with_background(gray(0.1));
    for (filter, height) in filters {
        let mut options = sampled(2048);
        options.filter = filter;
        let pixels = picture(
            &scene,
            &looking([0.25, 0.0, 2.0], [0.25, 0.0, 0.0], window(1.0)),
            Size::new(5, 1),
            &options,
        );
        let steps = (0..4000).map(|step| (f64::from(step) - 1999.5) / 1000.0);
        for (center, pixel) in [-1.75, -0.75, 0.25, 1.25, 2.25].into_iter().zip(pixels) {
            let lit = steps.clone().filter(|x| center + x > 0.0).map(height).sum::<f64>();
            assert_near(
                f64::from(pixel[0]) / 255.0,
                0.1 + 0.8 * lit / steps.clone().map(height).sum::<f64>(),
                0.005,
            );
        }
    }
}

fn a_penumbra_is_the_hidden_fraction_of_a_disc<R: Real>() {
    let roof = placed(Object::cuboid(), [10.0, 2.0, 0.0], [10.0, 0.001, 10.0]);
    let objects = [Object::<R>::plane(), roof];
    // Each is a disc of radius 0.2 where the roof is.
    let sun = Light::directional(vector([0.0, 1.0, 0.0])).with_radius(real(0.1));
    for x in [-0.25, -0.1, 0.0, 0.15, 0.25] {
        for light in [sun, Light::point(vector([x, 8.0, 0.0])).with_radius(real(0.8))] {
            let lights = [light];
            let seen = probe(
                &Scene::new(&objects).with_lights(&lights),
                [x, 1.0, 0.0],
                [x, 0.0, 0.0],
                &sampled(512),
            );
            assert_near(seen[0], disc_fraction(-x / 0.2), 0.012);
        }
    }
}

/// From a point to a square that is centred above it, whose half side is `ratio` times its height.
pub(crate) fn form_factor(ratio: f64) -> f64 {
    let slant = ratio / ratio.hypot(1.0);
    4.0 / PI * slant * slant.atan()
}

fn an_emissive_square_lights_by_its_form_factor<R: Real>() {
    let area_light = glowing(Color::WHITE).with_glow(Fixed::from_int(3));
    let square = Shape::<R>::square().object().with_material(area_light);
    for (flip, expected) in [(-1.0, 3.0 * form_factor(0.5)), (1.0, 0.0)] {
        let objects = [Object::plane(), placed(square, [0.0, 2.0, 0.0], [1.0, flip, 1.0])];
        assert_near(
            probe(&Scene::new(&objects), [0.0, 1.0, 0.0], [0.0; 3], &sampled(256))[0],
            expected,
            0.008,
        );
    }
}

fn a_ball_occludes_ambient_light_by_its_solid_angle<R: Real>() {
    let (objects, lights) = (
        [Object::<R>::plane(), placed(Object::sphere(), [0.0, 2.0, 0.0], [1.2; 3])],
        [Light::ambient()],
    );
    for (distance, expected) in [(10.0, 1.0 - 0.36), (0.7, 1.0)] {
        let mut options = sampled(512);
        options.occlusion = real(distance);
        let seen =
            probe(&Scene::new(&objects).with_lights(&lights), [0.0, 0.5, 0.0], [0.0; 3], &options);
        assert_near(seen[0], expected, 0.008);
    }
}

fn a_lens_blurs_all_but_its_focus<R: Real>() {
    let mut options = sampled(512);
    (options.aperture, options.focus) = (real(0.4), real(2.0));
    for lens in [Projection::perspective(real(0.002), real(0.1), real(50.0)), window(0.002)] {
        for (distance, blur) in [(1.0, 0.2), (2.0, 1e-9), (5.0, 0.6)] {
            let (objects, camera) =
                ([half_wall::<R>(-distance)], looking([0.1, 0.0, 0.0], [0.1, 0.0, -1.0], lens));
            let pixels = picture(&Scene::new(&objects), &camera, Size::new(1, 1), &options);
            assert_near(f64::from(pixels[0][0]) / 255.0, disc_fraction(0.1 / blur), 0.012);
        }
    }
}

fn roughness_spreads_a_reflection<R: Real>() {
    // Seen head-on, a lobe of width 0.09 spreads over a disc of radius 0.18 at a distance of 1.
    let finish = Finish::Mirror { roughness: Fixed::from_f32(0.3) };
    let floor = Object::<R>::plane().with_material(
        Material::new(Color::BLACK).with_specular(Color::WHITE, 1000).with_finish(finish),
    );
    let objects = [
        floor,
        placed(Object::cuboid(), [10.0, 1.001, 0.0], [10.0, 0.001, 10.0])
            .with_material(Material::new(Color::BLACK)),
    ];
    for x in [-0.2, -0.09, 0.05, 0.2] {
        let seen = probe(
            &Scene::new(&objects).with_background(Color::WHITE),
            [x, 0.5, 0.0],
            [x, 0.0, 0.0],
            &sampled(512),
        );
        assert_near(seen[0], disc_fraction(-x / 0.18), 0.012);
    }
}

fn negative_weights_leave_an_even_colour_even<R: Real>() {
    let scene = Scene::<R>::new(&[]).with_background(Color::from_rgb8(200, 200, 200));
    for samples in [2, 4, 9, 12] {
        let mut options = sampled(samples);
        options.filter = Filter::Mitchell;
        let pixels =
            picture(&scene, &looking([0.0; 3], [1.0; 3], window(1.0)), Size::new(48, 48), &options);
        assert!(pixels.iter().all(|&pixel| pixel == [200; 3]));
    }
}
