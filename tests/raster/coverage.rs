//! Which pixels a triangle owns.

use glam::{DVec2, DVec3, dvec2, dvec3};
use trilume::{Alpha, Area, Size};
use trilume_tests::random::{Random, for_seeds};
use trilume_tests::reference::{Optics, pixels};
use trilume_tests::{Body, Elements, Lens, Setup, Shape, Target, Tolerance, World};
use trilume_tests::{assert_like_reference_in, assert_same, draw};

type Corners = [[f64; 2]; 3];

/// Double-sided triangles in red, green and blue, whose corners are in pixels from the top left.
fn on_screen(size: Size, triangles: &[Corners]) -> World {
    let colors = DVec3::AXES.into_iter().cycle();
    let bodies = triangles.iter().zip(colors).map(|(corners, color)| {
        Body::new(Shape::soup(corners.map(|[x, y]| dvec3(x, -y, 0.0))), color).double_sided()
    });
    let mut world = World { size, ..World::of(bodies) };
    world.viewpoint.lens =
        Lens::OrthographicBox([0.0, size.width.into(), -f64::from(size.height), 0.0]);
    world
}

/// Also draws them backwards, which would show any pixel that two of them claim.
#[track_caller]
fn assert_art(triangles: &[Corners], expected: &[&str]) {
    let mut world =
        on_screen(Size::new(expected[0].len() as u32, expected.len() as u32), triangles);
    for _ in 0..2 {
        for setup in Setup::plain(&[Target::Rgb888NoDepth]) {
            assert_eq!(draw(&world, &setup).image.art(), expected, "{setup}");
        }
        world.bodies.reverse();
    }
}

#[test]
#[rustfmt::skip]
fn top_and_left_edges_own_the_centres_on_them() {
    assert_art(&[[[0.5, 0.5], [5.5, 0.5], [5.5, 5.5]], [[0.5, 0.5], [5.5, 5.5], [0.5, 5.5]]], &[
        "RRRRR.",
        "GRRRR.",
        "GGRRR.",
        "GGGRR.",
        "GGGGR.",
        "......",
    ]);
}

#[test]
#[rustfmt::skip]
fn a_vertex_on_a_centre_goes_to_one_of_the_triangles_around_it() {
    let [middle, top, right, bottom, left] = [[3.5, 3.5], [3.5, 0.5], [6.5, 3.5], [3.5, 6.5], [0.5, 3.5]];
    assert_art(&[[middle, top, right], [middle, right, bottom], [middle, bottom, left], [middle, left, top]], &[
        ".......",
        "..RR...",
        ".RRRR..",
        "BBBGGG.",
        ".BBGG..",
        "..BG...",
        ".......",
    ]);
}

#[test]
#[rustfmt::skip]
fn a_triangle_smaller_than_a_pixel_shows_only_on_a_centre() {
    let speck = |x: f64| [[x - 0.125, 0.375], [x + 0.125, 0.375], [x, 0.625]];
    assert_art(&[speck(0.5), speck(2.0), speck(3.5)], &["R..B"]);
}

#[test]
#[rustfmt::skip]
fn a_sixteenth_of_a_pixel_decides_an_edge() {
    let from = |x: f64, y: f64| [[x, y - 0.25], [x, y + 0.25], [40.0, y]];
    assert_art(&[from(1.4375, 0.5), from(1.5, 1.5), from(1.5625, 2.5)], &[
        ".RRR",
        ".GGG",
        "..BB",
    ]);
}

#[test]
#[rustfmt::skip]
fn triangles_of_no_area_cover_nothing() {
    assert_art(&[[[0.5, 0.5]; 3], [[0.5, 0.5], [1.5, 1.5], [2.5, 2.5]], [[-900.0, 1.5], [900.0, 1.5], [1.5, 1.5]]], &[
        "...",
        "...",
        "...",
    ]);
}

/// The top-left rule, by nudging the centre a little to the right and far less down. The corners
/// are on sixteenths, so the arithmetic is exact.
fn owns(corners: Corners, pixel: [u32; 2]) -> bool {
    let [a, b, c] = corners.map(DVec2::from);
    let center = DVec2::from(pixel.map(f64::from)) + 0.5;
    let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| {
        let terms = [(to - from).perp_dot(center - from), from.y - to.y, to.x - from.x];
        terms.into_iter().find(|&term| term != 0.0).map(|term| term > 0.0)
    });
    sides == [Some(true); 3] || sides == [Some(false); 3]
}

#[test]
fn coverage_is_exact_for_corners_on_the_sub_pixel_grid() {
    for_seeds(400, |random| {
        // Half pixels put many centres on edges; a narrow span makes slivers.
        let step = random.pick(&[0.0625, 0.5]);
        let span =
            dvec2(random.pick(&[0.5, 4.0, 20.0, 60.0]), random.pick(&[0.5, 4.0, 20.0, 60.0]));
        let center = random.vector(0.0, 64.0).truncate();
        let corners = [(); 3].map(|()| {
            (((center + random.vector(-1.0, 1.0).truncate() * span) / step).round() * step)
                .to_array()
        });
        let pixels = pixels(Area::new(0, 0, 64, 64));
        let expected: Vec<_> = pixels.filter(|&pixel| owns(corners, pixel)).collect();
        for setup in Setup::plain(&Target::USUAL) {
            let picture = draw(
                &on_screen(Size::new(64, 64), &[corners]),
                &Setup { vector_bits: u32::MAX, ..setup.clone() },
            );
            assert_eq!(picture.image.lit_pixels(), expected, "{setup} {corners:?}");
        }
    });
}

/// A jittered grid over the square from -1 to 1, each cell cut along either diagonal.
fn tessellation(random: &mut Random, cells: u32) -> Vec<[DVec2; 3]> {
    let points: Vec<Vec<_>> = (0..=cells)
        .map(|row| {
            let mut point =
                |column| dvec2(f64::from(column), row.into()) + random.vector(-0.2, 0.2).truncate();
            (0..=cells).map(|column| point(column) * 2.0 / f64::from(cells) - 1.0).collect()
        })
        .collect();
    let mut triangles = Vec::new();
    for rows in points.windows(2) {
        for (low, high) in rows[0].windows(2).zip(rows[1].windows(2)) {
            let mut ring = [low[0], low[1], high[1], high[0]];
            ring.rotate_left(random.0.usize(..4));
            triangles.extend([[ring[0], ring[1], ring[2]], [ring[2], ring[3], ring[0]]]);
        }
    }
    triangles
}

/// Checks that a sheet of triangles has no holes and no pixel that two of them cover.
fn assert_covered_once(mut world: World, corners: impl IntoIterator<Item = DVec3>) {
    world.bodies = vec![Body::new(Shape::soup(corners), DVec3::ONE).double_sided()];
    let tolerance = Tolerance { strays: 0, ..Tolerance::USUAL };
    assert_like_reference_in(&world, &Setup::every(&[Target::Rgb888NoDepth]), tolerance);

    // With no depth test the last triangle on a pixel shows. If it is also the first, it is alone.
    let shape = &mut world.bodies[0].shape;
    shape.colors =
        (0..shape.positions.len() as u32).map(|corner| (corner / 3 + 1).to_le_bytes()).collect();
    let mut backwards = world.clone();
    let reversed = world.bodies[0].shape.triangles().iter().rev().copied().collect();
    backwards.bodies[0].shape.elements = Elements::Triangles(reversed);
    for setup in Setup::plain(&[Target::Rgb888NoDepth]) {
        assert_same(&draw(&backwards, &setup), &draw(&world, &setup), &setup);
    }
}

/// A sheet that spans `extent` pixels each way from the middle of the wanted area.
fn assert_flat_sheet_covered_once(random: &mut Random, world: World, extent: f64, cells: u32) {
    let (optics, area) = (Optics::new(&world), world.area());
    let middle =
        dvec2(area.x.into(), area.y.into()) + dvec2(area.width.into(), area.height.into()) / 2.0;
    let turn = DVec2::from_angle(random.between(0.0, 6.3)) * extent;
    let corners = tessellation(random, cells).concat();
    assert_covered_once(
        world,
        corners.into_iter().map(|at| optics.unproject(middle + turn.rotate(at), 3.0)),
    );
}

#[test]
fn a_tessellation_covers_each_pixel_once() {
    for_seeds(30, |random| {
        let size = Size::new(random.0.u32(1..100), random.0.u32(1..100));
        let cells = random.pick(&[2, 5, 30]);
        assert_flat_sheet_covered_once(random, World { size, ..World::of([]) }, 90.0, cells);
    });
}

#[test]
fn a_tessellation_cut_by_the_guard_band_covers_each_pixel_once() {
    for_seeds(40, |random| {
        let (extent, cells) = (random.pick(&[300.0, 3000.0, 30_000.0]), random.pick(&[2, 4]));
        // The middle vertex is brought into the frame, so that clipped edges fan out through it.
        let world = World::of([]);
        let optics = Optics::new(&world);
        let corners = tessellation(random, cells).concat();
        let hub = *corners.iter().min_by(|a, b| a.length().total_cmp(&b.length())).unwrap();
        let place = random.vector(10.0, 80.0).truncate();
        assert_covered_once(
            world,
            corners
                .iter()
                .map(|&at| optics.unproject(place + (at - hub) * extent, 3.0))
                .collect::<Vec<_>>(),
        );
    });
}

#[test]
fn a_tessellation_cut_by_the_near_and_far_planes_covers_each_pixel_once() {
    for_seeds(60, |random| {
        let mut world = World::of([]);
        world.viewpoint.lens = random.pick(&[Lens::Perspective(1.2), Lens::Orthographic(4.0)]);
        world.viewpoint.range = [random.between(2.5, 3.3), random.between(3.9, 5.0)];
        let across = DVec2::from_angle(random.between(0.0, 6.3));
        let uphill = across.perp().extend(random.between(0.5, 1.5));
        let (extent, cells) = (random.pick(&[4.0, 20.0]), random.pick(&[2, 5, 12]));
        let corners = tessellation(random, cells).concat();
        assert_covered_once(
            world,
            corners.into_iter().map(|at| (across.extend(0.0) * at.x + uphill * at.y) * extent),
        );
    });
}

#[test]
fn a_tessellation_covers_each_pixel_of_a_very_large_frame_once() {
    for_seeds(30, |random| {
        let side = random.pick(&[1024, 1025, 4000, Size::MAX]);
        let crop = Area::new(random.0.u32(..side - 64), random.0.u32(..side - 64), 64, 64);
        let world = World { size: Size::new(side, side), crop: Some(crop), ..World::of([]) };
        let (optics, hub) =
            (Optics::new(&world), dvec2(crop.x.into(), crop.y.into()) + random.between(20.0, 40.0));
        // A wheel about a point of the crop, whose spokes reach across the frame and past it.
        let rim: Vec<_> = (0..9)
            .map(|spoke| {
                let way = DVec2::from_angle(
                    (f64::from(spoke) + random.between(0.0, 0.5)) * std::f64::consts::TAU / 9.0,
                );
                hub + way * f64::from(side) * random.between(0.5, 3.0)
            })
            .collect();
        let corners = (0..9).flat_map(|spoke| [hub, rim[spoke], rim[(spoke + 1) % 9]]);
        assert_covered_once(world, corners.map(|at| optics.unproject(at, 3.0)).collect::<Vec<_>>());
    });
}

#[test]
fn separate_objects_that_share_an_edge_leave_no_crack() {
    for_seeds(30, |random| {
        let slope = dvec3(0.1, 1.0, random.between(-0.4, 0.4));
        let tile = |corners: [DVec2; 3]| {
            Shape::soup(corners.map(|at| (DVec3::X * at.x + slope * at.y) * 6.0))
        };
        let world = World::of(
            tessellation(random, 6).into_iter().map(|corners| Body::new(tile(corners), DVec3::ONE)),
        );
        for setup in Setup::plain(&[Target::Rgb565Depth16]) {
            let holes =
                draw(&world, &setup).image.colors().filter(|&color| color != DVec3::ONE).count();
            assert_eq!(holes, 0, "{setup}");
        }
    });
}

/// A tessellated sheet that runs from before the near plane to beyond the far one, and past the
/// frame's sides. Also gives a point of its plane, and the normal.
///
/// A row of vertices lies close to each of the two planes. Clipping leaves slivers there, and pairs of
/// vertices so close that snapping can swap them.
fn clipped_sheet(random: &mut Random) -> (World, [DVec3; 2]) {
    let size = Size::new(random.0.u32(30..70), random.0.u32(30..60));
    let mut world = World { size, ..World::of([]) };
    let [near, far] = [random.between(2.5, 3.3), random.between(3.9, 5.0)];
    world.viewpoint.lens = random.pick(&[Lens::Perspective(1.2), Lens::Orthographic(4.0)]);
    world.viewpoint.range = [near, far];
    let middle = world.viewpoint.eye - DVec3::Z * near.midpoint(far);
    let turn = DVec2::from_angle(random.between(0.0, 6.3));
    let across = turn.extend(0.0) * random.pick(&[12.0, 20.0, 60.0, 400.0]);
    let rows_between = f64::from(random.0.u8(1..4));
    let row_step =
        (turn.perp() * random.between(0.7, 2.0)).extend(1.0) * (far - near) / rows_between;
    let (cells, jitter) = (random.pick(&[8, 16]), random.pick(&[1.0, 0.1, 0.03, 0.01]));
    let place = |at: DVec2| {
        let row = at.y * f64::from(cells) / 2.0;
        let row = row.round() + (row - row.round()) * jitter;
        middle + across * at.x + row_step * (row - rows_between / 2.0)
    };
    let shape = Shape::soup(tessellation(random, cells).concat().into_iter().map(place));
    world.bodies = vec![Body::new(shape, DVec3::ONE).double_sided()];
    (world, [middle, across.cross(row_step)])
}

#[test]
fn no_clipped_tessellation_covers_a_pixel_twice_or_leaves_a_gap() {
    for_seeds(3000, |random| {
        let (mut world, [middle, normal]) = clipped_sheet(random);
        let setup = random.pick(&Setup::plain(&[Target::Rgb888NoDepth]));
        let (optics, [near, far]) = (Optics::new(&world), world.viewpoint.range);
        let is_between_planes = |screen: DVec2| {
            let [start, end] =
                [near, far].map(|depth| (optics.unproject(screen, depth) - middle).dot(normal));
            start * end < 0.0
        };

        // Added onto black, each pixel shows how many fragments it got.
        let mut counted = world.clone();
        let surface = &mut counted.bodies[0].surface;
        (surface.alpha, surface.color) = (Alpha::Add, DVec3::splat(0.2));
        let counts = draw(&counted, &setup).image;
        for (pixel, color) in pixels(world.area()).zip(counts.colors()) {
            let center = DVec2::from(pixel.map(f64::from)) + 0.5;
            let corners = [DVec2::ONE, DVec2::NEG_ONE, dvec2(1.0, -1.0), dvec2(-1.0, 1.0)];
            let is_inside = corners.map(|corner| is_between_planes(center + corner / 8.0));
            let count = (color.x / 0.2).round();
            let is_right = count <= 1.0 && is_inside.contains(&(count == 1.0));
            assert!(is_right, "{setup}: {pixel:?} is covered {count} times");
        }

        // Opaque triangles take other code. In either order, they must own those same pixels.
        let shape = &mut world.bodies[0].shape;
        let corners = 0..shape.positions.len() as u32;
        shape.colors = corners.map(|corner| (corner / 3 + 1).to_le_bytes()).collect();
        let reversed = Elements::Triangles(shape.triangles().iter().rev().copied().collect());
        let forwards = draw(&world, &setup);
        assert!(
            forwards.image.lit_pixels() == counts.lit_pixels(),
            "{setup}: other pixels if opaque"
        );
        world.bodies[0].shape.elements = reversed;
        assert_same(&draw(&world, &setup), &forwards, &setup);
    });
}
