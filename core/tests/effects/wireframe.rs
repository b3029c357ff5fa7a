//! Wireframes that are antialiased by coverage.

use glam::{DVec2, dvec2};
use trilume::format::Rgb565;
use trilume::{Camera, Color, Error, Frame, Material, Object, Projection, Real, Scene, Shading};
use trilume::{Size, Subject, workspace_words};

use crate::raster::*;
use crate::support::*;

in_both!(
    each_pixel_shows_its_coverage_of_the_nearest_edge,
    hidden_lines_are_removed_and_the_rest_are_as_smooth,
    any_bands_give_the_same_bytes,
);

const SIDE: u32 = 40;
/// A quadrilateral in pixels, whose edges have slopes of every kind.
const QUAD: [DVec2; 4] =
    [dvec2(3.25, 6.75), dvec2(8.5, 36.25), dvec2(35.75, 30.5), dvec2(31.5, 2.25)];
const LINE: [u8; 3] = [250, 200, 20];
const BACKGROUND: [u8; 3] = [10, 30, 140];

/// With no room to add samples up in.
fn way(shading: Shading) -> Way {
    Way { samples: 4, sum_rows: 0, ..Way::new(SIDE, SIDE, shading) }
}

/// A unit is a pixel, and y runs down from 0.
fn in_pixels<R: Real>() -> Camera<R> {
    let [zero, side, near, far] = [0.0, SIDE.into(), 1.0, 9.0].map(real::<R>);
    looking(
        [0.0, 0.0, 5.0],
        [0.0; 3],
        Projection::orthographic_box(zero, side, -side, zero, near, far),
    )
}

fn color([red, green, blue]: [u8; 3]) -> Color {
    Color::from_rgb8(red, green, blue)
}

fn polygon<R: Real>(corners: &[DVec2], z: f64, triangles: &[[u32; 3]]) -> Object<'static, R> {
    let corners = corners.iter().map(|at| dvec2(at.x, -at.y).extend(z));
    Shape::<R>::new(corners, triangles.to_vec()).object().with_material(Material::new(color(LINE)))
}

fn scene<'a, R: Real>(objects: &'a [Object<'a, R>]) -> Scene<'a, R> {
    Scene::new(objects).with_background(color(BACKGROUND))
}

/// Wu's coverage: one less the distance to the line along its minor axis.
fn coverage(center: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let (along, offset) = (to - from, center - from);
    let is_beside = (0.0..along.length_squared()).contains(&offset.dot(along));
    let distance = along.perp_dot(offset).abs() / along.abs().max_element();
    if is_beside { (1.0 - distance).max(0.0) } else { 0.0 }
}

/// Each pixel's index and centre, but for those beside a corner, where lines end.
fn centers(corners: &[DVec2]) -> impl Iterator<Item = (usize, DVec2)> {
    let center = |index: u32| dvec2((index % SIDE).into(), (index / SIDE).into()) + 0.5;
    let all = (0..SIDE * SIDE).map(center).enumerate();
    all.filter(|(_, center)| corners.iter().all(|corner| corner.distance(*center) > 2.0))
}

fn boldest(center: DVec2, edges: &[[DVec2; 2]]) -> f64 {
    edges.iter().map(|&edge| coverage(center, edge)).fold(0.0, f64::max)
}

fn blended(coverage: f64, is_linear: bool) -> [f64; 4] {
    let decode =
        |own: f64| if own < 0.04045 { own / 12.92 } else { ((own + 0.055) / 1.055).powf(2.4) };
    let encode =
        |own: f64| if own < 0.0031308 { own * 12.92 } else { 1.055 * own.powf(1.0 / 2.4) - 0.055 };
    let channel = |i: usize| {
        let [line, below] = [LINE[i], BACKGROUND[i]].map(|own| f64::from(own) / 255.0);
        let mix = |line: f64, below: f64| below + coverage.clamp(0.0, 1.0) * (line - below);
        255.0 * if is_linear { encode(mix(decode(line), decode(below))) } else { mix(line, below) }
    };
    [channel(0), channel(1), channel(2), 255.0]
}

/// Checks that a pixel is the blend for some coverage within 2% of this.
#[track_caller]
fn assert_blended(pixel: [u8; 4], coverage: f64, is_linear: bool, rounding: f64) {
    let [less, more] = [-0.02, 0.02].map(|error| blended(coverage + error, is_linear));
    let is_between = |i: usize| {
        (less[i].min(more[i]) - rounding..=less[i].max(more[i]) + rounding)
            .contains(&f64::from(pixel[i]))
    };
    assert!((0..4).all(is_between), "{pixel:?} for a coverage of {coverage}: {less:?} to {more:?}");
}

fn each_pixel_shows_its_coverage_of_the_nearest_edge<R: Real>() {
    let [a, b, c, d] = QUAD;
    let edges = [[a, b], [b, c], [c, d], [d, a], [a, c]];
    let shared = polygon::<R>(&QUAD, 0.0, &[[0, 1, 2], [0, 2, 3]]);
    // An edge is no bolder for being drawn twice, by faces or objects that share no vertices.
    let apart = polygon::<R>(&[a, b, c, a, c, d], 0.0, &[[0, 1, 2], [3, 4, 5]]);
    for objects in [&[shared][..], &[apart], &[shared, apart]] {
        for (shading, is_linear) in [Shading::Wire, Shading::HiddenLine]
            .into_iter()
            .flat_map(|own| [(own, false), (own, true)])
        {
            let (scene, way) = (scene(objects).with_linear_light(is_linear), way(shading));
            let wide = way.draw(&scene, &in_pixels());
            let narrow = way.draw_as::<R, _, u16>(shading, Rgb565, &scene, &in_pixels());
            for (index, center) in centers(&QUAD) {
                assert_blended(wide[index], boldest(center, &edges), is_linear, 1.0);
                let channel =
                    |shift: u32, most: u16| ((narrow[index] >> shift & most) * 255 / most) as u8;
                let narrow = [channel(11, 31), channel(5, 63), channel(0, 31), 255];
                assert_blended(narrow, boldest(center, &edges), is_linear, 12.0);
            }
        }
        let pixels = way(Shading::Wire)
            .draw(&scene(objects).with_transparent_background(true), &in_pixels());
        for (index, center) in centers(&QUAD) {
            let [red, green, blue, alpha] = pixels[index];
            assert_near(f64::from(alpha) / 255.0, boldest(center, &edges), 0.02);
            assert!(alpha == 0 || [red, green, blue] == LINE, "alpha must be straight");
        }
    }
}

fn hidden_lines_are_removed_and_the_rest_are_as_smooth<R: Real>() {
    let [a, b, c, d] = QUAD;
    let front @ [e, f, g] = [dvec2(20.5, 0.75), dvec2(1.25, 25.5), dvec2(38.5, 38.25)];
    let (back_edges, front_edges) =
        ([[a, b], [b, c], [c, d], [d, a], [a, c]], [[e, f], [f, g], [g, e]]);
    let mut objects =
        [polygon::<R>(&QUAD, 0.0, &[[0, 1, 2], [0, 2, 3]]), polygon(&front, 1.0, &[[0, 1, 2]])];
    for _ in 0..2 {
        let (pixels, mut hidden) =
            (way(Shading::HiddenLine).draw(&scene(&objects), &in_pixels()), 0);
        for (index, center) in centers(&[a, b, c, d, e, f, g]) {
            let inside =
                front_edges.map(|[from, to]| (center - from).perp_dot((to - from).normalize()));
            let inside = inside.into_iter().fold(f64::MAX, f64::min);
            let (own, behind) = (boldest(center, &front_edges), boldest(center, &back_edges));
            // Where a line goes behind an edge, either may show.
            if inside.abs() > 1.0 || behind == 0.0 {
                assert_blended(
                    pixels[index],
                    if inside > 0.0 { own } else { own.max(behind) },
                    false,
                    1.0,
                );
                hidden += usize::from(inside > 0.0 && behind > 0.5);
            }
        }
        assert!(hidden > 20, "{hidden}");
        objects.reverse();
    }
}

#[test]
fn hidden_lines_on_a_transparent_background_are_supersampled() {
    let objects = [polygon::<f32>(&QUAD, 0.0, &[[0, 1, 2], [0, 2, 3]])];
    let (scene, camera) = (scene(&objects).with_transparent_background(true), in_pixels());
    let workspace = &mut [0; workspace_words(0, 0)];
    let frame = Frame::new(&scene, &camera, Size::new(SIDE, SIDE), Shading::HiddenLine, workspace);
    let too_short = Error::TooShort { buffer: Subject::Antialiasing, needed: 2 * SIDE as usize };
    assert_eq!(frame.unwrap().with_antialiasing(4, &mut []).err(), Some(too_short));

    let pixels = Way { samples: 16, sum_rows: 1, ..way(Shading::HiddenLine) }.draw(&scene, &camera);
    // The faces are opaque, and the lines reach half a pixel beyond them.
    let sides = [0, 1, 2, 3].map(|i| (QUAD[i], QUAD[(i + 1) % 4]));
    let area: f64 = sides
        .iter()
        .map(|(from, to)| (to.perp_dot(*from) + (*to - *from).abs().max_element()) / 2.0)
        .sum();
    assert_near(pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum(), area, 4.0);
    assert_eq!((pixels[0][3], &pixels[(25 * SIDE + 12) as usize][..3]), (0, &BACKGROUND[..]));
}

fn any_bands_give_the_same_bytes<R: Real>() {
    let ball = Shape::<R>::ball(7, |_| 1.0);
    let colors = keep(
        (0..ball.positions.len()).map(|i| [(50 * i) as u8, 255, (90 * i) as u8, 255]).collect(),
    );
    let objects = [
        sorted(ball.mesh().with_colors(colors).unwrap()),
        placed(ball.object(), [0.9, 0.3, 1.4], [0.8; 3]).with_material(Material::new(color(LINE))),
    ];
    // The nearer ball is clipped.
    let camera = looking(
        [0.3, 0.5, 3.0],
        [0.0; 3],
        Projection::perspective(real(0.9), real(1.0), real(9.0)),
    );
    let plain = scene(&objects);
    for (scene, shading) in [
        (plain, Shading::Wire),
        (plain, Shading::HiddenLine),
        (plain.with_linear_light(true), Shading::HiddenLine),
        (plain.with_transparent_background(true), Shading::Wire),
    ] {
        let draw = |way: Way| {
            (way.draw(&scene, &camera), way.draw_as::<R, _, u16>(shading, Rgb565, &scene, &camera))
        };
        let whole = draw(way(shading));
        assert!(whole.0.iter().collect::<std::collections::HashSet<_>>().len() > 100);
        for (band_rows, workspace_words) in
            [(1, workspace_words(99, 99)), (7, workspace_words(0, 0))]
        {
            // One pass serves any count of samples.
            let banded = draw(Way {
                band_rows,
                workspace_words,
                samples: 16,
                vector_bits: 0,
                ..way(shading)
            });
            assert!(banded == whole, "{shading:?} in {band_rows} rows");
        }
    }
}
