//! What a traced shot does about light.

use trilume::{Finish, Shading, Size};
use trilume_host::{
    BakeOptions, Image, Material, Math, MeshArrays, Model, PreparedModel, Renderer,
};
use trilume_host::{Shot, Tracing, bake};

/// A floor and a wall, which would light each other.
fn corner() -> MeshArrays<'static> {
    const POSITIONS: [[f64; 3]; 4] =
        [[-9.0, 0.0, 0.0], [9.0, 0.0, 0.0], [0.0, 9.0, 0.0], [0.0, 0.0, 9.0]];
    MeshArrays::new(&POSITIONS).triangles(&[[0, 1, 2], [1, 0, 3]])
}

fn forms(model: &Model) -> [PreparedModel; 2] {
    let options = BakeOptions::new().texture_format(trilume::PixelFormat::Rgb888);
    let baked = PreparedModel::from_baked(bake(model, &options).unwrap(), Math::Float);
    [PreparedModel::new(model, Math::Float).unwrap(), baked]
}

fn assert_wall(model: &PreparedModel, shot: Shot, expected: [u8; 3]) {
    let shot =
        shot.size(Size::new(1, 1)).fov_degrees(1.0).eye([0.0, 4.0, 5.0]).target([0.0, 4.0, 0.0]);
    let found = shot.take(model, &mut Renderer::new()).unwrap().to_rgb8()[0];
    assert!((0..3).all(|i| found[i].abs_diff(expected[i]) <= 1), "{found:?}: {shot:?}");
}

#[test]
fn a_self_lit_scan_keeps_its_colours() {
    let (mut unlit, color @ [red, green, blue, _]) = (Material::default(), [200, 120, 40, 255]);
    unlit.finish = Finish::Unlit;
    let (scan, colors) = (corner().material(unlit), [color; 4]);
    let textured =
        scan.clone().uvs(&[[0.5; 2]; 4]).texture(Image::new(1, 1, color.into()).unwrap());
    for arrays in [textured, scan.colors(&colors)] {
        for model in forms(&arrays.build().unwrap()) {
            assert!(!model.has_lamps());
            for tracing in [Tracing::whitted(), Tracing::path()] {
                assert_wall(&model, Shot::new().tracing(tracing), [red, green, blue]);
            }
        }
    }
}

#[test]
fn whitted_lights_an_open_wall_as_the_rasterizer_does() {
    let mut paint = Material::default();
    paint.color = [1.0, 0.6, 0.2];
    let wall = corner().triangles(&[[0, 1, 2]]).material(paint).build().unwrap();
    // The ambient light, and the key and fill lights by their cosines.
    let light = 0.26 + 0.74 * 0.622 + 0.24 * 0.621;
    let expected = [255.0, 153.0, 51.0].map(|full: f64| (full * light).round() as u8);
    for model in forms(&wall) {
        assert_wall(&model, Shot::new().shading(Shading::Phong), expected);
        assert_wall(&model, Shot::new().tracing(Tracing::whitted()), expected);
    }
}
