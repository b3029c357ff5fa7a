//! A model reads only within its folder or the asset root, and lists the files that it names.

use std::io;

use image::ImageFormat;
use trilume_host::{ErrorKind, LoadOptions, Model, Style, SubdivideOptions, load, load_bytes};

use crate::support::{CORNERS, CUBE, Folder, assert_warns, obj_with_material, picture, swatch};

const OPTION: &str = "`--asset-root` (`asset_root`)";

/// A model in `in/` with this material, and a picture in `private/`.
fn beside_private(statements: &str) -> Folder {
    let obj = format!("mtllib a.mtl\nusemtl m\n{CORNERS}vt 0 0\nf 1/1 2/1 3/1");
    Folder::new()
        .with("in/a.obj", obj)
        .with("in/a.mtl", format!("newmtl m\n{statements}"))
        .with("private/photo.png", picture(ImageFormat::Png))
}

/// Checks that the one image is read with the asset root, and only with it.
#[track_caller]
fn assert_confined(folder: &Folder, name: &str) {
    let model = folder.load(name);
    assert_warns(&model, OPTION);
    assert!(model.images().is_empty());
    let model = load(folder.path(name), &LoadOptions::new().asset_root(folder.path(""))).unwrap();
    assert!(!model.images().is_empty() && model.warnings().is_empty(), "{:?}", model.warnings());
}

fn source_names(model: &Model) -> Vec<&str> {
    model.sources().iter().map(|path| path.file_name().unwrap().to_str().unwrap()).collect()
}

#[test]
fn no_map_is_read_from_outside() {
    for keyword in ["map_Kd", "map_d", "bump", "norm"] {
        assert_confined(&beside_private(&format!("{keyword} ../private/photo.png")), "in/a.obj");
    }
}

#[test]
fn no_spelling_leads_outside() {
    let folder = beside_private("");
    let absolute = folder.path("private/photo.png").display().to_string();
    let names = [r"..\private\photo.png", "../PRIVATE/Photo.PNG", "x/../../private/photo.png"];
    let mut folder = folder.with("in/x/keep", "");
    for name in [&format!("file://{absolute}"), &*absolute].into_iter().chain(names) {
        folder = folder.with("in/a.mtl", format!("newmtl m\nmap_Kd {name}"));
        assert_confined(&folder, "in/a.obj");
    }
}

#[test]
fn a_folder_whose_name_only_starts_alike_is_outside() {
    let folder = beside_private("map_Kd ../input/t.png").with("input/t.png", swatch([9; 4]));
    assert_confined(&folder, "in/a.obj");
}

#[test]
fn the_warning_does_not_tell_whether_a_file_exists() {
    let folder = beside_private("map_Kd ../private/photo.png");
    let present = folder.load("in/a.obj");
    std::fs::remove_file(folder.path("private/photo.png")).unwrap();
    assert_eq!(folder.load("in/a.obj").warnings(), present.warnings());
}

#[test]
fn a_library_outside_is_neither_read_nor_quoted() {
    let folder = Folder::new()
        .with("in/a.obj", format!("mtllib ../secret.mtl\nusemtl m\n{CORNERS}f 1 2 3"))
        .with("secret.mtl", "newmtl m\nKd password");
    let model = folder.load("in/a.obj");
    assert_warns(&model, OPTION);
    assert!(model.materials().is_empty() && !model.warnings()[0].contains("password"));
}

#[test]
fn ply_and_gltf_are_confined_too() {
    let ply = "ply\nformat ascii 1.0\ncomment TextureFile ../private/photo.png\nelement vertex 1
property float x\nproperty float y\nproperty float z\nproperty float u\nproperty float v
end_header\n0 0 0 0 0\n";
    let gltf = r#"{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 0}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 1, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 12}],
        "buffers": [{"uri": "%2e%2e/private/data.bin", "byteLength": 12}]}"#;
    let folder = beside_private("").with("in/a.ply", ply).with("in/a.gltf", gltf);
    let folder = folder.with("private/data.bin", [0; 12]);
    assert_confined(&folder, "in/a.ply");

    let error = load(folder.path("in/a.gltf"), &LoadOptions::new()).unwrap_err();
    assert!(error.to_string().contains(OPTION), "{error}");
    let options = LoadOptions::new().asset_root(folder.path("private"));
    let model = load(folder.path("in/a.gltf"), &options).unwrap();
    assert_eq!(source_names(&model), ["a.gltf", "data.bin"]);
}

#[test]
fn a_copy_inside_is_found_in_place_of_the_file_outside() {
    let folder = beside_private("map_Kd ../private/photo.png").with("in/photo.png", swatch([7; 4]));
    let model = folder.load("in/a.obj");
    assert_eq!((model.images()[0].pixels()[0], model.warnings().len()), ([7; 4], 0));
}

#[cfg(unix)]
#[test]
fn links_count_where_they_lead() {
    use std::os::unix::fs::symlink;
    for (named, link, target) in [
        ("t.png", "in/t.png", "../private/photo.png"),
        ("T.PNG", "in/t.png", "../private/photo.png"),
        ("maps/photo.png", "in/maps", "../private"),
    ] {
        let folder = beside_private(&format!("map_Kd {named}"));
        symlink(target, folder.path(link)).unwrap();
        assert_confined(&folder, "in/a.obj");
    }
    let folder = beside_private("map_Kd t.png").with("in/maps/real.png", swatch([7; 4]));
    symlink("maps/real.png", folder.path("in/t.png")).unwrap();
    symlink("in", folder.path("shortcut")).unwrap();
    assert_eq!(folder.load("shortcut/a.obj").images().len(), 1);
}

#[cfg(unix)]
#[test]
fn a_linked_model_reads_beside_the_link_and_beside_its_target() {
    let folder = beside_private("map_Kd t.png").with("links/t.png", swatch([7; 4]));
    std::os::unix::fs::symlink("../in/a.obj", folder.path("links/b.obj")).unwrap();
    assert_eq!(source_names(&folder.load("links/b.obj")), ["a.obj", "a.mtl", "t.png"]);
}

#[test]
fn an_asset_root_must_be_a_folder() {
    let folder = beside_private("");
    for (root, kind) in
        [("gone", io::ErrorKind::NotFound), ("in/a.mtl", io::ErrorKind::NotADirectory)]
    {
        let options = LoadOptions::new().asset_root(folder.path(root));
        let error = load(folder.path("in/a.obj"), &options).unwrap_err();
        assert_eq!((error.kind(), error.file()), (ErrorKind::Io(kind), Some(&*folder.path(root))));
        assert!(error.to_string().contains("asset root"), "{error}");
    }
}

#[test]
fn sources_include_the_files_that_are_passed_over() {
    let folder =
        obj_with_material("map_Kd bad.png\nmap_Ks gloss.png\nnewmtl spare\nmap_Kd old.png");
    let folder = folder.with("bad.png", "?").with("gloss.png", "?").with("old.png", "?");
    let folder = folder.with("chosen.png", swatch([7; 4]));
    let options = LoadOptions::new().texture(folder.path("chosen.png"));
    let model = load(folder.path("a.obj"), &options).unwrap();
    let names = ["a.obj", "a.mtl", "bad.png", "gloss.png", "old.png", "chosen.png"];
    assert_eq!(model.sources(), names.map(|name| folder.path(name).canonicalize().unwrap()));
}

#[test]
fn sources_outlast_changes_and_do_not_make_models_differ() {
    let mut model = Folder::new().with("a.obj", CUBE).load("a.obj");
    assert_eq!(model, load_bytes("a.obj", CUBE.as_bytes(), &LoadOptions::new()).unwrap());
    model.restyle(&Style::default()).unwrap();
    let model = trilume_host::subdivide(&model, &SubdivideOptions::new(1)).unwrap();
    assert_eq!(source_names(&trilume_host::simplify(&model, 12).unwrap()), ["a.obj"]);
}
