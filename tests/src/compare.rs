//! Judging pictures.

use glam::{DVec2, DVec3, dvec2};
use trilume::Area;

use crate::reference::{Sample, Winner, pixels, render_at};
use crate::{Image, Picture, Setup, Target, World, draw};

/// How far a picture may be from the reference.
///
/// A rasterizer snaps vertices, so an edge may fall on either side of a pixel's centre. A pixel
/// therefore passes if its colour lies between those that the reference sees close around it.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// How far around the centre, in pixels along each axis.
    pub reach: f64,
    /// How far outside those colours, beyond one step of the pixel format.
    pub color: f64,
    /// How many pixels may fail all the same: a corner or sliver can hide between the rays.
    pub strays: usize,
}

impl Tolerance {
    /// A quarter of a pixel for the runs between perspective divides, and an eighth for snapping.
    pub const USUAL: Self = Self { reach: 0.375, color: 1.5 / 255.0, strays: 2 };
}

/// Checks a world in both number types, plain and baked, on the usual targets.
#[track_caller]
pub fn assert_like_reference(world: &World) {
    assert_like_reference_in(world, &Setup::every(&Target::USUAL), Tolerance::USUAL);
}

/// Checks a world's colours in each setup.
#[track_caller]
pub fn assert_like_reference_in(world: &World, setups: &[Setup], tolerance: Tolerance) {
    assert_each_pixel(world, setups, tolerance, &|Picture { image, .. }, index, around| {
        let (excess, [low, high]) = excess(image, index, around);
        let [found, low, high] = [image.color(index), low, high].map(|color| color * 255.0);
        (excess > tolerance.color).then(|| format!("{found:.0}, not from {low:.0} to {high:.0}"))
    });
}

/// How far a pixel is outside the range of some samples' colours, beyond one step; and that range.
fn excess(image: &Image, index: usize, around: &[Sample]) -> (f64, [DVec3; 2]) {
    let colors = around.iter().map(|sample| image.shows(sample.color));
    let low = colors.clone().fold(DVec3::MAX, DVec3::min);
    let (high, found) = (colors.fold(DVec3::MIN, DVec3::max), image.color(index));
    (((low - found).max(found - high) - image.step()).max_element(), [low, high])
}

/// How far a picture is from the reference.
#[derive(Clone, Copy, Debug, Default)]
pub struct Errors {
    /// The mean over the pixels of their worst channel's error, in 255ths. A pixel counts for at most
    /// 16, so that the few that fall on the other side of an edge do not hide the rest.
    pub mean: f64,
    /// The count of pixels that are beyond [`Tolerance::USUAL`], by five rays each.
    pub outliers: usize,
}

/// Measures a world's picture in each setup, which must have a depth buffer.
pub fn errors(world: &World, setups: &[Setup]) -> Vec<Errors> {
    let offsets = &close_offsets(Tolerance::USUAL.reach)[..5];
    let samples = render_at(world, world.area(), offsets, Winner::Nearest);
    let measure = |setup| {
        let (image, mut errors) = (draw(world, setup).image, Errors::default());
        for (index, around) in samples.chunks(offsets.len()).enumerate() {
            let error = (image.color(index) - image.shows(around[0].color)).abs().max_element();
            errors.mean += (255.0 * error).min(16.0) / world.area().pixel_count() as f64;
            errors.outliers +=
                usize::from(excess(&image, index, around).0 > Tolerance::USUAL.color);
        }
        errors
    };
    setups.iter().map(measure).collect()
}

/// Checks, to one part in a thousand, the distances that a world's depths stand for.
#[track_caller]
pub fn assert_distances_like_reference(world: &World, setups: &[Setup], tolerance: Tolerance) {
    assert_each_pixel(world, setups, tolerance, &|picture, index, around| {
        let distances =
            around.iter().map(|sample| sample.seen.map_or(f64::INFINITY, |seen| seen.distance));
        let low = distances.clone().fold(f64::INFINITY, f64::min);
        let (high, found) =
            (distances.fold(0.0, f64::max), picture.distances[index].unwrap_or(f64::INFINITY));
        (!(low * 0.999..=high * 1.001).contains(&found))
            .then(|| format!("{found}, not from {low} to {high}"))
    });
}

/// What is wrong, if anything, with the pixel at an index, given the samples around its centre.
type Objection<'a> = &'a dyn Fn(&Picture, usize, &[Sample]) -> Option<String>;

#[track_caller]
fn assert_each_pixel(world: &World, setups: &[Setup], tolerance: Tolerance, objection: Objection) {
    /// With this many wrong pixels, looking closely at more would only take time.
    const PLENTY: usize = 30;
    let (area, close) = (world.area(), close_offsets(tolerance.reach));
    let (mut glances, mut failures) = ([None, None], Vec::new());
    for setup in setups {
        let winner =
            if setup.target == Target::Rgb888NoDepth { Winner::Last } else { Winner::Nearest };
        let glance = glances[winner as usize]
            .get_or_insert_with(|| render_at(world, area, &[DVec2::ZERO], winner));
        let shown = glance.iter().filter(|sample| sample.seen.is_some()).count();
        assert!(
            shown > 10 * tolerance.strays,
            "the scene shows too little to test: {shown} pixels"
        );

        // Most pixels pass against the centre alone, and most of the rest against a few rays more.
        let picture = draw(world, setup);
        let wrong = pixels(area).enumerate().filter_map(|(index, [x, y])| {
            let look = |offsets| render_at(world, Area::new(x, y, 1, 1), offsets, winner);
            objection(&picture, index, &glance[index..=index])?;
            objection(&picture, index, &look(&close[..5]))?;
            Some(format!("({x}, {y}) is {}", objection(&picture, index, &look(&close))?))
        });
        let wrong: Vec<_> = wrong.take(PLENTY).collect();
        if wrong.len() > tolerance.strays {
            let (count, example) = (wrong.len(), &wrong[wrong.len() / 2]);
            failures.push(format!(
                "{setup} {:?}: {count} or more wrong pixels; {example}",
                world.shading
            ));
        }
    }
    assert!(failures.is_empty(), "unlike the reference:\n{}", failures.join("\n"));
}

/// The centre and the corners of a square, then a grid over it that is finest in the middle.
fn close_offsets(reach: f64) -> Vec<DVec2> {
    let steps = || (-8..=8).map(|step: i32| f64::from(step * step.abs()) / 64.0);
    let grid = steps().flat_map(|y| steps().map(move |x| dvec2(x, y)));
    let first = [DVec2::ZERO, DVec2::ONE, DVec2::NEG_ONE, dvec2(1.0, -1.0), dvec2(-1.0, 1.0)];
    first.into_iter().chain(grid).map(|offset| offset * reach).collect()
}

/// Checks that two pictures have the same bytes, in colour and in depth.
#[track_caller]
pub fn assert_same(found: &Picture, expected: &Picture, context: impl std::fmt::Display) {
    if found.image == expected.image && found.depths == expected.depths {
        return;
    }
    let pixel =
        |picture: &Picture, index| (picture.image.pixel(index).to_vec(), picture.distances[index]);
    let differing: Vec<_> = (0..found.distances.len())
        .filter(|&index| pixel(found, index) != pixel(expected, index))
        .collect();
    let first = differing.first().copied().unwrap_or_default();
    panic!(
        "{context}: {} pixels differ; the first, at {:?}, is {:?} for {:?}",
        differing.len(),
        (first as u32 % found.image.width, first as u32 / found.image.width),
        pixel(found, first),
        pixel(expected, first),
    );
}
