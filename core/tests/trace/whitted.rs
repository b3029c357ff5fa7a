//! Shadows, mirrors and glass.

use glam::{DAffine3, DVec3};
use trilume::TraceOptions;
use trilume::{Color, Finish, Fixed, Light, Material, Object, Projection, Real, Scene, Size, Sky};

use crate::support::*;

in_both!(
    a_shadow_ends_where_geometry_says,
    lit_surfaces_have_no_acne_at_any_scale,
    a_smooth_mesh_does_not_shade_itself,
    mirrors_scale_what_they_face_by_their_reflectance,
    facing_mirrors_stop_at_the_bounce_limit,
    glass_bends_by_snell_and_splits_by_fresnel,
    light_within_glass_is_totally_reflected,
    light_passes_a_row_of_panes,
    smooth_normals_keep_the_shadow_of_what_stands_on_them,
    a_light_on_a_ceiling_is_not_hidden_by_it,
);

const RED: Color = Color::from_rgb8(255, 0, 0);
const GLASS: Material =
    Material::new(Color::WHITE).with_finish(Finish::Glass { index: Fixed::from_f32(1.5) });

fn mirror(reflectance: f32) -> Material<'static> {
    Material::new(Color::BLACK)
        .with_specular(gray(reflectance), 1000)
        .with_finish(Finish::Mirror { roughness: Fixed::ZERO })
}

fn a_shadow_ends_where_geometry_says<R: Real>() {
    // The light is 5 from the centre of a ball of radius 3, so its shadow's cone has a slope of 3/4.
    let ball = placed(Object::sphere(), [0.0, 7.0, 0.0], [3.0; 3]);
    let beyond_the_lamp = placed(Object::cuboid(), [0.0, 14.0, 0.0], [20.0, 1.0, 20.0]);
    let (objects, lights) =
        ([Object::plane(), ball, beyond_the_lamp], [Light::<R>::point(vector([0.0, 12.0, 0.0]))]);
    let scene = Scene::new(&objects).with_lights(&lights);
    let floor = |x: f64| probe(&scene, [x, 1.0, 0.0], [x, 0.0, 0.0], &TraceOptions::new())[0];
    assert_eq!(floor(8.98), 0.0);
    assert_near(floor(9.02), 0.8, 0.005);
}

fn lit_surfaces_have_no_acne_at_any_scale<R: Real>() {
    let is_float = R::from_f32(1e-9) > R::ZERO;
    let scales: &[f64] =
        if is_float { &[1e-9, 0.05, 1.0, 250.0, 1e9] } else { &[0.05, 1.0, 250.0] };
    let tilt = DAffine3::from_rotation_z(0.3) * DAffine3::from_rotation_x(0.2);
    let top = DAffine3::from_translation(-DVec3::Y);
    let shapes = [
        (Shape::<R>::square().object(), DAffine3::IDENTITY),
        (Object::plane(), DAffine3::IDENTITY),
        (Object::cuboid(), top),
    ];
    for (&scale, distance, away) in
        scales.iter().flat_map(|scale| [(scale, 2.0, 0.0), (scale, 60.0, 0.0), (scale, 2.0, 40.0)])
    {
        let place = DAffine3::from_scale(DVec3::splat(scale))
            * DAffine3::from_translation(DVec3::X * away)
            * tilt;
        let at = |point: [f64; 3]| place.transform_point3(point.into()).to_array();
        let lens = Projection::perspective(real(0.6 / distance), real(scale), real(100.0 * scale));
        let camera = looking(at([0.0, distance, 0.3 * distance]), at([0.0; 3]), lens);
        // So low that a ray would meet any bump.
        let grazing = tilt.transform_vector3(DVec3::new(1.0, 0.05, 0.3).normalize());
        let lights = [Light::directional(vector(grazing)).with_intensity(real(15.0))];
        for (object, shift) in shapes {
            let objects = [object.with_transform(matrix(place * shift))];
            let pixels = picture(
                &Scene::new(&objects).with_lights(&lights),
                &camera,
                Size::new(24, 24),
                &TraceOptions::new(),
            );
            let expected = 255.0 * 15.0 * grazing.dot(tilt.transform_vector3(DVec3::Y));
            pixels.iter().for_each(|pixel| assert_near(pixel[0].into(), expected, 3.0));
        }
        let (objects, lights) = (
            [Object::sphere().with_transform(matrix(place * top))],
            [Light::directional(vector(tilt.transform_vector3(DVec3::Y)))],
        );
        let pixels = picture(
            &Scene::new(&objects).with_lights(&lights),
            &camera,
            Size::new(24, 24),
            &TraceOptions::new(),
        );
        assert!(pixels.iter().all(|pixel| pixel[0] > 60), "a sphere at {scale}");
    }
}

fn a_smooth_mesh_does_not_shade_itself<R: Real>() {
    let ball = Shape::<R>::ball(8, |_| 1.0);
    let objects = [sorted(ball.mesh().with_normals(ball.positions).unwrap())];
    let towards = DVec3::new(1.0, 0.3, 0.1).normalize();
    let (lights, size) = ([Light::directional(vector(towards))], Size::new(48, 48));
    let camera = looking([0.0, 0.0, 4.0], [0.0; 3], window(1.2));
    let pixels =
        picture(&Scene::new(&objects).with_lights(&lights), &camera, size, &TraceOptions::new());
    for (index, pixel) in (0..).zip(pixels) {
        let [x, y] = [index % 48, 47 - index / 48].map(|i| (f64::from(i) - 23.5) / 40.0);
        let cosine = DVec3::new(x, y, (1.0 - x * x - y * y).sqrt()).dot(towards);
        assert_near(f64::from(pixel[0]) / 255.0, cosine.max(0.0), 0.06);
    }
}

fn mirrors_scale_what_they_face_by_their_reflectance<R: Real>() {
    let ball = placed(Object::sphere(), [2.0, 1.0, 0.0], [0.05; 3]).with_material(glowing(RED));
    let gold = Material::new(Color::from_f32(0.9, 0.6, 0.2))
        .with_finish(Finish::Metal { roughness: Fixed::ZERO });
    let mut options = TraceOptions::<R>::new();
    options.sky = Some(Sky::new(Color::WHITE, Color::WHITE, Color::BLACK));
    for (floor, reflectance) in [(mirror(0.6), [0.6; 3]), (gold, [0.9, 0.6, 0.2])] {
        let objects = [Object::plane().with_material(floor), ball];
        let seen = |x: f64| probe(&Scene::new(&objects), [-2.0, 1.0, 0.0], [x, 0.0, 0.0], &options);
        for channel in 0..3 {
            assert_near(seen(0.0)[channel], if channel == 0 { reflectance[0] } else { 0.0 }, 0.004);
            assert_near(seen(0.2)[channel], reflectance[channel], 0.004);
        }
    }
}

fn facing_mirrors_stop_at_the_bounce_limit<R: Real>() {
    let objects = [Object::<R>::cuboid()
        .with_material(mirror(1.0).with_emissive(gray(0.01)).with_double_sided(true))];
    for bounces in [0, 9, 64] {
        let mut options = TraceOptions::new();
        options.bounces = bounces;
        assert_near(
            probe(&Scene::new(&objects), [0.0; 3], [0.1, 0.2, 1.0], &options)[0],
            0.01 * f64::from(bounces + 1),
            0.004,
        );
    }
}

/// Fresnel's equations in their form with sines and tangents.
fn reflectance(before: f64, after: f64) -> f64 {
    let (less, more) = (before - after, before + after);
    ((less.sin() / more.sin()).powi(2) + (less.tan() / more.tan()).powi(2)) / 2.0
}

fn glass_bends_by_snell_and_splits_by_fresnel<R: Real>() {
    for degrees in [20.0, 56.3, 75.0f64] {
        let before = degrees.to_radians();
        let after = (before.sin() / 1.5).asin();
        // A bead under the water, where only the bent ray goes, and a white sky for the reflection.
        let bead =
            placed(Object::sphere(), [2.0 * after.sin(), -2.0 * after.cos(), 0.0], [0.02; 3]);
        let objects = [Object::<R>::plane().with_material(GLASS), bead.with_material(glowing(RED))];
        let scene = Scene::new(&objects).with_background(Color::from_rgb8(0, 255, 0));
        let [red, green, _] =
            probe(&scene, [-before.sin(), before.cos(), 0.0], [0.0; 3], &TraceOptions::new());
        assert_near(green, reflectance(before, after), 0.004);
        assert_near(red, 1.0 - reflectance(before, after), 0.004);
    }
}

fn light_within_glass_is_totally_reflected<R: Real>() {
    let objects = [Object::<R>::plane().with_material(GLASS.with_double_sided(true))];
    let mut options = TraceOptions::new();
    options.sky = Some(Sky::new(Color::WHITE, gray(0.5), Color::BLACK));
    let seen = |degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        probe(&Scene::new(&objects), [-sin, -cos, 0.0], [0.0; 3], &options)[0]
    };
    // The critical angle is 41.8 degrees. Beyond it, only the dark ground shows.
    assert!(seen(40.0) > 0.5 && seen(42.5) < 0.02, "{} and {}", seen(40.0), seen(42.5));
}

fn light_passes_a_row_of_panes<R: Real>() {
    let panes: Vec<_> = (0..8)
        .map(|i| {
            placed(Object::<R>::cuboid(), [0.0, 0.0, -f64::from(i)], [1.0, 1.0, 0.1])
                .with_material(GLASS)
        })
        .collect();
    let seen = probe(
        &Scene::new(&panes).with_background(Color::WHITE),
        [0.0, 0.0, 2.0],
        [0.0; 3],
        &TraceOptions::new(),
    )[0];
    // All that is reflected would end on the white too, but the faintest rays are dropped.
    assert!(seen > 0.96f64.powi(16) + 0.25, "{seen}");
}

fn smooth_normals_keep_the_shadow_of_what_stands_on_them<R: Real>() {
    let square = Shape::<R>::square();
    let normals = keep(square.positions.iter().map(|&[x, _, z]| [x, real(3.0), z]).collect());
    let objects = [
        sorted(square.mesh().with_normals(normals).unwrap()),
        placed(Object::sphere(), [0.0, 0.1, 0.0], [0.1; 3]),
    ];
    let lights = [Light::directional(vector([1.0, 1.0, 0.0]))];
    let floor = |x: f64| {
        probe(
            &Scene::new(&objects).with_lights(&lights),
            [x, 1.0, 0.0],
            [x, 0.0, 0.0],
            &TraceOptions::new(),
        )[0]
    };
    // The shadow ends at 0.1 + 0.1 * sqrt(2).
    assert!(floor(-0.235) == 0.0 && floor(-0.25) > 0.5);
}

fn a_light_on_a_ceiling_is_not_hidden_by_it<R: Real>() {
    let objects =
        [Object::<R>::cuboid().with_material(Material::default().with_double_sided(true))];
    let (lights, camera) =
        ([Light::point(vector([0.1, 1.0, 0.2]))], looking([0.0; 3], [0.0, -1.0, 0.0], window(1.9)));
    let pixels = picture(
        &Scene::new(&objects).with_lights(&lights),
        &camera,
        Size::new(20, 20),
        &TraceOptions::new(),
    );
    assert!(pixels.iter().all(|pixel| pixel[0] > 190));
}
