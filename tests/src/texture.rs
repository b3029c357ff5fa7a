//! Textures as plain data: mip levels, a palette and the sampler's state.

use glam::DVec3;
use trilume::{Sampling, Wrap};

use crate::Image;

/// A picture, and how it is stored and sampled.
#[derive(Clone, Debug)]
pub struct Texture {
    /// The picture, and then its mipmaps if it has any.
    pub levels: Vec<Image>,
    /// The filter.
    pub sampling: Sampling,
    /// The wrap modes along u and v.
    pub wrap: [Wrap; 2],
    /// What the coordinates are multiplied by.
    pub repeats: f64,
    /// The bits of an index, if it is stored with a palette. It must then have few enough colours.
    pub index_bits: Option<u8>,
}

impl From<Image> for Texture {
    fn from(image: Image) -> Self {
        let (sampling, wrap) = (Sampling::Nearest, [Wrap::Repeat; 2]);
        Self { levels: vec![image], sampling, wrap, repeats: 1.0, index_bits: None }
    }
}

impl Texture {
    /// The same with a filter, and with mipmaps if that needs them.
    pub fn filtered(mut self, sampling: Sampling) -> Self {
        while let Some(last) = self.levels.last()
            && last.width.max(last.height) > 1
            && !matches!(sampling, Sampling::Nearest | Sampling::Bilinear)
        {
            self.levels.push(halved(last));
        }
        Self { sampling, ..self }
    }

    /// Its bytes as the core reads them: every level's texels, or a palette and their indices.
    pub(crate) fn bytes(&self) -> Vec<u8> {
        let texels: Vec<_> = self.levels.iter().flat_map(|level| level.bytes.clone()).collect();
        let Some(bits) = self.index_bits else { return texels };
        let size = self.levels[0].format.bytes_per_pixel();
        let mut palette: Vec<_> = texels.chunks(size).collect();
        palette.sort();
        palette.dedup();
        assert!(palette.len() <= 1 << bits, "too many colours for a palette");
        let index = |texel| palette.binary_search(&texel).expect("a colour of the palette") as u8;
        let indices: Vec<_> = texels.chunks(size).map(index).collect();
        let mut bytes = palette.concat();
        bytes.resize(size << bits, 0);
        let pack = |group: &[u8]| group.iter().rev().fold(0, |byte, index| byte << 4 | index);
        bytes.extend(indices.chunks(usize::from(8 / bits)).map(pack));
        bytes
    }
}

/// The next mip level, by a box filter. It is opaque.
fn halved(image: &Image) -> Image {
    let size = [image.width, image.height].map(|side| (side / 2).max(1));
    Image::from_fn(image.format, size, |x, y| {
        let texel = |[right, down]: [u32; 2]| {
            let (x, y) = ((2 * x + right) % image.width, (2 * y + down) % image.height);
            image.color((y * image.width + x) as usize)
        };
        [[0, 0], [1, 0], [0, 1], [1, 1]].map(texel).iter().sum::<DVec3>() / 4.0
    })
}
