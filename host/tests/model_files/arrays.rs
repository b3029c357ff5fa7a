//! Models made from arrays.

use trilume_host::{Alpha, Image, Material, MeshArrays};

use crate::invariants;

const POSITIONS: [[f64; 3]; 3] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

fn triangle() -> MeshArrays<'static> {
    MeshArrays::new(&POSITIONS).triangles(&[[0, 1, 2]])
}

fn image() -> Image {
    Image::new(1, 1, vec![1, 2, 3, 4]).unwrap()
}

#[test]
fn attributes_follow_their_vertices() {
    let (uvs, colors) = ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[1; 4], [2; 4], [3; 4]]);
    let arrays = triangle().uvs(&uvs).colors(&colors).normals(&[[2.0, 0.0, 0.0]; 3]);
    let model = arrays.texture(image()).build().unwrap();
    invariants::check(&model);
    let part = &model.parts()[0];
    assert_eq!((part.uvs(), part.colors()), (Some(&uvs[..]), Some(&colors[..])));
    assert_eq!(part.normals(), [[1.0, 0.0, 0.0]; 3]);
    assert_eq!(model.images()[model.material_of(part).unwrap().texture.unwrap().image], image());
}

#[test]
fn each_face_may_have_a_colour_and_alpha_makes_it_blend() {
    let (red, faint) = ([255, 0, 0, 255], [0, 0, 255, 64]);
    let faces = triangle().triangles(&[[0, 1, 2], [0, 1, 2]]);
    let model = faces.face_colors(&[red, faint]).build().unwrap();
    let part = &model.parts()[0];
    assert_eq!(part.colors().unwrap(), [red, red, red, faint, faint, faint]);
    assert_eq!(model.material_of(part).unwrap().alpha, Alpha::Blend);
    assert_eq!(triangle().colors(&[red; 3]).build().unwrap().materials(), []);
}

#[test]
fn no_faces_make_points_and_an_empty_list_makes_nothing() {
    assert_eq!(MeshArrays::new(&POSITIONS).build().unwrap().point_count(), 3);
    let empty = triangle().triangles(&[]).build().unwrap();
    assert_eq!((empty.bounds(), empty.area(), empty.vertex_count()), (None, 0.0, 0));
}

#[test]
fn faults_are_named() {
    let mut glaring = Material::default();
    glaring.color[1] = f32::NAN;
    for (arrays, words) in [
        (triangle().triangles(&[[0, 1, 3]]), "face 0 uses vertex 3, but there are 3"),
        (triangle().polygons(&[0, 1, 2], 4), "3 indices do not make polygons of 4 sides"),
        (triangle().polygons(&[], 0), "polygons of 0 sides"),
        (triangle().uvs(&[[0.0; 2]; 2]), "2 texture coordinates for 3 vertices"),
        (triangle().face_colors(&[[0; 4]; 3]), "3 face colours for 1 faces"),
        (triangle().texture(image()), "needs texture coordinates"),
        (triangle().material(glaring), "from 0 to 1"),
        (MeshArrays::new(&[[0.0; 3], [f64::NAN; 3]]), "vertex 1: coordinate NaN"),
    ] {
        let message = arrays.build().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(Image::new(2, 1, vec![0; 4]).is_err() && Image::new(0, 0, Vec::new()).is_err());
}
