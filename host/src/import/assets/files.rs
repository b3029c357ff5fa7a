//! Reading a whole file, if it is an ordinary one within the size limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::model::limits;

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    read_unnamed(path).map_err(|error| error.in_file(path))
}

/// As [`read`], for callers that word the file's name themselves.
pub(crate) fn read_unnamed(path: &Path) -> Result<Vec<u8>> {
    let (file, length) = open(path)?;
    let mut bytes = memory::with_capacity(usize::try_from(length).unwrap_or(usize::MAX))?;
    // Some of the system's files look ordinary and empty, yet never end.
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The file and its length.
pub(crate) fn open(path: &Path) -> Result<(File, u64)> {
    // Checked before opening, because opening a pipe can wait for ever.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        let kind = ErrorKind::Io(io::ErrorKind::InvalidInput);
        return Err(Error::new(kind, "not an ordinary file, but a folder, device or pipe"));
    }
    limits::FILE_BYTES.check(metadata.len())?;
    Ok((File::open(path)?, metadata.len()))
}
