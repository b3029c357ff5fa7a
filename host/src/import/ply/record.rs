//! One record of a PLY element, with its values sorted by what they mean.

use super::header::{Element, Property};
use super::values::Values;
use crate::error::{Error, Result};
use crate::import::parse::binary::Scalar;
use crate::import::parse::colors;
use crate::memory::{self, TryGrow};

/// The values that mean something to us. A field that the element lacks keeps its default.
#[derive(Default)]
pub(super) struct Record {
    pub(super) position: [f64; 3],
    pub(super) normal: [f32; 3],
    pub(super) uv: [f64; 2],
    pub(super) color: [f32; 4],
    pub(super) edge: [f64; 2],
    pub(super) texture: f64,
    pub(super) indices: Vec<f64>,
    /// A u and a v for each index.
    pub(super) corner_uvs: Vec<f64>,
}

/// The field of a [`Record`] that a property fills.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Position(usize),
    Normal(usize),
    Uv(usize),
    Color(usize),
    /// The constant term of a Gaussian splat's spherical harmonics.
    SplatColor(usize),
    Edge(usize),
    Texture,
    Indices,
    CornerUvs,
    Unused,
}

impl Field {
    fn of(property: &Property) -> Self {
        if property.length.is_some() {
            return match property.name.as_str() {
                "vertex_indices" | "vertex_index" => Self::Indices,
                "texcoord" => Self::CornerUvs,
                _ => Self::Unused,
            };
        }
        match property.name.as_str() {
            "x" => Self::Position(0),
            "y" => Self::Position(1),
            "z" => Self::Position(2),
            "nx" | "normal_x" => Self::Normal(0),
            "ny" | "normal_y" => Self::Normal(1),
            "nz" | "normal_z" => Self::Normal(2),
            "s" | "u" | "texture_s" | "texture_u" => Self::Uv(0),
            "t" | "v" | "texture_t" | "texture_v" => Self::Uv(1),
            "r" | "red" | "diffuse_red" => Self::Color(0),
            "g" | "green" | "diffuse_green" => Self::Color(1),
            "b" | "blue" | "diffuse_blue" => Self::Color(2),
            "a" | "alpha" | "diffuse_alpha" => Self::Color(3),
            "f_dc_0" => Self::SplatColor(0),
            "f_dc_1" => Self::SplatColor(1),
            "f_dc_2" => Self::SplatColor(2),
            "vertex1" => Self::Edge(0),
            "vertex2" => Self::Edge(1),
            "texnumber" => Self::Texture,
            _ => Self::Unused,
        }
    }
}

/// Reads the records of one element.
pub(super) struct Table<'a> {
    properties: Vec<(&'a Property, Field)>,
    pub(super) record: Record,
}

impl<'a> Table<'a> {
    pub(super) fn new(element: &'a Element) -> Result<Self> {
        let properties = element.properties.iter();
        Ok(Self {
            properties: memory::collect(properties.map(|own| (own, Field::of(own))))?,
            record: Record { color: colors::UNSTATED, ..Record::default() },
        })
    }

    pub(super) fn has(&self, wanted: Field) -> bool {
        self.properties.iter().any(|&(_, field)| field == wanted)
    }

    /// Whether it has the first `count` components of a field.
    pub(super) fn has_all(&self, field: fn(usize) -> Field, count: usize) -> bool {
        (0..count).all(|component| self.has(field(component)))
    }

    #[inline]
    pub(super) fn read(&mut self, values: &mut impl Values) -> Result<()> {
        let record = &mut self.record;
        for &(property, field) in &self.properties {
            if let Some(length) = property.length {
                let list = match field {
                    Field::Indices => Some(&mut record.indices),
                    Field::CornerUvs => Some(&mut record.corner_uvs),
                    _ => None,
                };
                read_list(values, length, property.scalar, list)?;
                continue;
            }
            let value = values.value(property.scalar)?;
            match field {
                Field::Position(i) => record.position[i] = value,
                Field::Normal(i) => record.normal[i] = value as f32,
                Field::Uv(i) => record.uv[i] = value,
                Field::Color(i) => record.color[i] = (value / full_color(property.scalar)) as f32,
                Field::SplatColor(i) => record.color[i] = splat_color(value),
                Field::Edge(i) => record.edge[i] = value,
                Field::Texture => record.texture = value,
                Field::Indices | Field::CornerUvs | Field::Unused => {}
            }
        }
        Ok(())
    }
}

/// As in Kerbl et al., "3D Gaussian Splatting for Real-Time Radiance Field Rendering", 2023.
fn splat_color(coefficient: f64) -> f32 {
    const FIRST_HARMONIC: f64 = std::f64::consts::FRAC_2_SQRT_PI / 4.0;
    (0.5 + FIRST_HARMONIC * coefficient).clamp(0.0, 1.0) as f32
}

/// Colours in wide or signed integers are bytes all the same, except for `ushort`.
fn full_color(scalar: Scalar) -> f64 {
    match scalar {
        Scalar::U16 | Scalar::F32 | Scalar::F64 => scalar.full_scale(),
        _ => Scalar::U8.full_scale(),
    }
}

/// The list grows as values arrive, so a false length allocates nothing.
#[inline]
fn read_list(
    values: &mut impl Values,
    length: Scalar,
    item: Scalar,
    mut list: Option<&mut Vec<f64>>,
) -> Result<()> {
    let length = values.value(length)?;
    if f64::from(length as u32) != length {
        return Err(Error::malformed(format!("{length} is not the length of a list")));
    }
    list.iter_mut().for_each(|list| list.clear());
    for _ in 0..length as u32 {
        let value = values.value(item)?;
        list.iter_mut().try_for_each(|list| list.try_push(value))?;
    }
    Ok(())
}
