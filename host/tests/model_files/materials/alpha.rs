//! What a file says of alpha is what is drawn, before baking and after.

use serde_json::json;
use trilume::Shading;
use trilume_host::{Math, Model};

use crate::gltf::file::data_uri;
use crate::gltf::materials::textured;
use crate::support::{drawn, obj_with_material, swatch};

#[track_caller]
fn assert_alpha(model: &Model, expected: u8, case: &str) {
    for math in [Math::Float, Math::Fixed] {
        let [.., alpha] = drawn(model, math, Shading::Unlit);
        assert!(alpha.abs_diff(expected) <= 1, "{case}, {math:?}: {alpha}, not {expected}");
    }
}

#[test]
fn gltf_alpha_modes_act_on_the_factor_times_the_texel() {
    // The product is 0.5 x 0.8.
    for (mode, cutoff, expected) in [
        ("OPAQUE", 0.5, 255),
        ("BLEND", 0.5, 102),
        ("MASK", 0.5, 0),
        ("MASK", 0.3, 255),
        ("MASK", 0.0, 255),
        ("MASK", 1.5, 0),
    ] {
        let mut file = textured(json!({"index": 0, "texCoord": 1}));
        file.json["images"] = json!([{"uri": data_uri(&swatch([255, 0, 0, 204]))}]);
        let material = &mut file.json["materials"][0];
        material["pbrMetallicRoughness"]["baseColorFactor"] = json!([1, 1, 1, 0.5]);
        (material["alphaMode"], material["alphaCutoff"]) = (mode.into(), cutoff.into());
        assert_alpha(&file.read(), expected, &format!("{mode} {cutoff}"));
    }
}

#[test]
fn mtl_dissolves_by_number_and_by_map() {
    for (statements, expected) in [
        ("d 0.2", 51),
        ("d 0", 0),
        ("Tr 0.2", 204),
        ("map_d grey.png", 102),
        ("d 0.5\nmap_Kd veil.png\nmap_d grey.png", 51),
        ("map_Kd veil.png\nmap_d veil.png", 153),
        ("map_Kd veil.png", 255),
    ] {
        let folder = obj_with_material(statements)
            .with("grey.png", swatch([102, 102, 102, 255]))
            .with("veil.png", swatch([255, 0, 0, 153]));
        assert_alpha(&folder.load("a.obj"), expected, statements);
    }
}
