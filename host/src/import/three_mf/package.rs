//! The ZIP archive that holds a 3MF file's parts. Nothing outside the archive is ever opened.

use std::collections::HashMap;
use std::io::Read;

use flate2::bufread::DeflateDecoder;
use percent_encoding::percent_decode_str;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::xml::{self, Event};
use crate::error::{Error, Result, quoted};
use crate::import::assets::finder::fold;
use crate::memory;
use crate::model::limits;

pub(super) struct Package<'a> {
    archive: ZipSliceArchive<&'a [u8]>,
    /// By [`part_key`].
    entries: HashMap<String, (ZipArchiveEntryWayfinder, CompressionMethod)>,
}

impl<'a> Package<'a> {
    /// Reads the archive's directory, and checks the sizes that it claims.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let (mut entries, mut unpacked) = (HashMap::new(), 0_u64);
        for record in archive.entries() {
            let record = record.map_err(damaged)?;
            unpacked = unpacked.saturating_add(record.uncompressed_size_hint());
            let key = part_key(&String::from_utf8_lossy(record.file_path().as_ref()));
            entries.try_reserve(1)?;
            entries.insert(key, (record.wayfinder(), record.compression_method()));
        }
        limits::unpacked_bytes(bytes.len()).check(unpacked)?;
        Ok(Self { archive, entries })
    }

    /// The name of the model part that holds the build.
    pub(super) fn root_model(&self) -> Result<String> {
        const USUAL: &str = "3d/3dmodel.model";
        let mut root = None;
        self.parse("_rels/.rels", |event| {
            if let Event::Open(element) = event
                && let [Some(kind), Some(target)] = element.attributes(["type", "target"])?
                && kind.ends_with("/3dmodel")
            {
                root.get_or_insert(part_key(limits::check_name(&target)?));
            }
            Ok(())
        })?;
        let root = root.or_else(|| self.entries.contains_key(USUAL).then(|| USUAL.to_owned()));
        root.ok_or_else(|| {
            Error::unsupported("this is a ZIP archive, but no 3MF file; unpack it first")
        })
    }

    /// Passes the events of an XML part to `visit`. Returns whether there is such a part.
    pub(super) fn parse(&self, name: &str, visit: impl FnMut(Event) -> Result<()>) -> Result<bool> {
        let parse = || self.read(name)?.map(|bytes| xml::parse(&bytes, visit)).transpose();
        Ok(parse().map_err(|error| error.within(quoted(name)))?.is_some())
    }

    /// The bytes of a part, if there is one of this name.
    pub(super) fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(&(wayfinder, method)) = self.entries.get(&part_key(name)) else { return Ok(None) };
        let entry = self.archive.get_entry(wayfinder).map_err(damaged)?;
        let unpacker: Box<dyn Read> = match method {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            _ => {
                return Err(Error::unsupported(format!(
                    "compression method {method} is not supported"
                )));
            }
        };
        // The claim was checked against the limit. The reader fails as soon as the data exceeds it.
        let claimed = wayfinder.uncompressed_size_hint();
        let mut bytes = memory::with_capacity(usize::try_from(claimed + 1).unwrap_or(usize::MAX))?;
        entry
            .verifying_reader(unpacker)
            .take(claimed + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        Ok(Some(bytes))
    }
}

/// What all spellings of a part's name have in common. Names are URI paths from the package's
/// root, in any letter case.
pub(super) fn part_key(name: &str) -> String {
    let name = fold(&percent_decode_str(name).decode_utf8_lossy());
    let mut segments = Vec::new();
    for segment in name.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::malformed(format!("the ZIP archive is truncated or damaged: {error}"))
}
