//! Materials and images. They cross both ways and lose nothing, so that a model can be pickled.

use std::path::PathBuf;

use numpy::{PyArray3, PyArrayMethods, PyReadonlyArray3};
use pyo3::prelude::*;
use trilume::{Finish, Fixed, Mapping, Pattern, Real, Sampling, Wrap};
use trilume_host::{self as host, Alpha, Motif, Relief};

use crate::flat;
use crate::names::Named;
use crate::work::{raise, unlocked};

/// An array of rows, columns and four channels.
pub(crate) struct Image(pub(crate) host::Image);

impl FromPyObject<'_, '_> for Image {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let array: PyReadonlyArray3<'_, u8> = array.extract()?;
        let (height, width, _) = array.as_array().dim();
        host::Image::new(width as u32, height as u32, array.as_slice()?.to_vec())
            .map(Self)
            .map_err(raise)
    }
}

impl<'py> IntoPyObject<'py> for Image {
    type Target = PyArray3<u8>;
    type Output = Bound<'py, Self::Target>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let shape = [self.0.height() as usize, self.0.width() as usize, 4];
        flat(py, self.0.pixels().to_vec()).reshape(shape)
    }
}

#[pyfunction]
pub(crate) fn load_image(py: Python<'_>, path: PathBuf) -> PyResult<Image> {
    unlocked(py, || host::load_image(path).map(Image))
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct Texture {
    image: usize,
    wrap: (Named<Wrap>, Named<Wrap>),
    sampling: Option<Named<Sampling>>,
    keep_sampling: bool,
    pattern: Option<Named<Pattern>>,
    repeats: f32,
}

impl From<Texture> for host::Texture {
    fn from(given: Texture) -> Self {
        let mut texture = Self::new(given.image);
        texture.wrap = [given.wrap.0.0, given.wrap.1.0];
        texture.sampling = given.sampling.map(|named| named.0);
        texture.keep_sampling = given.keep_sampling;
        texture.pattern = given.pattern.map(|named| named.0);
        texture.repeats = Fixed::from_f32(given.repeats);
        texture
    }
}

impl From<host::Texture> for Texture {
    fn from(own: host::Texture) -> Self {
        Self {
            image: own.image,
            wrap: own.wrap.map(Named).into(),
            sampling: own.sampling.map(Named),
            keep_sampling: own.keep_sampling,
            pattern: own.pattern.map(Named),
            repeats: own.repeats.to_f32(),
        }
    }
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Material {
    name: String,
    color: [f32; 3],
    specular: [f32; 3],
    shininess: f32,
    emissive: [f32; 3],
    glow: f32,
    finish: String,
    roughness: f32,
    index: f32,
    opacity: f32,
    alpha: String,
    threshold: f32,
    double_sided: bool,
    srgb: bool,
    texture: Option<Texture>,
    bump: Option<Texture>,
    normal_map: Option<Texture>,
    relief: f32,
    mapping: Named<Mapping>,
}

const USUAL_INDEX: f32 = 1.5;
const USUAL_THRESHOLD: f32 = 0.5;

fn finish(name: &str, roughness: f32, index: f32) -> Finish {
    let roughness = Fixed::from_f32(roughness);
    match name {
        "mirror" => Finish::Mirror { roughness },
        "metal" => Finish::Metal { roughness },
        "glass" => Finish::Glass { index: Fixed::from_f32(index) },
        "unlit" => Finish::Unlit,
        _ => Finish::Plain,
    }
}

fn alpha(name: &str, threshold: f32) -> Alpha {
    match name {
        "cutout" => Alpha::Cutout { threshold },
        "blend" => Alpha::Blend,
        "add" => Alpha::Add,
        _ => Alpha::Opaque,
    }
}

impl From<Material> for host::Material {
    fn from(given: Material) -> Self {
        let relief = |map: Option<Texture>, is_bump_map| {
            Some(Relief::new(map?.into(), given.relief, is_bump_map))
        };
        let mut own = Self::default();
        (own.name, own.color, own.is_srgb) = (given.name, given.color, given.srgb);
        (own.specular, own.shininess) = (given.specular, given.shininess);
        (own.emissive, own.glow) = (given.emissive, given.glow);
        own.finish = finish(&given.finish, given.roughness, given.index);
        (own.opacity, own.alpha) = (given.opacity, alpha(&given.alpha, given.threshold));
        own.double_sided = given.double_sided;
        (own.texture, own.mapping) = (given.texture.map(Into::into), given.mapping.0);
        own.relief = relief(given.bump, true).or(relief(given.normal_map, false));
        own
    }
}

impl From<&host::Material> for Material {
    fn from(own: &host::Material) -> Self {
        let (finish, roughness, index) = match own.finish {
            Finish::Mirror { roughness } => ("mirror", roughness.to_f32(), USUAL_INDEX),
            Finish::Metal { roughness } => ("metal", roughness.to_f32(), USUAL_INDEX),
            Finish::Glass { index } => ("glass", 0.0, index.to_f32()),
            Finish::Unlit => ("unlit", 0.0, USUAL_INDEX),
            _ => ("plain", 0.0, USUAL_INDEX),
        };
        let (alpha, threshold) = match own.alpha {
            Alpha::Cutout { threshold } => ("cutout", threshold),
            Alpha::Blend => ("blend", USUAL_THRESHOLD),
            Alpha::Add => ("add", USUAL_THRESHOLD),
            _ => ("opaque", USUAL_THRESHOLD),
        };
        let map = |of_heights| {
            own.relief
                .filter(|relief| relief.is_bump_map == of_heights)
                .map(|relief| relief.texture.into())
        };
        Self {
            name: own.name.clone(),
            color: own.color,
            specular: own.specular,
            shininess: own.shininess,
            emissive: own.emissive,
            glow: own.glow,
            finish: finish.to_owned(),
            roughness,
            index,
            opacity: own.opacity,
            alpha: alpha.to_owned(),
            threshold,
            double_sided: own.double_sided,
            srgb: own.is_srgb,
            texture: own.texture.map(Into::into),
            bump: map(true),
            normal_map: map(false),
            relief: own.relief.map_or(1.0, |relief| relief.strength),
            mapping: Named(own.mapping),
        }
    }
}

#[derive(FromPyObject)]
enum ImageOrPattern {
    Pattern(Named<Pattern>),
    Image(Image),
}

impl From<ImageOrPattern> for Motif {
    fn from(given: ImageOrPattern) -> Self {
        match given {
            ImageOrPattern::Pattern(pattern) => Self::Pattern(pattern.0),
            ImageOrPattern::Image(image) => Self::Image(image.0),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Style {
    texture: Option<ImageOrPattern>,
    bump: Option<ImageOrPattern>,
    normal_map: Option<Image>,
    relief: Option<f32>,
    mapping: Option<Named<Mapping>>,
    repeats: Option<f32>,
    sampling: Option<Named<Sampling>>,
    keep_sampling: bool,
    wrap: Option<Named<Wrap>>,
    opacity: Option<f32>,
    alpha: Option<String>,
    finish: Option<String>,
}

impl From<Style> for host::Style {
    fn from(given: Style) -> Self {
        let mut own = Self::default();
        (own.texture, own.bump) = (given.texture.map(Into::into), given.bump.map(Into::into));
        (own.normal_map, own.relief) = (given.normal_map.map(|image| image.0), given.relief);
        (own.mapping, own.repeats) = (given.mapping.map(|named| named.0), given.repeats);
        (own.sampling, own.keep_sampling) =
            (given.sampling.map(|named| named.0), given.keep_sampling);
        (own.wrap, own.opacity) = (given.wrap.map(|named| named.0), given.opacity);
        own.alpha = given.alpha.map(|name| alpha(&name, USUAL_THRESHOLD));
        own.finish = given.finish.map(|name| finish(&name, 0.0, USUAL_INDEX));
        own
    }
}
