//! Reading OFF: its headers, colours and faults.

use crate::support::{CORNERS, assert_warns, read, refused};

const VERTICES: &str = "0 0 0\n2 0 0\n0 1 0\n";

#[test]
fn every_form_of_header_gives_the_same_model() {
    let clean = read("a.obj", format!("{CORNERS}f 1 2 3"));
    for header in
        ["OFF\n3 1 3", "OFF 3 1 0", "OFF3 1 0", "# a\noff\n\n# b\n3 1", "3 1 0", "nOFF\n3\n3 1 0"]
    {
        assert_eq!(read("a.off", format!("{header}\n{VERTICES}3 0 1 2")), clean, "{header}");
    }
    assert_eq!(read("a.off", "4OFF\n3 1 0\n0 0 0 1\n4 0 0 2\n0 1 0 1\n3 0\n1 2"), clean);
}

#[test]
fn vertices_have_normals_colours_and_texture_coordinates() {
    let model = read("a.off", "STCNOFF\n1 0 0\n1 2 3 0 2 0 1 0.2 0 1 0.5 0.25");
    let part = &model.parts()[0];
    assert_eq!((part.normals(), part.uvs().unwrap()), (&[[0.0, 1.0, 0.0]][..], &[[0.5, 0.75]][..]));
    assert_eq!(part.colors().unwrap(), [[255, 51, 0, 255]]);
}

#[test]
fn faces_have_colours_in_bytes_or_fractions() {
    let model = read("a.off", format!("OFF\n3 2 0\n{VERTICES}3 0 1 2 9 0 255\n3 0 1 2 1.0 0.2 0"));
    let wanted = [[[9, 0, 255, 255]; 3], [[255, 51, 0, 255]; 3]];
    assert_eq!(model.parts()[0].colors().unwrap(), wanted.as_flattened());
    assert_warns(&read("a.off", format!("OFF\n3 1 0\n{VERTICES}3 0 1 2 7")), "colour map");
}

#[test]
fn a_stray_face_is_a_warning() {
    for stray in ["3 0 1 3", "3 0 x 2", "3 0 1", "0"] {
        let model = read("a.off", format!("OFF\n3 2 0\n{VERTICES}{stray}\n3 0 1 2"));
        assert_warns(&model, "line 6: face 0");
        assert_eq!(model.area(), 1.0);
    }
}

#[test]
fn faults_are_named() {
    refused("a.off", format!("OFF\n3 2 0\n{VERTICES}3 0 1 2"), "truncated");
    refused("a.off", format!("OFF\n3 1 0\n{VERTICES}3 0 1 3"), "vertex 3 does not exist");
    refused("a.off", "OFF\n4000000000 1 0\n", "limit");
    refused("a.off", "OFF\n-3 1 0\n", "line 2: expected a count");
    refused("a.off", "OFF BINARY\n", "binary OFF");
}
