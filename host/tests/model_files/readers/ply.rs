//! PLY.

use image::ImageFormat;
use trilume::Primitive;

use crate::support::{Folder, assert_warns, facing, picture, read, refused, triangles};

const XYZ: &str = "property float x\nproperty float y\nproperty float z\n";
const FACE: &str = "element face 1\nproperty list uchar int vertex_indices\n";

/// A text file of a unit square's corners, with more header before and after them and more data.
fn square(comments: &str, elements: &str, data: &str) -> String {
    format!(
        "ply\nformat ascii 1.0\n{comments}element vertex 4\n{XYZ}{elements}end_header\n\
         0 0 0\n1 0 0\n1 1 0\n0 1 0\n{data}"
    )
}

/// One triangle with every number type, an unknown list, and the faces first.
pub(crate) fn binary(big_endian: bool, ending: &str) -> Vec<u8> {
    let order = if big_endian { "big" } else { "little" };
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nobj_info scan\n\
         element face 1\nproperty char flag\nproperty list ushort uint32 vertex_index\n\
         element vertex 3\nproperty double z\nproperty list int float notes\nproperty short x\n\
         property float32 y\nproperty uchar red\nproperty ushort green\nproperty float blue\n\
         end_header\n"
    );
    let mut file = header.replace('\n', ending).into_bytes();
    let mut put = |little: &[u8]| match big_endian {
        true => file.extend(little.iter().rev()),
        false => file.extend(little),
    };
    put(b"\n");
    put(&3_u16.to_le_bytes());
    [0_u32, 1, 2].iter().for_each(|index| put(&index.to_le_bytes()));
    for (x, y) in [(0_i16, 0.0_f32), (-300, 0.0), (0, 0.5)] {
        put(&7.0_f64.to_le_bytes());
        put(&1_i32.to_le_bytes());
        put(&9.0_f32.to_le_bytes());
        put(&x.to_le_bytes());
        put(&y.to_le_bytes());
        put(&[10]);
        put(&(20_u16 * 257).to_le_bytes());
        put(&0.2_f32.to_le_bytes());
    }
    file
}

#[test]
fn binary_is_read_in_both_byte_orders_after_any_line_ending() {
    for big_endian in [false, true] {
        for ending in ["\n", "\r\n", "\r"] {
            let model = read("a.ply", binary(big_endian, ending));
            assert_eq!(triangles(&model), [[[0.0, 0.0, 7.0], [-300.0, 0.0, 7.0], [0.0, 0.5, 7.0]]]);
            assert_eq!(model.parts()[0].colors().unwrap(), [[10, 20, 51, 255]; 3]);
        }
    }
}

#[test]
fn a_binary_file_cut_anywhere_is_truncated() {
    let file = binary(false, "\n");
    for length in 1..file.len() {
        refused("a.ply", &file[..length], "truncated");
    }
}

#[test]
fn a_point_cloud_keeps_its_attributes_and_skips_missing_points() {
    let extras = ["nx", "ny", "nz", "s", "t", "Red", "Green", "Blue"];
    let extras = extras.map(|name| format!("property float {name}\n")).concat();
    let model = read(
        "a.ply",
        format!(
            "ply\nformat ascii 1.0\nelement vertex 2\n{XYZ}{extras}element face 0\nend_header\n\
         nan nan nan 0 0 0 0 0 0 0 0\n1 2 3 0 2 0 0.5 0.25 255 128 0"
        ),
    );
    let part = &model.parts()[0];
    assert_eq!(part.primitive(), Primitive::Points);
    assert_eq!(model.bounds().unwrap().min, [1.0, 2.0, 3.0]);
    assert_eq!((part.normals(), part.uvs().unwrap()), (&[[0.0, 1.0, 0.0]][..], &[[0.5, 0.75]][..]));
    assert_eq!(part.colors().unwrap(), [[255, 128, 0, 255]]);
    assert_warns(&model, "not being finite: 1");
}

#[test]
fn faces_carry_colours_and_texture_coordinates() {
    let elements = "element face 2\nproperty list uchar int vertex_indices\n\
        property list uchar float texcoord\nproperty int texnumber\n\
        property uchar red\nproperty uchar green\nproperty uchar blue\n";
    let data = "3 0 1 2 6 0 0 1 0 1 1 0 1 2 3\n3 0 2 3 0 -1 4 5 6";
    let model = Folder::new()
        .with("a.ply", square("comment TextureFile my map.png\n", elements, data))
        .with("my map.png", picture(ImageFormat::Png))
        .load("a.ply");
    let [textured, plain] = model.parts() else { panic!("{model:?}") };
    assert_eq!(textured.uvs().unwrap(), [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]]);
    assert!(model.material_of(textured).unwrap().texture.is_some());
    assert_eq!((plain.material(), plain.uvs()), (None, None));
    assert_eq!(plain.colors().unwrap(), [[4, 5, 6, 255]; 3]);
}

#[test]
fn strips_and_edges_are_read() {
    let elements = "element tristrips 1\nproperty list int int vertex_indices\n\
        element edge 1\nproperty int vertex1\nproperty int vertex2\n";
    let model = read("a.ply", square("", elements, "8 0 1 3 2 -1 0 1 2\n0 2"));
    let areas: Vec<_> = triangles(&model).into_iter().map(|t| facing(t).z).collect();
    assert_eq!((areas, model.line_count()), (vec![0.5; 3], 1));
}

#[test]
fn faults_name_their_place() {
    for (elements, data, words) in [
        (FACE, "3 0 1 4", "line 14: face 0: vertex 4 does not exist"),
        (FACE, "3 0 1 -1", "vertex -1 does not exist"),
        (FACE, "4000000000 0 1 2", "truncated"),
        (FACE, "-3 0 1 2", "-3 is not the length of a list"),
        ("element face 1\nproperty int corners\n", "3", "needs a `vertex_indices` list"),
        ("property half w\n", "", "line 7: expected a PLY number type, found `half`"),
        ("element face -1\n", "", "line 7: expected a count"),
        ("element grid 4000000000\nproperty int a\n", "", "claims 4000000000 of `grid`"),
    ] {
        refused("a.ply", square("", elements, data), words);
    }
}

#[test]
fn data_past_the_claimed_records_is_a_warning() {
    let text = square("", FACE, "3 0 1 2\n3 0 2 3");
    assert_warns(&read("a.ply", text), "line 15: ignored what follows");
    let file = [binary(true, "\n"), b"more".into()].concat();
    assert_warns(&read("a.ply", file), "ignored what follows");
}

#[test]
fn spare_values_and_stray_records_are_warnings() {
    let model = read("a.ply", square("", FACE, "3 0 1 2 255 0 0"));
    assert_warns(&model, "line 14: ignored values that the header does not list");
    assert_eq!(model.area(), 0.5);
    for stray in ["3 0 1 9", "2 0 1", "3 0 one 2", "3 0 1"] {
        let data = format!("{stray}\n3 0 2 3");
        let model = read("a.ply", square("", &FACE.replace('1', "2"), &data));
        assert_warns(&model, "face 0");
        assert_eq!(triangles(&model), [[[0.0; 3], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]]]);
    }
}

#[test]
fn part_of_a_colour_is_a_warning() {
    for name in ["red", "alpha", "rgba", "scalar_green", "f_dc_0"] {
        let property = format!("property float {name}\n");
        let point = format!("ply\nformat ascii 1.0\nelement vertex 1\n{XYZ}{property}end_header\n");
        for text in [point + "1 2 3 1", square("", &format!("{FACE}{property}"), "3 0 1 2 1")] {
            assert_warns(&read("a.ply", text), &format!("`{name}` is not drawn"));
        }
    }
}

#[test]
fn strips_keep_their_colours() {
    let colors = ["red", "green", "blue"].map(|name| format!("property uchar {name}\n")).concat();
    let strips = FACE.replace("face", "tristrips") + &colors;
    let model = read("a.ply", square("", &strips, "4 0 1 3 2 255 51 0"));
    assert_eq!(model.parts()[0].colors().unwrap(), [[255, 51, 0, 255]; 4]);
}

#[test]
fn a_face_that_cannot_be_textured_is_a_warning() {
    let face = format!("{FACE}property list uchar float texcoord\nproperty int texnumber\n");
    for data in ["3 0 1 2 2 0 0 0", "3 0 1 2 6 0 0 1 0 0 1 4"] {
        assert_warns(&read("a.ply", square("", &face, data)), "`texnumber`");
    }
}

#[test]
fn gaussian_splats_are_points_in_the_colour_of_their_first_harmonic() {
    let extras = ["f_dc_0", "f_dc_1", "f_dc_2", "opacity"].map(|n| format!("property float {n}\n"));
    let header = format!("ply\nformat ascii 1.0\nelement vertex 1\n{XYZ}{}", extras.concat());
    let model = read("a.ply", format!("{header}end_header\n1 2 3 1 -1 9 6"));
    // 255 (0.5 + 0.2821 x)
    assert_eq!(model.parts()[0].colors().unwrap(), [[199, 56, 255, 255]]);
    assert_warns(&model, "Gaussian splats are drawn as points");
}

#[test]
fn countless_empty_records_take_no_time() {
    assert_eq!(
        read("a.ply", square("", "element void 9000000000000000000\n", "")).point_count(),
        4
    );
}
