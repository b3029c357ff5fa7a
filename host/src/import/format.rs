//! Telling which format a file is in: by its content, or failing that by its extension.

use std::path::Path;

use super::parse::text::{self, Lines};
use super::parse::words::{Keyword, WordStream, Words};
use super::{off, stl, xyz};
use crate::error::{Error, Result};

/// How much of a file is looked at.
const HEAD_BYTES: usize = 4096;

const ADVICE: &str = "Trilume reads OBJ, STL, PLY, glTF, GLB, 3MF, OFF, XYZ and .tlm";

/// What people have in hand when they think they have one of ours.
const OTHER_FILES: [(&[u8], &str); 10] = [
    (b"Kaydara FBX", "an FBX file"),
    (b"; FBX", "an FBX file"),
    (b"BLENDER-", "a Blender file"),
    (b"ISO-10303", "a STEP file"),
    (b"PXR-USDC", "a USD file"),
    (b"\x1f\x8b\x08", "compressed with gzip"),
    (b"version https://git-lfs", "a Git LFS pointer, not the model"),
    (b"<!doctype html", "a web page"),
    (b"<html", "a web page"),
    (b"<?xml", "an XML file, such as COLLADA"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Obj,
    TextStl,
    BinaryStl,
    Ply,
    Gltf,
    Glb,
    ThreeMf,
    Off,
    Xyz,
    Tlm,
}

impl Format {
    pub(super) fn detect(bytes: &[u8], path: &Path) -> Result<Self> {
        if bytes.is_empty() {
            return Err(Error::malformed("the file is empty"));
        }
        if bytes.starts_with(&trilume::encoding::MAGIC) {
            return Ok(Self::Tlm);
        }
        // Early, since a binary STL file's header may say anything, and often says `solid`.
        if stl::has_binary_length(bytes) {
            return Ok(Self::BinaryStl);
        }
        if bytes.starts_with(b"glTF") {
            return Ok(Self::Glb);
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Ok(Self::ThreeMf);
        }
        refuse_other_files(bytes.trim_ascii_start())?;

        let head = text::decode_plain(&bytes[..bytes.len().min(HEAD_BYTES)])?;
        let head = head.trim_end_matches('\0');
        let is_text = !head.bytes().any(|byte| matches!(byte, 0..=8 | 14..=25));
        Self::from_head(head, is_text)
            .or_else(|| Self::from_extension(path, is_text))
            .or_else(|| (is_text && xyz::is_point_list(head)).then_some(Self::Xyz))
            .ok_or_else(|| Error::unsupported(format!("unknown format; {ADVICE}")))
    }

    fn from_head(head: &str, is_text: bool) -> Option<Self> {
        let words = || WordStream::new(Lines::new(head));
        let has_word = |wanted| words().any(|word| word.eq_ignore_ascii_case(wanted));
        let is_obj_statement = |line| {
            let keyword = Keyword::new(Words::new(line).next().unwrap_or(""));
            matches!(keyword.as_bytes(), b"v" | b"mtllib")
        };
        let first = words().next()?;
        match Keyword::new(first).as_bytes() {
            b"ply" if is_text || has_word("format") => Some(Self::Ply),
            b"solid" | b"facet" if is_text || has_word("endloop") => Some(Self::TextStl),
            b"solid" => Some(Self::BinaryStl),
            [b'{', ..] if is_text => Some(Self::Gltf),
            _ if is_text && Lines::new(head).any(is_obj_statement) => Some(Self::Obj),
            _ if off::split_keyword(first).is_some() => Some(Self::Off),
            _ => None,
        }
    }

    fn from_extension(path: &Path, is_text: bool) -> Option<Self> {
        match Keyword::new(path.extension()?.to_str()?).as_bytes() {
            b"obj" => Some(Self::Obj),
            b"stl" if is_text => Some(Self::TextStl),
            b"stl" => Some(Self::BinaryStl),
            b"ply" => Some(Self::Ply),
            b"gltf" => Some(Self::Gltf),
            b"3mf" => Some(Self::ThreeMf),
            b"off" => Some(Self::Off),
            b"xyz" | b"xyzn" | b"xyzrgb" => Some(Self::Xyz),
            b"pts" | b"asc" | b"csv" if is_text => Some(Self::Xyz),
            b"tlm" => Some(Self::Tlm),
            b"glb" => Some(Self::Glb),
            _ => None,
        }
    }
}

fn refuse_other_files(bytes: &[u8]) -> Result<()> {
    let starts_with = |signature: &[u8]| {
        let start = bytes.get(..signature.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(signature))
    };
    match OTHER_FILES.iter().find(|(signature, _)| starts_with(signature)) {
        Some((_, what)) => Err(Error::unsupported(format!("this is {what}; {ADVICE}"))),
        None => Ok(()),
    }
}
