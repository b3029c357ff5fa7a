//! [`Panorama`]: an equirectangular environment map, with its mipmaps.

use std::fmt;

use self_cell::self_cell;
use trilume::{Sampling, Texture, Wrap};

use crate::error::Result;
use crate::mesh::{Content, Storage, Texels, Tile};
use crate::model::{self, Image, Sources};

self_cell! {
    struct Stored {
        owner: Texels,
        #[covariant]
        dependent: Texture,
    }
}

/// An environment map, which mirrors and metals reflect and which lights a path-traced scene. Its
/// width is longitude, with -Z in the middle, and its height is latitude.
///
/// ```
/// use trilume_host::{Effects, Image, Panorama};
///
/// let sky_over_grass = Panorama::new(&Image::new(1, 2, vec![120, 170, 255, 255, 60, 110, 40, 255])?)?;
/// let mut effects = Effects::default();
/// effects.environment = Some(&sky_over_grass);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[doc(alias = "environment map")]
pub struct Panorama {
    stored: Stored,
    pub(crate) source: Sources,
}

impl Panorama {
    /// Makes the mipmaps that blur it for rough surfaces.
    ///
    /// # Errors
    ///
    /// If the core refuses the image.
    pub fn new(image: &Image) -> Result<Self> {
        let texture = model::Texture {
            wrap: [Wrap::Repeat, Wrap::Clamp],
            sampling: Some(Sampling::Trilinear),
            ..model::Texture::new(0)
        };
        let tile = Tile::whole(texture, image, Content::Colors, false);
        let texels = Texels::new(image, &tile, Storage::WHOLE)?;
        let stored = Stored::try_new(texels, |texels| texels.texture())?;
        Ok(Self { stored, source: image.source.clone() })
    }

    /// For [`Scene::with_environment`](trilume::Scene::with_environment).
    pub fn texture(&self) -> &Texture<'_> {
        self.stored.borrow_dependent()
    }
}

impl fmt::Debug for Panorama {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Panorama({:?})", self.texture())
    }
}
