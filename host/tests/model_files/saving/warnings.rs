//! Each thing that a format cannot hold gets one warning, if the model has it.

use serde_json::json;
use trilume::{Mapping, Pattern};
use trilume_host::{Model, Motif, Style, save_with_warnings};

use crate::gltf::animation::arm;
use crate::gltf::materials::{textured, with_material};
use crate::support::{CORNERS, CUBE, Folder, obj_with_material, read, swatch};

#[track_caller]
fn assert_loses(model: &Model, extension: &str, wanted: &[&str]) {
    let folder = Folder::new();
    let found = save_with_warnings(model, folder.path(&format!("a.{extension}"))).unwrap();
    let is_each_named = found.iter().zip(wanted).all(|(line, words)| {
        line.split_once(" cannot hold ").is_some_and(|(_, what)| what.contains(words))
    });
    assert!(is_each_named && found.len() == wanted.len(), "{extension}: {found:#?}");
}

#[test]
fn plain_geometry_loses_nothing() {
    for extension in trilume_host::SAVE_EXTENSIONS {
        assert_loses(&read("a.obj", CUBE), extension, &[]);
    }
}

#[test]
fn only_glb_holds_motion() {
    for extension in ["obj", "ply", "stl"] {
        assert_loses(&arm().read(), extension, &["animations", "skins", "morph targets"]);
    }
    assert_loses(&arm().read(), "glb", &[]);
}

#[test]
fn lines_points_and_colours() {
    let model = read("a.obj", format!("{CORNERS}v 1 1 1 1 0 0\nf 1 2 3\nl 1 4\np 4"));
    assert_loses(&model, "stl", &["lines", "points", "vertex colours"]);
    assert_loses(&model, "ply", &["points"]);
    assert_loses(&model, "obj", &[]);

    let mut file = with_material(json!({"alphaMode": "BLEND", "doubleSided": true}));
    file.primitive()["attributes"]["COLOR_0"] = file.floats("VEC4", &[[0.5; 4]; 4]).into();
    assert_loses(&file.read(), "obj", &["vertex alpha"]);
}

#[test]
fn materials_and_maps() {
    let folder = obj_with_material("Ks 1\nKe 1\nmap_Kd t.png\nbump t.png");
    let model = folder.with("t.png", swatch([200, 9, 9, 255])).load("a.obj");
    assert_loses(&model, "stl", &["materials", "textures", "bump maps"]);
    assert_loses(&model, "ply", &["bump maps", "highlights", "emission"]);
    assert_loses(&model, "obj", &[]);
    assert_loses(&model, "glb", &[]);

    let mut file = textured(json!({"index": 0, "texCoord": 1}));
    file.json["samplers"][0]["magFilter"] = 9729.into();
    file.json["materials"][0]["alphaMode"] = "MASK".into();
    file.json["materials"][0]["extensions"] = json!({"KHR_materials_unlit": {}});
    assert_loses(&file.read(), "obj", &["sidedness", "unlit", "cut-off", "wrapping", "filters"]);
    assert_loses(&file.read(), "glb", &[]);
}

#[test]
fn no_format_holds_patterns_or_projections() {
    let image = trilume_host::Image::new(1, 1, vec![9; 4]).unwrap();
    for (motif, words) in
        [(Motif::Pattern(Pattern::Wood), "patterns"), (Motif::Image(image), "mapp")]
    {
        let (mut model, mut style) = (read("a.obj", CUBE), Style::default());
        (style.texture, style.mapping) = (Some(motif), Some(Mapping::Top));
        model.restyle(&style).unwrap();
        ["glb", "obj", "ply"].iter().for_each(|format| assert_loses(&model, format, &[words]));
    }
}
