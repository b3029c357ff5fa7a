//! All effects at once: in any bands, and with any numbers.

use trilume::{Alpha, Camera, Color, Finish, Fixed, Fog, Light, Mapping, Mat4, Material, Object};
use trilume::{
    Pattern, PixelFormat, Projection, Real, Relief, Sampling, Scene, Shading, ShadowMap,
};
use trilume::{ShadowOptions, Texture, Vec3, Wrap, workspace_words};

use crate::raster::*;
use crate::shadows::map;
use crate::support::*;

in_both!(any_bands_and_any_workspace_give_the_same_bytes, extreme_numbers_do_no_harm);

fn materials(repeats: Fixed, strength: Fixed) -> [Material<'static>; 5] {
    let pattern =
        |pattern, colors| Texture::pattern(pattern, colors).unwrap().with_repeats(repeats);
    let tiles = mipmapped(16, |x, y| [230, 200 + 3 * x as u8, 150 + 6 * y as u8, 16 * x as u8])
        .with_repeats(repeats);
    let wood = pattern(Pattern::Wood, &[[215, 160, 95, 255], [130, 75, 35, 255]]);
    let bumps = Relief::bumps(pattern(Pattern::Noise, &[[0; 4], [255; 4]]), strength);
    let glossy = Material::new(Color::from_rgb8(255, 140, 30)).with_specular(gray(0.5), 30);
    [
        Material::default()
            .with_texture(tiles.with_sampling(Sampling::Anisotropic).with_wrap([Wrap::Mirror; 2]))
            .with_mapping(Mapping::Top),
        Material::default()
            .with_texture(wood)
            .with_mapping(Mapping::Solid)
            .with_relief(Relief::normals(tiles, strength / Fixed::from_int(99))),
        glossy.with_relief(bumps).with_mapping(Mapping::Solid),
        Material::new(gray(0.9)).with_finish(Finish::Metal { roughness: strength }),
        glossy
            .with_texture(tiles)
            .with_mapping(Mapping::Spherical)
            .with_alpha(Alpha::Blend, 220)
            .with_double_sided(true),
    ]
}

fn any_bands_and_any_workspace_give_the_same_bytes<R: Real>() {
    let [floor, balls @ ..] = materials(Fixed::from_int(6), Fixed::from_f32(0.08));
    let mut objects =
        vec![placed(Shape::<R>::square().object(), [0.0; 3], [6.0; 3]).with_material(floor)];
    let places = [[-1.6, 0.8, 0.0], [0.0, 0.8, -1.0], [1.6, 0.8, 0.0], [0.3, 0.8, 1.3]];
    objects.extend(
        balls
            .into_iter()
            .zip(places)
            .map(|(ball, at)| placed(smooth_ball(), at, [0.8; 3]).with_material(ball)),
    );
    let lights = [
        Light::ambient().with_intensity(real(0.25)),
        Light::directional(vector([-0.5, 0.8, 0.4])).with_intensity(real(0.8)),
    ];
    let panorama =
        mipmapped(16, |x, y| [40 + 12 * y as u8, 120 + 8 * x as u8, 250 - 14 * y as u8, 255]);
    let scene = Scene::new(&objects)
        .with_lights(&lights)
        .with_environment(&panorama)
        .with_background(gray(0.7));
    let maps = [map(&scene, 1, ShadowOptions::new(256))];
    let rich = scene.with_shadows(&maps).with_fog(Fog::new(gray(0.7), real(5.0), real(12.0)));
    let camera = looking(
        [0.5, 2.6, 4.6],
        [0.0, 0.5, 0.0],
        Projection::perspective(real(0.7), real(1.0), real(20.0)),
    );
    for (scene, shading, samples) in [
        (rich, Shading::Gouraud, 1),
        (rich.with_linear_light(true), Shading::Flat, 4),
        (scene, Shading::HiddenLine, 4),
        (scene, Shading::Unlit, 16),
    ] {
        let way = Way { samples, ..Way::new(48, 37, shading) };
        let whole = way.draw(&scene, &camera);
        assert!(whole.iter().collect::<std::collections::HashSet<_>>().len() > 10);
        for (band_rows, workspace_words) in [
            (1, workspace_words(700, 700)),
            (7, workspace_words(0, 0)),
            (3, workspace_words(700, 4)),
        ] {
            assert!(
                Way { band_rows, workspace_words, ..way }.draw(&scene, &camera) == whole,
                "{shading:?} in {band_rows} rows"
            );
        }
    }
}

fn extreme_numbers_do_no_harm<R: Real>() {
    const NUMBERS: [f32; 13] = [
        1.0,
        -1.0,
        0.5,
        2.0,
        -3.0,
        0.0,
        2e-5,
        9000.0,
        -32768.0,
        1e18,
        f32::MAX,
        f32::INFINITY,
        f32::NAN,
    ];
    let (random, mut drawn) = (&mut fastrand::Rng::with_seed(12), 0);
    for round in 0..1500 {
        let mut number = || {
            NUMBERS[if random.u8(..5) == 0 {
                random.usize(..6 + round % 8)
            } else {
                random.usize(..5)
            }]
        };
        let material = materials(Fixed::from_f32(number()), Fixed::from_f32(number()))[round % 5];
        let material = if round % 2 == 0 { material } else { material.with_mapping(Mapping::Own) };
        let mut number = || R::from_f32(number());
        let (positions, uvs) = (
            [(); 4].map(|()| [number(), number(), number()]),
            [(); 4].map(|()| [number(), number()]),
        );
        let [eye, scale, light_position, towards] =
            [(); 4].map(|()| Vec3::new(number(), number(), number()));
        let [start, end, angle, radius] = [(); 4].map(|()| number());

        let Ok(mesh) = trilume::Mesh::new(&positions, &[[0u16, 1, 2], [2, 1, 3]])
            .and_then(|mesh| mesh.with_uvs(&uvs))
        else {
            continue;
        };
        let objects = [Object::new(&mesh)
            .with_material(material.with_double_sided(true))
            .with_transform(Mat4::scale(scale))];
        let lights = [if round % 3 == 0 {
            Light::directional(towards)
        } else {
            Light::spot(light_position, towards, R::ZERO, angle)
        }];
        let panorama =
            material.texture.unwrap_or(Texture::new(&[7], PixelFormat::Gray8, 1, 1).unwrap());
        let scene = Scene::new(&objects)
            .with_lights(&lights)
            .with_environment(&panorama)
            .with_linear_light(round % 4 == 0);
        let (mut options, mut depths) = (ShadowOptions::new(8), [0; 64]);
        options.region = (round % 7 == 0).then_some((light_position, radius));
        let Ok(map) =
            ShadowMap::new(&scene, 0, &options, &mut depths, &mut [0; workspace_words(0, 0)])
        else {
            continue;
        };
        let Ok(camera) = Camera::look_at(
            eye,
            Vec3::ZERO,
            Vec3::Y,
            Projection::perspective(real(2.0), real(0.01), real(30_000.0)),
        ) else {
            continue;
        };
        let (maps, is_foggy) = ([map], start + real(0.1) < end && (end - start).is_finite());
        let scene =
            if is_foggy { scene.with_fog(Fog::new(Color::WHITE, start, end)) } else { scene };
        let pixels = Way { samples: 2, ..Way::new(9, 9, Shading::Gouraud) }
            .draw(&scene.with_shadows(&maps), &camera);
        assert!(
            pixels
                .iter()
                .chain(&traced(&scene, &camera, trilume::Size::new(2, 2)))
                .all(|pixel| pixel[3] == 255)
        );
        drawn += 1;
    }
    assert!(drawn > 700, "only {drawn} scenes were valid");
}
