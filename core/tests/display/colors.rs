//! Each colour type, and dithering.

use embedded_graphics::pixelcolor::{
    Bgr565, BinaryColor, Gray2, Gray4, Gray8, Rgb565, Rgb666, Rgb888,
};
use embedded_graphics::prelude::{GrayColor, Point, PointsIter, RgbColor};
use trilume::{Area, Band, DisplayColor, Format, Panel, format};

use crate::support::Glass;

/// What an 8 x 8 patch of one pixel value becomes.
fn patch<C: DisplayColor, F: Format>(format: F, pixel: F::Pixel) -> Vec<C> {
    let (mut pixels, mut glass) = ([pixel; 64], Glass::new());
    let band = Band::new(format, &mut pixels, Area::new(3, 5, 8, 8)).unwrap();
    band.send(&mut glass, Point::zero()).unwrap();
    glass.writes[0].points().map(|point| glass.shown.get_pixel(point).unwrap()).collect()
}

/// The patch uses only the two steps around `value / 255`, and their mean is that, as nearly as 64
/// pixels allow.
fn assert_dithers<C>(patch: &[C], step_of: impl Fn(&C) -> u8, steps: u8, value: u8) {
    let exact = f64::from(value) * f64::from(steps) / 255.0;
    let shown: Vec<_> = patch.iter().map(|color| f64::from(step_of(color))).collect();
    assert!(shown.iter().all(|step| (step - exact).abs() < 1.0), "{value}: {shown:?}");
    let mean = shown.iter().sum::<f64>() / 64.0;
    assert!((mean - exact).abs() <= 3.0 / 255.0, "{value} of {steps} steps has a mean of {mean}");
}

#[test]
fn a_ramp_on_one_bit_is_bayers_pattern() {
    let mut pixels: Vec<u8> =
        (0..4).flat_map(|_| [0, 16, 64, 128, 191, 255]).flat_map(|grey| [grey; 4]).collect();
    let mut glass = Glass::<BinaryColor>::new();
    let band = Band::new(format::Gray8, &mut pixels, Area::new(0, 0, 24, 4)).unwrap();
    band.send(&mut glass, Point::zero()).unwrap();
    glass.shown.assert_pattern(&[
        ".............#.#.#.#####",
        "........#.#.#.#.########",
        ".............#.#.#.#####",
        "....#...#.#.#.#.########",
    ]);
}

#[test]
fn dithered_greys_keep_their_mean() {
    for grey in 0..=255 {
        let is_on = |color: &BinaryColor| color.is_on().into();
        assert_dithers(&patch(format::Gray8, grey), is_on, 1, grey);
        assert_dithers(&patch(format::Gray8, grey), Gray2::luma, 3, grey);
        assert_dithers(&patch(format::Gray8, grey), Gray4::luma, 15, grey);
        assert_eq!(patch::<Gray8, _>(format::Gray8, grey), [Gray8::new(grey); 64]);
    }
}

fn assert_dithers_each_channel<C: DisplayColor + RgbColor>() {
    for value in 0..=255u8 {
        let pixel @ [red, green, blue] = [value, !value, value.wrapping_mul(7)];
        let patch = patch(format::Rgb888, pixel);
        assert_dithers(&patch, C::r, C::MAX_R, red);
        assert_dithers(&patch, C::g, C::MAX_G, green);
        assert_dithers(&patch, C::b, C::MAX_B, blue);
    }
}

#[test]
fn dithered_colours_keep_their_mean() {
    assert_dithers_each_channel::<Rgb565>();
    assert_dithers_each_channel::<Bgr565>();
    assert_dithers_each_channel::<Rgb666>();
    assert_dithers_each_channel::<Rgb888>();
}

#[test]
fn a_display_with_bits_enough_gets_the_band_as_it_is() {
    for green in 0..64u8 {
        let (red, blue) = (green / 2, 31 - green / 2);
        let bits = u16::from(red) << 11 | u16::from(green) << 5 | u16::from(blue);
        let (little, big) = (bits.to_le(), bits.to_be());
        assert_eq!(patch::<Rgb565, _>(format::Rgb565, little), [Rgb565::new(red, green, blue); 64]);
        assert_eq!(patch::<Bgr565, _>(format::Rgb565Be, big), [Bgr565::new(red, green, blue); 64]);
        let widened = Rgb666::from(Rgb565::new(red, green, blue));
        assert_eq!(patch::<Rgb666, _>(format::Rgb565, little), [widened; 64]);
    }
}

#[test]
fn colour_on_a_grey_display_is_its_bt_601_luma() {
    for (pixel, luma) in [([255, 0, 0], 76), ([0, 255, 0], 150), ([0, 0, 255], 29)] {
        assert_eq!(patch::<Gray8, _>(format::Rgb888, pixel), [Gray8::new(luma); 64]);
    }
}

#[test]
fn the_pattern_is_fixed_to_the_frame_whatever_the_bands_and_offset() {
    let draw = |areas: &[Area], origin| {
        let (mut pixels, mut glass) = ([90; 11 * 9], Glass::<BinaryColor>::new());
        for &area in areas {
            Band::new(format::Gray8, &mut pixels, area).unwrap().send(&mut glass, origin).unwrap();
        }
        let points = glass.shown.affected_area().points();
        points.map(|point| glass.shown.get_pixel(point).unwrap()).collect::<Vec<_>>()
    };
    let pieces = [Area::new(0, 0, 11, 3), Area::new(0, 3, 5, 6), Area::new(5, 3, 6, 6)];
    assert_eq!(draw(&pieces, Point::new(3, 1)), draw(&[Area::new(0, 0, 11, 9)], Point::zero()));
}

#[test]
fn packing_gives_the_colours_that_a_draw_target_is_sent() {
    let pixel = [200, 90, 31];
    let packed = |panel| {
        let (mut pixels, mut bytes) = ([pixel; 64], [0; 256]);
        let band = Band::new(format::Rgb888, &mut pixels, Area::new(3, 5, 8, 8)).unwrap();
        band.pack(panel, &mut bytes).unwrap().to_vec()
    };
    let colors = patch::<Rgb565, _>(format::Rgb888, pixel);
    let words =
        colors.iter().map(|c| u16::from(c.r()) << 11 | u16::from(c.g()) << 5 | u16::from(c.b()));
    assert!(words.clone().flat_map(u16::to_be_bytes).eq(packed(Panel::Rgb565Be)));
    assert!(words.flat_map(u16::to_le_bytes).eq(packed(Panel::Rgb565)));
    let colors = patch::<Rgb666, _>(format::Rgb888, pixel);
    assert!(
        colors.iter().flat_map(|c| [c.r() << 2, c.g() << 2, c.b() << 2]).eq(packed(Panel::Rgb666))
    );
    let greys = patch::<Gray4, _>(format::Rgb888, pixel);
    assert!(
        greys.chunks(2).map(|pair| pair[0].luma() << 4 | pair[1].luma()).eq(packed(Panel::Gray4))
    );
    assert_eq!(packed(Panel::Rgba8888), [200, 90, 31, 255].repeat(64));
}
