//! STL.

use crate::support::{assert_warns, read, refused, triangles};

const TRIANGLE: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
const FACET: &str = "facet normal 0 0 -1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\nendloop\nendfacet\n";

fn binary(header: &str, count: u32, facets: &[[[f32; 3]; 3]]) -> Vec<u8> {
    let mut file = format!("{header:80}").into_bytes();
    file.extend(count.to_le_bytes());
    for facet in facets {
        file.extend([0; 12]);
        file.extend(facet.as_flattened().iter().flat_map(|x| x.to_le_bytes()));
        file.extend([0; 2]);
    }
    file
}

#[test]
fn text_and_binary_agree_and_the_winding_gives_the_normal() {
    let clean = read("a.stl", binary("", 1, &[TRIANGLE]));
    assert_eq!(triangles(&clean), [TRIANGLE.map(|corner| corner.map(f64::from))]);
    assert_eq!(clean.parts()[0].normals(), [[0.0, 0.0, 1.0]; 3]);
    for text in [
        format!("solid facet of a vertex\n{FACET}endsolid facet"),
        format!("solid a {} endsolid a", FACET.replace('\n', " ")),
        format!("solid\n{}end solid", FACET.replace("end", "end ")),
        format!("{}endsolid", FACET.replace("0 0 -1", "-1.#IND00 nan -nan(ind)")),
    ] {
        assert_eq!(read("a.stl", &text), clean, "{text}");
    }
}

#[test]
fn a_binary_file_may_have_any_header_padding_or_no_count() {
    for header in ["solid part", "ply", "glTF", "{", "v 1 2 3", "<?xml"] {
        assert_eq!(read("a.stl", binary(header, 1, &[TRIANGLE])).area(), 1.0);
    }
    assert_eq!(read("a.stl", binary("solid", 0, &[TRIANGLE; 2])).area(), 2.0);
    assert_eq!(
        read("a.stl", [binary("solid", 1, &[TRIANGLE]), b"\r\n".into()].concat()).area(),
        1.0
    );
    assert_warns(&read("a.stl", binary("", 1, &[TRIANGLE; 2])), "offset 134: ignored what follows");
}

#[test]
fn a_binary_file_cut_anywhere_is_truncated() {
    for header in ["part", "solid part"] {
        let file = binary(header, 2, &[TRIANGLE; 2]);
        for length in 84..file.len() {
            refused("a.stl", &file[..length], "truncated");
        }
    }
}

#[test]
fn a_text_file_cut_inside_a_facet_is_truncated() {
    for length in 1..FACET.len() - 1 {
        refused(
            "a.stl",
            format!("solid\n{FACET}{}", &FACET[..length]).trim_end_matches("end"),
            "truncated",
        );
    }
    assert_warns(&read("a.stl", format!("solid\n{FACET}")), "`endsolid` is missing");
}

#[test]
fn a_stray_facet_or_a_colour_line_is_a_warning() {
    for (stray, words) in [
        (FACET.replace("2 0 0", "2 zero 0"), "`zero`"),
        (FACET.replace("endloop\nendfacet\n", ""), "`facet`"),
        ("color 1 0 0\n".to_owned(), "`color` lines are not read"),
    ] {
        let model = read("a.stl", format!("solid\n{stray}{FACET}endsolid"));
        assert_warns(&model, words);
        assert_eq!(model.area(), 1.0);
    }
}

/// Two facets, with these attributes.
pub(crate) fn colored(header: &str, attributes: [u16; 2]) -> Vec<u8> {
    let mut file = binary(header, 2, &[TRIANGLE, TRIANGLE.map(|[x, y, _]| [x, y, 1.0])]);
    file[132..134].copy_from_slice(&attributes[0].to_le_bytes());
    file[182..].copy_from_slice(&attributes[1].to_le_bytes());
    file
}

#[test]
fn facets_have_colours_in_both_conventions() {
    let colors = |header, attributes| {
        let model = read("a.stl", colored(header, attributes));
        model.parts()[0].colors().map(|colors| [colors[0], colors[3]])
    };
    let [red, blue, stated] = [[255, 0, 0, 255], [0, 0, 255, 255], [65, 66, 67, 255]];
    // Magics: red is low, and the top bit asks for the header's colour.
    assert_eq!(colors("COLOR=ABCD", [31, 0x8000]), Some([red, stated]));
    assert_eq!(colors("COLOR=ABCD", [0, 0]), Some([stated; 2]));
    // VisCAM: blue is low, and the top bit says that there is a colour.
    assert_eq!(colors("", [0x8000 | 31, 0x8000 | 31 << 10]), Some([blue, red]));
    for filler in [[0, 0], [0x2020; 2], [0xcdcd; 2], [0x1234, 0x9876]] {
        assert_eq!(colors("", filler), None);
    }
}

#[test]
fn faults_name_their_place() {
    let broken = [[0.0; 3], [f32::INFINITY; 3], [1.0; 3]];
    refused("a.stl", binary("", 1, &[broken]), "offset 84: coordinate inf");
    assert_warns(&read("a.stl", binary("", 2, &[TRIANGLE, broken])), "offset 134: coordinate inf");
    let text = |from, to| format!("solid\n{}endsolid", FACET.replace(from, to));
    refused("a.stl", text("2 0 0", "2 zero 0"), "line 5: expected a number, found `zero`");
    refused("a.stl", text("2 0 0", "2 0 0 0"), "line 5: expected `vertex`");
    refused("a.stl", text("vertex 2 0 0\n", ""), "line 7: a face needs at least 3");
    refused("a.stl", binary("", 0, &[]), "no geometry");
}
