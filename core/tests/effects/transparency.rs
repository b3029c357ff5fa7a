//! Cut-outs, blending and the transparent background.

use trilume::{Alpha, Color, Light, Material, Object, PixelFormat, Real, Scene, Shading, Texture};

use crate::raster::*;
use crate::support::*;

in_both!(
    layers_blend_from_back_to_front_in_any_order,
    alpha_is_the_product_of_material_texture_and_vertices,
    a_convex_object_shows_its_back_through_its_front,
    a_transparent_background_keeps_straight_alpha,
);

const BACKGROUND: Color = Color::from_rgb8(11, 77, 203);

fn sheet<R: Real>(
    z: f64,
    [red, green, blue]: [u8; 3],
    alpha: Alpha,
    opacity: u8,
) -> Object<'static, R> {
    card(
        z,
        [0.0, 1.0],
        Material::new(Color::from_rgb8(red, green, blue)).with_alpha(alpha, opacity),
    )
}

fn lit<'a, R: Real>(objects: &'a [Object<'a, R>]) -> Scene<'a, R> {
    Scene::new(objects).with_lights(keep(vec![Light::ambient()])).with_background(BACKGROUND)
}

fn layers_blend_from_back_to_front_in_any_order<R: Real>() {
    let mut objects = [
        sheet::<R>(-2.0, [255, 255, 255], Alpha::Blend, 200),
        sheet(-1.0, [0, 0, 200], Alpha::Opaque, 0),
        sheet(0.0, [250, 0, 0], Alpha::Blend, 102),
        sheet(0.5, [0, 50, 50], Alpha::Add, 204),
        sheet(1.0, [0, 250, 0], Alpha::Blend, 51),
    ];
    let expected = [0.8 * 0.4 * 250.0, 0.8 * 40.0 + 50.0, 0.8 * (0.6 * 200.0 + 40.0), 255.0];
    let random = &mut fastrand::Rng::with_seed(4);
    for _ in 0..12 {
        random.shuffle(&mut objects);
        both(&lit(&objects), 4)
            .into_iter()
            .flatten()
            .for_each(|pixel| assert_color(pixel, expected, 1.0));
    }
}

fn alpha_is_the_product_of_material_texture_and_vertices<R: Real>() {
    let holes = Texture::new(
        &[255, 255, 255, 0, 255, 255, 255, 100, 255, 255, 255, 130, 255, 255, 255, 255],
        PixelFormat::Rgba8888,
        4,
        1,
    )
    .unwrap();
    let (over, background) = (
        |alpha: f64| [11.0, 77.0, 203.0, 255.0].map(|below| below + (255.0 - below) * alpha),
        [11, 77, 203, 255],
    );
    for (alpha, opacity, coverages) in [
        (Alpha::Opaque, 0, [1.0; 4]),
        (Alpha::Cutout { threshold: 128 }, 255, [0.0, 0.0, 1.0, 1.0]),
        (Alpha::Cutout { threshold: 0 }, 255, [0.0, 1.0, 1.0, 1.0]),
        (Alpha::Blend, 153, [0.0, 100.0, 130.0, 255.0].map(|texel| 0.6 * texel / 255.0)),
        (Alpha::Blend, 0, [0.0; 4]),
    ] {
        let objects = [card::<R>(
            0.0,
            [0.0, 1.0],
            Material::default().with_texture(holes).with_alpha(alpha, opacity),
        )];
        for (pixel, coverage) in
            both(&lit(&objects), 4).into_iter().flat_map(|pixels| pixels.into_iter().zip(coverages))
        {
            assert_color(pixel, over(coverage), 1.0);
            assert!(coverage > 0.0 || pixel == background);
        }
    }
    let mesh = Shape::<R>::square()
        .mesh()
        .with_colors(&[[255, 255, 255, 0], [255, 255, 255, 0], [255; 4], [255; 4]])
        .unwrap();
    let objects = [sorted(mesh).with_material(Material::default().with_alpha(Alpha::Blend, 255))];
    let (scene, camera, way) = (
        lit(&objects),
        looking([0.0, 5.0, 0.0], [0.0; 3], window(2.0)),
        Way::new(4, 4, Shading::Flat),
    );
    assert_color(traced(&scene, &camera, way.size)[1], over(0.375), 1.0);
    assert_color(way.draw(&scene, &camera)[1], over(0.375), 1.0);
}

fn a_convex_object_shows_its_back_through_its_front<R: Real>() {
    let shell = Material::new(Color::WHITE).with_alpha(Alpha::Blend, 128).with_double_sided(true);
    let (ball, lights) = (Shape::<R>::ball(6, |_| 1.0), [Light::ambient()]);
    let colors = keep(
        ball.positions
            .iter()
            .map(|at| if at[2] > R::ZERO { [255, 0, 0, 255] } else { [0, 255, 0, 255] })
            .collect(),
    );
    let objects = [sorted(ball.mesh().with_colors(colors).unwrap()).with_material(shell)];
    for pixels in both(&Scene::new(&objects).with_lights(&lights), 8) {
        [27, 28, 35, 36]
            .into_iter()
            .for_each(|i| assert_color(pixels[i], [128.0, 64.0, 0.0, 255.0], 1.0));
    }
}

fn a_transparent_background_keeps_straight_alpha<R: Real>() {
    let objects = [
        sheet::<R>(0.0, [200, 100, 0], Alpha::Blend, 102),
        sheet(1.0, [0, 100, 200], Alpha::Blend, 51),
        sheet(2.0, [1, 2, 3], Alpha::Opaque, 255),
    ];
    let alpha = 0.2 + 0.8 * 0.4;
    let two_layers = [200.0 * 0.32 / alpha, 100.0, 200.0 * 0.2 / alpha, 255.0 * alpha];
    for (count, expected) in
        [[11.0, 77.0, 203.0, 0.0], [200.0, 100.0, 0.0, 102.0], two_layers, [1.0, 2.0, 3.0, 255.0]]
            .into_iter()
            .enumerate()
    {
        let scene = lit(&objects[..count]).with_transparent_background(true);
        let smooth = Way { samples: 4, ..Way::new(2, 2, Shading::Unlit) }.draw(&scene, &head_on());
        both(&scene, 2)
            .into_iter()
            .chain([smooth])
            .for_each(|pixels| assert_color(pixels[0], expected, 1.0));
    }
}
