//! Bad input gets an error or a picture, and never a panic or a hang.

use trilume::format::Rgb888;
use trilume::{Area, Band, Bvh, Camera, Color, Error, Finish, Fixed, Frame, Light, Mat4, Material};
use trilume::{Mesh, Object, Projection, Ray, Real, Scene, Size, Subject, TraceOptions, Tracer};
use trilume::{Vec3, World, bvh_words, only, workspace_words, world_words};

use crate::support::*;

in_both!(extreme_numbers_do_no_harm, a_damaged_tree_only_loses_hits);

const EXTREMES: [f32; 14] = [
    0.0,
    1.0,
    -1.0,
    0.5,
    2.0,
    -3.0,
    2e-5,
    -1e-30,
    32767.0,
    -32768.0,
    1e18,
    f32::MAX,
    f32::INFINITY,
    f32::NAN,
];

fn extreme_numbers_do_no_harm<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(9);
    let mut drawn = 0;
    for round in 0..3000 {
        let wildness = 7 + round % 8;
        let mut number = || {
            EXTREMES
                [if random.u8(..4) == 0 { random.usize(..wildness) } else { random.usize(1..6) }]
        };
        let amounts = [(); 4].map(|()| Fixed::from_f32(number()));
        let mut number = || R::from_f32(number());
        let positions = [(); 6].map(|()| [number(), number(), number()]);
        let places = [(); 4].map(|()| {
            let mut rows = [(); 4].map(|()| [number(), number(), number(), number()]);
            rows[3] = Mat4::IDENTITY.rows[3];
            Mat4::from_rows(rows)
        });
        let [eye, towards, light_position] =
            [(); 3].map(|()| Vec3::new(number(), number(), number()));
        let [fov, near, radius, aperture, focus, occlusion] = [(); 6].map(|()| number());

        let triangles = [[0u16, 1, 2], [3, 4, 5], [0, 2, 4], [1, 1, 3], [5, 3, 0], [2, 4, 1]];
        let uvs = positions.map(|[u, v, _]| [u, v]);
        let Ok(mesh) = Mesh::new(&positions, &triangles).and_then(|mesh| mesh.with_uvs(&uvs))
        else {
            continue;
        };
        let mesh = mesh.with_normals(&positions).unwrap_or(mesh);
        let (mut memory, mut workspace) = ([0; bvh_words(6, 1)], [0; world_words(4, 13)]);
        let bvh = Bvh::build(&Object::new(&mesh), &mut memory).unwrap();
        let shapes =
            [Object::new(&mesh).with_bvh(bvh), Object::sphere(), Object::cuboid(), Object::plane()];
        let finishes = [
            Finish::Plain,
            Finish::Mirror { roughness: amounts[0] },
            Finish::Metal { roughness: amounts[1] },
            Finish::Glass { index: amounts[2] },
        ];
        let texture = trilume::Texture::new(&[255; 6], trilume::PixelFormat::Gray8, 3, 2).unwrap();
        let material = Material::new(Color::WHITE)
            .with_specular(gray(0.5), 0)
            .with_emissive(gray(0.5))
            .with_glow(amounts[3])
            .with_texture(texture);
        let objects = [0, 1, 2, 3].map(|i| {
            shapes[i]
                .with_transform(places[i])
                .with_material(material.with_finish(finishes[(i + round) % 4]))
        });
        let lights = [
            Light::point(light_position).with_radius(radius),
            Light::directional(towards).with_intensity(radius),
        ];
        let Ok(world) = World::new(
            &Scene::new(&objects[..1 + round / 8 % 4]).with_lights(&lights),
            &mut workspace,
        ) else {
            continue;
        };
        if let Some(hit) = world.nearest_hit(&Ray::new(eye, light_position).with_reach(focus)) {
            assert!(hit.object() < 4 && hit.triangle() < 6 && hit.uv().is_some());
        }

        let lens = if round % 3 == 0 { Projection::orthographic } else { Projection::perspective };
        let Ok(camera) =
            Camera::look_at(eye, towards, Vec3::Y, lens(fov.abs(), near.abs(), real(30_000.0)))
        else {
            continue;
        };
        let mut options = sampled(2);
        (options.aperture, options.focus, options.occlusion, options.bounces) =
            (aperture, focus.abs(), occlusion, 4);
        let Ok(tracer) = Tracer::new(&world, &camera, Size::new(2, 2), &options) else { continue };
        let (mut pixels, mut depth) = ([[0; 3]; 6], [0u16; 6]);
        tracer.draw(
            &mut Band::new(Rgb888, &mut pixels, Area::new(0, 0, 3, 2))
                .unwrap()
                .with_depth(&mut depth)
                .unwrap(),
        );
        assert_eq!((pixels[2], depth[2]), ([0; 3], 0), "beyond the frame");
        drawn += 1;
    }
    assert!(drawn > 500, "only {drawn} scenes were valid");
}

fn a_damaged_tree_only_loses_hits<R: Real>() {
    let (random, mesh) = (&mut fastrand::Rng::with_seed(10), Shape::<R>::ball(8, |_| 1.0).mesh());
    let object = Object::new(&mesh);
    let sound = Bvh::build(&object, keep(vec![0; Bvh::words(&object)])).unwrap().bytes();
    for round in 0..600 {
        let mut bytes = sound
            [..if round % 4 == 0 { random.usize(..sound.len()) + 1 } else { sound.len() }]
            .to_vec();
        for _ in 0..round / 2 {
            let at = random.usize(..bytes.len());
            bytes[at] = [0, 0, 1, 0x80, random.u8(..)][random.usize(..5)];
        }
        let objects = [object.with_bvh(Bvh::from_bytes(&bytes))];
        let world = world(&Scene::new(&objects));
        if let Some(hit) = world.nearest_hit(&Ray::new(Vec3::ZERO, vector(in_cube(random)))) {
            assert_near(hit.distance().to_f32().into(), 0.98, 0.021);
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    let mesh = Shape::<f32>::ball(4, |_| 1.0).mesh();
    let too_short = |buffer, needed| Some(Error::TooShort { buffer, needed });
    assert_eq!(
        Bvh::build(&Object::new(&mesh), &mut [0; 9]).err(),
        too_short(Subject::Bvh, bvh_words(48, 1))
    );
    let objects = [Object::new(&mesh).with_material(glowing(Color::WHITE)), Object::sphere()];
    let scene = Scene::new(&objects);
    assert_eq!(
        World::new(&scene, &mut [0; 9]).err(),
        too_short(Subject::Workspace, world_words(2, 48))
    );

    let (world, camera, size) =
        (world(&scene), looking([0.0, 0.0, 3.0], [0.0; 3], window(2.0)), Size::new(4, 4));
    let workspace = &mut [0; workspace_words(0, 0)];
    assert_eq!(
        Frame::new(&scene, &camera, size, only::Unlit, workspace).err(),
        Some(Error::OnlyTraced)
    );
    let refusal = |change: fn(&mut TraceOptions<f32>)| {
        let mut options = TraceOptions::new();
        change(&mut options);
        Tracer::new(&world, &camera, size, &options).unwrap_err()
    };
    assert_eq!(refusal(|options| options.samples = 0), Error::Invalid(Subject::Samples));
    assert_eq!(
        refusal(|options| options.samples = 16_385),
        Error::TooLarge { subject: Subject::Samples, limit: 16_384 }
    );
    assert_eq!(
        refusal(|options| options.bounces = 65),
        Error::TooLarge { subject: Subject::Bounces, limit: 64 }
    );
    assert_eq!(refusal(|options| options.aperture = f32::NAN), Error::Invalid(Subject::Lens));
    assert_eq!(
        refusal(|options| (options.aperture, options.focus) = (1.0, 0.0)),
        Error::Invalid(Subject::Lens)
    );
    let tracer = Tracer::new(&world, &camera, size, &TraceOptions::new()).unwrap();
    assert_eq!(
        tracer.add_paths(size.area(), &mut [[0.0; 4]; 15], 0..1).err(),
        too_short(Subject::Pixels, 16)
    );
    assert!(tracer.pick(4, 0).is_none());
    for direction in [Vec3::ZERO, Vec3::new(f32::NAN, 1.0, 0.0), Vec3::new(f32::INFINITY, 0.0, 0.0)]
    {
        assert!(!world.any_hit(&Ray::new(Vec3::ZERO, direction)));
    }
}
