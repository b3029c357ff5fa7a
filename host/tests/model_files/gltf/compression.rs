//! Draco, meshopt and WebP. tests/compressed/make.cjs made the models with the reference encoders.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::fs;

use fastrand::Rng;
use glam::{DQuat, DVec3, Vec3};
use image::ImageFormat;
use serde_json::{Value, json};
use trilume_host::{ErrorKind, LoadOptions, Moment, load_bytes};

use crate::gltf::file::{GltfFile, data_uri};
use crate::gltf::materials::textured;
use crate::invariants;
use crate::support::{Folder, PIXELS, assert_warns, facing, inputs_folder, picture};
use crate::support::{read, refused, swatch, triangles};

/// Each with the quads of its torus, around and across.
const FILES: [(&str, [usize; 2]); 5] = [
    ("draco-sequential.glb", [6, 4]),
    ("draco-edgebreaker.glb", [6, 4]),
    ("draco-valence.glb", [32, 16]),
    ("meshopt-ext.glb", [6, 4]),
    ("meshopt-khr.glb", [6, 4]),
];

fn bytes(name: &str) -> Vec<u8> {
    fs::read(inputs_folder().with_file_name("compressed").join(name)).unwrap()
}

/// The position and the normal at these texture coordinates.
fn torus(u: f64, v: f64) -> (DVec3, DVec3) {
    let outward = DVec3::new((TAU * u).cos(), (TAU * u).sin(), 0.0);
    let normal = outward * (TAU * v).cos() + DVec3::Z * (TAU * v).sin();
    (2.0 * outward + normal / 2.0, normal)
}

#[test]
fn every_attribute_is_decoded_and_the_model_moves() {
    for (name, [around, across]) in FILES {
        let model = read(name, bytes(name));
        assert_eq!((model.triangle_count(), model.warnings().len()), (2 * around * across, 0));
        let posed = model.posed(&Moment::of("0").time(1.0)).unwrap();
        let (part, moved) = (&model.parts()[0], &posed.parts()[0]);
        for (vertex, uv) in part.uvs().unwrap().iter().enumerate() {
            let on_grid =
                |at: f32, steps: usize| (f64::from(at) * steps as f64).round() / steps as f64;
            let (u, v) = (on_grid(uv[0], around), on_grid(uv[1], across));
            let (position, normal) = torus(u, v);
            let is_near = |found: [f32; 3], wanted: DVec3, slack| {
                Vec3::from(found).as_dvec3().abs_diff_eq(wanted, slack)
            };
            assert!(is_near(part.positions()[vertex], position, 1e-3), "{name}");
            assert!(is_near(part.normals()[vertex], normal, 0.02), "{name}");
            let [red, green, blue, alpha] = part.colors().unwrap()[vertex];
            assert!(red == 255 && green <= 1 && blue == 255, "{name}");
            assert!((f64::from(alpha) - 255.0 * u).abs() <= 1.0, "{name}");

            let lifted = position + DVec3::Z / 4.0;
            let wanted = lifted.lerp(DQuat::from_rotation_z(FRAC_PI_2) * lifted, v);
            assert!(is_near(moved.positions()[vertex], wanted, 2e-3), "{name}");
        }
        // The volume of a closed surface shows that every triangle is there, and faces outwards.
        let cone = |corners: [[f64; 3]; 3]| facing(corners).dot(corners[0].into()) / 3.0;
        let volume: f64 = triangles(&model).into_iter().map(cone).sum();
        let polygon = |sides: usize| sides as f64 * (TAU / sides as f64).sin();
        assert!((volume - polygon(across) / 8.0 * 2.0 * polygon(around)).abs() < 0.01, "{name}");
    }
}

fn changed(name: &str, pointer: &str, value: Value) -> Vec<u8> {
    let mut file = GltfFile::parse(&bytes(name));
    *file.json.pointer_mut(pointer).unwrap() = value;
    file.glb()
}

#[test]
fn a_fallback_buffer_is_not_needed() {
    let name = "meshopt-ext.glb";
    let named = changed(name, "/buffers/1", json!({"uri": "absent.bin", "byteLength": 9999}));
    assert_eq!(Folder::new().with(name, named).load(name), read(name, bytes(name)));
}

#[test]
fn false_claims_are_refused_with_their_cause() {
    let stream = "/bufferViews/6/extensions/EXT_meshopt_compression";
    for (member, value, cause) in [
        ("count", json!(90_000_000), "cannot hold 180000000"),
        ("count", json!(1e15), "past the limit"),
        ("count", json!(143), "for 143 elements"),
        ("count", json!(141), "damaged"),
        ("byteStride", json!(0), "of 0 bytes"),
        ("byteLength", json!(1e6), "reaches past"),
        ("mode", json!("ZIP"), "no mode `ZIP`"),
    ] {
        refused("a.glb", changed("meshopt-ext.glb", &format!("{stream}/{member}"), value), cause);
    }
    let ids = "/meshes/0/primitives/0/extensions/KHR_draco_mesh_compression/attributes";
    for (pointer, value, cause) in [
        ("/accessors/6/count", json!(3), "more than its accessors state"),
        ("/accessors/6/count", json!(1e12), "past the limit"),
        ("/bufferViews/0/byteLength", json!(40), "the Draco stream cannot be decoded"),
        (&format!("{ids}/NORMAL"), json!(77), "NORMAL: the Draco stream has no attribute 77"),
        (&format!("{ids}/POSITION"), json!(2), "POSITION: a Draco attribute has 2 components"),
    ] {
        refused("a.glb", changed("draco-edgebreaker.glb", pointer, value), cause);
    }
}

#[test]
fn a_damaged_stream_gives_a_sound_model_or_an_error() {
    for (name, [around, _]) in FILES {
        let whole = GltfFile::parse(&bytes(name));
        let (mut sound, mut refusals) = (0, 0);
        for seed in 0..if around > 6 { 150 } else { 1500 } {
            let (mut file, mut random) = (whole.clone(), Rng::with_seed(seed));
            for _ in 0..random.usize(1..4) {
                // Counts stand near the start.
                let end = if random.bool() { 64 } else { file.buffer.len() };
                let byte = [random.u8(..), 0, 0x80, 0xff][random.usize(..4)];
                file.buffer[random.usize(..end)] = byte;
            }
            match load_bytes(name, &file.glb(), &LoadOptions::new()) {
                Ok(model) => {
                    invariants::check(&model);
                    sound += 1;
                }
                Err(error) => {
                    assert_ne!(error.kind(), ErrorKind::OutOfMemory, "{name}, seed {seed}");
                    invariants::check_message(&error.to_string());
                    refusals += 1;
                }
            }
        }
        assert!(sound > 0 && refusals > 0, "{name}");
    }
}

#[test]
fn a_webp_texture_is_preferred_to_its_fallback() {
    let mut file = textured(json!({"index": 0, "texCoord": 1}));
    let uris = [swatch([9; 4]), picture(ImageFormat::WebP)].map(|image| data_uri(&image));
    file.json["images"] = uris.iter().map(|uri| json!({"uri": uri})).collect();
    file.json["extensionsRequired"] = json!(["EXT_texture_webp"]);
    for fallback in [Value::Null, 0.into()] {
        file.json["textures"] =
            json!([{"source": fallback, "extensions": {"EXT_texture_webp": {"source": 1}}}]);
        let model = file.read();
        assert_eq!((model.images().len(), model.warnings().len()), (1, 0));
        assert_eq!(model.images()[0].pixels(), PIXELS);
    }
    file.json["images"][1]["uri"] = data_uri(b"RIFF").into();
    assert_warns(&file.read(), "image 1");
    assert_eq!(file.read().images()[0].pixels(), [[9; 4]; 4]);
}
