//! Writing materials as metallic-roughness ones, with their textures, samplers and images.

use std::collections::HashMap;

use glam::Vec3;
use serde_json::{Map, Value, json};
use trilume::{Fixed, Mapping, Real, Sampling, Wrap};

use super::document::{Document, name};
use crate::error::Result;
use crate::export::png;
use crate::memory;
use crate::model::unit_to_byte;
use crate::model::{Alpha, BlinnPhong, Image, Material, Model, Part, Pbr, Relief, Texture};

/// The model's index of an image and, for a bump map, its wrapping and the bits of its height.
type ImageKey = (usize, Option<([Wrap; 2], u32)>);

/// Adds materials and images to the document when they are first used.
#[derive(Default)]
pub(super) struct Materials {
    /// By the model's index, and whether it has its textures.
    materials: HashMap<(usize, bool), usize>,
    images: HashMap<ImageKey, usize>,
}

impl Materials {
    /// The document's index for a part's material. glTF allows textures only with coordinates.
    pub(super) fn of(
        &mut self,
        model: &Model,
        part: &Part,
        document: &mut Document,
    ) -> Result<Option<usize>> {
        let Some(index) = part.material else { return Ok(None) };
        let material = &model.materials[index];
        let is_textured = !part.uvs.is_empty()
            && material.mapping == Mapping::Own
            && material.textures() != [None; 2];
        if let Some(&known) = self.materials.get(&(index, is_textured)) {
            return Ok(Some(known));
        }
        let mut written = factors(material, document);
        let has_image = |texture: &Texture| is_textured && texture.pattern.is_none();
        if let Some(texture) = material.texture.filter(has_image) {
            written["pbrMetallicRoughness"]["baseColorTexture"] =
                self.texture_info(model, texture, None, document)?;
        }
        if let Some(Relief { texture, strength, is_bump_map }) = material.relief
            && has_image(&texture)
        {
            let height = is_bump_map.then(|| strength * texture.repeats.to_f32());
            written["normalTexture"] = self.texture_info(model, texture, height, document)?;
            written["normalTexture"]["scale"] = json!((!is_bump_map).then_some(strength));
        }
        let added = document.push("materials", written)?;
        self.materials.insert((index, is_textured), added);
        Ok(Some(added))
    }

    /// With a `height`, the image is a bump map, and becomes a normal map.
    fn texture_info(
        &mut self,
        model: &Model,
        texture: Texture,
        height: Option<f32>,
        document: &mut Document,
    ) -> Result<Value> {
        let image = &model.images[texture.image];
        let key = (texture.image, height.map(|height| (texture.wrap, height.to_bits())));
        let source = match (self.images.get(&key), height) {
            (Some(&known), _) => known,
            (None, None) => document.image(png::encode(image)?)?,
            (None, Some(height)) => {
                document.image(png::encode(&normal_map(image, texture.wrap, height)?)?)?
            }
        };
        self.images.insert(key, source);
        let sampler = document.push_unique("samplers", sampler(texture))?;
        let index =
            document.push_unique("textures", json!({"source": source, "sampler": sampler}))?;
        let transform = (texture.repeats != Fixed::ONE).then(|| {
            document.extensions_used.insert("KHR_texture_transform");
            json!({"KHR_texture_transform": {"scale": ([texture.repeats.to_f32(); 2])}})
        });
        Ok(json!({"index": index, "extensions": transform}))
    }
}

/// All of a material but its textures.
fn factors(material: &Material, document: &mut Document) -> Value {
    // The factors that it was read from hold more than it does, unless it has been changed since.
    let is_exact = |pbr: &Pbr| {
        Material { pbr: material.pbr, ..pbr.apply(material.clone()) } == *material
            && material.alpha != Alpha::Add
    };
    let pbr = material.pbr.filter(is_exact).unwrap_or_else(|| Pbr::fit(material));
    let strength = pbr.emission.into_iter().fold(1.0, f64::max);

    let mut extensions = Map::new();
    for (name, is_needed, body) in [
        ("KHR_materials_unlit", pbr.is_unlit, json!({})),
        ("KHR_materials_emissive_strength", strength > 1.0, json!({"emissiveStrength": strength})),
        (
            "KHR_materials_transmission",
            pbr.transmission > 0.0,
            json!({"transmissionFactor": pbr.transmission}),
        ),
        ("KHR_materials_ior", pbr.ior != Pbr::DEFAULT_IOR, json!({"ior": pbr.ior})),
    ] {
        if is_needed {
            document.extensions_used.insert(name);
            extensions.insert(name.into(), body);
        }
    }
    let (mode, cutoff) = match material.alpha {
        Alpha::Opaque => (None, None),
        Alpha::Cutout { threshold } => (Some("MASK"), Some(threshold.max(0.0))),
        Alpha::Blend | Alpha::Add => (Some("BLEND"), None),
    };
    let [red, green, blue] = pbr.base_color;
    json!({
        "name": name(&material.name),
        "pbrMetallicRoughness": {
            "baseColorFactor": [red, green, blue, material.opacity],
            "metallicFactor": pbr.metallic,
            "roughnessFactor": pbr.roughness,
        },
        "emissiveFactor": (pbr.emission != [0.0; 3]).then(|| pbr.emission.map(|own| own / strength)),
        "alphaMode": mode,
        "alphaCutoff": cutoff,
        "doubleSided": material.double_sided,
        "extensions": (!extensions.is_empty()).then_some(extensions),
        "extras": (!is_exact(&pbr)).then(|| json!({"trilume": BlinnPhong::of(material)})),
    })
}

fn sampler(texture: Texture) -> Value {
    const NEAREST: u32 = 9728;
    const LINEAR: u32 = 9729;
    const LINEAR_MIPMAP_NEAREST: u32 = 9985;
    const LINEAR_MIPMAP_LINEAR: u32 = 9987;
    const CLAMP_TO_EDGE: u32 = 33071;
    const MIRRORED_REPEAT: u32 = 33648;
    let (magnify, minify) = match texture.sampling {
        None => (None, None),
        Some(Sampling::Nearest) => (Some(NEAREST), Some(NEAREST)),
        Some(Sampling::Bilinear) => (Some(LINEAR), Some(LINEAR)),
        Some(Sampling::NearestLevel) => (Some(LINEAR), Some(LINEAR_MIPMAP_NEAREST)),
        Some(Sampling::Trilinear) => (Some(LINEAR), Some(LINEAR_MIPMAP_LINEAR)),
        // glTF has no anisotropic filter, but leaves an unstated one to the viewer's best.
        Some(_) => (Some(LINEAR), None),
    };
    let [s, t] = texture.wrap.map(|wrap| match wrap {
        Wrap::Clamp => Some(CLAMP_TO_EDGE),
        Wrap::Mirror => Some(MIRRORED_REPEAT),
        _ => None,
    });
    json!({"magFilter": magnify, "minFilter": minify, "wrapS": s, "wrapT": t})
}

/// The normals of a bump map whose white stands `height` high, where the image is 1 wide and high.
fn normal_map(bumps: &Image, wrap: [Wrap; 2], height: f32) -> Result<Image> {
    let size @ [width, rows] = bumps.size();
    // The texel past an edge is the edge's own, whether it is clamped or mirrored.
    let neighbors = |at: u32, axis: usize| match wrap[axis] {
        Wrap::Repeat => [(at + size[axis] - 1) % size[axis], (at + 1) % size[axis]],
        _ => [at.saturating_sub(1), (at + 1).min(size[axis] - 1)],
    };
    let level = |x, y| f32::from(bumps.pixel(x, y)[1]) / 255.0 * height;
    let mut rgba = memory::with_capacity(size_of_val(bumps.pixels()))?;
    for (x, y) in (0..rows).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let ([left, right], [above, below]) = (neighbors(x, 0), neighbors(y, 1));
        let across = (level(left, y) - level(right, y)) * width as f32 / 2.0;
        let upwards = (level(x, below) - level(x, above)) * rows as f32 / 2.0;
        let normal = Vec3::new(across, upwards, 1.0).normalize();
        let color = (normal * 0.5 + 0.5).extend(1.0).to_array();
        rgba.extend(color.map(|channel| unit_to_byte(channel.into())));
    }
    Image::new(width, rows, rgba)
}
