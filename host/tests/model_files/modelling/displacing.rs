//! Displacement.

use trilume_host::{HeightMap, Image, Transform, displace};

use super::shapes::{Grid, checked, open_edges, points};
use crate::support::{CUBE, read};

#[test]
fn heights_are_bilinear_and_in_the_units_of_the_model() {
    let mut sheet = Grid::new([8, 8], |u, v| [u, v, 0.0]).quads().build().unwrap();
    sheet.transform(Transform::scale(4.0));
    let pixels = [[0, 0, 0, 255], [51, 51, 51, 0], [102, 102, 102, 255], [255; 4]];
    let image = Image::new(2, 2, pixels.concat()).unwrap();
    let map = HeightMap::from_image(&image).with_scale(-3.0).with_midlevel(0.5);
    for point in points(&checked(displace(&sheet, &map))) {
        // The texels' centres are at 1 and 3.
        let [s, t] = [point.x, point.y].map(|at| ((at - 1.0) / 2.0).clamp(0.0, 1.0));
        let height = 0.2 * s + 0.4 * t + 0.4 * s * t;
        assert!((point.z + 3.0 * (height - 0.5)).abs() < 1e-6, "{point}");
    }
}

#[test]
fn a_16_bit_image_gives_heights_in_full() {
    let map = HeightMap::from_image(&Image::from_gray16(2, 1, vec![200, 201]).unwrap());
    assert_eq!(map, HeightMap::new(2, 1, vec![200.0 / 65_535.0, 201.0 / 65_535.0]).unwrap());
}

#[test]
fn a_seam_takes_the_mean_of_its_sides() {
    let ball = Grid::sphere(2.0).triangles().build().unwrap();
    let shell = checked(displace(&ball, &HeightMap::new(2, 1, vec![0.0, 1.0]).unwrap()));
    assert_eq!(open_edges(&shell), 0);
    for point in points(&shell).into_iter().filter(|point| point.z.abs() < 1.9) {
        let turns = (point.y.atan2(point.x) / std::f64::consts::TAU).rem_euclid(1.0);
        let height = if point.y.abs() < 1e-3 { 0.5 } else { (2.0 * turns - 0.5).clamp(0.0, 1.0) };
        assert!((point.length() - 2.0 - height).abs() < 1e-3, "{point}");
    }
}

#[test]
fn faults_are_named() {
    let (map, mut sheet) = (
        HeightMap::new(1, 1, vec![1.0]).unwrap(),
        Grid::new([1, 1], |u, v| [u, v, 0.0]).quads().build().unwrap(),
    );
    let not_finite = displace(&sheet, &map.clone().with_scale(f64::NAN)).err();
    let too_far = displace(&sheet, &map.clone().with_scale(1e99)).err();
    sheet.transform(Transform::scale(0.0));
    for (error, words) in [
        (not_finite, "must be finite"),
        (too_far, "past the limit"),
        (displace(&sheet, &map).err(), "scaled to nothing"),
        (displace(&read("a.obj", CUBE), &map).err(), "no texture coordinates"),
        (HeightMap::new(2, 2, vec![0.0; 3]).err(), "3 heights do not make a 2 x 2 map"),
        (HeightMap::new(2, 1, vec![0.0, f32::NAN]).err(), "height 1 is not"),
    ] {
        assert!(error.unwrap().to_string().contains(words), "{words}");
    }
}
