//! Samples within a pixel, and smooth lines.

use glam::DVec3;
use trilume::format::{Gray8, Rgb565Be};
use trilume::{
    Band, Color, Error, Format, Frame, Material, Mesh, Object, Real, Scene, Shading, Size,
};
use trilume::{Subject, only, workspace_words};

use crate::raster::*;
use crate::support::*;

in_both!(an_edge_shows_the_fraction_that_it_covers, a_line_divides_its_coverage_between_rows);

/// White left of a nearly upright line, which crosses one pixel of 8 x 32 from top to bottom.
fn wedge<R: Real>() -> [Object<'static, R>; 1] {
    let corners = [[0.0, 1.0, 0.0], [-9.0, 0.0, 0.0], [0.0625, -1.0, 0.0]].map(DVec3::from);
    [Shape::<R>::new(
        corners.into_iter().chain([DVec3::new(-9.0, 9.0, 0.0), DVec3::new(-9.0, -9.0, 0.0)]),
        vec![[0, 3, 1], [0, 1, 2], [1, 4, 2]],
    )
    .object()]
}

fn an_edge_shows_the_fraction_that_it_covers<R: Real>() {
    let objects = wedge::<R>();
    for samples in [2, 4, 8, 16] {
        for is_linear in [false, true] {
            let pixels = Way { samples, ..Way::new(8, 32, Shading::Unlit) }
                .draw(&Scene::new(&objects).with_linear_light(is_linear), &head_on());
            for (y, row) in (0..).zip(pixels.chunks(8)) {
                let shown = Color::from_rgb8(row[4][0], 0, 0);
                let coverage = if is_linear { shown.to_linear() } else { shown }.to_f32()[0];
                assert_near(
                    coverage.into(),
                    (f64::from(y) + 0.5) / 32.0,
                    0.5 / f64::from(samples) + 0.04,
                );
                assert_eq!((row[3], row[5]), ([255; 4], [0, 0, 0, 255]));
            }
        }
    }
}

#[test]
fn rgb565_is_resolved_to_the_nearest_mean() {
    let (from, to) = (Color::from_rgb8(255, 0, 66), Color::from_rgb8(0, 255, 197));
    let objects = wedge::<f32>().map(|object| object.with_material(Material::new(to)));
    let (scene, camera, size) =
        (Scene::new(&objects).with_background(from), head_on(), Size::new(8, 32));
    let (workspace, sums, mut pixels) =
        (&mut [0; workspace_words(0, 0)], &mut [0; 24], [0; 8 * 32]);
    let frame = Frame::new(&scene, &camera, size, only::WithEffects(only::Unlit), workspace);
    frame
        .unwrap()
        .with_antialiasing(4, sums)
        .unwrap()
        .draw(&mut Band::new(Rgb565Be, &mut pixels, size.area()).unwrap());
    let mut shades: Vec<_> =
        pixels.iter().skip(4).step_by(8).map(|&pixel| u16::from_be(pixel)).collect();
    shades.dedup();
    let channels = [[31, 0, 8], [23, 16, 12], [16, 32, 16], [8, 47, 20], [0, 63, 24]];
    assert_eq!(shades, channels.map(|[red, green, blue]| red << 11 | green << 5 | blue));
    assert_eq!((pixels[0], pixels[7]), (Rgb565Be::encode(to), Rgb565Be::encode(from)));
}

fn a_line_divides_its_coverage_between_rows<R: Real>() {
    let ends = [[-1.0, 0.0, 0.0], [1.0, -0.0625, 0.0]].map(|end| vector::<R>(end).to_array());
    let line = Mesh::lines(&ends, &[[0u16, 1]]).unwrap();
    let pixels = Way { samples: 16, ..Way::new(32, 32, Shading::Unlit) }
        .draw(&Scene::new(&[Object::new(&line)]), &head_on());
    for x in 1..31 {
        let height = 16.0 + (f64::from(x) + 0.5) / 32.0;
        for y in 14..19 {
            let expected = (1.0 - (f64::from(y) + 0.5 - height).abs()).max(0.0);
            assert_near(f64::from(pixels[(32 * y + x) as usize][0]) / 255.0, expected, 0.1);
        }
    }
}

#[test]
fn a_smooth_line_is_the_same_from_either_end_and_in_any_bands() {
    let (random, size) = (&mut fastrand::Rng::with_seed(8), Size::new(20, 20));
    for round in 0..300 {
        let mut end =
            || [(); 2].map(|()| if round % 10 == 0 { random.i32(..) } else { random.i32(-5..25) });
        let (from, to) = (end(), end());
        let (mut whole, mut banded) = ([0; 400], [0; 400]);
        Band::new(Gray8, &mut whole, size.area()).unwrap().smooth_line(from, to, Color::WHITE);
        for (area, pixels) in size.bands(3).zip(banded.chunks_mut(60)) {
            Band::new(Gray8, pixels, area).unwrap().smooth_line(to, from, Color::WHITE);
        }
        assert_eq!(whole, banded);
        if [from, to].as_flattened().iter().all(|at| (0..20).contains(at)) {
            let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])) + 1;
            assert_near(
                whole.iter().map(|&pixel| f64::from(pixel) / 255.0).sum(),
                steps.into(),
                0.05,
            );
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    let (scene, camera, size) = (Scene::<f32>::new(&[]), head_on(), Size::new(8, 8));
    let refusal = |samples, words| {
        let (workspace, sums) = (&mut [0; workspace_words(0, 0)], &mut vec![0; words]);
        Frame::new(&scene, &camera, size, only::Unlit, workspace)
            .unwrap()
            .with_antialiasing(samples, sums)
            .err()
    };
    [0, 3, 32].into_iter().for_each(|samples| {
        assert_eq!(refusal(samples, 16), Some(Error::Invalid(Subject::Antialiasing)))
    });
    assert_eq!(refusal(4, 15), Some(Error::TooShort { buffer: Subject::Antialiasing, needed: 16 }));
    assert_eq!((refusal(4, 16), refusal(1, 0)), (Some(Error::EffectsLeftOut), None));
}
