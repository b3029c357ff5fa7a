//! STL, binary and text. Facet normals are often wrong or zero, so the winding decides.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use trilume::Primitive;

use super::Context;
use super::binary::u32_at;
use super::text::{self, Lines};
use super::words::{self, Keyword, WordStream};
use crate::error::{Error, Place, Result};
use crate::model::{RawMesh, limits};

const COUNT_OFFSET: usize = 80;
const HEADER_BYTES: usize = 84;
/// A normal, three corners and two spare bytes.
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
}

impl Soup {
    const SLOTS: usize = 1 << 16;

    fn new() -> Self {
        Self { mesh: RawMesh::default(), recent: vec![0; Self::SLOTS] }
    }

    #[inline]
    fn add_corner(&mut self, position: [f64; 3]) -> Result<()> {
        let hash = FxBuildHasher.hash_one(position.map(f64::to_bits));
        let slot = &mut self.recent[hash as usize % Self::SLOTS];
        if self.mesh.position(*slot) != Some(position) {
            *slot = self.mesh.position_count() as u32;
            self.mesh.add_position(position)?;
        }
        self.mesh.add_corner(*slot);
        Ok(())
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
    let mut soup = Soup::new();
    for (index, facet) in facets.iter().enumerate() {
        add_facet(facet, &mut soup)
            .map_err(|error| error.at(Place::Offset(HEADER_BYTES + index * FACET_BYTES)))?;
    }
    drop(bytes);
    context.add_mesh(soup.mesh);
    Ok(())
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

pub(super) fn read_text(bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    let mut soup = Soup::new();
    {
        let text = text::decode_plain(&bytes)?;
        let mut words = WordStream::new(Lines::new(&text));
        let closed = read_solids(&mut words, &mut soup).map_err(|e| e.at(words.place()))?;
        if !closed {
            let cause = "`endsolid` is missing, so the file may be truncated";
            context.warn(Error::malformed(cause).at(words.place()));
        }
    }
    drop(bytes);
    context.add_mesh(soup.mesh);
    Ok(())
}

/// Returns whether the last solid was closed.
fn read_solids(words: &mut WordStream, soup: &mut Soup) -> Result<bool> {
    let mut closed = false;
    while let Some(word) = words.next() {
        match Keyword::new(word).as_bytes() {
            b"facet" => {
                read_facet(words, soup)?;
                closed = false;
            }
            // Some writers put a space in `endsolid`, and some a `color` line after `solid`.
            keyword @ (b"solid" | b"endsolid" | b"end" | b"color") => {
                closed = keyword.starts_with(b"end");
                skip_name(words);
            }
            _ => return Err(unexpected(word, "`facet` or `endsolid`", words)),
        }
    }
    Ok(closed)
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
