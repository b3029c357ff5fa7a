//! From an MTL material's maps to its texture, alpha and relief.

use std::collections::HashMap;
use std::path::Path;

use super::map::Map;
use super::mtl::Definition;
use super::statements::without_comment;
use crate::error::Result;
use crate::import::Context;
use crate::model::{Alpha, Image, Relief, Texture};

/// What is known of the images so far, since many materials may share a large one.
#[derive(Default)]
pub(super) struct Textures {
    /// For a colour image, if any, and a mask: the image that holds both, and what its alpha does.
    masked: HashMap<(Option<usize>, usize), (usize, Alpha)>,
    holds_normals: HashMap<usize, bool>,
}

impl Textures {
    /// Adds the material that `file` defines to the model, and returns its index.
    pub(super) fn add_material(
        &mut self,
        definition: &Definition,
        file: &Path,
        context: &mut Context,
    ) -> Result<usize> {
        let mut material = definition.material(load(&definition.color_map, file, context)?);
        if let Some(mask) = load(&definition.alpha_map, file, context)? {
            let color = material.texture.map(|texture| texture.image);
            let (image, mode) = self.masked(color, mask.image, context)?;
            material.texture = Some(Texture { image, ..material.texture.unwrap_or(mask) });
            if material.alpha == Alpha::Opaque {
                material.alpha = mode;
            }
        }
        let is_stated_normal = definition.normal_map.is_some();
        let map = if is_stated_normal { &definition.normal_map } else { &definition.bump_map };
        if let Some((texture, map)) = load(map, file, context)?.zip(map.as_ref()) {
            let image = context.image(texture.image);
            let is_bump_map = !is_stated_normal
                && !*self
                    .holds_normals
                    .entry(texture.image)
                    .or_insert_with(|| image.is_some_and(holds_normals));
            let unit = if is_bump_map { Relief::IMAGE_HEIGHT } else { 1.0 };
            material.relief = Some(Relief::new(texture, unit * map.strength, is_bump_map));
        }
        context.add_material(material)
    }

    fn masked(
        &mut self,
        color: Option<usize>,
        mask: usize,
        context: &mut Context,
    ) -> Result<(usize, Alpha)> {
        if let Some(&known) = self.masked.get(&(color, mask)) {
            return Ok(known);
        }
        let image = match (color.and_then(|color| context.image(color)), context.image(mask)) {
            (colors, Some(alphas)) if color != Some(mask) => {
                let masked = with_mask(colors, alphas);
                let index = context.reserve_image(masked.size())?;
                context.set_image(index, masked);
                index
            }
            _ => mask,
        };
        let found = (image, context.image(image).map_or(Alpha::Opaque, alpha));
        self.masked.insert((color, mask), found);
        Ok(found)
    }
}

/// Adds the images that a material draws, not yet decoded.
pub(super) fn add_images(
    definition: &Definition,
    file: &Path,
    context: &mut Context,
) -> Result<()> {
    let Definition { color_map, alpha_map, bump_map, normal_map, .. } = definition;
    for map in [color_map.as_ref(), alpha_map.as_ref(), normal_map.as_ref().or(bump_map.as_ref())]
        .into_iter()
        .flatten()
    {
        let name = file_name(map, file, context);
        context.add_image_file(name, file)?;
    }
    Ok(())
}

pub(super) fn file_name<'a>(map: &'a Map, file: &Path, context: &mut Context) -> &'a str {
    match context.finder.find(&map.file, file) {
        Ok(_) => &map.file,
        Err(_) => without_comment(&map.file),
    }
}

fn load(map: &Option<Map>, file: &Path, context: &mut Context) -> Result<Option<Texture>> {
    let Some(map) = map else { return Ok(None) };
    let name = file_name(map, file, context);
    let image = context.add_image_file(name, file)?.filter(|&image| context.image(image).is_some());
    Ok(image.map(|image| Texture { wrap: [map.wrap; 2], ..Texture::new(image) }))
}

/// Colours, or white, under a mask's alpha, or under its brightness if it has none.
fn with_mask(color: Option<&Image>, mask: &Image) -> Image {
    let sizes = [color.unwrap_or(mask).size(), mask.size()];
    let size @ [width, height] = [0, 1].map(|axis| sizes[0][axis].max(sizes[1][axis]));
    Image::from_fn(size, |x, y| {
        let uv = [(x as f32 + 0.5) / width as f32, (y as f32 + 0.5) / height as f32];
        let [red, green, blue, _] = color.map_or([u8::MAX; 4], |color| color.pixel_at(uv));
        let [_, brightness, _, alpha] = mask.pixel_at(uv);
        [red, green, blue, if mask.has_alpha { alpha } else { brightness }]
    })
}

/// Leaves and fences are soft only at their edges. They are cut out, which needs no sorting.
fn alpha(image: &Image) -> Alpha {
    let count = |alphas: std::ops::RangeInclusive<u8>| {
        image.pixels().iter().filter(|pixel| alphas.contains(&pixel[3])).count()
    };
    if !image.has_alpha {
        Alpha::Opaque
    } else if count(16..=239) <= count(240..=255) / 2 && count(0..=15) > 0 {
        Alpha::Cutout { threshold: 0.5 }
    } else {
        Alpha::Blend
    }
}

/// Blender names its normal maps `map_Bump`. They are mostly blue, where heights are grey.
fn holds_normals(image: &Image) -> bool {
    let is_blue = |&&[red, green, blue, _]: &&[u8; 4]| blue.saturating_sub(red.max(green)) > 32;
    image.pixels().iter().filter(is_blue).count() * 2 > image.pixels().len()
}
