//! Effects at the ends of their ranges: wide floors, many repeats, poles and the space behind a camera.

use glam::{DAffine3, DVec3};
use trilume::{Alpha, Color, Error, Finish, Fixed, Fog, Light, Mapping, Material, Object};
use trilume::{PixelFormat, Projection, Real, Relief, Sampling, Scene, Shading, ShadowMap};
use trilume::{ShadowOptions, Subject, Texture, Wrap, workspace_words};

use crate::raster::*;
use crate::shadows::map;
use crate::support::*;

in_both!(
    a_wide_floor_does_not_coarsen_a_region,
    a_spot_light_casts_shadows_on_a_wide_floor,
    a_narrow_spot_light_may_face_nothing,
    two_maps_of_one_light_both_count,
    layers_behind_a_parallel_camera_are_sorted,
    thin_fog_on_a_wide_floor_starts_where_it_should,
    a_panorama_does_not_join_its_poles,
    clamped_edges_go_on_past_the_range_of_coordinates,
    many_repeats_in_a_pixel_give_their_mean,
    bumps_ignore_the_slope_into_a_surface,
    a_large_bump_map_has_an_even_slope,
    negative_repeats_turn_a_normal_map_round,
);

/// A ball above the middle of a floor that reaches so far each way.
fn ball_on_floor<R: Real>(reach: f64, scale: f64) -> [Object<'static, R>; 2] {
    [
        placed(Shape::<R>::square().object(), [0.0; 3], [reach * scale; 3]),
        placed(smooth_ball(), [0.0, scale, 0.0], [0.5 * scale; 3]),
    ]
}

#[track_caller]
fn assert_shadows_as_traced<R: Real>(scene: &Scene<'_, R>, maps: &[ShadowMap<'_, R>], scale: f64) {
    let lens = Projection::orthographic(real(3.0 * scale), real(scale), real(9.0 * scale));
    let (camera, way) =
        (looking([0.0, 5.0 * scale, 0.0], [0.0; 3], lens), Way::new(48, 48, Shading::Phong));
    let truth = traced(scene, &camera, way.size);
    let [with, without] = [maps, &[]]
        .map(|maps| differing(&way.draw(&scene.with_shadows(maps), &camera), &truth, 90));
    assert!(with < without / 8.0, "{with} of the pixels differ, and {without} with no shadows");
}

fn a_wide_floor_does_not_coarsen_a_region<R: Real>() {
    let (objects, lights) =
        (ball_on_floor::<R>(1000.0, 1.0), [Light::directional(vector([0.8, 1.0, 0.3]))]);
    let (scene, mut options) = (Scene::new(&objects).with_lights(&lights), ShadowOptions::new(64));
    options.region = Some((vector([0.0; 3]), real(1.6)));
    assert_shadows_as_traced(&scene, &[map(&scene, 0, options)], 1.0);

    for radius in [0.0, -2.0] {
        options.region = Some((vector([0.0; 3]), real(radius)));
        let (depths, workspace) = (&mut [0; 64 * 64], &mut [0; workspace_words(0, 0)]);
        let refusal = ShadowMap::new(&scene, 0, &options, depths, workspace).err();
        assert_eq!(refusal, Some(Error::Invalid(Subject::Shadow)));
    }
}

fn spot<R: Real>(scale: f64) -> Light<R> {
    let place = DVec3::new(2.0, 4.0, 0.5);
    Light::spot(vector(place * scale), vector(-place), real(0.5), real(0.6))
}

fn a_spot_light_casts_shadows_on_a_wide_floor<R: Real>() {
    let (objects, lights) = (ball_on_floor::<R>(500.0, 1.0), [spot(1.0)]);
    let scene = Scene::new(&objects).with_lights(&lights);
    assert_shadows_as_traced(&scene, &[map(&scene, 0, ShadowOptions::new(256))], 1.0);
}

#[test]
fn a_tiny_scene_in_floats_has_shadows() {
    let (scale, sun) = (1e-6, Light::directional(vector([0.8, 1.0, 0.3])));
    for lights in [[sun], [spot(scale)]] {
        let objects = ball_on_floor::<f32>(2.0, scale);
        let scene = Scene::new(&objects).with_lights(&lights);
        assert_shadows_as_traced(&scene, &[map(&scene, 0, ShadowOptions::new(256))], scale);
    }
}

fn a_narrow_spot_light_may_face_nothing<R: Real>() {
    let lights = [Light::spot(vector([0.0, 9.0, 0.0]), vector(DVec3::Y), real(0.01), real(0.02))];
    for objects in [&ball_on_floor::<R>(2.0, 1.0)[..], &[]] {
        map(&Scene::new(objects).with_lights(&lights), 0, ShadowOptions::new(8));
    }
}

fn two_maps_of_one_light_both_count<R: Real>() {
    let (objects, lights) =
        (ball_on_floor::<R>(2.0, 1.0), [Light::directional(vector([0.8, 1.0, 0.3]))]);
    let maps = [&objects[..1], &objects[1..]]
        .map(|own| map(&Scene::new(own).with_lights(&lights), 0, ShadowOptions::new(128)));
    assert_shadows_as_traced(&Scene::new(&objects).with_lights(&lights), &maps, 1.0);
}

fn layers_behind_a_parallel_camera_are_sorted<R: Real>() {
    let sheet =
        |z, color| card::<R>(z, [0.0, 1.0], Material::new(color).with_alpha(Alpha::Blend, 153));
    let objects =
        [sheet(2.0, Color::from_rgb8(250, 0, 0)), sheet(1.0, Color::from_rgb8(0, 250, 0))];
    let lens = Projection::orthographic(real(2.0), real(-5.0), real(5.0));
    let camera = looking([0.0; 3], [0.0, 0.0, -1.0], lens);
    let pixels = Way::new(2, 2, Shading::Unlit).draw(&Scene::new(&objects), &camera);
    assert_color(pixels[0], [0.6 * 250.0, 0.4 * 0.6 * 250.0, 0.0, 255.0], 1.0);
}

fn thin_fog_on_a_wide_floor_starts_where_it_should<R: Real>() {
    let objects = [placed(Shape::<R>::square().object(), [0.0; 3], [200.0; 3])
        .with_material(Material::new(Color::BLACK))];
    let scene = Scene::new(&objects).with_fog(Fog::new(Color::WHITE, real(5.0), real(5.01)));
    // Row y sees the floor at 32 / (y - 31.5), which passes 5 after row 37.
    let lens = Projection::perspective(real(std::f64::consts::FRAC_PI_2), real(0.5), real(300.0));
    let camera = looking([0.0, 1.0, 0.0], [0.0, 1.0, -1.0], lens);
    let pixels = Way::new(8, 64, Shading::Unlit).draw(&scene, &camera);
    assert_eq!([36, 37, 38, 39].map(|y| pixels[8 * y][0]), [255, 255, 0, 0]);
}

fn a_panorama_does_not_join_its_poles<R: Real>() {
    let panorama = Texture::new(&[200, 0], PixelFormat::Gray8, 1, 2).unwrap();
    let panorama = panorama.with_sampling(Sampling::Bilinear);
    let chrome = Material::default().with_finish(Finish::Metal { roughness: Fixed::ZERO });
    let objects = [Shape::<R>::square().object().with_material(chrome)];
    let (scene, way) =
        (Scene::new(&objects).with_environment(&panorama), Way::new(2, 2, Shading::Gouraud));
    let camera = looking([0.0, 5.0, 0.0], [0.0; 3], window(1.0));
    for pixels in [way.draw(&scene, &camera), traced(&scene, &camera, way.size)] {
        assert_near(pixels[0][0].into(), 200.0, 1.0);
    }
}

/// The red of each pixel of a card under a light, in both renderers.
fn reds<R: Real>(object: Object<'_, R>, light: Light<R>, side: u32) -> [Vec<f64>; 2] {
    both(&Scene::new(&[object]).with_lights(&[light]), side)
        .map(|pixels| pixels.iter().map(|pixel| pixel[0].into()).collect())
}

fn clamped_edges_go_on_past_the_range_of_coordinates<R: Real>() {
    let texture = Texture::new(&[10, 200], PixelFormat::Gray8, 2, 1).unwrap();
    let texture = texture.with_wrap([Wrap::Clamp; 2]).with_repeats(Fixed::from_int(500));
    let object = card::<R>(0.0, [-100.0, 100.0], Material::default().with_texture(texture));
    for reds in reds(object, Light::ambient(), 4) {
        assert_eq!(reds[..4], [10.0, 10.0, 200.0, 200.0]);
    }
}

fn many_repeats_in_a_pixel_give_their_mean<R: Real>() {
    // Stripes, and their mipmaps.
    let stripes = Texture::new(&[0, 0, 200, 200, 0, 200, 100], PixelFormat::Gray8, 4, 1).unwrap();
    let stripes = stripes.with_mipmaps().unwrap();
    // A pixel is a quarter of the card wide, and a 64th of that high.
    let lens = Projection::orthographic_box(
        real(-1.0),
        real(1.0),
        real(0.0),
        real(1.0 / 32.0),
        real(1.0),
        real(9.0),
    );
    let camera = looking([0.0, 0.0, 5.0], [0.0; 3], lens);
    for (sampling, width, repeats) in
        [(Sampling::Anisotropic, 1.0, 64), (Sampling::Trilinear, 16.0, 16_384)]
    {
        let texture = stripes.with_sampling(sampling).with_repeats(Fixed::from_int(repeats));
        let objects =
            [card::<R>(0.0, [0.01, 0.01 + width], Material::default().with_texture(texture))];
        for pixel in Way::new(4, 4, Shading::Unlit).draw(&Scene::new(&objects), &camera) {
            assert_near(pixel[0].into(), 100.0, 2.0);
        }
    }
}

fn bumps_ignore_the_slope_into_a_surface<R: Real>() {
    // Heights that rise along x, on a wall that nearly faces that way.
    let ramp = Texture::new(&[0, 51, 102, 153, 204], PixelFormat::Gray8, 5, 1).unwrap();
    let bump_map = Relief::bumps(ramp.with_sampling(Sampling::Bilinear), Fixed::ONE);
    let (rotation, square) = (DAffine3::from_rotation_z(-1.5), Shape::<R>::square());
    let corners = square.positions.iter().map(|&corner| rotation.transform_point3(exact(corner)));
    let wall = Shape::<R>::new(corners, square.triangles.to_vec()).object();
    let (normal, towards) = (rotation.transform_vector3(DVec3::Y), DVec3::new(0.6, 0.8, 0.0));
    let expected = (normal - DVec3::X.reject_from(normal)).normalize().dot(towards);
    let objects =
        [wall
            .with_material(Material::default().with_relief(bump_map).with_mapping(Mapping::Front))];
    let lights = [Light::directional(vector(towards))];
    let (scene, way) = (Scene::new(&objects).with_lights(&lights), Way::new(3, 3, Shading::Phong));
    let camera = looking([5.0, 0.0, 0.0], [0.0; 3], window(0.5));
    for pixels in [way.draw(&scene, &camera), traced(&scene, &camera, way.size)] {
        assert_near(pixels[4][0].into(), 255.0 * expected, 2.5);
    }
}

fn a_large_bump_map_has_an_even_slope<R: Real>() {
    // Over its first 256 texels it rises by white, which stands as high as they are wide.
    let heights = keep((0..4096).map(|i| i as u8).collect());
    let heights = Texture::new(heights, PixelFormat::Gray8, 4096, 1).unwrap();
    let material =
        Material::default().with_relief(Relief::bumps(heights, Fixed::from_f32(1.0 / 16.0)));
    let light = Light::directional(vector(DVec3::Z));
    for red in reds(card::<R>(0.0, [0.01, 0.0517], material), light, 24).concat() {
        assert_near(red, 255.0 * 0.5f64.sqrt(), 2.5);
    }
}

fn negative_repeats_turn_a_normal_map_round<R: Real>() {
    let leaning = Texture::new(&[192, 96, 230], PixelFormat::Rgb888, 1, 1).unwrap();
    let bump_map = Relief::normals(leaning.with_repeats(-Fixed::ONE), Fixed::ONE);
    let (object, towards) = (
        card::<R>(0.0, [0.0, 1.0], Material::default().with_relief(bump_map)),
        DVec3::new(0.48, 0.36, 0.8),
    );
    for reds in reds(object, Light::directional(vector(towards)), 2) {
        assert_near(reds[0], 255.0 * DVec3::new(-64.0, 32.0, 102.0).normalize().dot(towards), 2.5);
    }
}
