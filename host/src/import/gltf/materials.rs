//! Reading materials, and finding which texture coordinates each one uses.

use std::collections::HashMap;

use glam::{DAffine2, DMat2, DVec2};
use serde::Deserialize;
use trilume::Fixed;

use super::data::Document;
use super::schema::{self, TextureInfo, Whole};
use super::textures::Textures;
use crate::error::{Error, Result};
use crate::import::context::Context;
use crate::model::{Alpha, BlinnPhong, Material, Pbr, Relief, Style, Texture};

/// Adds materials to the model when they are first used.
#[derive(Default)]
pub(super) struct Materials {
    indices: HashMap<usize, usize>,
    textures: Textures,
}

impl Materials {
    /// The model's index for one of the file's materials.
    pub(super) fn get(
        &mut self,
        index: Whole,
        document: &Document,
        context: &mut Context,
    ) -> Result<usize> {
        if let Some(&known) = self.indices.get(&index.0) {
            return Ok(known);
        }
        let stated = index.of(&document.root.materials, "material")?;
        let mut material = convert(stated);
        if let Some(info) = color_texture(stated) {
            material.texture = self.textures.get(info.index, document, context)?;
        }
        if let Some(info) = &stated.normal_texture {
            material.relief = self.normal_map(info, stated, document, context)?;
        }
        let added = context.add_material(material)?;
        self.indices.insert(index.0, added);
        Ok(added)
    }

    fn normal_map(
        &mut self,
        info: &TextureInfo,
        material: &schema::Material,
        document: &Document,
        context: &mut Context,
    ) -> Result<Option<Relief>> {
        let Some(repeats) = repeats(coordinates(info), uv_mapping(Some(material))) else {
            let cause = "a normal texture is not used, since its coordinates are not the colour's";
            context.warn(Error::unsupported(cause));
            return Ok(None);
        };
        let (texture, strength) = (self.textures.get(info.index, document, context)?, info.scale);
        let strength = strength.unwrap_or(1.0) as f32;
        Ok(texture.map(|texture| Relief::new(Texture { repeats, ..texture }, strength, false)))
    }
}

/// A set of texture coordinates, and their transform.
type UvMapping = (usize, DAffine2);

/// The coordinates that a material's parts get: its colour texture's, or else its normal map's.
pub(super) fn uv_mapping(material: Option<&schema::Material>) -> UvMapping {
    let info = material.and_then(|own| color_texture(own).or(own.normal_texture.as_ref()));
    info.map_or((0, DAffine2::IDENTITY), coordinates)
}

fn coordinates(info: &TextureInfo) -> UvMapping {
    let Some(stated) = &info.extensions.transform else {
        return (info.tex_coord.0, DAffine2::IDENTITY);
    };
    let transform = DAffine2::from_scale_angle_translation(
        stated.scale.map_or(DVec2::ONE, DVec2::from),
        // Counter-clockwise as the image is seen, where v points down.
        -stated.rotation,
        stated.offset.into(),
    );
    (stated.tex_coord.unwrap_or(info.tex_coord).0, transform)
}

/// The factor by which the `wanted` coordinates are a multiple of the `stored` ones, if they are.
fn repeats(wanted: UvMapping, stored: UvMapping) -> Option<Fixed> {
    if wanted == stored {
        return Some(Fixed::ONE);
    }
    let ratio = wanted.1 * stored.1.inverse();
    let factor = ratio.matrix2.x_axis.x;
    let even = DAffine2::from_mat2(DMat2::from_diagonal(DVec2::splat(factor)));
    let is_multiple = wanted.0 == stored.0 && ratio.abs_diff_eq(even, 1e-6 * factor);
    let factor = factor as f32;
    (is_multiple && Style::REPEATS.contains(&factor)).then(|| Fixed::from_f32(factor))
}

fn color_texture(material: &schema::Material) -> Option<&TextureInfo> {
    match &material.extensions.specular_glossiness {
        Some(older) => older.diffuse_texture.as_ref(),
        None => material.pbr_metallic_roughness.base_color_texture.as_ref(),
    }
}

/// All of a material but its textures.
fn convert(stated: &schema::Material) -> Material {
    let alpha = match stated.alpha_mode.as_deref() {
        Some("BLEND") => Alpha::Blend,
        Some("MASK") => {
            Alpha::Cutout { threshold: stated.alpha_cutoff.unwrap_or(0.5).clamp(0.0, 2.0) as f32 }
        }
        _ => Alpha::Opaque,
    };
    let (pbr, opacity) = factors(stated);
    let material = pbr.apply(Material {
        name: stated.name.clone().unwrap_or_default(),
        opacity: if alpha == Alpha::Opaque { 1.0 } else { opacity as f32 },
        alpha,
        double_sided: stated.double_sided,
        ..Material::default()
    });
    if let Some(older) = &stated.extensions.specular_glossiness {
        let specular = pbr.specular(older.specular_factor.unwrap_or([1.0; 3]));
        return Material { specular, pbr: None, ..material };
    }
    let exact = BlinnPhong::deserialize(&stated.extras["trilume"]).ok();
    exact.and_then(|exact| exact.restore(&material)).unwrap_or(material)
}

/// The factors and the opacity. One that scales a texture which is not read says nothing of the
/// whole surface, and so is taken to add no metal, gloss, light or transmission.
fn factors(material: &schema::Material) -> (Pbr, f64) {
    let (stated, extensions) = (&material.pbr_metallic_roughness, &material.extensions);
    let (color, metallic, roughness) = match &extensions.specular_glossiness {
        Some(older) if older.specular_glossiness_texture.is_some() => {
            (older.diffuse_factor, 0.0, 1.0)
        }
        Some(older) => (older.diffuse_factor, 0.0, 1.0 - older.glossiness_factor.unwrap_or(1.0)),
        None if stated.metallic_roughness_texture.is_some() => (stated.base_color_factor, 0.0, 1.0),
        None => (
            stated.base_color_factor,
            stated.metallic_factor.unwrap_or(1.0),
            stated.roughness_factor.unwrap_or(1.0),
        ),
    };
    let strength = match (&material.emissive_texture, &extensions.emissive_strength) {
        (Some(_), _) => 0.0,
        (None, strength) => strength.as_ref().and_then(|own| own.emissive_strength).unwrap_or(1.0),
    };
    let transmission =
        extensions.transmission.as_ref().filter(|t| t.transmission_texture.is_none());
    let ior = extensions.refraction.as_ref().and_then(|refraction| refraction.ior);
    let unit = |value: f64| value.clamp(0.0, 1.0);
    let [red, green, blue, opacity] = color.unwrap_or([1.0; 4]).map(unit);
    let emission = |channel: f64| (channel * strength).clamp(0.0, f32::MAX.into());
    let pbr = Pbr {
        base_color: [red, green, blue],
        metallic: unit(metallic),
        roughness: unit(roughness),
        emission: material.emissive_factor.map(emission),
        transmission: unit(transmission.map_or(0.0, |own| own.transmission_factor)),
        ior: ior.unwrap_or(Pbr::DEFAULT_IOR).clamp(1.0, f32::MAX.into()),
        is_unlit: extensions.unlit.is_some(),
    };
    (pbr, opacity)
}
