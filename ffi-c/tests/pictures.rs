//! What c/pictures.c should write, drawn in Rust.

use std::ops::ControlFlow;

use anyhow::Result;
use trilume::PixelFormat::{Gray8, Rgb565, Rgb565Be, Rgb888, Rgba8888};
use trilume::curve::{Basis, Curve};
use trilume::shape::{MeshBuilder, Shape};
use trilume::*;
use trilume_host::{Baked, Film, Renderer};

pub(crate) const SIZE: Size = Size::new(64, 48);
const TEXELS: [u8; 12] = [255, 255, 255, 255, 0, 0, 0, 200, 0, 40, 40, 255];
const COLORS: [[u8; 4]; 3] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]];

/// Each picture's name and bytes, in order.
pub(crate) type Pictures = Vec<(String, Vec<u8>)>;
type Paths<R> = fn(&Scene<'_, R>, &Camera<R>, &TraceOptions<R>) -> Result<Option<Vec<u8>>>;

pub(crate) fn in_fixed_point(torus: &Baked) -> Result<Pictures> {
    draw_all::<Fixed>(torus, |_, _, _| Ok(None))
}

pub(crate) fn in_floating_point(torus: &Baked) -> Result<Pictures> {
    draw_all::<f32>(torus, |scene, camera, options| {
        let mut film = Film::new(SIZE)?;
        Renderer::new().expose(scene, camera, options, &mut film, 2, go_on)?;
        Ok(Some(film.develop(0.5, ToneCurve::Filmic, Rgb888)?.bytes().to_vec()))
    })
}

pub(crate) fn go_on(_: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn materials() -> Result<[Material<'static>; 3]> {
    Ok([
        Material::new(Color::from_rgb8(230, 128, 51))
            .with_specular(Color::from_rgb8(99, 99, 99), 40)
            .with_highlight(Highlight::Phong)
            .with_finish(Finish::Mirror { roughness: Fixed::from_f32(0.25) }),
        Material::default()
            .with_texture(Texture::new(&TEXELS, Rgb888, 2, 2)?)
            .with_finish(Finish::Glass { index: Fixed::from_f32(1.25) }),
        Material::default()
            .with_emissive(Color::from_rgb8(40, 0, 60))
            .with_glow(Fixed::from_int(3))
            .with_double_sided(true)
            .with_srgb(true),
    ])
}

fn lights<R: Real>() -> [Light<R>; 4] {
    let (real, vector) = (R::from_f32, Vec3::from_f32);
    [
        Light::ambient().with_intensity(real(0.25)),
        Light::directional(vector(1.0, 2.0, 2.0)).with_intensity(real(0.5)),
        Light::point(vector(-2.0, 1.0, 2.0))
            .with_radius(real(0.25))
            .with_color(Color::from_rgb8(0, 99, 255))
            .with_attenuation(real(0.5), real(0.25), real(0.125)),
        Light::spot(vector(1.0, 0.0, 3.0), -Vec3::Z, real(0.125), real(0.375)),
    ]
}

/// In the order of the `TL_PROJECTION_` constants.
fn cameras<R: Real>() -> Result<Vec<Camera<R>>> {
    let [fov, height, near, far] = [0.875, 3.0, 1.0, 9.0].map(R::from_f32);
    let [left, right, bottom, top] = [-1.0, 0.75, -0.5, 0.625].map(R::from_f32);
    let (eye, target) = (Vec3::from_f32(0.5, 1.0, 4.0), Vec3::from_f32(0.0, 0.25, 0.0));
    let lenses = [
        Projection::perspective(fov, near, far),
        Projection::off_center(left, right, bottom, top, near, far),
        Projection::orthographic(height, near, far),
        Projection::orthographic_box(left, right, bottom, top, near, far),
    ];
    let up = Vec3::from_f32(0.25, 1.0, 0.0);
    lenses.into_iter().map(|lens| Ok(Camera::look_at(eye, target, up, lens)?)).collect()
}

fn trace_options<R: Real>() -> TraceOptions<R> {
    let (zenith, ground) = (Color::from_rgb8(90, 140, 230), Color::from_rgb8(90, 85, 80));
    let mut sky = Sky::new(zenith, Color::WHITE, ground);
    (sky.intensity, sky.is_backdrop) = (Fixed::from_f32(0.5), false);
    let mut options = TraceOptions::new();
    (options.samples, options.seed, options.bounces) = (2, 7, 3);
    (options.filter, options.sky) = (Filter::Gaussian, Some(sky));
    [options.aperture, options.focus, options.occlusion] = [0.0625, 4.0, 0.5].map(R::from_f32);
    options
}

fn over_lines<R: Real>(scene: &Scene<'_, R>, camera: &Camera<R>) -> Result<Vec<u8>> {
    let (mut pixels, mut depth) = ([0; SIZE.area().pixel_count()], [0; SIZE.area().pixel_count()]);
    let band = Band::new(format::Rgb565, &mut pixels, SIZE.area())?;
    let mut band = band.with_depth::<u16>(&mut depth)?;
    band.clear(Color::from_rgb8(80, 0, 0));
    band.line([-5, 3], [70, 44], Color::from_rgb8(0, 255, 0));
    let mut workspace = [0; workspace_words(0, 0)];
    Frame::new(scene, camera, SIZE, Shading::Gouraud, &mut workspace)?.draw_over(&mut band);
    let arch = [[0, 40], [30, -30], [63, 40]].map(|point| point.map(R::from_int));
    band.curve(&Curve::new(Basis::Bezier, &arch)?, Color::WHITE)?;
    band.smooth_line([50, -4], [9, 45], Color::from_rgb8(255, 255, 0));
    band.point([60, 2], Color::from_rgb8(0, 0, 255));
    Ok(bytemuck::cast_slice(&pixels).to_vec())
}

fn draw_all<R: Real>(torus: &Baked, paths: Paths<R>) -> Result<Pictures> {
    let (mut positions, mut normals) = ([[R::ZERO; 3]; 63], [[R::ZERO; 3]; 63]);
    let (mut uvs, mut triangles) = ([[R::ZERO; 2]; 63], [[0u32; 3]; 96]);
    let builder = MeshBuilder::new(&mut positions, &mut triangles);
    let mut builder = builder.with_normals(&mut normals).with_uvs(&mut uvs);
    builder.add(Shape::Sphere { radius: R::from_f32(0.5) }, [8, 6])?;
    let ball = Mesh::new(builder.positions(), builder.triangles())?;
    let ball = ball.with_normals(builder.normals())?.with_uvs(builder.uvs())?;
    let corners = [[-2, -1, -1], [0, 2, -1], [2, -1, -1]].map(|corner| corner.map(R::from_int));
    let sail = Mesh::new(&corners, &[[0u16, 1, 2]])?.with_colors(&COLORS)?;
    let wire = Mesh::lines(&corners, &[[0u16, 1], [2, 0]])?.with_colors(&COLORS)?;

    let ([brass, glass, emissive], turn) = (materials()?, Mat4::rotation_x(R::from_f32(0.75)));
    let objects = [
        torus.traced_object()?.with_material(brass).with_transform(turn),
        Object::new(&ball).with_material(glass),
        Object::new(&sail).with_material(emissive),
        Object::new(&wire).with_transform(Mat4::translation(Vec3::from_f32(0.0, 0.0, 2.0))),
    ];
    let (lights, cameras, options) = (lights(), cameras()?, trace_options());
    let part = |object_count, light_count| {
        let scene = Scene::new(&objects[..object_count]).with_lights(&lights[..light_count]);
        scene.with_background(Color::from_rgb8(20, 30, 40))
    };
    let (scene, camera) = (part(4, 4).with_local_viewer(true), &cameras[0]);
    let raster = |scene: &Scene<'_, R>, camera, shading, format| -> Result<_> {
        let picture = Renderer::new().render(scene, camera, SIZE, shading, format)?;
        Ok((format!("{shading:?} in {format:?}"), picture.bytes().to_vec()))
    };

    use Shading::{Flat, Gouraud, HiddenLine, Phong, Unlit, Wire};
    let mut pictures = Vec::new();
    for shading in [HiddenLine, Wire, Unlit, Phong, Flat] {
        pictures.push(raster(&scene, camera, shading, Rgb888)?);
    }
    for camera in cameras[1..].iter().rev() {
        pictures.push(raster(&scene, camera, Gouraud, Rgb888)?);
    }
    for format in [Rgb565, Rgb565Be, Rgb888, Rgba8888, Gray8] {
        pictures.extend(vec![raster(&scene, camera, Gouraud, format)?; 3]);
    }
    let traced = Renderer::new().trace(&scene, camera, SIZE, &options, Rgb565Be, go_on)?;
    pictures.extend(vec![("Whitted".into(), traced.bytes().to_vec()); 2]);
    if let Some(bytes) = paths(&scene, camera, &options)? {
        pictures.extend(vec![("paths".into(), bytes); 2]);
    }
    pictures.push(("lines".into(), over_lines(&scene, camera)?));
    for (object_count, shading) in [(3, Gouraud), (1, Gouraud), (1, Flat)] {
        for format in [Rgb565, Rgb565Be] {
            pictures.push(raster(&part(object_count, 2), camera, shading, format)?);
        }
    }
    Ok(pictures)
}
