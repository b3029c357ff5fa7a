//! GLB: glTF's JSON and first buffer as chunks of one file.

use crate::error::{Error, Place, Result};
use crate::import::parse::binary::u32_at;

const VERSION_OFFSET: usize = 4;
const LENGTH_OFFSET: usize = 8;
const HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

pub(crate) struct Chunks<'a> {
    pub(crate) json: &'a [u8],
    pub(crate) binary: Option<&'a [u8]>,
}

pub(crate) fn split(file: &[u8]) -> Result<Chunks<'_>> {
    if !file.starts_with(b"glTF") {
        return Err(Error::malformed("a GLB file must start with `glTF`").at(Place::Offset(0)));
    }
    let version = word(file, VERSION_OFFSET)?;
    if version != 2 {
        let cause = format!("GLB version {version} is not supported, only version 2");
        return Err(Error::unsupported(cause).at(Place::Offset(VERSION_OFFSET)));
    }
    let file = claimed(file, 0, LENGTH_OFFSET)?;

    let (mut json, mut binary) = (None, None);
    let mut offset = HEADER_BYTES;
    while offset + CHUNK_HEADER_BYTES <= file.len() {
        let data = claimed(file, offset + CHUNK_HEADER_BYTES, offset)?;
        // Other kinds of chunk belong to extensions.
        match &file[offset + 4..offset + CHUNK_HEADER_BYTES] {
            b"JSON" => json = json.or(Some(data)),
            b"BIN\0" => binary = binary.or(Some(data)),
            _ => {}
        }
        offset += CHUNK_HEADER_BYTES + data.len();
    }
    let missing = || Error::malformed("there is no JSON chunk").at(Place::Offset(HEADER_BYTES));
    let json = json.ok_or_else(missing)?;
    Ok(Chunks { json, binary })
}

fn word(file: &[u8], offset: usize) -> Result<u32> {
    u32_at(file, offset).ok_or_else(|| Error::truncated().at(Place::Offset(file.len())))
}

/// The bytes from `start` on, as many as the word at `length_offset` says.
fn claimed(file: &[u8], start: usize, length_offset: usize) -> Result<&[u8]> {
    let (rest, length) = (&file[start..], word(file, length_offset)? as usize);
    rest.get(..length)
        .ok_or_else(|| Error::truncated_claim(length, rest.len()).at(Place::Offset(length_offset)))
}
