//! Reading point lists: their separators, headers and columns.

use crate::support::{assert_warns, read, refused};

#[test]
fn every_separator_and_header_gives_the_same_points() {
    let clean = read("a.obj", "v 1.5 2 3\nv 4 5 -6");
    for text in [
        "1.5 2 3\n4 5 -6",
        "1.5,2,3\n4,5,-6,\n,,",
        "1.5, 2, 3\n4, 5, -6",
        "1.5 ,2 ,3\n4 ,5 ,-6",
        "1.5|2|3\n4|5|-6",
        "1,5;2;3\n4;5;-6",
        "1,5\t2\t3\n4\t5\t-6",
        "\"1,5\",\"2\",\"3\"\n\"4\",\"5\",\"-6\"",
        "2\n1.5 2 3 # first\n\n4 5 -6",
        "Survey of 4 May\n//X,Y,Z\n1.5,2,3\n4,5,-6",
        ",x,y,z\n0,1.5,2,3\n1,4,5,-6",
        "id;Z (m);X (m);Y (m)\n7;3;1.5;2\n8;-6;4;5",
        "2\nwater\nO 1.5 2 3\nH 4 5 -6",
    ] {
        assert_eq!(read("a.xyz", text), clean, "{text}");
    }
    assert_eq!(read("a.txt", "1.5 2 3\n4 5 -6"), clean);
}

#[test]
fn normals_and_colours_are_known_by_name_or_by_value() {
    let (normal, color) = (Some([0.0, 0.6, 0.8]), Some([255, 51, 0, 255]));
    for (text, wanted) in [
        ("1 2 3 0 0.6 0.8", (normal, None)),
        ("1 2 3 255 51 0", (None, color)),
        ("1 2 3 1 0.2 0 1", (None, color)),
        ("1 2 3 -1200 255 51 0", (None, color)),
        ("1 2 3 255 51 0 0 0.6 0.8", (normal, color)),
        ("1 2 3 0 0.6 0.8 255 51 0", (normal, color)),
        ("x y z b g r\n1 2 3 0 51 255", (None, color)),
        ("1 2 3 0.7", (None, None)),
    ] {
        let model = read("a.xyz", text);
        let part = &model.parts()[0];
        let found = (part.normals().first().copied(), part.colors().map(|colors| colors[0]));
        assert_eq!((found, model.warnings()), (wanted, &[][..]), "{text}");
    }
    let zero_normals = read("a.xyz", "1 2 3 255 51 0 0 0 0");
    assert_eq!(zero_normals.parts()[0].colors().unwrap(), [[255, 51, 0, 255]]);
}

#[test]
fn columns_that_may_be_colours_but_are_not_read_are_a_warning() {
    for (text, words) in [
        ("1 2 3 -4 5.5 6", "a header line"),
        ("1 2 3 0 0 1 900 9000 60000", "a header line"),
        ("x y z R G\n1 2 3 9 9", "`R` is not drawn"),
        ("x,y,z,rgb\n1,2,3,65280", "`rgb` is not drawn"),
    ] {
        assert_warns(&read("a.xyz", text), words);
    }
    assert!(read("a.xyz", "x y z predicted\n1 2 3 4").warnings().is_empty());
}

#[test]
fn a_stray_row_is_a_warning_and_many_are_an_error() {
    for (stray, words) in [("1 two 3", "line 2"), ("1 2", "line 2"), ("nan 0 0", "finite: 1")] {
        let model = read("a.xyz", format!("0 0 0\n{stray}\n1 0 0\n2 0 0"));
        assert_warns(&model, words);
        assert_eq!(model.point_count(), 3);
    }
    refused("a.xyz", "1 2 3\na\nb", "line 2: expected a number");
    refused("a.xyz", "x y\n1 2", "three numbers");
}
