//! What outlasts a change of shape, and what bad meshes do to one.

use serde_json::json;
use trilume_host::{EdgeWeights, HeightMap, MeshArrays, Model, Surface};
use trilume_host::{SmoothOptions, SubdivideOptions, displace, smooth, subdivide};

use super::shapes::{Grid, checked, open_edges, points, subdivided};
use crate::gltf::file::GltfFile;
use crate::support::{CUBE, Folder, assert_near, assert_warns, read};

fn changes(model: &Model) -> [trilume_host::Result<Model>; 4] {
    [
        subdivide(model, &SubdivideOptions::new(2).crease_degrees(100.0)),
        smooth(model, &SmoothOptions::new(3)),
        smooth(model, &SmoothOptions::new(3).weights(EdgeWeights::Cotangent)),
        displace(model, &HeightMap::new(2, 1, vec![0.0, 0.2]).unwrap()),
    ]
}

#[test]
fn materials_and_seams_open_no_cracks_and_lines_are_kept() {
    let obj = CUBE
        .replace("f 1 4 3 2", "mtllib a.mtl\nvt 0 0\nvt 1 1\nusemtl red\nf 1/1 4/1 3/2 2/2")
        .replace("f 5 6 7 8", "f 5/2 6/2 7/1 8/1\nf 1/2 2/1 6/1 5/2\nl 1 7\nusemtl blue")
        .replace("f 1 2 6 5\n", "");
    let folder = Folder::new().with("a.obj", obj).with("a.mtl", "newmtl red\nnewmtl blue");
    let model = folder.load("a.obj");
    for changed in changes(&model).map(checked) {
        assert_eq!(open_edges(&changed), 0);
        let [red, blue, line] = changed.parts() else { panic!("{changed:?}") };
        assert_eq!([red, blue].map(|p| &*changed.material_of(p).unwrap().name), ["red", "blue"]);
        assert!(red.uvs().is_some() && blue.uvs().is_none() && *line == model.parts()[1]);
    }
    let sorted = |model: &Model| {
        let mut all: Vec<_> = points(model).iter().map(|p| (*p * 1e4).round().to_array()).collect();
        all.sort_by(|a, b| a.partial_cmp(b).unwrap());
        all
    };
    assert_eq!(sorted(&subdivided(&model, 2)), sorted(&subdivided(&read("a.obj", CUBE), 2)));
}

#[test]
fn textures_and_colours_do_not_slide() {
    // Evenly spaced along the border, but not within. Both are linear in the position.
    let nudged = |u: f64, v: f64| u + 3.0 * u * (1.0 - u) * v * (1.0 - v);
    let grid = Grid::new([4, 4], |u, v| [nudged(u, v), v, 0.0]);
    let uvs: Vec<_> = grid.positions.iter().map(|&[x, y, _]| [x as f32, y as f32]).collect();
    let colors: Vec<_> = uvs.iter().map(|uv| [(uv[0] * 240.0).round() as u8, 7, 0, 255]).collect();
    for arrays in [grid.quads(), grid.triangles()] {
        let finer = subdivided(&arrays.uvs(&uvs).colors(&colors).build().unwrap(), 2);
        let part = &finer.parts()[0];
        assert_eq!(part.positions().len(), 17 * 17);
        for (i, [x, y, _]) in part.positions().iter().map(|p| p.map(f64::from)).enumerate() {
            assert_near(part.uvs().unwrap()[i], [x, y], 1e-6);
            assert_near(part.colors().unwrap()[i], [240.0 * x, 7.0, 0.0, 255.0], 1.0);
        }
    }
}

#[test]
fn the_sides_of_a_seam_stay_apart_in_the_texture() {
    let tube = subdivided(&Grid::tube(1.0, 1).quads().build().unwrap(), 1);
    let mut along: Vec<_> = tube.parts()[0].uvs().unwrap().iter().map(|uv| uv[0] * 96.0).collect();
    along.sort_by(f32::total_cmp);
    assert_eq!((along.len(), tube.vertex_count()), (97 * 3, 96 * 3));
    assert!(along.iter().enumerate().all(|(i, u)| (u - (i / 3) as f32).abs() < 1e-4));
}

#[test]
fn instances_stay_instances_and_a_small_far_primitive_stays_joined() {
    // A long spike, whose tiny base is read into a space of its own.
    let [a, b, c, tip] = [[9.1, 0., 0.], [9.1, 0.01, 0.], [9.1, 0., 0.01], [0.3, 0., 0.]];
    let mut file = GltfFile::new();
    let faces = [&[a, b, c][..], &[b, a, tip, c, b, tip, a, c, tip]];
    let [base, sides] =
        faces.map(|own| json!({"attributes": {"POSITION": file.floats("VEC3", own)}}));
    file.json["scenes"][0]["nodes"] = json!([0, 1]);
    file.json["nodes"] = json!([{"mesh": 0, "rotation": [0.1, 0.2, 0.3, 0.9]},
        {"mesh": 0, "scale": [-1, 2, 1], "translation": [0, 5, 0]}]);
    for primitives in [[&base, &sides], [&sides, &base]] {
        file.json["meshes"][0]["primitives"] = json!(primitives);
        let model = file.read();
        assert_ne!(model.parts()[0].instances(), model.parts()[1].instances());
        let finer = subdivided(&model, 2);
        assert_eq!((finer.triangle_count(), open_edges(&finer)), (2 * 4 * 16, 0));
        assert!(finer.parts().iter().all(|part| part.instances().len() == 2));
    }
}

#[test]
fn animations_are_left_out_with_one_warning() {
    let mut file = GltfFile::new();
    let input = file.floats("SCALAR", &[[0.0], [1.0]]);
    let output = file.floats("VEC3", &[[0.0; 3], [1.0; 3]]);
    file.json["animations"] = json!([{"samplers": [{"input": input, "output": output}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]);
    let still = subdivided(&subdivided(&file.read(), 1), 1);
    assert!(still.animations().is_empty());
    assert_warns(&still, "animations are left out");
}

#[test]
fn a_model_without_faces_is_refused() {
    for obj in ["v 0 0 0\nv 1 0 0\nl 1 2", "v 0 0 0\nv 1 0 0\nv 1 0 0\nf 1 2 3"] {
        let model = read("a.obj", obj);
        let errors = changes(&model).map(Result::unwrap_err).into_iter();
        for error in errors.chain(Surface::new(&model).err()) {
            assert!(error.to_string().contains("no faces"), "{error}");
        }
    }
}

#[test]
fn any_tangle_of_faces_gives_finite_results() {
    let mut random = fastrand::Rng::with_seed(9);
    for round in 0..400 {
        // So few places make faces coincide, fold, flip and lose their area.
        let size = [1.0, 1e-30, 1e30][round % 3];
        let mut place =
            || [0; 3].map(|_| f64::from(random.u8(..2)) * size * f64::from(random.u8(1..3)));
        let positions = [0; 7].map(|_| place());
        let sides = random.usize(3..7);
        let corners: Vec<_> = (0..sides * random.usize(1..12)).map(|_| random.u32(..7)).collect();
        let uvs = [0; 7].map(|_| [random.f32() * 4.0 - 2.0, random.f32()]);
        let arrays = MeshArrays::new(&positions).polygons(&corners, sides).uvs(&uvs);
        for result in changes(&arrays.clone().build().unwrap()) {
            match result {
                Err(error) => assert!(error.to_string().contains("no faces"), "{round}: {error}"),
                result => drop(checked(result)),
            }
        }
        for at in Surface::from_arrays(&arrays).iter().flat_map(Surface::curvature) {
            let numbers = [at.mean, at.gaussian, at.principal[0], at.directions[1][0], at.area];
            assert!(numbers.iter().all(|number| number.is_finite()), "{round}: {at:?}");
        }
    }
}
