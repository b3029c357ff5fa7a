//! Reading textures: their images, which are added to the model once each, and their samplers.

use std::collections::HashMap;

use trilume::{Sampling, Wrap};

use super::data::{Document, Uri};
use super::extensions::passed_over;
use super::schema::{Sampler, Whole};
use crate::error::{Error, Result};
use crate::import::context::Context;
use crate::model::Texture;

#[derive(Default)]
pub(super) struct Textures {
    /// The model's index for each of the file's images so far, or `None` if it is unusable.
    images: HashMap<usize, Option<usize>>,
}

impl Textures {
    /// `None`, with a warning, if it has no image that can be read.
    pub(super) fn get(
        &mut self,
        index: Whole,
        document: &Document,
        context: &mut Context,
    ) -> Result<Option<Texture>> {
        let texture = index.of(&document.root.textures, "texture")?;
        let sampler = texture.sampler.map(|sampler| sampler.of(&document.root.samplers, "sampler"));
        let (unstated, stated) = (Sampler::default(), sampler.transpose()?);
        let sampler = stated.unwrap_or(&unstated);

        // Beside an extension's image, `source` is a fallback.
        let sources = [texture.extensions.webp.as_ref().and_then(|own| own.source), texture.source];
        for source in sources.into_iter().flatten() {
            let image = match self.images.get(&source.0) {
                Some(&known) => known,
                None => add_image(source, document, context)?,
            };
            self.images.insert(source.0, image);
            if let Some(image) = image {
                let wrap = [sampler.wrap_s, sampler.wrap_t].map(wrap);
                return Ok(Some(Texture {
                    wrap,
                    sampling: sampling(sampler),
                    ..Texture::new(image)
                }));
            }
        }
        if sources == [None; 2] {
            context.warn(match texture.extensions.others.keys().next() {
                Some(extension) => passed_over(extension),
                None => Error::malformed(format!("texture {} has no image", index.0)),
            });
        }
        Ok(None)
    }
}

fn wrap(Whole(code): Whole) -> Wrap {
    const CLAMP_TO_EDGE: usize = 33071;
    const MIRRORED_REPEAT: usize = 33648;
    match code {
        CLAMP_TO_EDGE => Wrap::Clamp,
        MIRRORED_REPEAT => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}

/// The core has one filter for magnifying and minifying. Where the two disagree, hard texels win.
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
