//! Accuracy on the benchmark scenes. Run with `--nocapture` to see the figures.

use glam::DVec3;
use trilume::format::Rgba8888;
use trilume::{Band, Frame, Mesh, Object, PixelFormat, Scene, Shading, workspace_words};
use trilume_scenes::{Checker, FRAMES, Geometry, Motion, Texels};
use trilume_tests::reference::{self, Sample};
use trilume_tests::{Image, Picture, Setup, Target, World, draw, scenes};

const MOST_WRONG_COVERAGE: f64 = 60.0;
const MOST_WRONG_CHECKER_PERCENT: f64 = 2.5;

struct Errors {
    /// Pixels covered in one picture and not in the other.
    coverage: f64,
    /// Of the pixels covered in both, those on the wrong square of the checkerboard.
    checker_percent: f64,
    /// Over the rest, the mean of the worst channel's error, in the format's steps.
    color_steps: f64,
}

fn errors(picture: &Picture, expected: &[Sample], is_checkered: bool) -> Errors {
    let is_blue = |color: DVec3| is_checkered && color.x < 0.6 * color.z;
    let (mut coverage, mut wrong, mut right, mut steps) = (0.0, 0.0, 0.0, 0.0);
    for ((color, distance), expected) in
        picture.image.colors().zip(&picture.distances).zip(expected)
    {
        match (distance, expected.seen) {
            (None, None) => {}
            (None, _) | (_, None) => coverage += 1.0,
            _ if is_blue(color) != is_blue(expected.color) => wrong += 1.0,
            _ => {
                right += 1.0;
                steps += ((color - expected.color).abs() / picture.image.step()).max_element();
            }
        }
    }
    Errors {
        coverage,
        checker_percent: 100.0 * wrong / (wrong + right),
        color_steps: steps / right,
    }
}

/// Holds each frame, not only their mean, to the limits.
fn assert_accurate(name: &str, scene: impl Fn(i32, PixelFormat) -> World) {
    let mut failures = Vec::new();
    for (target, format) in
        Target::USUAL.into_iter().zip([PixelFormat::Rgb565, PixelFormat::Rgba8888])
    {
        let worlds: Vec<_> = (0..FRAMES).map(|frame| scene(frame, format)).collect();
        let expected: Vec<_> = worlds.iter().map(reference::render).collect();
        let is_checkered = worlds[0].bodies[0].surface.texture.is_some();
        for setup in Setup::every(&[target]) {
            let frames: Vec<_> = (worlds.iter().zip(&expected))
                .map(|(world, expected)| errors(&draw(world, &setup), expected, is_checkered))
                .collect();
            let worst = |figure: fn(&Errors) -> f64| frames.iter().map(figure).fold(0.0, f64::max);
            let coverage = worst(|errors| errors.coverage);
            let checker = worst(|errors| errors.checker_percent);
            let steps = worst(|errors| errors.color_steps);
            let report = format!(
                "{name}, {setup}, worst frame: coverage {coverage}, checker {checker:.2}%, colour {steps:.2} steps"
            );
            println!("{report}");
            if coverage > MOST_WRONG_COVERAGE || checker > MOST_WRONG_CHECKER_PERCENT || steps > 1.0
            {
                failures.push(report);
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn flat_torus() {
    assert_accurate("flat", |frame, _| scenes::torus(frame, Shading::Flat));
}

#[test]
fn gouraud_torus() {
    assert_accurate("gouraud", |frame, _| scenes::torus(frame, Shading::Gouraud));
}

#[test]
fn phong_torus() {
    assert_accurate("phong", |frame, _| scenes::torus(frame, Shading::Phong));
}

#[test]
fn textured_torus() {
    assert_accurate("textured", scenes::textured_torus);
}

#[test]
fn room() {
    assert_accurate("room", scenes::room);
}

fn draw_benchmark(
    geometry: &Geometry,
    motion: Motion,
    frame: i32,
    like: &World,
) -> Result<Picture, trilume::Error> {
    let mut texels = Texels::default();
    let texture = Checker::PLAIN.texture(PixelFormat::Rgba8888, &mut texels)?;
    let mesh = Mesh::new(&geometry.positions, &geometry.triangles)?
        .with_normals(&geometry.normals)?
        .with_uvs(&geometry.uvs)?;
    let material = trilume_scenes::material(Some(texture));
    let objects =
        [Object::new(&mesh).with_material(material).with_transform(motion.transform(frame))];
    let (lights, camera) = (trilume_scenes::lights(), motion.camera(frame)?);
    let (scene, area) = (Scene::new(&objects).with_lights(&lights), like.area());

    let mut workspace = [0; workspace_words(0, 0)];
    let (mut pixels, mut depths) =
        (vec![[0; 4]; area.pixel_count()], vec![0u32; area.pixel_count()]);
    let mut frame = Frame::new(
        &scene,
        &camera,
        like.size,
        trilume::only::Textured(trilume::only::Gouraud),
        &mut workspace,
    )?;
    frame.draw(&mut Band::new(Rgba8888, &mut pixels, area)?.with_depth(&mut depths)?);
    let (format, bytes) = (PixelFormat::Rgba8888, pixels.concat());
    Ok(Picture {
        image: Image { format, width: area.width, height: area.height, bytes },
        distances: depths.iter().map(|&depth| frame.distance(depth).map(f64::from)).collect(),
        depths: bytemuck::cast_slice(&depths).to_vec(),
    })
}

#[test]
fn the_scenes_that_are_timed_are_those_that_are_defined() {
    for frame in [0, 5] {
        for (geometry, motion, world) in [
            (
                Geometry::torus(),
                Motion::Tumble,
                scenes::textured_torus(frame, PixelFormat::Rgba8888),
            ),
            (Geometry::room(), Motion::LookAround, scenes::room(frame, PixelFormat::Rgba8888)),
        ] {
            let picture = draw_benchmark(&geometry, motion, frame, &world).unwrap();
            let errors = errors(&picture, &reference::render(&world), true);
            assert!(errors.coverage <= MOST_WRONG_COVERAGE, "{motion:?} {frame}");
            assert!(errors.checker_percent <= MOST_WRONG_CHECKER_PERCENT, "{motion:?} {frame}");
            assert!(errors.color_steps <= 1.0, "{motion:?} {frame}");
        }
    }
}
