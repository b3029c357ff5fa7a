//! Material colours, vertex colours and textures.

use glam::{DVec2, DVec3, dvec2, dvec3};
use trilume::{PixelFormat, Shading, Size};
use trilume_tests::random::{FILLED, for_seeds};
use trilume_tests::{Body, Image, Lamp, Lens, Setup, Shape, Source, Target, Tolerance, World};
use trilume_tests::{assert_like_reference, assert_like_reference_in, assert_same, draw, scenes};

/// A square that fills the frame exactly.
fn poster(color: DVec3, size: Size) -> World {
    let square = Body::new(Shape::quad(DVec3::ZERO, DVec3::X, DVec3::Y), color);
    let mut world = World { size, ..World::of([square]) };
    world.viewpoint.lens = Lens::OrthographicBox([-1.0, 1.0, -1.0, 1.0]);
    world
}

/// Two triangles that run from under the eye to the distance, so that perspective matters.
fn ramp() -> World {
    let shape = Shape::quad(dvec3(0.0, -0.2, -1.0), dvec3(1.5, 0.3, 0.4), dvec3(0.0, 0.6, -4.0));
    let warm =
        Lamp { color: dvec3(1.0, 0.8, 0.5), ..Lamp::new(Source::Directional(DVec3::ONE), 1.0) };
    World {
        lamps: vec![warm, Lamp::new(Source::Ambient, 0.2)],
        ..World::of([Body::new(shape, DVec3::ONE)])
    }
}

#[test]
fn an_unlit_colour_comes_back_exactly_in_each_format() {
    let world = poster(dvec3(10.0, 128.0, 250.0) / 255.0, Size::new(70, 50));
    // Red is 1 of 31, green 32 of 63 and blue 30 of 31; luma is 106.6.
    let pixels: [&[u8]; 5] =
        [&[0x1e, 0x0c], &[10, 128, 250, 255], &[0x0c, 0x1e], &[107], &[10, 128, 250]];
    for (target, pixel) in Target::ALL.into_iter().zip(pixels) {
        for setup in Setup::every(&[target]) {
            assert!(draw(&world, &setup).image.bytes == pixel.repeat(70 * 50), "{setup}");
        }
    }
}

#[test]
fn every_level_comes_back_exactly_from_a_material_a_vertex_or_the_background() {
    for level in 0..=255u8 {
        let pixel = [level, 255 - level, level.wrapping_mul(77), 255];
        let color = dvec3(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0;
        let size = Size::new(if level % 2 == 0 { 4 } else { 60 }, 4);
        let mut tinted = poster(DVec3::ONE, size);
        tinted.bodies[0].shape.colors = vec![pixel; 4];
        for world in
            [poster(color, size), tinted, World { background: color, size, ..World::of([]) }]
        {
            for setup in Setup::plain(&[Target::Rgba8888Depth32]) {
                let bytes = draw(&world, &setup).image.bytes;
                assert!(
                    bytes.chunks(4).all(|found| found == pixel),
                    "{setup} {pixel:?}: {bytes:?}"
                );
            }
        }
    }
}

#[test]
fn vertex_colours_are_blended_in_space_and_not_on_the_screen() {
    for shading in FILLED {
        let mut world = World { shading, ..ramp() };
        world.bodies[0].surface.color = dvec3(1.0, 0.9, 0.8);
        world.bodies[0].shape.colors =
            vec![[255, 0, 0, 0], [0, 255, 0, 9], [0, 0, 255, 255], [255; 4]];
        assert_like_reference_in(&world, &Setup::every(&Target::ALL), Tolerance::USUAL);
    }
}

#[test]
fn blends_between_black_and_full_never_wrap_round() {
    for_seeds(40, |random| {
        let span = random.pick(&[0.2, 0.6, 4.0]);
        let mut corners = Vec::new();
        for _ in 0..30 {
            let center = random.vector(-1.5, 1.5);
            corners.extend([(); 3].map(|()| center + random.vector(-span, span)));
        }
        let mut shape = Shape::soup(corners);
        // Red and green always sum to one, which a channel that wraps would break.
        shape.colors =
            (0..90).map(|_| random.pick(&[[255, 0, 0, 255], [0, 255, 0, 255]])).collect();
        let world = World {
            background: DVec3::X,
            ..World::of([Body::new(shape, DVec3::ONE).double_sided()])
        };
        for setup in Setup::plain(&Target::USUAL) {
            for color in draw(&world, &setup).image.colors() {
                assert!(
                    (color.x + color.y - 1.0).abs() < 0.07 && color.z == 0.0,
                    "{setup}: {color}"
                );
            }
        }
    });
}

#[test]
fn a_texture_drawn_texel_for_pixel_is_copied_exactly() {
    for_seeds(12, |random| {
        let size = [random.0.u32(1..200), random.0.u32(1..100)];
        for (target, format) in [
            (Target::Rgb565Depth16, PixelFormat::Rgb565),
            (Target::Rgba8888Depth32, PixelFormat::Rgba8888),
            (Target::Rgb565BeDepth32, PixelFormat::Rgb565Be),
            (Target::Gray8Depth16, PixelFormat::Gray8),
            (Target::Rgb888NoDepth, PixelFormat::Rgb888),
        ] {
            let texture = random.noise(format, size);
            let mut world = poster(DVec3::ONE, Size::new(size[0], size[1]));
            world.bodies[0].surface.texture = Some(texture.clone().into());
            for setup in Setup::every(&[target]) {
                assert!(draw(&world, &setup).image == texture, "{setup} {size:?}");
            }
        }
    });
}

#[test]
fn a_texture_of_the_greatest_width_is_copied_exactly() {
    let columns = |x: u32, _| DVec3::splat(f64::from(x * 37 % 256) / 255.0);
    let texture = Image::from_fn(PixelFormat::Rgba8888, [trilume::Texture::MAX_SIZE, 1], columns);
    let mut world = poster(DVec3::ONE, Size::new(texture.width, 1));
    world.bodies[0].surface.texture = Some(texture.clone().into());
    for setup in Setup::plain(&[Target::Rgba8888Depth32]) {
        assert!(draw(&world, &setup).image == texture, "{setup}");
    }
}

#[test]
fn textures_of_every_format_and_odd_sizes_are_perspective_correct_and_lit() {
    for_seeds(1, |random| {
        for (format, size) in
            Image::FORMATS.into_iter().zip([[7, 5], [1, 9], [13, 1], [3, 11], [6, 6]])
        {
            for shading in FILLED {
                let mut world = World { shading, ..ramp() };
                world.bodies[0].surface.texture = Some(random.noise(format, size).into());
                assert_like_reference_in(&world, &Setup::every(&Target::ALL), Tolerance::USUAL);
            }
        }
    });
}

#[test]
fn textures_repeat_at_negative_and_large_coordinates() {
    for_seeds(1, |random| {
        for (scale, offset) in
            [(2.0, dvec2(-1.0, -0.75)), (-2.0, dvec2(-100.25, 57.5)), (1.5, dvec2(8000.0, -8000.0))]
        {
            for shading in [Shading::Unlit, Shading::Phong] {
                let mut world = World { shading, ..ramp() };
                world.bodies[0].surface.texture =
                    Some(random.noise(PixelFormat::Rgb888, [3, 5]).into());
                world.bodies[0].shape.uvs.iter_mut().for_each(|uv| *uv = *uv * scale + offset);
                assert_like_reference(&world);
            }
        }
    });
}

#[test]
fn a_vast_floor_has_its_tiles_in_place_near_the_eye() {
    for half_width in [50.0, 1000.0] {
        let mut floor = Shape::quad(-DVec3::Y, DVec3::X * half_width, DVec3::Z * -half_width);
        floor.uvs.iter_mut().for_each(|uv| *uv = (*uv - 0.5) * half_width);
        let mut world = World::of([Body::new(floor, DVec3::ONE)]);
        let tiles = |x, y| DVec3::splat(if x == y { 1.0 } else { 0.3 });
        world.bodies[0].surface.texture =
            Some(Image::from_fn(PixelFormat::Rgb565, [2, 2], tiles).into());
        world.viewpoint.target = dvec3(0.3, -0.4, 0.0);
        world.viewpoint.range = [0.1, 2.0 * half_width];
        world.crop = Some(trilume::Area::new(0, 45, 120, 45));
        assert_like_reference_in(&world, &Setup::plain(&Target::USUAL), Tolerance::USUAL);
    }
}

#[test]
fn a_texture_needs_coordinates_and_coordinates_need_a_texture() {
    let plain = poster(dvec3(0.2, 0.9, 0.4), Size::new(9, 9));
    let mut unmapped = plain.clone();
    unmapped.bodies[0].shape.uvs = Vec::<DVec2>::new();
    unmapped.bodies[0].surface.texture =
        Some(Image::from_fn(PixelFormat::Gray8, [1, 1], |_, _| DVec3::ZERO).into());
    for setup in Setup::every(&Target::USUAL) {
        assert_same(&draw(&unmapped, &setup), &draw(&plain, &setup), &setup);
    }
}

#[test]
fn a_clipped_triangle_may_span_the_whole_range_of_texture_coordinates() {
    for_seeds(1, |random| {
        let mut wall = Shape::quad(DVec3::ZERO, DVec3::X * 8192.0, DVec3::Y * 8192.0);
        wall.uvs.iter_mut().for_each(|uv| *uv = (*uv - 0.5) * 16_384.0);
        let mut world = World::of([Body::new(wall, DVec3::ONE)]);
        world.bodies[0].surface.texture = Some(random.noise(PixelFormat::Rgb565, [2, 2]).into());
        (world.viewpoint.eye.x, world.viewpoint.target.x) = (0.25, 0.25);
        assert_like_reference_in(&world, &Setup::plain(&Target::USUAL), Tolerance::USUAL);
    });
}

#[test]
fn power_of_two_textures_under_white_light_are_accurate_and_the_same_in_bands() {
    // These have a faster path of their own, up to a side of 256.
    for_seeds(24, |random| {
        let size = [(); 2].map(|()| 1u32 << random.0.u32(..=9));
        let mut world = random.pick(&[ramp(), scenes::torus(1, Shading::Unlit)]);
        (world.size, world.shading) = (Size::new(120, 90), random.pick(&FILLED));
        world.lamps.iter_mut().for_each(|lamp| lamp.color = DVec3::ONE);
        let Body { shape, surface, .. } = &mut world.bodies[0];
        (surface.color, surface.texture) =
            (DVec3::ONE, Some(random.noise(PixelFormat::Rgb565, size).into()));
        // A few texels at each side of the seam, so that each covers many pixels.
        let texel = 1.0 / dvec2(size[0].into(), size[1].into());
        shape.uvs.iter_mut().for_each(|uv| *uv = (*uv - 0.5) * 4.0 * texel - 3.0);
        // The core holds coordinates to 16 bits, which is not the rounding under test.
        shape.uvs.iter_mut().for_each(|uv| *uv = (*uv * 65536.0).round() / 65536.0);
        println!("{size:?} texels on {} triangles", shape.triangles().len());

        let setups = Setup::every(&[Target::Rgb565Depth16, Target::Rgb565BeDepth32]);
        // Light is rounded to a 32nd before it meets the texel.
        let tolerance =
            Tolerance { color: Tolerance::USUAL.color + 1.0 / 64.0, ..Tolerance::USUAL };
        assert_like_reference_in(&world, &setups, tolerance);
        for plain in &setups[..4] {
            let banded =
                Setup { bands: Some(world.size.bands(7).collect()), gap: 1, ..plain.clone() };
            assert_same(&draw(&world, &banded), &draw(&world, plain), plain);
        }
    });
}
