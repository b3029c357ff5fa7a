//! What is saved reads back the same.

mod glb;
mod side_files;
mod warnings;

use std::fs;

use image::ImageFormat;
use serde_json::json;
use trilume_host::{ErrorKind, Model, Transform, save};

use crate::gltf::file::GltfFile;
use crate::support::{
    CORNERS, CUBE, Folder, PIXELS, assert_near, facing, obj_with_material, picture, read, triangles,
};

pub(crate) fn round_trip(model: &Model, name: &str) -> Model {
    let folder = Folder::new();
    save(model, folder.path(name)).unwrap();
    let again = folder.load(name);
    assert_eq!(again.warnings(), [""; 0]);
    again
}

#[test]
fn a_cube_comes_back_with_its_polygons_and_normals() {
    let cube = read("cube.obj", CUBE);
    assert_eq!(round_trip(&cube, "a.obj"), cube);
    assert_eq!(round_trip(&cube, "a.PLY"), cube);
    assert_eq!(triangles(&round_trip(&cube, "a.stl")), triangles(&cube));
}

#[test]
fn obj_shares_positions_across_creases() {
    let folder = Folder::new();
    save(&read("cube.obj", CUBE), folder.path("a.obj")).unwrap();
    let text = fs::read_to_string(folder.path("a.obj")).unwrap();
    assert_eq!(text.lines().filter(|line| line.starts_with("v ")).count(), 8);
    assert_eq!(folder.names(), ["a.obj"]);
}

#[test]
fn stl_is_binary_with_true_normals() {
    let folder = Folder::new();
    save(&read("a.obj", format!("{CORNERS}f 1 2 3")), folder.path("a.stl")).unwrap();
    let file = fs::read(folder.path("a.stl")).unwrap();
    let facet = [0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 1, 0].map(|x: u8| f32::from(x).to_le_bytes());
    assert_eq!(file[80..], [&[1, 0, 0, 0], facet.as_flattened(), &[0, 0]].concat());
    assert!(!file.starts_with(b"solid"));
}

#[test]
fn instances_are_placed_and_mirrored_ones_still_face_front() {
    let mut file = GltfFile::new();
    file.json["scenes"] = json!([]);
    file.json["nodes"] =
        json!([{"mesh": 0, "translation": [0, 0, 2]}, {"mesh": 0, "scale": [-3, 1, 1]}]);
    let model = file.read();
    for name in ["a.obj", "a.stl", "a.ply"] {
        let again = round_trip(&model, name);
        let areas: Vec<_> = triangles(&again).into_iter().map(|t| facing(t).z).collect();
        assert_eq!((areas, again.bounds()), (vec![0.5, 1.5], model.bounds()), "{name}");
        assert!(again.parts()[0].normals().iter().all(|normal| normal[2] == 1.0));
    }
}

#[test]
fn far_tiny_and_huge_models_keep_their_detail() {
    for (offset, size) in [(5e6 + 0.1, 1e-3), (0.0, 1e-50), (0.0, 1e50)] {
        let mut model = read("cube.obj", CUBE);
        model.transform(Transform::scale(size).then(Transform::translation([offset; 3])));
        for name in ["a.obj", "a.stl", "a.ply"] {
            let again = round_trip(&model, name);
            assert_near([again.area() / (size * size)], [6.0], 1e-4);
            assert_near(again.bounds().unwrap().min, [offset; 3], size * 1e-5);
        }
    }
}

#[test]
fn materials_and_textures_come_back() {
    let statements = "Kd 1 0.2 0\nKs 0.25\nKe 0 0 0.5\nNs 12\nd 0.6\nmap_Kd -clamp on t.bmp";
    let model =
        obj_with_material(statements).with("t.bmp", picture(ImageFormat::Bmp)).load("a.obj");
    assert_eq!(round_trip(&model, "-my #1 model.obj"), model);

    let ply = round_trip(&model, "a.ply");
    assert_eq!(ply.images()[0].pixels(), PIXELS);
    assert_eq!(ply.parts()[0].uvs(), model.parts()[0].uvs());
    assert_eq!(ply.parts()[0].colors().unwrap(), [[255, 51, 0, 153]; 3]);
}

#[test]
fn a_part_without_a_material_stays_without() {
    let obj =
        format!("mtllib a.mtl\n{CORNERS}vt 0 0\nusemtl m\nf 1/1 2/1 3/1\nusemtl\nf 3 2 1\nf 1 2 3");
    let folder = obj_with_material("map_Kd t.png").with("t.png", picture(ImageFormat::Png));
    let model = folder.with("a.obj", obj).load("a.obj");
    for name in ["a.obj", "a.ply"] {
        let again = round_trip(&model, name);
        let parts = again.parts().iter();
        let mut found: Vec<_> =
            parts.map(|part| (part.triangles().len(), part.material())).collect();
        found.sort();
        assert_eq!(found, [(1, Some(0)), (2, None)], "{name}");
    }
}

#[test]
fn lines_points_and_colours_come_back() {
    let colored = "v 0 0 0 1 0 0\nv 1 0 0 0 0.4 0\nv 1 1 0 0 0 0.004\n";
    for obj in [colored.to_owned(), format!("{colored}l 1 2 3")] {
        let model = read("a.obj", obj);
        assert_eq!(round_trip(&model, "a.obj"), model);
        assert_eq!(round_trip(&model, "a.ply"), model);
    }
}

#[test]
fn ply_gets_triangles_for_mixed_or_long_polygons() {
    let parabola: String = (0..300).map(|x| format!("v {x} {} 0\n", x * x)).collect();
    let corners: String = (1..=300).map(|i| format!(" {i}")).collect();
    for obj in [format!("{CUBE}f 1 2 7"), format!("{parabola}f{corners}")] {
        let model = read("a.obj", obj);
        assert_eq!(round_trip(&model, "a.obj"), model);
        let ply = round_trip(&model, "a.ply");
        assert_eq!(triangles(&ply), triangles(&model));
        assert_eq!(ply.parts()[0].polygons().len(), model.triangle_count());
    }
}

#[test]
fn names_stay_inert_and_distinct() {
    let names = ["a\nmap_Kd ../x.png #\\", "twin", "TWIN", "twin_2", "", "(null)"];
    let mut file = GltfFile::new();
    file.json["materials"] = names.iter().map(|name| json!({"name": name})).collect();
    let primitive = |i| json!({"attributes": {"POSITION": 0}, "indices": 1, "material": i});
    file.json["meshes"][0]["primitives"] = (0..names.len()).map(primitive).collect();
    let again = round_trip(&file.read(), "a.obj");
    let found: Vec<_> = again.materials().iter().map(|material| &material.name).collect();
    assert_eq!(
        found,
        ["a_map_Kd_.._x.png___", "twin", "TWIN_2", "twin_2_3", "material", "_null__5"]
    );
}

#[test]
fn a_failure_leaves_no_file_at_all() {
    let textured = obj_with_material("map_Kd t.png").with("t.png", picture(ImageFormat::Png));
    let folder = Folder::new().with("a.obj/in the way", "");
    assert!(save(&textured.load("a.obj"), folder.path("a.obj")).is_err());
    let points = read("a.obj", CORNERS);
    for (model, name) in [(&points, "a.stl"), (&points, "a.fbx"), (&Model::default(), "a.ply")] {
        assert_eq!(save(model, folder.path(name)).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert_eq!(folder.names(), ["a.obj"]);
}
