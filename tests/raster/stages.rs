//! Each fragment stage, alone and mixed, against the reference, on large and on small triangles.
//!
//! The limits are just above the errors that the rasterizer has, which
//! `cargo test --workspace --test raster stages -- --nocapture` prints.

use std::f64::consts::{PI, TAU};

use glam::{DMat4, DVec3, dvec2, dvec3};
use trilume::Sampling::{Anisotropic, Bilinear, Nearest, NearestLevel, Trilinear};
use trilume::Wrap::{Clamp, Mirror, Repeat};
use trilume::{Alpha, Fixed, PixelFormat, Real, Sampling, Seen, Shading, Size, Survey, Wrap};
use trilume_tests::reference::{self, Optics};
use trilume_tests::{Body, Errors, Image, Lamp, Relief, Setup, Shadows, Shape, Source, Storage};
use trilume_tests::{Math, Target, Texture, Viewpoint, World, assert_same, draw, errors, lend};

const FLOOR: usize = 0;
const SUBJECT: usize = 1;
const SQUARE: [u32; 2] = [16, 16];
/// Neither side is a power of two.
const ODD: [u32; 2] = [13, 10];

#[derive(Clone, Copy, Debug)]
enum Triangles {
    /// A floor of two, which the near plane and the frame's sides cut, and a cube.
    Large,
    /// The same floor in a grid, and a ball: most cover a few pixels.
    Small,
}

/// A convex subject above a floor that recedes, with texture coordinates on both sides of 0 and 1.
fn plain(triangles: Triangles) -> World {
    let (cells, subject) = match triangles {
        Triangles::Large => (1, Shape::cube().warped(|corner| corner * 0.6)),
        Triangles::Small => (40, ball()),
    };
    let floor = Shape::grid([cells; 2], |at| {
        let position = dvec3(12.0 * at.x - 6.0, -1.1, 3.5 - 12.0 * at.y);
        (position, DVec3::Y, dvec2(position.x, position.z) * 0.45 + dvec2(0.53, 0.61))
    });
    let tilt = DMat4::from_rotation_x(0.35) * DMat4::from_rotation_y(0.6);
    let mut subject = Body::new(subject, dvec3(1.0, 0.8, 0.6)).moved(tilt);
    subject.shape.uvs.iter_mut().for_each(|uv| *uv = *uv * 1.7 - 0.33);
    subject.surface.specular = DVec3::splat(0.4);
    let sun = Source::Directional(dvec3(-0.5, 0.8, 0.45));
    World {
        lamps: vec![Lamp::new(Source::Ambient, 0.25), Lamp::new(sun, 0.75)],
        viewpoint: Viewpoint::perspective(dvec3(0.4, 1.2, 3.0), DVec3::Y * -0.3, 50.0, [0.5, 20.0]),
        background: dvec3(0.1, 0.2, 0.4),
        shading: Shading::Gouraud,
        size: Size::new(128, 96),
        ..World::of([Body::new(floor, DVec3::splat(0.9)), subject])
    }
}

/// It stops short of its poles, where tangents have no direction.
fn ball() -> Shape {
    Shape::grid([32, 16], |at| {
        let (longitude, latitude) = (at.x.fract() * TAU, (at.y - 0.5) * 0.98 * PI);
        let normal = dvec3(longitude.sin(), latitude.tan(), longitude.cos()).normalize();
        (normal * 0.9, normal, dvec2(2.0 * at.x, 1.0 - at.y))
    })
}

/// Waves that do not meet at the edges, so that each wrap mode shows. They take `levels` values.
fn waves(format: PixelFormat, [width, height]: [u32; 2], levels: u32) -> Texture {
    let color = |x: u32, y: u32| {
        let (u, v) = (f64::from(x) / f64::from(width), f64::from(y) / f64::from(height));
        let wave = ((7.5 * u).sin() + (5.0 * v + 2.0 * u).cos()) / 4.0 + 0.5;
        let wave = (wave * f64::from(levels - 1)).round() / f64::from(levels - 1);
        dvec3(0.2 + 0.8 * wave, 0.9 - 0.6 * wave, 0.3 + 2.4 * wave * (1.0 - wave))
    };
    Image::from_fn(format, [width, height], color).into()
}

/// Gives each body a texture.
fn textured(world: &mut World, texture: Texture) {
    world.bodies.iter_mut().for_each(|body| body.surface.texture = Some(texture.clone()));
}

fn filtered(world: &mut World, format: PixelFormat, size: [u32; 2], sampling: Sampling) {
    textured(world, waves(format, size, 256).filtered(sampling));
}

/// Squares that are far smaller than a pixel in the distance, so that the mip level shows.
fn minified(world: &mut World, format: PixelFormat, size: [u32; 2], sampling: Sampling) {
    let square = |x: u32, y: u32| dvec3(0.2, 0.3, 0.5) + f64::from((x / 4 + y / 4) % 2) * 0.5;
    textured(world, Texture::from(Image::from_fn(format, size, square)).filtered(sampling));
}

fn wrapped(world: &mut World, format: PixelFormat, wrap: [Wrap; 2], sampling: Sampling) {
    textured(world, Texture { wrap, ..waves(format, ODD, 256).filtered(sampling) });
}

fn indexed(world: &mut World, format: PixelFormat, bits: u8, sampling: Sampling) {
    let texture = waves(format, ODD, 1 << bits).filtered(sampling);
    textured(world, Texture { index_bits: Some(bits), ..texture });
}

/// Waves whose alpha follows their red.
fn waves_with_alpha(sampling: Sampling) -> Texture {
    let mut texture = waves(PixelFormat::Rgba8888, SQUARE, 256).filtered(sampling);
    texture.levels[0].bytes.chunks_mut(4).for_each(|texel| texel[3] = texel[0]);
    texture
}

fn cut_out(world: &mut World, sampling: Sampling) {
    textured(world, waves_with_alpha(sampling));
    for body in &mut world.bodies {
        (body.surface.alpha, body.surface.double_sided) = (Alpha::Cutout { threshold: 128 }, true);
    }
}

/// Both sides of the subject are blended over a textured floor.
fn translucent(world: &mut World, format: PixelFormat, alpha: Alpha) {
    world.bodies[FLOOR].surface.texture = Some(waves(format, SQUARE, 256));
    let surface = &mut world.bodies[SUBJECT].surface;
    (surface.alpha, surface.opacity, surface.double_sided) = (alpha, 150, true);
}

/// Colours, and an alpha, that change evenly through the subject.
fn vertex_colors(world: &mut World) {
    let shape = &mut world.bodies[SUBJECT].shape;
    let color = |at: &DVec3| [at.x, at.y, at.z, -at.x].map(|value| (150.0 + 110.0 * value) as u8);
    shape.colors = shape.positions.iter().map(color).collect();
}

/// It starts within the subject, and is complete before the floor ends.
fn fog(world: &mut World) {
    world.fog = Some((dvec3(0.7, 0.6, 0.8), [2.7, 7.0]));
}

/// Coloured point and spot lights, and highlights on the floor too.
fn local_lights(world: &mut World) {
    let place = dvec3(1.5, 3.0, 1.5);
    let sources = [Source::Point(dvec3(-2.0, 0.5, 1.5)), Source::Spot(place, -place, [0.3, 0.6])];
    let lamps = sources.into_iter().zip([dvec3(1.0, 0.6, 0.4), dvec3(0.5, 0.8, 1.0)]);
    let attenuation = dvec3(0.6, 0.1, 0.02);
    world.lamps.truncate(1);
    world.lamps.extend(lamps.map(|(source, color)| Lamp {
        source,
        color,
        intensity: 0.8,
        attenuation,
    }));
    (world.local_viewer, world.bodies[FLOOR].surface.specular) = (true, DVec3::splat(0.3));
}

fn phong(world: &mut World) {
    world.shading = Shading::Phong;
}

fn relief(world: &mut World, is_bump_map: bool) {
    let wave = |at: u32| (f64::from(at) * TAU / 16.0).sin();
    let color = |x, y| match is_bump_map {
        true => DVec3::splat(0.5 + 0.25 * (wave(x) + wave(y))),
        false => dvec3(0.5 * wave(x), 0.5 * wave(y), 1.0).normalize() * 0.5 + 0.5,
    };
    let texture = Texture::from(Image::from_fn(PixelFormat::Rgb888, SQUARE, color));
    let strength = if is_bump_map { 0.25 } else { 0.8 };
    let relief = Relief { texture: texture.filtered(Sampling::Bilinear), strength, is_bump_map };
    world.bodies.iter_mut().for_each(|body| body.surface.relief = Some(relief.clone()));
}

fn shadows(world: &mut World) {
    world.shadows = Some(Shadows { size: 256, radius: 1.3 });
}

fn linear(world: &mut World) {
    world.is_linear = true;
}

/// Adds a stage to the plain world, given the format that is drawn in.
type Stage = fn(&mut World, PixelFormat);

/// Checks the mean error and the count of outliers, in the worse of the two number types. The limits
/// are for RGB565 and RGBA8888 on large triangles, and then the same on small ones.
fn assert_accurate(name: &str, stage: Stage, limits: [(f64, usize); 4]) {
    let mut found = Vec::new();
    for triangles in [Triangles::Large, Triangles::Small] {
        for (target, format) in
            Target::USUAL.into_iter().zip([PixelFormat::Rgb565, PixelFormat::Rgba8888])
        {
            let mut world = plain(triangles);
            stage(&mut world, format);
            let worse = |(mean, outliers): (f64, usize), errors: &Errors| {
                (mean.max(errors.mean), outliers.max(errors.outliers))
            };
            found.push(errors(&world, &Setup::plain(&[target])).iter().fold((0.0, 0), worse));
            assert_same_in_any_bands(&world, target);
        }
    }
    println!("{name}: {found:.2?}");
    let is_within = found.iter().zip(limits).all(|(a, b)| a.0 <= b.0 && a.1 <= b.1);
    assert!(is_within, "{name}: {found:.2?} is not within {limits:?}");
}

/// Short bands with the widest vectors give the bytes of one pass with none.
fn assert_same_in_any_bands(world: &World, target: Target) {
    for (math, storage) in [(Math::Float, Storage::Plain), (Math::Fixed, Storage::Baked)] {
        let whole = Setup::new(math, storage, target);
        let bands = Some(world.size.bands(7).collect());
        let banded = Setup { bands, vector_bits: u32::MAX, ..whole.clone() };
        assert_same(&draw(world, &banded), &draw(world, &whole), &whole);
    }
}

/// Each line is a test: the calls that add its stages to the plain world, and its limits.
macro_rules! stages {
    (|$world:ident, $format:ident| $($name:ident: $($call:expr),* => $limits:expr;)+) => {$(
        #[test]
        fn $name() {
            #[allow(unused_variables, reason = "not every stage has a texture")]
            let stage: Stage = |$world, $format| { $($call;)* };
            assert_accurate(stringify!($name), stage, $limits);
        }
    )+};
}

stages! { |world, format|
    gouraud: vertex_colors(world)
        => [(1.97, 3), (0.33, 3), (2.05, 5), (0.32, 5)];
    nearest: filtered(world, format, SQUARE, Nearest)
        => [(3.92, 14), (0.75, 18), (3.85, 11), (0.72, 12)];
    nearest_of_odd_size: filtered(world, format, ODD, Nearest)
        => [(3.84, 9), (0.71, 12), (3.78, 8), (0.67, 9)];
    nearest_clamped: wrapped(world, format, [Clamp; 2], Nearest)
        => [(3.58, 5), (0.51, 5), (3.54, 3), (0.51, 7)];
    nearest_mirrored: wrapped(world, format, [Mirror; 2], Nearest)
        => [(3.81, 8), (0.60, 9), (3.75, 7), (0.59, 11)];
    nearest_clamped_along_v: wrapped(world, format, [Repeat, Clamp], Nearest)
        => [(3.88, 5), (0.57, 5), (3.82, 3), (0.57, 7)];
    bilinear: filtered(world, format, SQUARE, Bilinear)
        => [(4.14, 5), (0.62, 7), (4.08, 3), (0.62, 5)];
    bilinear_of_odd_size: filtered(world, format, ODD, Bilinear)
        => [(4.18, 3), (0.62, 8), (4.12, 3), (0.61, 5)];
    bilinear_clamped: wrapped(world, format, [Clamp; 2], Bilinear)
        => [(3.80, 3), (0.53, 3), (3.75, 3), (0.52, 6)];
    bilinear_mirrored_along_u: wrapped(world, format, [Mirror, Repeat], Bilinear)
        => [(4.13, 3), (0.61, 3), (4.08, 3), (0.61, 6)];
    bilinear_from_gray: filtered(world, PixelFormat::Gray8, SQUARE, Bilinear)
        => [(3.35, 3), (0.43, 3), (3.40, 3), (0.44, 5)];
    bilinear_from_rgb888: filtered(world, PixelFormat::Rgb888, SQUARE, Bilinear)
        => [(4.21, 5), (0.62, 7), (4.15, 3), (0.62, 5)];
    bilinear_from_rgb565_be: filtered(world, PixelFormat::Rgb565Be, SQUARE, Bilinear)
        => [(4.20, 5), (0.66, 10), (4.14, 3), (0.65, 5)];
    bilinear_with_repeats: textured(world, Texture { repeats: 0.6, ..waves(format, ODD, 256).filtered(Bilinear) })
        => [(4.08, 3), (0.59, 5), (4.06, 3), (0.59, 6)];
    nearest_level: minified(world, format, [64, 64], NearestLevel)
        => [(5.08, 50), (1.49, 123), (5.10, 31), (1.79, 60)];
    trilinear: minified(world, format, [64, 64], Trilinear)
        => [(4.95, 80), (1.30, 168), (5.01, 45), (1.63, 75)];
    trilinear_of_odd_size: minified(world, format, [88, 40], Trilinear)
        => [(5.00, 240), (1.50, 495), (5.03, 50), (1.56, 120)];
    trilinear_clamped_and_mirrored: wrapped(world, format, [Clamp, Mirror], Trilinear)
        => [(3.99, 3), (0.63, 25), (3.95, 14), (0.62, 39)];
    anisotropic: minified(world, format, [64, 64], Anisotropic)
        => [(5.80, 166), (2.51, 370), (5.60, 112), (2.38, 180)];
    palette_of_16: indexed(world, format, 4, Nearest)
        => [(3.98, 9), (0.68, 11), (3.92, 8), (0.64, 9)];
    palette_of_256: indexed(world, format, 8, Nearest)
        => [(3.84, 9), (0.71, 12), (3.78, 8), (0.67, 9)];
    bilinear_palette: indexed(world, format, 4, Bilinear)
        => [(4.21, 3), (0.61, 5), (4.16, 3), (0.61, 6)];
    nearest_cut_out: cut_out(world, Nearest)
        => [(4.08, 17), (0.69, 19), (4.03, 13), (0.63, 17)];
    bilinear_cut_out: cut_out(world, Bilinear)
        => [(4.03, 14), (0.70, 37), (3.98, 11), (0.67, 21)];
    blend: translucent(world, format, Alpha::Blend)
        => [(3.84, 7), (0.60, 8), (3.88, 11), (0.67, 11)];
    blend_by_texture_and_vertices: translucent(world, format, Alpha::Blend), vertex_colors(world),
        textured(world, waves_with_alpha(Bilinear))
        => [(4.51, 11), (0.64, 5), (4.56, 21), (0.64, 3)];
    add: translucent(world, format, Alpha::Add)
        => [(4.02, 225), (0.60, 13), (3.84, 85), (0.68, 11)];
    fog_alone: fog(world)
        => [(3.00, 3), (0.46, 3), (2.90, 3), (0.47, 5)];
    fog_with_nearest: fog(world), filtered(world, format, SQUARE, Nearest)
        => [(3.77, 7), (0.64, 11), (3.62, 6), (0.60, 7)];
    fog_with_bilinear: fog(world), filtered(world, format, SQUARE, Bilinear)
        => [(3.90, 5), (0.57, 8), (3.77, 5), (0.57, 5)];
    fog_with_cut_out: fog(world), cut_out(world, Nearest)
        => [(3.95, 17), (0.67, 16), (3.86, 10), (0.60, 11)];
    fog_with_blend: fog(world), translucent(world, format, Alpha::Blend)
        => [(3.78, 8), (0.51, 3), (3.76, 5), (0.57, 5)];
    fog_with_add: fog(world), translucent(world, format, Alpha::Add)
        => [(3.43, 154), (0.48, 3), (3.38, 81), (0.52, 3)];
    phong_alone: phong(world)
        => [(1.94, 3), (0.27, 3), (2.02, 5), (0.32, 5)];
    phong_under_local_lights: phong(world), local_lights(world), vertex_colors(world)
        => [(3.03, 3), (0.52, 3), (3.03, 5), (0.56, 6)];
    phong_with_bilinear: phong(world), filtered(world, format, SQUARE, Bilinear)
        => [(3.50, 5), (0.62, 7), (3.47, 3), (0.62, 5)];
    bump_map: relief(world, true)
        => [(2.78, 3), (0.54, 8), (2.79, 8), (0.58, 12)];
    normal_map: relief(world, false)
        => [(2.80, 3), (0.62, 3), (2.81, 5), (0.68, 6)];
    shadow_of_the_sun: shadows(world)
        => [(1.95, 3), (0.31, 3), (2.05, 12), (0.37, 15)];
    shadow_of_a_spot_light: shadows(world), local_lights(world)
        => [(3.11, 17), (0.56, 25), (3.09, 7), (0.56, 15)];
    shadow_of_a_cut_out: shadows(world), cut_out(world, Nearest)
        => [(3.34, 20), (0.74, 26), (3.38, 19), (0.73, 39)];
    linear_light: linear(world), vertex_colors(world), filtered(world, format, SQUARE, Nearest)
        => [(3.32, 13), (0.72, 17), (3.27, 9), (0.69, 12)];
    linear_fog_and_blend: linear(world), fog(world), translucent(world, format, Alpha::Blend)
        => [(3.27, 3), (0.51, 3), (3.17, 3), (0.57, 3)];
    all_at_once: linear(world), fog(world), shadows(world), relief(world, false),
        translucent(world, format, Alpha::Blend), filtered(world, format, ODD, Trilinear)
        => [(3.21, 42), (0.68, 54), (3.29, 72), (0.77, 126)];
}

/// The count of pixels with the wrong object; and over the rest, the mean error of the normal in
/// degrees and that of the distance in parts per million, each capped as [`Errors::mean`] is.
fn g_buffer_errors<R: Real>(world: &World) -> [f64; 3] {
    let count = world.area().pixel_count();
    let (mut seen, mut depths) = (vec![Seen::default(); count], vec![0; count]);
    let distances = lend::<R, _>(world, Storage::Plain, |scene, camera| {
        let workspace = &mut [0; trilume::workspace_words(0, 0)];
        let mut survey = Survey::new(scene, camera, world.size, workspace)?;
        survey.draw(world.area(), &mut seen, &mut depths)?;
        Ok(depths.iter().map(|&depth| survey.distance(depth)).collect::<Vec<_>>())
    });
    let (optics, mut wrong, mut shown, mut sums) = (Optics::new(world), 0.0, 0.0, [0.0; 2]);
    for ((seen, distance), expected) in
        seen.iter().zip(distances.unwrap()).zip(reference::render(world))
    {
        if seen.object() != expected.seen.map(|hit| hit.body) {
            wrong += 1.0;
        } else if let Some(hit) = expected.seen {
            let normal = DVec3::from(seen.normal::<f32>().to_array().map(f64::from));
            assert!((normal.length() - 1.0).abs() < 0.01, "{normal} is no unit vector");
            let distance = f64::from(distance.expect("a depth with each object").to_f32());
            sums[0] += normal.angle_between(hit.normal(world, &optics)).to_degrees().min(5.0);
            sums[1] += (1e6 * (distance / hit.distance - 1.0).abs()).min(5000.0);
            shown += 1.0;
        }
    }
    [wrong, sums[0] / shown, sums[1] / shown]
}

#[test]
fn g_buffer() {
    // For large triangles, and for small ones.
    let cases: [(&str, Stage, [[f64; 3]; 2]); 4] = [
        ("plain", |_, _| {}, [[6.0, 0.01, 231.0], [11.0, 0.03, 187.0]]),
        ("cut-out", |world, _| cut_out(world, Nearest), [[40.0, 0.02, 221.0], [37.0, 0.04, 187.0]]),
        ("bump map", |world, _| relief(world, true), [[6.0, 0.33, 231.0], [11.0, 0.30, 187.0]]),
        ("normal map", |world, _| relief(world, false), [[6.0, 0.38, 231.0], [11.0, 0.36, 187.0]]),
    ];
    for (name, stage, limits) in cases {
        for (triangles, limits) in [Triangles::Large, Triangles::Small].into_iter().zip(limits) {
            let mut world = plain(triangles);
            stage(&mut world, PixelFormat::Rgba8888);
            for found in [g_buffer_errors::<f32>(&world), g_buffer_errors::<Fixed>(&world)] {
                println!("G-buffer, {name}, {triangles:?}: {found:.3?}");
                let is_within = found.iter().zip(limits).all(|(&found, limit)| found <= limit);
                assert!(is_within, "{name}, {triangles:?}: {found:.3?} is not within {limits:?}");
            }
        }
    }
}
