//! Writing binary PLY.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::placed::{Placed, Precision};
use super::side_files::SideFiles;
use crate::error::Result;
use crate::model::{Alpha, Model, Part, flip_v, limits, unit_to_byte};

pub(super) fn write(model: &Model, side_files: &mut SideFiles, out: &mut dyn Write) -> Result<()> {
    let layout = Layout::of(model);
    limits::VERTICES.check(layout.count(|part| part.positions.len()))?;
    writeln!(out, "ply\nformat binary_little_endian 1.0")?;
    for &image in &layout.images {
        writeln!(out, "comment TextureFile {}", side_files.add_image(model, image)?)?;
    }
    side_files.write_list("comment", out)?;
    layout.write_elements(out)?;
    writeln!(out, "end_header")?;

    Placed::all(model).try_for_each(|placed| layout.write_vertices(placed, out))?;
    for (placed, first) in with_first_vertices(model) {
        layout.write_faces(placed, first, out)?;
    }
    for (placed, first) in with_first_vertices(model) {
        for &end in placed.part.lines.as_flattened() {
            out.write_all(&(first + end).to_le_bytes())?;
        }
    }
    Ok(())
}

/// Each instance, with the number that its first vertex has in the file.
fn with_first_vertices(model: &Model) -> impl Iterator<Item = (Placed<'_>, u32)> {
    Placed::all(model).scan(0, |next, placed| {
        let first = *next;
        *next += placed.part.positions.len() as u32;
        Some((placed, first))
    })
}

/// The properties of the file. All parts share them, so each is there if any part needs it.
struct Layout<'a> {
    model: &'a Model,
    precision: Precision,
    normals: bool,
    uvs: bool,
    colors: bool,
    /// Whether faces are the original polygons. Readers that map the file onto an array, such as
    /// trimesh, need faces of one size, so a mixture is written as triangles.
    polygons: bool,
    /// The images in use, in rising order.
    images: Vec<usize>,
    /// Whether faces must say which image is theirs.
    texture_numbers: bool,
}

impl<'a> Layout<'a> {
    fn of(model: &'a Model) -> Self {
        let any = |test: &dyn Fn(&Part) -> bool| model.parts.iter().any(test);
        let images: BTreeSet<_> = model.parts.iter().map(|part| image_of(model, part)).collect();
        Self {
            model,
            precision: Precision::of(model),
            normals: any(&|part| !part.normals.is_empty()),
            uvs: any(&|part| !part.uvs.is_empty()),
            colors: any(&|part| !part.colors.is_empty() || tint_of(model, part) != [1.0; 4]),
            polygons: has_one_polygon_size(model),
            texture_numbers: images.len() > 1,
            images: images.into_iter().flatten().collect(),
        }
    }

    fn count(&self, in_part: impl Fn(&Part) -> usize) -> usize {
        self.model.instances().map(|(part, _)| in_part(part)).sum()
    }

    fn faces<'p>(&self, part: &'p Part) -> Box<dyn ExactSizeIterator<Item = &'p [u32]> + 'p> {
        if self.polygons {
            Box::new(part.polygons())
        } else {
            Box::new(part.triangles.iter().map(|triangle| &triangle[..]))
        }
    }

    fn write_elements(&self, out: &mut dyn Write) -> io::Result<()> {
        let position = match self.precision {
            Precision::Single => "float",
            Precision::Double => "double",
        };
        let mut element = |name, count, properties: &[(bool, &str, &str)]| {
            if count == 0 {
                return Ok(());
            }
            writeln!(out, "element {name} {count}")?;
            let mut present = properties.iter().filter(|(is_present, ..)| *is_present);
            present.try_for_each(|(_, kind, names)| {
                names.split(' ').try_for_each(|name| writeln!(out, "property {kind} {name}"))
            })
        };
        let vertex = [
            (true, position, "x y z"),
            (self.normals, "float", "nx ny nz"),
            (self.uvs, "float", "s t"),
            (self.colors, "uchar", "red green blue alpha"),
        ];
        let face = [
            (true, "list uchar int", "vertex_indices"),
            (self.texture_numbers, "int", "texnumber"),
        ];
        let edge = [(true, "int", "vertex1 vertex2")];
        element("vertex", self.count(|part| part.positions.len()), &vertex)?;
        element("face", self.count(|part| self.faces(part).len()), &face)?;
        element("edge", self.model.line_count(), &edge)
    }

    fn write_vertices(&self, placed: Placed, out: &mut dyn Write) -> io::Result<()> {
        let (part, tint) = (placed.part, tint_of(self.model, placed.part));
        let is_opaque = self.model.material_of(part).is_some_and(|own| own.alpha == Alpha::Opaque);
        let mut record = Vec::new();
        for vertex in 0..part.positions.len() {
            record.clear();
            for x in placed.position(vertex) {
                match self.precision {
                    Precision::Single => record.extend((x as f32).to_le_bytes()),
                    Precision::Double => record.extend(x.to_le_bytes()),
                }
            }
            if self.normals {
                let normal = placed.normal(vertex).unwrap_or_default();
                record.extend(normal.map(f32::to_le_bytes).as_flattened());
            }
            if self.uvs {
                let uv = part.uvs.get(vertex).copied().unwrap_or_default();
                record.extend(flip_v(uv.map(f64::from)).map(f32::to_le_bytes).as_flattened());
            }
            if self.colors {
                let color = part.colors.get(vertex).unwrap_or(&[u8::MAX; 4]);
                let tinted = |i: usize| f64::from(color[i]) / 255.0 * f64::from(tint[i]);
                let [red, green, blue, alpha] = [0, 1, 2, 3].map(tinted).map(unit_to_byte);
                record.extend([red, green, blue, if is_opaque { u8::MAX } else { alpha }]);
            }
            out.write_all(&record)?;
        }
        Ok(())
    }

    fn write_faces(&self, placed: Placed, first: u32, out: &mut dyn Write) -> io::Result<()> {
        let image = image_of(self.model, placed.part);
        let texture = image.and_then(|image| self.images.binary_search(&image).ok());
        let texture = texture.map_or(-1, |number| number as i32);
        for face in self.faces(placed.part) {
            out.write_all(&[face.len() as u8])?;
            for vertex in placed.wound(face) {
                out.write_all(&(first + vertex as u32).to_le_bytes())?;
            }
            if self.texture_numbers {
                out.write_all(&texture.to_le_bytes())?;
            }
        }
        Ok(())
    }
}

/// Whether all polygons have the same number of corners, and a byte can hold it.
fn has_one_polygon_size(model: &Model) -> bool {
    let mut sizes = model.parts.iter().flat_map(Part::polygons).map(<[u32]>::len);
    let first = sizes.next().unwrap_or(0);
    first <= usize::from(u8::MAX) && sizes.all(|size| size == first)
}

fn image_of(model: &Model, part: &Part) -> Option<usize> {
    part.uvs()?;
    Some(model.material_of(part)?.texture.filter(|texture| texture.pattern.is_none())?.image)
}

/// PLY has no materials, so a material's colour goes into the vertex colours.
fn tint_of(model: &Model, part: &Part) -> [f32; 4] {
    model.material_of(part).map_or([1.0; 4], |material| {
        let [r, g, b] = material.color;
        [r, g, b, material.opacity]
    })
}
