//! The formats that a model can be saved in.

use std::path::Path;

use crate::error::{Error, Result};

/// The extensions that [`save`](crate::save) knows, in lower case and without the dot.
pub const SAVE_EXTENSIONS: &[&str] = &["glb", "obj", "stl", "ply"];

/// In the order of [`SAVE_EXTENSIONS`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Glb,
    Obj,
    Stl,
    Ply,
}

impl Format {
    pub(super) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let mut all = [Self::Glb, Self::Obj, Self::Stl, Self::Ply].into_iter();
        all.find(|format| extension.eq_ignore_ascii_case(format.extension())).ok_or_else(|| {
            Error::invalid_argument("a model can be saved as .glb, .obj, .stl or .ply")
        })
    }

    pub(super) fn extension(self) -> &'static str {
        SAVE_EXTENSIONS[self as usize]
    }
}
