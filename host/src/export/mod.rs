//! Writing model files. docs/saving.md says what each format keeps.

mod format;
mod glb;
mod losses;
mod obj;
mod placed;
mod ply;
mod png;
mod side_files;
mod stl;

use std::io;
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};
use crate::model::Model;
use crate::output::{StagedFile, check_model_output};
use format::Format;
pub use format::SAVE_EXTENSIONS;
use side_files::SideFiles;

/// Writes a model as GLB, OBJ, STL or PLY, chosen by the extension of `path` in any letter case.
///
/// GLB keeps all that a model has, in one file. The others hold the rest pose, with every instance
/// written out; [`save_with_warnings`] tells what they leave out.
///
/// OBJ's materials go to `NAME.mtl`, and its textures and PLY's to `NAME.texture0.png` and so on.
/// Where such a name is taken by a file that was not written for the output being replaced, an
/// unused one is chosen. No file appears until all are written.
///
/// ```
/// use trilume_host::{LoadOptions, load, load_bytes, save};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("sail.glb");
/// let sail = load_bytes("sail.obj", b"v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3", &LoadOptions::new())?;
/// save(&sail, &path)?;
/// assert_eq!(load(&path, &LoadOptions::new())?.area(), 3.0);
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// If the extension is another, the format can hold none of the model, `path` is a texture,
/// library or buffer of the model, or writing fails.
pub fn save(model: &Model, path: impl AsRef<Path>) -> Result<()> {
    save_with_warnings(model, path).map(drop)
}

/// As [`save`], and returns one line for each thing that the model has and the format cannot hold.
///
/// ```
/// use trilume_host::{LoadOptions, load_bytes, save_with_warnings};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("kite.stl");
/// let kite = b"v 0 0 0\nv 2 0 0\nv 0 3 0\nv -9 -9 0\nf 1 2 3\nl 1 4";
/// let warnings = save_with_warnings(&load_bytes("kite.obj", kite, &LoadOptions::new())?, &path)?;
/// assert!(warnings[0].ends_with("kite.stl: STL cannot hold lines; .glb can"));
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// As for [`save`].
pub fn save_with_warnings(model: &Model, path: impl AsRef<Path>) -> Result<Vec<String>> {
    let path = path.as_ref();
    let format = Format::of(path).map_err(|error| error.in_file(path))?;
    write(model, format, path).map_err(|error| error.in_file(path))?;
    let warning = |cause| Error::unsupported(cause).in_file(path).to_string();
    Ok(losses::of(model, format).map(warning).collect())
}

fn write(model: &Model, format: Format, path: &Path) -> Result<()> {
    /// Another job may take a side file's name between its choice and its use.
    const RETRIES: usize = 8;

    if model.parts.is_empty() {
        return Err(Error::invalid_argument("the model is empty"));
    }
    check_model_output(path, model.sources())?;

    let writer = match format {
        Format::Glb => return StagedFile::write(path, |file| glb::write(model, file))?.commit(),
        Format::Obj => obj::write,
        Format::Ply => ply::write,
        Format::Stl => stl::write,
    };
    let at_rest = model.at_rest()?;
    let attempt = || {
        let mut side_files = SideFiles::beside(path, model.sources());
        let main = StagedFile::write(path, |file| writer(&at_rest, &mut side_files, file))?;
        side_files.commit_with(main)
    };
    for _ in 0..RETRIES {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::AlreadyExists) => {}
            result => return result,
        }
    }
    attempt()
}
