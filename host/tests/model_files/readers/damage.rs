//! A damaged file gives a sound model or a one-line error, and never a panic.

use std::fs;

use fastrand::Rng;
use image::ImageFormat;
use serde_json::json;
use trilume_host::{LoadOptions, Model, Result, load, load_bytes};

use super::{archive, ply, stl, three_mf};
use crate::support::{CUBE, inputs_folder, obj_with_material, picture};
use crate::{gltf, invariants};

const NUMBERS: [&str; 10] =
    ["0", "1", "2", "-1", "255", "4294967295", "1e19", "1e-320", "1e59", "nan"];

/// The file cut at every length, and then with seeded changes.
fn damaged(file: &[u8], changes: u64) -> impl Iterator<Item = Vec<u8>> {
    let cut = (0..file.len()).map(|length| file[..length].to_vec());
    cut.chain((0..changes).map(|seed| {
        let (mut file, mut random) = (file.to_vec(), Rng::with_seed(seed));
        for _ in 0..random.usize(1..4) {
            change(&mut file, &mut random);
        }
        file
    }))
}

fn change(file: &mut Vec<u8>, random: &mut Rng) {
    let at = random.usize(..file.len());
    let end = file.len().min(at + random.usize(1..8));
    match random.u8(..5) {
        0 => file[at] = random.u8(..),
        1 => file[at..end].fill(0xff),
        2 => _ = file.splice(at..at, file[at..end].to_vec()),
        // Changes to digits leave the syntax whole, and so reach further in.
        kind => match (at..file.len()).find(|&i| file[i].is_ascii_digit()) {
            Some(digit) if kind == 3 => file[digit] = random.u8(b'0'..=b'9'),
            Some(digit) => _ = file.splice(digit..=digit, random.choice(NUMBERS).unwrap().bytes()),
            None => _ = file.remove(at),
        },
    }
}

/// Returns whether there was a model.
fn check(result: Result<Model>) -> bool {
    match &result {
        Ok(model) => invariants::check(model),
        Err(error) => invariants::check_message(&error.to_string()),
    }
    result.is_ok()
}

#[test]
fn damaged_models() {
    let rich_obj =
        format!("{CUBE}vt 0 1\nvn 1 0 0\nv 1 2 3 1 0 0\nf 1/1/1 3//1 2/1 7 9 5\nl 1 2\np 3");
    let transformed = json!({"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform": {"rotation": 1}}});
    let mut samples = vec![
        ("a.obj".to_owned(), rich_obj.into_bytes()),
        ("a.ply".to_owned(), ply::binary(true, "\n")),
        ("a.stl".to_owned(), stl::colored("COLOR=ABCD", [31, 0x8000])),
        ("a.3mf".to_owned(), three_mf::package(three_mf::RICH, &[])),
        ("a.gltf".to_owned(), gltf::sparse_file([1, 3]).text().into_bytes()),
        ("a.glb".to_owned(), gltf::materials::textured(transformed).glb()),
        ("a.glb".to_owned(), gltf::animation::arm().glb()),
    ];
    for entry in fs::read_dir(inputs_folder()).unwrap().map(Result::unwrap) {
        samples.push((entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap()));
    }
    for (name, file) in samples {
        let loads = |file: &[u8]| check(load_bytes(&name, file, &LoadOptions::new()));
        let survivors = damaged(&file, 1500).filter(|file| loads(file)).count();
        assert!(survivors > 0 || !loads(&file), "no change to {name} got past the parser");
    }
}

/// Damage to the archive itself seldom gets past its checksums.
#[test]
fn damaged_parts_of_a_3mf_file() {
    let (model, settings) = (three_mf::RICH.as_bytes(), three_mf::PRUSA_VOLUMES.as_bytes());
    let parts = [("3D/3dmodel.model", model), ("Metadata/Slic3r_PE_model.config", settings)];
    for (index, (_, part)) in parts.iter().enumerate() {
        let survivors = damaged(part, 1500).filter(|part| {
            let mut parts = parts;
            parts[index].1 = part;
            check(load_bytes("a.3mf", &archive::zip(&parts, false), &LoadOptions::new()))
        });
        assert!(survivors.count() > 100);
    }
}

#[test]
fn damaged_materials_and_textures() {
    let mtl = "newmtl m\nKd 0.5\nKs 1 1 1\nNs 10\nd 0.5\nmap_Kd -s 2 2 1 -o 1 -clamp on t\n";
    let formats = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Tga];
    let pictures = formats.map(|format| ("t", picture(format)));
    for (name, file) in pictures.into_iter().chain([("a.mtl", mtl.into())]) {
        let folder = obj_with_material("map_Kd t").with("t", picture(ImageFormat::Png));
        let survivors = damaged(&file, 300).filter(|file| {
            fs::write(folder.path(name), file).unwrap();
            check(load(folder.path("a.obj"), &LoadOptions::new()))
        });
        assert!(survivors.count() > file.len());
    }
}
