//! Reading the geometry of one glTF primitive.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use glam::{DAffine2, DVec2};

use super::accessor::Accessor;
use super::document::{Document, unsupported_extension};
use super::materials::{leading_texture, to_display};
use super::schema::{Primitive, Whole};
use crate::error::{Error, Result};
use crate::import::binary::checked_vertex;
use crate::model::{RawMesh, fan_triangles, limits, strip_triangles, unit_to_byte};

const DRACO: &str = "KHR_draco_mesh_compression";

#[derive(Clone, Copy)]
enum Mode {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
}

impl Mode {
    fn of(primitive: &Primitive) -> Result<Self> {
        Ok(match primitive.mode.map(|Whole(code)| code) {
            Some(0) => Self::Points,
            Some(1) => Self::Lines,
            Some(2) => Self::LineLoop,
            Some(3) => Self::LineStrip,
            Some(4) | None => Self::Triangles,
            Some(5) => Self::TriangleStrip,
            Some(6) => Self::TriangleFan,
            Some(code) => return Err(Error::malformed(format!("unknown mode {code}"))),
        })
    }

    /// How many more vertices each further point, line or triangle takes.
    fn step(self) -> usize {
        match self {
            Self::Lines => 2,
            Self::Triangles => 3,
            _ => 1,
        }
    }
}

/// A primitive whose size is known, but whose data has not been read.
pub(super) struct Geometry<'a> {
    document: &'a Document<'a>,
    pub(super) primitive: &'a Primitive,
    mode: Mode,
    positions: Accessor<'a>,
    indices: Option<Accessor<'a>>,
}

impl<'a> Geometry<'a> {
    /// `None` if the primitive has no positions, and so is not drawn.
    pub(super) fn open(document: &'a Document, primitive: &'a Primitive) -> Result<Option<Self>> {
        let Some(&positions) = primitive.attributes.get("POSITION") else {
            return Ok(None);
        };
        // Draco need not be listed as required if plain data stands beside it.
        let is_plain = positions.of(&document.root.accessors, "accessor")?.buffer_view.is_some();
        if primitive.extensions.contains_key(DRACO) && !is_plain {
            return Err(unsupported_extension(DRACO));
        }
        let indices = primitive.indices.map(|index| Accessor::open(document, index, 1..=1));
        let geometry = Self {
            document,
            primitive,
            mode: Mode::of(primitive)?,
            positions: Accessor::open(document, positions, 3..=3)?,
            indices: indices.transpose()?,
        };
        limits::VERTICES.check(geometry.positions.count)?;
        let (corners, step) = (geometry.corner_count(), geometry.mode.step());
        if !corners.is_multiple_of(step) {
            let cause = format!("{corners} vertices cannot be taken {step} at a time");
            return Err(Error::malformed(cause));
        }
        Ok(Some(geometry))
    }

    fn corner_count(&self) -> usize {
        self.indices.as_ref().unwrap_or(&self.positions).count
    }

    /// The number of triangles, lines or points, or slightly more.
    pub(super) fn size(&self) -> usize {
        self.corner_count() / self.mode.step()
    }

    /// `anchors` is told which of the file's vertices the mesh has.
    pub(super) fn read(
        &self,
        material: Option<usize>,
        anchors: impl FnOnce(&[u32]) -> Result<Vec<u32>>,
    ) -> Result<RawMesh> {
        let mut corners = self.corners()?;
        let vertices = self.choose_vertices(&mut corners);
        let mut mesh = RawMesh::default();
        for &vertex in &vertices {
            mesh.add_position(self.positions.get(vertex as usize))
                .map_err(|error| error.within(format_args!("vertex {vertex}")))?;
        }
        self.read_attributes(&vertices, &mut mesh)?;
        mesh.anchors = anchors(&vertices)?;
        add_elements(self.mode, &corners, material, &mut mesh)?;
        Ok(mesh)
    }

    fn corners(&self) -> Result<Vec<u32>> {
        let count = self.positions.count;
        let Some(indices) = &self.indices else {
            return Ok((0..count as u32).collect());
        };
        (0..indices.count).map(|i| checked_vertex(indices.get::<1>(i)[0], count)).collect()
    }

    /// The vertices to read. Many primitives may share one large array, so one that cannot be
    /// using all of it takes just its own, and renumbers `corners` to match.
    fn choose_vertices(&self, corners: &mut [u32]) -> Vec<u32> {
        if corners.len() >= self.positions.count {
            return (0..self.positions.count as u32).collect();
        }
        let mut vertices = corners.to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        for corner in corners {
            *corner = vertices.partition_point(|vertex| vertex < corner) as u32;
        }
        vertices
    }

    fn read_attributes(&self, vertices: &[u32], mesh: &mut RawMesh) -> Result<()> {
        let vertices = || vertices.iter().map(|&vertex| vertex as usize);
        if let Some(normals) = self.attribute("NORMAL", 3..=3)? {
            mesh.normals.values = vertices().map(|i| normals.get(i).map(|n| n as f32)).collect();
        }
        let (set, placement) = self.uv_mapping()?;
        if let Some(uvs) = self.attribute(&format!("TEXCOORD_{set}"), 2..=2)? {
            let uv = |i| placement.transform_point2(uvs.get(i).into()).as_vec2().into();
            mesh.uvs.values = vertices().map(uv).collect();
        }
        if let Some(colors) = self.attribute("COLOR_0", 3..=4)?.map(Accessor::normalized) {
            let color = |i| {
                let [r, g, b, alpha] = colors.get(i);
                let [r, g, b] = to_display([r, g, b].map(|channel| channel as f32)).map(f64::from);
                [r, g, b, alpha].map(unit_to_byte)
            };
            mesh.colors.values = vertices().map(color).collect();
        }
        Ok(())
    }

    pub(super) fn attribute(
        &self,
        name: &str,
        components: RangeInclusive<usize>,
    ) -> Result<Option<Accessor<'a>>> {
        self.attribute_among(&self.primitive.attributes, name, components)
    }

    pub(super) fn attribute_among(
        &self,
        attributes: &HashMap<String, Whole>,
        name: &str,
        components: RangeInclusive<usize>,
    ) -> Result<Option<Accessor<'a>>> {
        let Some(&index) = attributes.get(name) else {
            return Ok(None);
        };
        let accessor = Accessor::open(self.document, index, components)?;
        let (count, positions) = (accessor.count, self.positions.count);
        if count < positions {
            let cause = format!("{name} has {count} values for {positions} positions");
            return Err(Error::malformed(cause));
        }
        Ok(Some(accessor))
    }

    /// Which set of texture coordinates the colour texture uses, and how it transforms them.
    fn uv_mapping(&self) -> Result<(usize, DAffine2)> {
        let materials = &self.document.root.materials;
        let material = self.primitive.material.map(|index| index.of(materials, "material"));
        let Some(usage) = material.transpose()?.and_then(leading_texture) else {
            return Ok((0, DAffine2::IDENTITY));
        };
        let Some(transform) = &usage.extensions.transform else {
            return Ok((usage.tex_coord.0, DAffine2::IDENTITY));
        };
        let placement = DAffine2::from_scale_angle_translation(
            transform.scale.map_or(DVec2::ONE, DVec2::from),
            // Counter-clockwise as the image is seen, where v points down.
            -transform.rotation,
            transform.offset.into(),
        );
        Ok((transform.tex_coord.unwrap_or(usage.tex_coord).0, placement))
    }
}

fn add_elements(
    mode: Mode,
    corners: &[u32],
    material: Option<usize>,
    mesh: &mut RawMesh,
) -> Result<()> {
    let mut add = |kind, corners: &[u32]| mesh.add_element(kind, material, corners.iter().copied());
    let triangle = trilume::Primitive::Triangles;
    match mode {
        _ if corners.is_empty() => Ok(()),
        Mode::Points => add(trilume::Primitive::Points, corners),
        Mode::Lines => corners.chunks(2).try_for_each(|ends| add(trilume::Primitive::Lines, ends)),
        Mode::LineStrip => add(trilume::Primitive::Lines, corners),
        Mode::LineLoop => add(trilume::Primitive::Lines, &[corners, &corners[..1]].concat()),
        Mode::Triangles => corners.chunks(3).try_for_each(|three| add(triangle, three)),
        Mode::TriangleStrip => strip_triangles(corners).try_for_each(|three| add(triangle, &three)),
        Mode::TriangleFan => fan_triangles(corners).try_for_each(|three| add(triangle, &three)),
    }
}
