//! Gives one scene to both renderers: a generated case, or a model file with its own materials.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use trilume::format::Rgba8888;
use trilume::{Alpha, BakedModel, Color, Material, PixelFormat, Sampling, Shading, Texture};
use trilume_bench::{Case, append_part, load_at_torus_size};
use trilume_host::{
    Light, Math, Model, Part, Picture, PreparedModel, Renderer, Scene, Shot, Transform,
};
use trilume_scenes::{AMBIENT, FOG, Geometry, HOST_SIZE, Motion, SUN, Texels};

use crate::contest::{Contest, Row};
use crate::llvmpipe::PeerScene;

/// If more of a generated case's pixels differ, the two renderers were not doing the same.
const MOST_DIFFERING: f64 = 0.025;

/// A key, a fill and a rim light, as many as a [`Shot`] has by default.
const THREE_LIGHTS: [([f32; 3], f32); 3] =
    [([-0.5, 0.6, 0.6], 0.7), ([0.8, -0.1, 0.6], 0.2), ([0.5, 0.5, -0.7], 0.3)];

pub(crate) fn case(contest: &mut Contest, renderer: &mut Renderer, case: &Case) -> Result<Row> {
    let Case { subject, variation } = case;
    ensure!(
        matches!(variation.shading, Shading::Gouraud | Shading::Phong)
            && !variation.has_point_lights,
        "llvmpipe is not set up to draw {}",
        variation.name
    );
    let (file, mut texels) = (case.baked()?, Texels::default());
    let model = BakedModel::open(&file)?;
    let texture = variation.texture(PixelFormat::Rgba8888, &mut texels)?;
    let peers = PeerScene {
        meshes: vec![(&subject.geometry, variation.material(texture))],
        ambient: AMBIENT,
        lights: &[SUN],
        fog: variation.has_fog.then_some(FOG),
        is_phong: variation.shading == Shading::Phong,
    };

    let mut pixels = vec![[0; 4]; HOST_SIZE.area().pixel_count()];
    let turns = contest.time(&peers, subject.motion, |frame| {
        let draw = |scene: &trilume::Scene<'_, f32>, camera: &_| {
            Ok(renderer.draw(scene, camera, HOST_SIZE, variation.shading, Rgba8888, &mut pixels))
        };
        Ok(variation.with_scene((&model, texture), subject.motion, frame, draw)??)
    })?;
    let ours = Picture::new(HOST_SIZE, PixelFormat::Rgba8888, pixels.into_flattened())?;
    let row = contest.row(&subject.name, variation.name, &turns, &ours)?;
    let Row { scene, mode, differing, .. } = &row;
    ensure!(
        *differing < MOST_DIFFERING,
        "the two pictures of {scene}/{mode} differ: {differing:.3}"
    );
    Ok(row)
}

/// A model as a [`Shot`] draws it when given no options: its materials, sampling and pixel format,
/// into a new picture. Only the motion, camera and lights are set, so that the peer can have them too.
///
/// The peer draws no vertex colours, lines, relief or finishes, so some models' pictures differ.
pub(crate) fn model(contest: &mut Contest, renderer: &mut Renderer, path: &Path) -> Result<Row> {
    let model = load_at_torus_size(path)?;
    let mut geometries = vec![Geometry::default(); model.parts().len()];
    let mut meshes = Vec::new();
    for (geometry, part) in geometries.iter_mut().zip(model.parts()) {
        append_part(geometry, part);
        meshes.push((&*geometry, peer_material(&model, part)?));
    }
    meshes.sort_by_key(|(_, material)| matches!(material.alpha, Alpha::Blend | Alpha::Add));
    let peers =
        PeerScene { meshes, ambient: AMBIENT, lights: &THREE_LIGHTS, fog: None, is_phong: false };

    let mut lights = vec![Light::ambient().with_intensity(AMBIENT.into())];
    lights.extend(THREE_LIGHTS.map(|(towards, intensity)| {
        Light::directional(towards.map(f64::from)).with_intensity(intensity.into())
    }));
    // The camera of `Motion::Tumble`.
    let shot = Shot::new().size(HOST_SIZE).eye([0.0, 0.0, 3.6]).target([0.0; 3]).fov_degrees(45.0);
    let (prepared, mut last) = (PreparedModel::new(&model, Math::Float)?, None);
    let turns = contest.time(&peers, Motion::Tumble, |frame| {
        let rows = Motion::Tumble.transform::<f32>(frame).rows;
        let place = Transform::from_columns([0, 1, 2, 3].map(|i| rows.map(|row| row[i].into())));
        let scene = Scene::new(&[(&prepared, place)])?;
        last = Some(shot.take(scene.with_lights(&lights).with_background(Color::BLACK), renderer)?);
        Ok(())
    })?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    contest.row(&name, "no options", &turns, &last.context("no frame was drawn")?)
}

fn peer_material<'a>(model: &'a Model, part: &Part) -> Result<Material<'a>> {
    let own = model.material_of(part).cloned().unwrap_or_default();
    let color = |[red, green, blue]: [f32; 3]| Color::from_f32(red, green, blue);
    let byte = |value: f32| (value * 255.0).round() as u8;
    let alpha = match own.alpha {
        trilume_host::Alpha::Cutout { threshold } => Alpha::Cutout { threshold: byte(threshold) },
        trilume_host::Alpha::Blend => Alpha::Blend,
        trilume_host::Alpha::Add => Alpha::Add,
        _ => Alpha::Opaque,
    };
    let material = Material::new(color(own.color))
        .with_specular(color(own.specular), own.shininess.round() as u16)
        .with_emissive(color(own.emissive))
        .with_alpha(alpha, byte(own.opacity))
        .with_double_sided(own.double_sided);
    let Some(used) = own.texture.filter(|_| part.uvs().is_some()) else { return Ok(material) };
    let image = &model.images()[used.image];
    let bytes = image.pixels().as_flattened();
    let texture = Texture::new(bytes, PixelFormat::Rgba8888, image.width(), image.height())?;
    let sampling = used.sampling.unwrap_or(Sampling::Anisotropic);
    Ok(material.with_texture(texture.with_sampling(sampling).with_wrap(used.wrap)))
}
