//! Reading STL, binary and text. Facet normals are often wrong or zero, so the winding decides.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use trilume::Primitive;

use super::context::Context;
use super::parse::binary::u32_at;
use super::parse::strays::Strays;
use super::parse::text::{self, Lines};
use super::parse::words::{self, Keyword, WordStream};
use crate::error::{Error, Place, Result};
use crate::memory::{self, TryGrow};
use crate::model::{CLAY_COLOR, RawMesh, limits};

const COUNT_OFFSET: usize = 80;
const HEADER_BYTES: usize = 84;
/// A normal, three corners and two attribute bytes.
const FACET_BYTES: usize = 50;

/// A mesh whose corners each state their own position.
///
/// A closed surface repeats a position about six times, mostly in nearby facets. Remembering only
/// recent positions saves storing those repeats, with a table that stays in the cache however
/// large the file. Assembling the mesh welds the rest.
struct Soup {
    mesh: RawMesh,
    /// For each hash, the last position that had it.
    recent: Vec<u32>,
    strays: Strays,
}

impl Soup {
    const SLOTS: usize = 1 << 16;

    fn new() -> Result<Self> {
        let recent = memory::filled(0, Self::SLOTS)?;
        Ok(Self { mesh: RawMesh::default(), recent, strays: Strays::default() })
    }

    #[inline]
    fn add_corner(&mut self, position: [f64; 3]) -> Result<()> {
        let hash = FxBuildHasher.hash_one(position.map(f64::to_bits));
        let slot = &mut self.recent[hash as usize % Self::SLOTS];
        if self.mesh.position(*slot) != Some(position) {
            self.mesh.add_position(position)?;
            *slot = self.mesh.position_count() as u32 - 1;
        }
        self.mesh.add_corner(*slot)
    }

    fn skip_facet(&mut self, error: Error) -> Result<()> {
        self.mesh.discard_open_corners();
        self.strays.skip(error)
    }

    fn finish(self, context: &mut Context) -> Result<()> {
        // A facet counts as three records, so that up to three in five may be stray.
        self.strays.report(3 * self.mesh.element_count(), context)?;
        context.add_mesh(self.mesh)
    }
}

/// Whether the file is exactly as long as a binary header says.
pub(super) fn has_binary_length(bytes: &[u8]) -> bool {
    u32_at(bytes, COUNT_OFFSET).is_some_and(|count| {
        (bytes.len() - HEADER_BYTES) as u64 == u64::from(count) * FACET_BYTES as u64
    })
}

pub(super) fn read_binary(bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    let facets = facets(&bytes, context)?;
    limits::PRIMITIVES.check(facets.len())?;
    let mut soup = Soup::new()?;
    let coloring = Coloring::detect(&bytes[..COUNT_OFFSET], facets.iter().map(attribute));
    for (index, facet) in facets.iter().enumerate() {
        if let Err(error) = add_facet(facet, &mut soup) {
            soup.skip_facet(error.at(Place::Offset(HEADER_BYTES + index * FACET_BYTES)))?;
        } else if let Some(coloring) = coloring {
            soup.mesh.set_element_color(soup.mesh.colors.values.len() as u32)?;
            soup.mesh.colors.values.try_push(coloring.color(attribute(facet)))?;
        }
    }
    drop(bytes);
    soup.finish(context)
}

fn facets<'a>(bytes: &'a [u8], context: &mut Context) -> Result<&'a [[u8; FACET_BYTES]]> {
    let truncated = |cause| Error::malformed(cause).at(Place::Offset(bytes.len()));
    let claimed = u32_at(bytes, COUNT_OFFSET)
        .ok_or_else(|| truncated("truncated: the file ends inside its header".to_owned()))?;
    let (held, remainder) = bytes[HEADER_BYTES..].as_chunks();
    // A program that streams its output cannot go back to fill in the count.
    if claimed == 0 && remainder.is_empty() {
        return Ok(held);
    }
    let facets = held.get(..claimed as usize).ok_or_else(|| {
        truncated(format!(
            "truncated: the header claims {claimed} triangles, but the file holds {}",
            held.len()
        ))
    })?;
    if facets.len() < held.len() {
        let cause = format!("ignored what follows the {claimed} triangles that the header claims");
        let end = HEADER_BYTES + size_of_val(facets);
        context.warn(Error::malformed(cause).at(Place::Offset(end)));
    }
    Ok(facets)
}

#[inline]
fn add_facet(facet: &[u8; FACET_BYTES], soup: &mut Soup) -> Result<()> {
    let vectors = facet.as_chunks::<4>().0.as_chunks::<3>().0;
    for corner in &vectors[1..] {
        soup.add_corner(corner.map(|bytes| f32::from_le_bytes(bytes).into()))?;
    }
    soup.mesh.close_element(Primitive::Triangles, None)
}

fn attribute(&[.., low, high]: &[u8; FACET_BYTES]) -> u16 {
    u16::from_le_bytes([low, high])
}

/// A convention for keeping a facet's colour in its attribute: 5 bits a channel, and a flag.
#[derive(Clone, Copy)]
struct Coloring {
    /// The shifts of red, green and blue.
    shifts: [u8; 3],
    /// The flag of a facet that has a colour of its own, or `None` if none has.
    own_flag: Option<u16>,
    default: [u8; 4],
}

impl Coloring {
    const FLAG: u16 = 1 << 15;

    fn detect(header: &[u8], mut attributes: impl Iterator<Item = u16> + Clone) -> Option<Self> {
        let color_after = |label: &[u8]| {
            let start = memchr::memmem::find(header, label)? + label.len();
            header[start..].first_chunk().map(|&[red, green, blue]| [red, green, blue, u8::MAX])
        };
        // Zeros, spaces or a debugger's fill: one byte throughout is no colour.
        let first = attributes.clone().next()?;
        let is_filler = first == first.swap_bytes() && attributes.clone().all(|own| own == first);

        if let Some(color) = color_after(b"COLOR=") {
            // Materialise Magics. MeshLab imitates its header, but keeps the flag of VisCAM.
            let own_flag = if color_after(b" MATERIAL=").is_some() { Self::FLAG } else { 0 };
            let default = color_after(b",MATERIAL=").unwrap_or(color);
            return Some(Self {
                shifts: [0, 5, 10],
                own_flag: (!is_filler).then_some(own_flag),
                default,
            });
        }
        // VisCAM and SolidView. Uninitialised memory shows by values that lack the flag.
        let is_colored = !is_filler && attributes.all(|own| own == 0 || own & Self::FLAG != 0);
        is_colored.then_some(Self {
            shifts: [10, 5, 0],
            own_flag: Some(Self::FLAG),
            default: CLAY_COLOR,
        })
    }

    fn color(self, attribute: u16) -> [u8; 4] {
        if self.own_flag != Some(attribute & Self::FLAG) {
            return self.default;
        }
        let [red, green, blue] =
            self.shifts.map(|shift| (((attribute >> shift & 31) * 255 + 15) / 31) as u8);
        [red, green, blue, u8::MAX]
    }
}

pub(super) fn read_text(bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    let mut soup = Soup::new()?;
    {
        let text = text::decode_plain(&bytes)?;
        let mut words = WordStream::new(Lines::new(&text));
        let closed =
            read_solids(&mut words, &mut soup, context).map_err(|e| e.at(words.place()))?;
        if !closed {
            let cause = "`endsolid` is missing, so the file may be truncated";
            context.warn(Error::malformed(cause).at(words.place()));
        }
    }
    drop(bytes);
    soup.finish(context)
}

/// Returns whether the last solid was closed.
fn read_solids(words: &mut WordStream, soup: &mut Soup, context: &mut Context) -> Result<bool> {
    // After a stray record, words are passed over until a facet starts.
    let (mut closed, mut is_lost) = (false, false);
    while let Some(word) = words.next() {
        let result = match Keyword::new(word).as_bytes() {
            b"facet" => read_facet(words, soup),
            // The stray facet's end was missing, so it took this one's first word.
            b"normal" if is_lost => read_facet(words, soup),
            // Some writers put a space in `endsolid`.
            keyword @ (b"solid" | b"endsolid" | b"end") => {
                (closed, is_lost) = (keyword != b"solid", is_lost && keyword == b"end");
                skip_name(words);
                continue;
            }
            b"color" => {
                context.warn(Error::unsupported("`color` lines are not read"));
                skip_name(words);
                continue;
            }
            _ if is_lost => continue,
            _ => Err(unexpected(word, "`facet` or `endsolid`", words)),
        };
        (closed, is_lost) = (closed && result.is_err(), result.is_err());
        match result {
            Err(error) if !closed && words.clone().next().is_none() => return Err(error),
            Err(error) => soup.skip_facet(error.at(words.place()))?,
            Ok(()) => {}
        }
    }
    if is_lost && !closed { Err(Error::truncated()) } else { Ok(closed) }
}

/// Skips to the end of the line, or to the first facet of a file that is all one line.
fn skip_name(words: &mut WordStream) {
    loop {
        let mut ahead = words.line.clone();
        let mut is_next = |wanted| ahead.next().is_some_and(|w| w.eq_ignore_ascii_case(wanted));
        if is_next("facet") && is_next("normal") || words.line.next().is_none() {
            return;
        }
    }
}

fn read_facet(words: &mut WordStream, soup: &mut Soup) -> Result<()> {
    let mut after_end = false;
    loop {
        let word = words.word()?;
        let keyword = Keyword::new(word);
        match keyword.as_bytes() {
            b"vertex" => {
                let mut number = || words::number(words.word()?);
                soup.add_corner([number()?, number()?, number()?])?;
            }
            b"endfacet" => break,
            b"facet" if after_end => break,
            b"normal" | b"outer" | b"loop" | b"outerloop" | b"endloop" | b"end" => {}
            // The numbers of the normal.
            _ if soup.mesh.open_corner_count() == 0 && words::number(word).is_ok() => {}
            _ => return Err(unexpected(word, "`vertex` or `endfacet`", words)),
        }
        after_end = keyword.as_bytes() == b"end";
    }
    soup.mesh.close_element(Primitive::Triangles, None)
}

/// A wrong word that is also the last was most likely cut in two.
fn unexpected(word: &str, wanted: &str, words: &WordStream) -> Error {
    let error = words::expected(wanted, Some(word));
    match words.clone().next() {
        Some(_) => error,
        None => error.within("truncated"),
    }
}
