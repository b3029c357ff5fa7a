//! Reading PLY: text, and binary in either byte order.

mod header;
mod record;
mod values;

use std::borrow::Cow;

use trilume::Primitive;

use super::context::Context;
use super::parse::binary::checked_vertex;
use super::parse::colors;
use super::parse::strays::{self, Strays};
use super::parse::text::{self, Lines};
use super::parse::words::WordStream;
use crate::error::{Error, Place, Result, quoted};
use crate::memory::TryGrow;
use crate::model::{Attribute, Material, RawMesh, Texture, flip_v, limits, strip_triangles};
use header::{Element, Header};
use record::{Field, Record, Table};
use values::{BinaryValues, Values};

pub(super) fn read(mut bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    // The header is split as bytes, since binary data may follow it.
    if matches!(*bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        bytes = text::decode(&bytes)?.into_owned().into_bytes().into();
    }
    let header = Header::parse(&bytes)?;
    let mut reader = Reader::new(&header, context)?;
    if let Some(order) = header.byte_order {
        let (file, offset) = (&*bytes, header.bytes);
        let values = BinaryValues { file, offset, order };
        reader.read(&header, values, context)?;
    } else {
        let text = text::decode_plain(&bytes[header.bytes..])?;
        let mut lines = Lines::new(&text);
        lines.number = header.lines;
        reader.read(&header, WordStream::new(lines), context)?;
    }
    drop(bytes);
    reader.finish(context)
}

struct Reader {
    mesh: RawMesh,
    vertex_count: usize,
    is_point_cloud: bool,
    /// The material for each texture that the header names, if it could be read.
    materials: Vec<Option<usize>>,
    vertex_colors: Vec<[f32; 4]>,
    /// Of faces and edges. The mesh's corners index them, and get their values at the end.
    face_colors: Vec<[f32; 4]>,
    /// The mesh holds those of corners, which take precedence.
    vertex_uvs: Vec<[f32; 2]>,
    strays: Strays,
    /// The first line with more values than the header lists.
    spare_values: Option<Place>,
    /// Depth cameras write NaN for the pixels in which they saw nothing.
    missing_points: usize,
    has_mistextured_faces: bool,
}

impl Reader {
    fn new(header: &Header, context: &mut Context) -> Result<Self> {
        limits::VERTICES.check(header.count("vertex"))?;
        limits::PRIMITIVES.check(header.count("face"))?;
        limits::MATERIALS.check(header.texture_files.len())?;
        let names = header.texture_files.iter();
        Ok(Self {
            mesh: RawMesh::default(),
            vertex_count: header.count("vertex") as usize,
            is_point_cloud: ["face", "tristrips", "edge"].map(|name| header.count(name)) == [0; 3],
            materials: names.map(|name| add_material(name, context)).collect::<Result<_>>()?,
            vertex_colors: Vec::new(),
            face_colors: Vec::new(),
            vertex_uvs: Vec::new(),
            strays: Strays::default(),
            spare_values: None,
            missing_points: 0,
            has_mistextured_faces: false,
        })
    }

    fn read(
        &mut self,
        header: &Header,
        mut values: impl Values,
        context: &mut Context,
    ) -> Result<()> {
        for element in header.elements.iter().filter(|element| element.count > 0) {
            self.read_element(element, &mut values, context)?;
        }
        if values.has_more() {
            let cause = "ignored what follows the records that the header claims";
            context.warn(Error::malformed(cause).at(values.place()));
        }
        Ok(())
    }

    fn read_element(
        &mut self,
        element: &Element,
        values: &mut impl Values,
        context: &mut Context,
    ) -> Result<()> {
        let mut table = Table::new(element)?;
        let (is_complete, needs) = match element.name.as_str() {
            "vertex" => (table.has_all(Field::Position, 3), "`x`, `y` and `z`"),
            "face" | "tristrips" => (table.has(Field::Indices), "a `vertex_indices` list"),
            "edge" => (table.has_all(Field::Edge, 2), "`vertex1` and `vertex2`"),
            // Records with no values take no room, so the file's size does not bound them.
            _ if element.properties.is_empty() => return Ok(()),
            name => {
                if name == "material" || table.has(Field::Indices) || table.has(Field::Color(0)) {
                    context
                        .warn(Error::unsupported(format!("element {} is not drawn", quoted(name))));
                }
                (true, "")
            }
        };
        if !is_complete {
            let name = quoted(&element.name);
            return Err(Error::malformed(format!("element {name} needs {needs}")));
        }
        let is_splat = table.has_all(Field::SplatColor, 3);
        if is_splat {
            context.warn(Error::unsupported(
                "Gaussian splats are drawn as points, without their size, opacity and gloss",
            ));
        }
        let extras = Extras {
            normal: table.has_all(Field::Normal, 3),
            uv: table.has_all(Field::Uv, 2),
            color: is_splat || table.has_all(Field::Color, 3),
        };
        if !extras.color && !needs.is_empty() {
            colors::warn_of_unread(element.properties.iter().map(|own| &*own.name), context);
        }
        for index in 0..element.count {
            let blame = |error: Error, place| {
                error.within(format_args!("{} {index}", element.name)).at(place)
            };
            let read = values.record(|values| table.read(values));
            let read = read.map_err(|error| blame(error, values.place()))?;
            if values.skip_spare() {
                self.spare_values.get_or_insert(values.place());
            }
            let record = &table.record;
            let added = read.and_then(|()| match element.name.as_str() {
                "vertex" => self.add_vertex(record, extras),
                "face" => self.add_face(record, extras),
                "tristrips" => self.add_strips(record, extras),
                "edge" => self.add_edge(record, extras),
                _ => Ok(()),
            });
            if let Err(error) = added {
                self.strays.skip(blame(error, values.place()))?;
                self.mesh.discard_open_corners();
                if element.name == "vertex" {
                    self.mesh.add_missing_position()?;
                    self.add_vertex_attributes(record, extras)?;
                } else {
                    self.strays.note_element();
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn add_vertex(&mut self, record: &Record, extras: Extras) -> Result<()> {
        if self.is_point_cloud && !record.position.iter().all(|value| value.is_finite()) {
            self.missing_points += 1;
            return Ok(());
        }
        self.mesh.add_position(record.position)?;
        self.add_vertex_attributes(record, extras)
    }

    #[inline]
    fn add_vertex_attributes(&mut self, record: &Record, extras: Extras) -> Result<()> {
        self.mesh.normals.values.try_extend(extras.normal.then_some(record.normal))?;
        self.vertex_uvs.try_extend(extras.uv.then(|| flip_v(record.uv)))?;
        self.vertex_colors.try_extend(extras.color.then_some(record.color))
    }

    #[inline]
    fn add_face(&mut self, record: &Record, extras: Extras) -> Result<()> {
        let uvs = record.corner_uvs.as_chunks().0;
        self.has_mistextured_faces |= (1..record.indices.len()).contains(&uvs.len())
            || record.texture >= self.materials.len().max(1) as f64;
        for (i, &index) in record.indices.iter().enumerate() {
            let corner = self.mesh.corner_count();
            self.mesh.add_corner(self.vertex(index)?)?;
            if let Some(&uv) = uvs.get(i) {
                self.mesh.uvs.assign_new(corner, flip_v(uv))?;
            }
        }
        self.mesh.close_element(Primitive::Triangles, self.material(record.texture))?;
        self.color_element(record, extras)
    }

    #[inline]
    fn color_element(&mut self, record: &Record, extras: Extras) -> Result<()> {
        if extras.color {
            self.mesh.set_element_color(self.face_colors.len() as u32)?;
            self.face_colors.try_push(record.color)?;
        }
        Ok(())
    }

    /// One list holds many strips, with -1 between them.
    fn add_strips(&mut self, record: &Record, extras: Extras) -> Result<()> {
        for strip in record.indices.split(|&index| index == -1.0) {
            let mut vertices = Vec::new();
            strip.iter().try_for_each(|&index| vertices.try_push(self.vertex(index)?))?;
            for triangle in strip_triangles(&vertices) {
                let material = self.material(record.texture);
                self.mesh.add_element(Primitive::Triangles, material, triangle)?;
                self.color_element(record, extras)?;
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, record: &Record, extras: Extras) -> Result<()> {
        let ends = [self.vertex(record.edge[0])?, self.vertex(record.edge[1])?];
        self.mesh.add_element(Primitive::Lines, None, ends)?;
        self.color_element(record, extras)
    }

    #[inline]
    fn vertex(&self, index: f64) -> Result<u32> {
        checked_vertex(index, self.vertex_count)
    }

    /// A negative number stands for no texture.
    fn material(&self, texture: f64) -> Option<usize> {
        *self.materials.get(usize::try_from(texture as i64).ok()?)?
    }

    fn finish(mut self, context: &mut Context) -> Result<()> {
        strays::warn_of_missing_points(self.missing_points, context);
        if self.has_mistextured_faces {
            let cause = "a face has too short a `texcoord`, or a `texnumber` that names no file";
            context.warn(Error::malformed(cause));
        }
        if let Some(place) = self.spare_values {
            let cause = "ignored values that the header does not list";
            context.warn(Error::malformed(cause).at(place));
        }
        std::mem::take(&mut self.strays).report_for_mesh(&mut self.mesh, context)?;
        self.mesh.default_to_points(self.material(0.0))?;
        let mut mesh = self.mesh;
        if mesh.uvs.values.is_empty() {
            mesh.uvs = Attribute::default();
            mesh.uvs.values = self.vertex_uvs;
        }
        let mut colors = self.face_colors;
        if !self.vertex_colors.is_empty() {
            if !colors.is_empty() {
                let cause = "the colours of faces and edges are not drawn, since the vertices have their own";
                context.warn(Error::unsupported(cause));
            }
            (mesh.colors, colors) = (Attribute::default(), self.vertex_colors);
        }
        mesh.colors.values = colors::to_bytes(&colors)?;
        drop(colors);
        context.add_mesh(mesh)
    }
}

/// Which optional fields an element's records have.
#[derive(Clone, Copy)]
struct Extras {
    normal: bool,
    uv: bool,
    color: bool,
}

fn add_material(texture_file: &str, context: &mut Context) -> Result<Option<usize>> {
    let Some(image) = context.add_image_file(texture_file, context.path)? else {
        return Ok(None);
    };
    let material = Material { texture: Some(Texture::new(image)), ..Material::default() };
    context.add_material(material).map(Some)
}
