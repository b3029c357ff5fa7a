//! Mirrors, metal, glass and lamps: read as they are meant, and kept when written.

use serde_json::json;
use trilume::{Finish, Fixed};
use trilume_host::{BakeOptions, bake};

use crate::support::{assert_near, obj_with_material, read};
use crate::{gltf, readers::mtl, saving};

const fn mirror(roughness: f32) -> Finish {
    Finish::Mirror { roughness: Fixed::from_f32(roughness) }
}

const fn metal(roughness: f32) -> Finish {
    Finish::Metal { roughness: Fixed::from_f32(roughness) }
}

const fn glass(index: f32) -> Finish {
    Finish::Glass { index: Fixed::from_f32(index) }
}

const STATEMENTS: [(&str, Finish); 12] = [
    // As Blender writes paint, alpha and metal, without and with its PBR statements.
    ("Ns 250\nKs 0.5 0.5 0.5\nNi 1.45\nd 1\nillum 2", Finish::Plain),
    ("Ns 250\nKs 0.5 0.5 0.5\nNi 1.45\nd 0.5\nillum 9", Finish::Plain),
    ("Ns 250\nKs 0.5 0.5 0.5\nNi 1.45\nillum 3", metal(0.5)),
    ("Ks 0.5 0.5 0.5\nNi 1.45\nillum 3\nPr 0.3\nPm 1", metal(0.3)),
    ("Ks 0.5 0.5 0.5\nNi 1.45\nillum 3\nPr 0.3\nPm 0.1", Finish::Plain),
    // As Maya writes anything solid.
    ("illum 4\nTf 1 1 1\nNi 1.5", Finish::Plain),
    ("illum 4\nTf 0.2 0.9 0.2\nNi 1.33", glass(1.33)),
    ("Kd 0.01\nKs 0.95\nNs 1024\nillum 5", mirror(0.0)),
    ("Ks 0.8\nNs 0\nPr 0.25\nillum 3", mirror(0.25)),
    ("Ks 0\nillum 3", Finish::Plain),
    ("Kd 0.01\nKs 0.3\nTf 0.1 0.1 0.1\nNs 1024\nNi 2.5\nillum 7", glass(2.5)),
    ("Kd 0.5 0.25 0\nTf 0.5 0.25 0\nNi 1000\nillum 6", glass(3.0)),
];

#[test]
fn mtl_statements_give_a_finish_that_obj_and_tlm_keep() {
    for (statements, finish) in STATEMENTS {
        let model = obj_with_material(&format!("{statements}\nKe 16 12 4")).load("a.obj");
        assert_eq!(saving::round_trip(&model, "b.obj"), model, "{statements}");
        let unbaked = read("a.tlm", bake(&model, &BakeOptions::new()).unwrap().bytes());
        for found in [&model.materials()[0], &unbaked.materials()[0]] {
            assert_eq!((found.finish, found.is_srgb), (finish, false), "{statements}");
            assert_eq!((found.emissive, found.glow), ([1.0, 0.75, 0.25], 16.0));
        }
    }
}

#[test]
fn glass_takes_its_hue_from_the_filter_or_the_colour() {
    for (statements, tint) in [
        ("Kd 0.01\nTf 0.1 0.1 0.1", [1.0; 3]),
        ("Kd 0.8\nTf 0.25 0.5 0", [0.5, 1.0, 0.0]),
        ("Kd 0.5 0 0", [1.0, 0.0, 0.0]),
        ("Kd 0\nTf 0", [1.0; 3]),
        ("Kd 0.5\nTf 0.5", [0.5; 3]),
    ] {
        assert_eq!(mtl::material(&format!("illum 7\n{statements}")).color, tint, "{statements}");
    }
}

#[test]
fn gltf_factors_give_a_finish_unless_they_scale_a_texture() {
    let (texture, paint) = (json!({"index": 0}), json!({"metallicFactor": 0}));
    let clear = json!({"transmissionFactor": 1});
    let masked = json!({"transmissionFactor": 1, "transmissionTexture": texture});
    for (pbr, transmission, index, finish) in [
        (&json!({"roughnessFactor": 0.25}), &json!({}), 1.5, metal(0.25)),
        (&json!({"metallicRoughnessTexture": texture}), &json!({}), 1.5, Finish::Plain),
        (&paint, &json!({}), 1.45, Finish::Plain),
        (&paint, &clear, 1.33, glass(1.33)),
        (&paint, &masked, 1.33, Finish::Plain),
    ] {
        let extensions = json!({"KHR_materials_transmission": transmission, "KHR_materials_ior": {"ior": index}});
        let found = gltf::materials::material(
            json!({"pbrMetallicRoughness": pbr, "extensions": extensions}),
        );
        assert_eq!((found.finish, found.is_srgb), (finish, true), "{pbr} {transmission}");
    }
}

#[test]
fn a_gltf_lamp_sheds_the_same_light_as_obj() {
    let strength = json!({"KHR_materials_emissive_strength": {"emissiveStrength": 20}});
    let lamp = json!({"emissiveFactor": [0.5, 0.25, 0], "extensions": strength});
    let model = saving::round_trip(&gltf::materials::with_material(lamp).read(), "a.obj");
    let found = &model.materials()[0];
    assert_near(found.emissive.map(|channel| channel * found.glow), [10.0, 5.0, 0.0], 1e-3);
}

#[test]
fn only_a_model_that_needs_finishes_stores_them() {
    for (statements, is_stored) in [("Kd 0.5\nKe 1", false), ("Ke 2", true), ("Pm 1", true)] {
        let baked =
            bake(&obj_with_material(statements).load("a.obj"), &BakeOptions::new()).unwrap();
        assert_eq!(baked.bytes().windows(4).any(|tag| tag == b"LOOK"), is_stored, "{statements}");
    }
}
