//! Draws each tessellated `Shape` and checks that it shows. It writes the manual's picture to
//! `target/tmp/curves.ppm`.

use trilume::curve::{Basis, Cubic, Curve, Patch};
use trilume::format::Rgb888;
use trilume::shape::Shape;
use trilume::{Band, Camera, Color, Fixed, Frame, Light, Mat4, Material, Mesh, Object};
use trilume::{PixelFormat, Projection, Scene, Size, Texture, Vec3, only, workspace_words};

use crate::numbers::Number;
use crate::support::{Tessellation, scaled, trefoil};

const SIDE: usize = 180;
const BACKGROUND: [u8; 3] = [24, 28, 36];
const VASE: [[f64; 2]; 7] =
    [[0.0, -1.0], [0.3, -1.0], [0.75, -0.4], [0.6, 0.2], [0.25, 0.6], [0.3, 0.85], [0.5, 1.0]];

fn tiles<R: Number>() -> Vec<Vec<[u8; 3]>> {
    let (knot, vase, mut storage) =
        (scaled(&trefoil(), 1.3), scaled(&VASE, 1.0), [[R::ZERO; 2]; 14]);
    let path = Curve::new(Basis::Closed(Cubic::BSpline), &knot).unwrap();
    let profile = Curve::natural(&vase, &mut storage).unwrap();
    let wave = std::array::from_fn::<_, 16, _>(|index| {
        let (column, row) = (index % 4, index / 4);
        let height = [0.0, 1.0, -1.0, 0.0][column] + [-0.2, 0.5, 0.3, 0.0][row];
        [column as f64 / 1.5 - 1.0, height, 1.0 - row as f64 / 1.5]
    });
    let wave = scaled(&wave, 0.9);
    let (radius, height) = (R::of(0.8), R::of(1.6));
    [
        Shape::Cuboid { size: [R::of(1.3); 3] },
        Shape::Sphere { radius: R::ONE },
        Shape::Cylinder { radius, height },
        Shape::Cone { radius, height },
        Shape::Torus { radius, tube_radius: R::of(0.35) },
        Shape::Plane { size: [height; 2] },
        Shape::Patch(&Patch::new([Basis::Bezier; 2], &wave, 4).unwrap()),
        Shape::Revolution(&profile),
        Shape::Tube { path: &path, radius: R::of(0.16) },
    ]
    .map(|shape| draw(&Tessellation::new(shape, [32, 72])))
    .into()
}

fn draw<R: Number>(surface: &Tessellation<R>) -> Vec<[u8; 3]> {
    let mesh = Mesh::new(&surface.positions, &surface.triangles).unwrap();
    let mesh = mesh.with_normals(&surface.normals).unwrap().with_uvs(&surface.uvs).unwrap();
    let squares: [u8; 64] = std::array::from_fn(|index| [255, 150][(index + index / 8) % 2]);
    let material = Material::new(Color::from_rgb8(255, 170, 80))
        .with_double_sided(true)
        .with_texture(Texture::new(&squares, PixelFormat::Gray8, 8, 8).unwrap());
    let objects =
        [Object::new(&mesh).with_material(material).with_transform(Mat4::rotation_y(R::of(0.5)))];
    let lights = [
        Light::directional(Vec3::from_f32(-0.5, 0.8, 0.7)).with_intensity(R::of(0.8)),
        Light::ambient().with_intensity(R::of(0.25)),
    ];
    let [red, green, blue] = BACKGROUND;
    let scene = Scene::new(&objects)
        .with_lights(&lights)
        .with_background(Color::from_rgb8(red, green, blue));
    let lens = Projection::perspective(R::of(0.5), R::of(2.0), R::of(9.0));
    let camera = Camera::look_at(Vec3::from_f32(0.0, 2.2, 4.8), Vec3::ZERO, Vec3::Y, lens).unwrap();

    let (size, mut workspace) = (Size::new(SIDE as u32, SIDE as u32), [0; workspace_words(0, 0)]);
    let mut frame =
        Frame::new(&scene, &camera, size, only::Textured(only::Gouraud), &mut workspace).unwrap();
    let (mut pixels, mut depth) = (vec![[0; 3]; SIDE * SIDE], vec![0u16; SIDE * SIDE]);
    for area in size.bands(SIDE as u32) {
        frame.draw(
            &mut Band::new(Rgb888, &mut pixels, area).unwrap().with_depth(&mut depth).unwrap(),
        );
    }
    pixels
}

#[test]
fn every_shape_shows() {
    let tiles = tiles::<Fixed>();
    let mut file = format!("P6 {0} {0} 255\n", 3 * SIDE).into_bytes();
    for three in tiles.chunks(3) {
        for (row, tile) in (0..SIDE).flat_map(|row| three.iter().map(move |tile| (row, tile))) {
            file.extend(tile[row * SIDE..][..SIDE].as_flattened());
        }
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/curves.ppm"), file).unwrap();
    for tile in tiles {
        assert!(tile.iter().filter(|&&pixel| pixel != BACKGROUND).count() > SIDE * SIDE / 10);
    }
}
