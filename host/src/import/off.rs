//! Reading Geomview's OFF: a header, a list of vertices, and a list of polygons.

use std::borrow::Cow;

use trilume::Primitive;

use super::context::Context;
use super::parse::binary::checked_vertex;
use super::parse::colors;
use super::parse::strays::Strays;
use super::parse::text::{self, Lines};
use super::parse::words::{self, WordStream};
use crate::error::{Error, Result};
use crate::memory::TryGrow;
use crate::model::{CLAY_COLOR, RawMesh, flip_v, limits};

pub(super) fn read(bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    let mut reader = Reader::default();
    {
        let text = text::decode_plain(&bytes)?;
        let mut words = WordStream::new(Lines::new(&text));
        reader.read(&mut words, context).map_err(|error| error.at(words.place()))?;
    }
    drop(bytes);
    reader.finish(context)
}

/// Splits a keyword such as `STCNOFF` into the letters before `OFF` and what follows. The files of
/// ModelNet have no space before the first count.
pub(super) fn split_keyword(word: &str) -> Option<(&str, &str)> {
    let rest = word.trim_start_matches(|c| "STCN4stcn".contains(c));
    let (keyword, count) = rest.split_at_checked(3)?;
    let is_keyword =
        keyword.eq_ignore_ascii_case("off") && count.bytes().all(|b| b.is_ascii_digit());
    is_keyword.then(|| (&word[..word.len() - rest.len()], count))
}

#[derive(Default)]
struct Header {
    has_normals: bool,
    has_uvs: bool,
    is_homogeneous: bool,
    dimensions: usize,
    vertices: usize,
    faces: usize,
}

impl Header {
    fn read(words: &mut WordStream) -> Result<Self> {
        // The keyword is optional.
        let first = words.word()?;
        let (prefix, first) = split_keyword(first).unwrap_or(("", first));
        let mut first = Some(first).filter(|word| !word.is_empty());
        if words.line.clone().next().is_some_and(|word| word.eq_ignore_ascii_case("binary")) {
            return Err(Error::unsupported("binary OFF is not supported, only text"));
        }
        // `n` announces a dimension and `N` normals, but a file may be in lower case throughout.
        let mut ahead = words.clone();
        let has_dimension =
            prefix.ends_with('n') && ahead.next().is_some() && matches!(ahead.line.count(), 0 | 3);
        let letters = prefix[..prefix.len() - usize::from(has_dimension)].to_ascii_uppercase();

        let mut count = || {
            let word = first.take().map_or_else(|| words.word(), Ok)?;
            let count = words::integer(word).ok().and_then(|count| usize::try_from(count).ok());
            count.ok_or_else(|| words::expected("a count", Some(word)))
        };
        let dimensions = if has_dimension { count()? } else { 3 };
        if !(2..=3).contains(&dimensions) {
            return Err(Error::unsupported(format!("{dimensions} dimensions are not supported")));
        }
        let (vertices, faces) = (count()?, count()?);
        limits::VERTICES.check(vertices)?;
        limits::PRIMITIVES.check(faces)?;
        // The count of edges is never used, and some writers leave it out.
        let mut ahead = words.clone();
        if words.line.is_empty() && ahead.next().is_some() && ahead.line.is_empty() {
            *words = ahead;
        }
        Ok(Self {
            has_normals: letters.contains('N'),
            has_uvs: letters.contains("ST"),
            is_homogeneous: letters.contains('4'),
            dimensions,
            vertices,
            faces,
        })
    }
}

#[derive(Default)]
struct Reader {
    header: Header,
    mesh: RawMesh,
    /// For the vertices up to the last that has one.
    vertex_colors: Vec<[f32; 4]>,
    /// Each face's colour if it has one, and whether that is spelled in fractions.
    face_colors: Vec<Option<([f32; 4], bool)>>,
    strays: Strays,
    has_color_indices: bool,
}

impl Reader {
    fn read(&mut self, words: &mut WordStream, context: &mut Context) -> Result<()> {
        self.header = Header::read(words)?;
        for index in 0..self.header.vertices {
            if let Err(error) = self.vertex(words)? {
                self.strays.skip(error.within(format_args!("vertex {index}")).at(words.place()))?;
                self.mesh.add_missing_position()?;
            }
        }
        for index in 0..self.header.faces {
            if let Err(error) = self.face(words)? {
                self.strays.skip(error.within(format_args!("face {index}")).at(words.place()))?;
                self.strays.note_element();
                self.mesh.discard_open_corners();
            }
        }
        if words.next().is_some() {
            let cause = "ignored what follows the records that the header claims";
            context.warn(Error::malformed(cause).at(words.place()));
        }
        Ok(())
    }

    /// A position, and then any normal, colour and texture coordinates. The errors are those of
    /// [`WordStream::record`].
    fn vertex(&mut self, words: &mut WordStream) -> Result<Result<()>> {
        let Header { has_normals, is_homogeneous, dimensions, .. } = self.header;
        let (mut position, mut weight, mut normal) = ([0.0; 3], [1.0], [0.0; 3]);
        let read = words.record(|words| {
            let mut values = (position[..dimensions].iter_mut())
                .chain(&mut weight[..usize::from(is_homogeneous)])
                .chain(&mut normal[..if has_normals { 3 } else { 0 }]);
            values.try_for_each(|value| words::number(words.word()?).map(|read| *value = read))
        })?;
        Ok(read.and_then(|()| {
            let (mut rest, mut count) = ([f64::NAN; 6], 0);
            for (value, word) in rest.iter_mut().zip(&mut words.line) {
                (*value, count) = (words::number(word)?, count + 1);
            }
            let index = self.mesh.position_count();
            self.mesh.add_position(position.map(|value| value / weight[0]))?;
            if has_normals {
                set(&mut self.mesh.normals.values, index, normal.map(|n| n as f32), [0.0; 3])?;
            }
            let mut rest = &rest[..count];
            if let Some((color, &uv)) = rest.split_last_chunk().filter(|_| self.header.has_uvs) {
                set(&mut self.mesh.uvs.values, index, flip_v(uv), [0.0; 2])?;
                rest = color;
            }
            match self.color(rest) {
                Some(color) => set(&mut self.vertex_colors, index, color, colors::UNSTATED),
                None => Ok(()),
            }
        }))
    }

    /// A count, that many indices, and then any colour. One index makes a point, and two a line.
    fn face(&mut self, words: &mut WordStream) -> Result<Result<()>> {
        let read = words.record(|words| {
            for _ in 0..words::integer(words.word()?)? {
                let index = checked_vertex(words::number(words.word()?)?, self.header.vertices)?;
                self.mesh.add_corner(index)?;
            }
            Ok(())
        })?;
        Ok(read.and_then(|()| {
            let (mut values, mut count, mut has_fractions) = ([0.0; 4], 0, false);
            for (value, word) in values.iter_mut().zip(&mut words.line) {
                (*value, count) = (words::number(word)?, count + 1);
                has_fractions |= word.contains(['.', ',']);
            }
            words.line = words::Words::new("");
            let primitive = match self.mesh.open_corner_count() {
                1 => Primitive::Points,
                2 => Primitive::Lines,
                _ => Primitive::Triangles,
            };
            let index = self.mesh.element_count();
            self.mesh.close_element(primitive, None)?;
            let Some(color) = self.color(&values[..count]) else { return Ok(()) };
            has_fractions &= values.iter().all(|&value| value < 2.0);
            set(&mut self.face_colors, index, Some((color, has_fractions)), None)
        }))
    }

    fn color(&mut self, values: &[f64]) -> Option<[f32; 4]> {
        self.has_color_indices |= values.len() == 1;
        let channel = |i| values.get(i).map_or(f32::NAN, |&value| value as f32);
        (values.len() >= 3).then(|| [0, 1, 2, 3].map(channel))
    }

    fn finish(mut self, context: &mut Context) -> Result<()> {
        if self.has_color_indices {
            context.warn(Error::unsupported("indices into a colour map are not drawn"));
        }
        self.mesh.colors.values = colors::to_bytes(&self.vertex_colors)?;
        if !self.face_colors.is_empty() {
            self.add_face_colors()?;
        }
        self.strays.report_for_mesh(&mut self.mesh, context)?;
        self.mesh.default_to_points(None)?;
        context.add_mesh(self.mesh)
    }

    /// A face's colour takes the place of its vertices'.
    fn add_face_colors(&mut self) -> Result<()> {
        // One file may spell some colours in fractions and others in bytes.
        let [mut fractions, mut others] = [Vec::new(), Vec::new()];
        for &(color, has_fractions) in self.face_colors.iter().flatten() {
            if has_fractions { &mut fractions } else { &mut others }.try_push(color)?;
        }
        let mut lists =
            [colors::to_bytes(&others)?, colors::to_bytes(&fractions)?].map(Vec::into_iter);

        let mesh = &mut self.mesh;
        mesh.colors.values.try_resize(self.header.vertices, CLAY_COLOR)?;
        for face in 0..mesh.element_count() {
            let stated = self.face_colors.get(face).copied().flatten();
            let color =
                stated.and_then(|(_, has_fractions)| lists[usize::from(has_fractions)].next());
            let own = color.map(|_| mesh.colors.values.len() as u32);
            mesh.colors.values.try_extend(color)?;
            mesh.set_corner_colors(face, |vertex| own.unwrap_or(vertex))?;
        }
        Ok(())
    }
}

/// Puts a value at an index past the end of a list, and `filler` before it.
fn set<T: Clone>(list: &mut Vec<T>, index: usize, value: T, filler: T) -> Result<()> {
    list.try_resize(index, filler)?;
    list.try_push(value)
}
