//! Saving replaces no file but the output and the side files that were written for it.

use std::fs;

use trilume_host::{ErrorKind, Model, save};

use crate::support::{CUBE, Folder, obj_with_material, read, swatch};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn textured(color: [u8; 4]) -> Model {
    obj_with_material("map_Kd t.png").with("t.png", swatch(color)).load("a.obj")
}

fn color(folder: &Folder, name: &str) -> [u8; 4] {
    folder.load(name).images()[0].pixels()[0]
}

#[test]
fn strangers_are_kept_and_saving_again_piles_nothing_up() {
    let folder = Folder::new().with("out.mtl", "mine").with("OUT.texture0.png", "mine too");
    for texel in [RED, BLUE, RED] {
        save(&textured(texel), folder.path("out.obj")).unwrap();
        assert_eq!(color(&folder, "out.obj"), texel);
        let names = ["OUT.texture0.png", "out-2.mtl", "out-2.texture0.png", "out.mtl", "out.obj"];
        assert_eq!(folder.names(), names);
    }
    save(&read("cube.obj", CUBE), folder.path("out.obj")).unwrap();
    assert_eq!(folder.names(), ["OUT.texture0.png", "out.mtl", "out.obj"]);
    assert_eq!(fs::read(folder.path("out.mtl")).unwrap(), b"mine");
}

#[test]
fn a_model_does_not_reach_its_own_file_through_a_link_of_another_format() {
    let folder = Folder::new().with("a.obj", CUBE);
    fs::hard_link(folder.path("a.obj"), folder.path("a.stl")).unwrap();
    let error = save(&folder.load("a.obj"), folder.path("a.stl")).unwrap_err();
    assert!(error.to_string().contains("which is an input"), "{error}");
}

#[test]
fn no_two_outputs_share_a_side_file() {
    let names = ["a.obj", "a.ply", "A.obj", "a_b.obj", "a#b.obj", "a b.obj", "a-2.obj"];
    let (folder, mut count) = (Folder::new(), None);
    for round in [0, 100] {
        for (name, level) in names.into_iter().zip(round..) {
            save(&textured([level, 0, 0, 255]), folder.path(name)).unwrap();
        }
        for (name, level) in names.into_iter().zip(round..) {
            assert_eq!(color(&folder, name), [level, 0, 0, 255], "{name}");
        }
        assert_eq!(*count.get_or_insert(folder.names().len()), folder.names().len());
    }
}

#[test]
fn nor_do_outputs_that_are_saved_at_once() {
    let names = ["a_.obj", "a#.obj", "a_.ply", "a#.ply", "a$.obj", "a$.ply"];
    let folder = Folder::new();
    std::thread::scope(|scope| {
        for (name, level) in names.into_iter().zip(0..) {
            let (model, path) = (textured([level, 0, 0, 255]), folder.path(name));
            scope.spawn(move || save(&model, path).unwrap());
        }
    });
    for (name, level) in names.into_iter().zip(0..) {
        assert_eq!(color(&folder, name), [level, 0, 0, 255], "{name}");
    }
    assert_eq!(folder.names().len(), 3 * 3 + 3 * 2);
}

#[test]
fn an_output_owns_only_what_was_written_for_it_and_is_unchanged() {
    let folder = obj_with_material("map_Kd t.png").with("t.png", swatch(RED));
    fs::copy(folder.path("a.obj"), folder.path("original.obj")).unwrap();
    save(&textured(BLUE), folder.path("a.obj")).unwrap();
    assert_eq!([color(&folder, "original.obj"), color(&folder, "a.obj")], [RED, BLUE]);

    fs::copy(folder.path("a.obj"), folder.path("copy.obj")).unwrap();
    save(&textured(RED), folder.path("copy.obj")).unwrap();
    assert_eq!(color(&folder, "a.obj"), BLUE);

    fs::write(folder.path("a.texture0.png"), "repainted").unwrap();
    save(&textured(RED), folder.path("a.obj")).unwrap();
    assert_eq!(fs::read(folder.path("a.texture0.png")).unwrap(), b"repainted");
    assert_eq!(color(&folder, "a.obj"), RED);
}

#[test]
fn side_files_that_the_model_reads_are_kept() {
    let folder = Folder::new();
    save(&textured(RED), folder.path("a.obj")).unwrap();
    fs::copy(folder.path("a.obj"), folder.path("b.obj")).unwrap();
    let mut model = folder.load("b.obj");
    model.set_material(Default::default(), Vec::new()).unwrap();
    for model in [model, textured(BLUE)] {
        save(&model, folder.path("a.obj")).unwrap();
        assert_eq!(color(&folder, "b.obj"), RED);
    }
}

#[test]
fn a_model_can_be_saved_over_itself_again_and_again() {
    let folder = Folder::new();
    save(&textured(RED), folder.path("a.obj")).unwrap();
    for _ in 0..5 {
        save(&folder.load("a.obj"), folder.path("a.obj")).unwrap();
        assert_eq!((color(&folder, "a.obj"), folder.names().len()), (RED, 5));
    }
}

#[test]
fn writing_over_a_file_that_the_model_reads_is_refused() {
    let folder = obj_with_material("map_Kd t.glb").with("t.glb", swatch(RED));
    let refusal = save(&folder.load("a.obj"), folder.path("t.glb")).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::InvalidArgument);
    assert_eq!(color(&folder, "a.obj"), RED);
}

#[test]
fn the_longest_name_still_has_side_files() {
    let (folder, name) = (Folder::new(), "é".repeat(125) + ".obj");
    save(&textured(RED), folder.path(&name)).unwrap();
    assert_eq!(color(&folder, &name), RED);
}
