//! From glTF's physical, linear materials to Blinn-Phong ones in display values.

use std::collections::HashMap;

use trilume::{Finish, Fixed, Sampling, Wrap};

use super::document::{Document, Uri};
use super::schema::{self, Sampler, TextureUse, Whole};
use crate::error::{Error, Result};
use crate::import::Context;
use crate::model::{Alpha, Material, Relief, Texture, core_color};

/// How much light a non-metal reflects head-on.
const DIELECTRIC_REFLECTANCE: f64 = 0.04;

/// Adds materials and images to the model when they are first used.
#[derive(Default)]
pub(super) struct Materials {
    materials: HashMap<usize, usize>,
    images: HashMap<usize, Option<usize>>,
}

impl Materials {
    /// The model's index for one of the file's materials.
    pub(super) fn get(
        &mut self,
        index: Whole,
        document: &Document,
        context: &mut Context,
    ) -> Result<usize> {
        if let Some(&known) = self.materials.get(&index.0) {
            return Ok(known);
        }
        let stated = index.of(&document.root.materials, "material")?;
        let mut material = convert(stated);
        if let Some(usage) = color_texture(stated) {
            material.texture = self.texture(usage.index, document, context)?;
        }
        if let Some(usage) = &stated.normal_texture {
            material.relief = self.relief(usage, stated, document, context)?;
        }
        let added = context.add_material(material)?;
        self.materials.insert(index.0, added);
        Ok(added)
    }

    fn relief(
        &mut self,
        usage: &TextureUse,
        material: &schema::Material,
        document: &Document,
        context: &mut Context,
    ) -> Result<Option<Relief>> {
        let lies_alike = |color: &TextureUse| {
            color.tex_coord == usage.tex_coord && color.extensions == usage.extensions
        };
        if !color_texture(material).is_none_or(lies_alike) {
            let cause = "a normal texture is not used, since its coordinates are not the colour's";
            context.warn(Error::unsupported(cause));
            return Ok(None);
        }
        let texture = self.texture(usage.index, document, context)?;
        Ok(texture.map(|texture| Relief::new(texture, usage.scale.unwrap_or(1.0) as f32, false)))
    }

    fn texture(
        &mut self,
        index: Whole,
        document: &Document,
        context: &mut Context,
    ) -> Result<Option<Texture>> {
        let root = &document.root;
        let texture = index.of(&root.textures, "texture")?;
        let Some(source) = texture.source else {
            let error = Error::unsupported("it has no PNG or JPEG image");
            return context.do_without_texture(&index.0.to_string(), Err(error));
        };
        let image = match self.images.get(&source.0) {
            Some(&known) => known,
            None => add_image(source, document, context)?,
        };
        self.images.insert(source.0, image);

        let sampler = texture.sampler.map(|sampler| sampler.of(&root.samplers, "sampler"));
        let (unstated, stated) = (Sampler::default(), sampler.transpose()?);
        let sampler = stated.unwrap_or(&unstated);
        let wrap = [sampler.wrap_s, sampler.wrap_t].map(|Whole(code)| match code {
            33071 => Wrap::Clamp,
            33648 => Wrap::Mirror,
            _ => Wrap::Repeat,
        });
        Ok(image.map(|image| Texture { wrap, sampling: sampling(sampler), ..Texture::new(image) }))
    }
}

/// The core has one filter for both enlarging and shrinking, so hard texels win.
fn sampling(sampler: &Sampler) -> Option<Sampling> {
    const NEAREST: usize = 9728;
    const LINEAR: usize = 9729;
    const NEAREST_MIPMAP_NEAREST: usize = 9984;
    const LINEAR_MIPMAP_NEAREST: usize = 9985;
    const NEAREST_MIPMAP_LINEAR: usize = 9986;
    const LINEAR_MIPMAP_LINEAR: usize = 9987;
    match (sampler.mag_filter.0, sampler.min_filter.0) {
        (NEAREST, _) | (0, NEAREST) => Some(Sampling::Nearest),
        (_, NEAREST | LINEAR) => Some(Sampling::Bilinear),
        (_, NEAREST_MIPMAP_NEAREST | LINEAR_MIPMAP_NEAREST) => Some(Sampling::NearestLevel),
        (_, NEAREST_MIPMAP_LINEAR | LINEAR_MIPMAP_LINEAR) => Some(Sampling::Trilinear),
        (LINEAR, _) => Some(Sampling::Anisotropic),
        _ => None,
    }
}

fn add_image(index: Whole, document: &Document, context: &mut Context) -> Result<Option<usize>> {
    let image = index.of(&document.root.images, "image")?;
    let name = format!("image {}", index.0);
    let error = match (image.buffer_view, &image.uri) {
        (Some(view), _) => match document.view(view) {
            Ok((bytes, _)) => return context.add_image(&name, bytes),
            Err(error) => error,
        },
        (None, Some(uri)) => match Uri::parse(uri, context) {
            Ok(Uri::File(name)) => return context.add_image_file(&name, context.path),
            Ok(Uri::Data(bytes)) => return context.add_image(&name, &bytes),
            Err(error) => error,
        },
        (None, None) => Error::malformed("there is no URI and no buffer view"),
    };
    context.do_without_texture(&name, Err(error))
}

/// The texture that says which coordinates a primitive needs.
pub(super) fn leading_texture(material: &schema::Material) -> Option<&TextureUse> {
    color_texture(material).or(material.normal_texture.as_ref())
}

fn color_texture(material: &schema::Material) -> Option<&TextureUse> {
    match &material.extensions.specular_glossiness {
        Some(older) => older.diffuse_texture.as_ref(),
        None => material.pbr_metallic_roughness.base_color_texture.as_ref(),
    }
}

fn convert(stated: &schema::Material) -> Material {
    let Surface { color: [r, g, b, opacity], reflectance, roughness, metallic } =
        Surface::of(stated);
    let roughness = roughness.clamp(0.0, 1.0) as f32;
    let alpha = match stated.alpha_mode.as_deref() {
        Some("BLEND") => Alpha::Blend,
        Some("MASK") => {
            Alpha::Cutout { threshold: stated.alpha_cutoff.unwrap_or(0.5).clamp(0.0, 2.0) as f32 }
        }
        _ => Alpha::Opaque,
    };
    let strength = stated.extensions.emissive_strength.as_ref();
    let strength = match stated.emissive_texture {
        // The factor is meant to scale a texture that we lack, not to light the whole surface.
        Some(_) => 0.0,
        None => strength.and_then(|s| s.emissive_strength).unwrap_or(1.0),
    };
    let (emissive, glow) =
        Material::split_light(stated.emissive_factor.map(|channel| (channel * strength) as f32));
    let display = |linear: [f64; 3]| to_display(linear.map(|channel| channel as f32));
    Material {
        name: stated.name.clone().unwrap_or_default(),
        color: display([r, g, b]),
        opacity: if alpha == Alpha::Opaque { 1.0 } else { opacity.clamp(0.0, 1.0) as f32 },
        alpha,
        // A Blinn-Phong highlight does not dim as it widens, so roughness must dim it.
        specular: display(reflectance).map(|channel| channel * (1.0 - roughness)),
        shininess: Material::shininess_of(roughness),
        emissive: to_display(emissive),
        glow,
        finish: finish(&stated.extensions, metallic, roughness),
        is_srgb: true,
        double_sided: stated.double_sided,
        ..Material::default()
    }
}

/// glTF blends metal, glass and paint. The one with the greater share stands for the blend.
fn finish(extensions: &schema::MaterialExtensions, metallic: f64, roughness: f32) -> Finish {
    let transmission = extensions.transmission.as_ref();
    if extensions.unlit.is_some() {
        Finish::Unlit
    } else if metallic >= 0.5 {
        Finish::Metal { roughness: Fixed::from_f32(roughness) }
    } else if transmission
        .is_some_and(|own| own.transmission_factor >= 0.5 && own.transmission_texture.is_none())
    {
        Material::glass(extensions.refraction.as_ref().and_then(|own| Some(own.ior? as f32)))
    } else {
        Finish::Plain
    }
}

/// What glTF's two material models have in common, in linear values.
struct Surface {
    color: [f64; 4],
    reflectance: [f64; 3],
    roughness: f64,
    metallic: f64,
}

impl Surface {
    fn of(material: &schema::Material) -> Self {
        if let Some(older) = &material.extensions.specular_glossiness {
            // Without the texture that they scale, the factors say nothing of the gloss.
            let glossiness = match older.specular_glossiness_texture {
                Some(_) => 0.0,
                None => older.glossiness_factor.unwrap_or(1.0),
            };
            return Self {
                color: older.diffuse_factor.unwrap_or([1.0; 4]),
                reflectance: older.specular_factor.unwrap_or([1.0; 3]),
                roughness: 1.0 - glossiness,
                metallic: 0.0,
            };
        }
        let pbr = &material.pbr_metallic_roughness;
        let color = pbr.base_color_factor.unwrap_or([1.0; 4]);
        let (metallic, roughness) = match pbr.metallic_roughness_texture {
            // The factors are meant to scale a texture that we lack.
            Some(_) => (0.0, 1.0),
            None => (
                pbr.metallic_factor.unwrap_or(1.0).clamp(0.0, 1.0),
                pbr.roughness_factor.unwrap_or(1.0),
            ),
        };
        let reflectance =
            |i: usize| color[i] * metallic + DIELECTRIC_REFLECTANCE * (1.0 - metallic);
        Self { color, reflectance: [0, 1, 2].map(reflectance), roughness, metallic }
    }
}

/// The sRGB values of a linear colour, clamped to 0 to 1.
pub(super) fn to_display(linear: [f32; 3]) -> [f32; 3] {
    core_color(linear).to_srgb().to_f32()
}
