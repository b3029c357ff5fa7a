//! File names from C, and the list of those that loaded models were read from.

use core::ffi::c_char;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::vec::Vec;

use crate::boundary::{In, Result};

/// The sources of every model that is loaded and not yet freed. It is the library's only global
/// state: a band does not say which models it shows, so nothing else could protect them by default.
static SOURCES: Mutex<Vec<Weak<[PathBuf]>>> = Mutex::new(Vec::new());

/// Has [`check_output`] refuse these files for as long as they are held.
pub(super) fn protect(sources: &Arc<[PathBuf]>) {
    let mut all = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    all.retain(|own| own.strong_count() > 0);
    all.push(Arc::downgrade(sources));
}

/// Checks that a file can be written, and that no loaded model was read from it.
pub(super) fn check_output(path: &Path) -> trilume_host::Result<()> {
    let all = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    let held: Vec<_> = all.iter().filter_map(Weak::upgrade).collect();
    drop(all);
    trilume_host::check_output(path, held.iter().flat_map(|sources| sources.iter()))
}

#[cfg(unix)]
pub(super) fn to_path(name: In<c_char>) -> Result<&'static Path> {
    use std::os::unix::ffi::OsStrExt;
    Ok(std::ffi::OsStr::from_bytes(name.string()?.to_bytes()).as_ref())
}

#[cfg(not(unix))]
pub(super) fn to_path(name: In<c_char>) -> Result<&'static Path> {
    let not_utf8 = crate::boundary::Failure::new(crate::status::TL_ERROR_INVALID);
    Ok(name.string()?.to_str().or(Err(not_utf8))?.as_ref())
}
