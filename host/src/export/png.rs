//! Encoding the textures of a saved model.

use std::io;

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::error::Result;
use crate::memory;
use crate::model::Image;

pub(super) fn encode(image: &Image) -> Result<Vec<u8>> {
    let (rgba, mut file) = (image.pixels().as_flattened(), Vec::new());
    // The encoder's buffer and the file, both of which grow by doubling.
    memory::probe(rgba.len().saturating_mul(4))?;
    PngEncoder::new(&mut file)
        .write_image(rgba, image.width(), image.height(), ExtendedColorType::Rgba8)
        .map_err(io::Error::other)?;
    file.shrink_to_fit();
    Ok(file)
}
