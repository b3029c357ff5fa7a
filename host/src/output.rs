//! Writing output files: whole or not at all, and never over a file that the job reads.
//!
//! A file is written under no name, and gets one only when it is complete. So however the process
//! ends, the system removes what is unfinished, and no signal handler is needed.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, IntoInnerError, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use tempfile::TempPath;

use crate::error::{Error, Result};

/// Held for reading during the moment in which finished files have temporary names.
static COMMITS: RwLock<()> = RwLock::new(());

/// Checks that `path` can be written and is none of `sources`, the files that the job reads. Call
/// it before long work, so that a mistyped name costs nothing. It changes no file.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let [texture, picture] = ["oak.png", "table.png"].map(|name| folder.path().join(name));
/// # std::fs::write(&texture, "")?;
/// assert!(trilume_host::check_output(&picture, [&texture]).is_ok());
/// assert!(trilume_host::check_output(&texture, [&texture]).is_err());
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// If `path` is a folder or a read-only file, its folder is missing or cannot be written to, or it
/// is one of `sources` under any spelling or through any link.
pub fn check_output(
    path: impl AsRef<Path>,
    sources: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<()> {
    let path = path.as_ref();
    refuse_inputs(path, sources)?;
    let probe = || Destination::of(path)?.map(|own| own.unnamed_file()).transpose();
    probe().map(drop).map_err(|error| Error::from(error).in_file(path))
}

/// As [`check_output`], for a model file. The model's own file, which is the first of its
/// [sources](crate::Model::sources), may be replaced by another of its format.
pub fn check_model_output(path: &Path, sources: &[PathBuf]) -> Result<()> {
    let format = |path: &Path| path.extension().map(OsStr::to_ascii_lowercase);
    let is_same_format = sources.first().is_some_and(|own| format(own) == format(path));
    check_output(path, &sources[usize::from(is_same_format)..])
}

pub(crate) fn refuse_inputs(
    path: &Path,
    sources: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<()> {
    let Some(source) = sources.into_iter().find(|source| is_same_file(path, source.as_ref()))
    else {
        return Ok(());
    };
    let source = source.as_ref().display();
    let cause = format!("will not write over {source}, which is an input; choose another name");
    Err(Error::invalid_argument(cause).in_file(path))
}

/// Writes the file at `path` through `write`, whole or not at all.
///
/// If `write` fails or the process ends, nothing is left behind and an older file is untouched. A
/// symbolic link is followed. A device or pipe cannot be replaced, so it is written directly.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("note.txt");
/// trilume_host::write_whole(&path, |file| Ok(file.write_all(b"whole")?))?;
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), trilume_host::Error>(())
/// ```
///
/// # Errors
///
/// The error of `write` or of the file system, naming `path` unless it names another file.
pub fn write_whole(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> Result<()> {
    StagedFile::write(path.as_ref(), write)?.commit()
}

/// Runs `action` at a time when no file has a temporary name. A program that is about to die of a
/// signal raises it in here.
pub fn between_commits<T>(action: impl FnOnce() -> T) -> T {
    let _all = COMMITS.write().unwrap_or_else(PoisonError::into_inner);
    action()
}

/// A file that is written but not yet in place, so that several can appear together. Dropping it
/// discards it. `None` stands for a device or a pipe, which has been written directly.
pub(crate) struct StagedFile(Option<(Destination, Contents)>);

enum Contents {
    Unnamed(File),
    InMemory(Vec<u8>),
}

impl StagedFile {
    /// Stages what `write` writes. It keeps a file open until it is committed.
    pub(crate) fn write(
        path: &Path,
        write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
    ) -> Result<Self> {
        let stage = || {
            let destination = Destination::of(path)?;
            let file = match &destination {
                Some(destination) => destination.unnamed_file()?,
                None => File::options().write(true).open(path)?,
            };
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            write(&mut writer)?;
            let file = writer.into_inner().map_err(IntoInnerError::into_error)?;
            Ok(Self(destination.map(|destination| (destination, Contents::Unnamed(file)))))
        };
        stage().map_err(|error: Error| error.in_file(path))
    }

    /// Stages bytes without opening a file, so that there can be any number of them.
    pub(crate) fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        match Destination::of(path).map_err(|error| Error::from(error).in_file(path))? {
            Some(destination) => Ok(Self(Some((destination, Contents::InMemory(bytes))))),
            None => Self::write(path, |file| Ok(file.write_all(&bytes)?)),
        }
    }

    /// Makes committing fail with [`io::ErrorKind::AlreadyExists`] if the name is taken by then.
    pub(crate) fn never_replacing(mut self) -> Self {
        self.0.iter_mut().for_each(|(destination, _)| destination.may_replace = false);
        self
    }

    pub(crate) fn commit(self) -> Result<()> {
        Self::commit_all([self])
    }

    /// Puts the files in place, in order. None appears unless all could be stored, and no two may
    /// be the same file.
    pub(crate) fn commit_all(files: impl IntoIterator<Item = Self>) -> Result<()> {
        let _commit = COMMITS.read().unwrap_or_else(PoisonError::into_inner);
        let (mut named, mut taken) = (Vec::new(), HashSet::new());
        for (destination, contents) in files.into_iter().filter_map(|file| file.0) {
            if !taken.insert(destination.resolved.clone()) {
                let cause = "one file is named for two outputs";
                return Err(Error::invalid_argument(cause).in_file(&destination.given));
            }
            let temporary = destination.store(contents).map_err(|e| destination.blame(e))?;
            named.push((temporary, destination));
        }
        let mut created = Vec::new();
        let placed = named.into_iter().try_for_each(|(temporary, destination)| {
            let path = &destination.resolved;
            let placed = match destination.may_replace {
                true => temporary.persist(path),
                false => temporary.persist_noclobber(path).inspect(|()| created.push(path.clone())),
            };
            placed.map_err(|failure| destination.blame(failure.error))
        });
        placed.inspect_err(|_| created.iter().for_each(|path| _ = fs::remove_file(path)))
    }
}

/// A regular file that is to be made or replaced.
struct Destination {
    given: PathBuf,
    /// Absolute, with every symbolic link followed.
    resolved: PathBuf,
    /// Those of the file that is there now.
    permissions: Option<Permissions>,
    may_replace: bool,
}

impl Destination {
    /// `None` for a device or a pipe.
    fn of(path: &Path) -> io::Result<Option<Self>> {
        let folder = || io::Error::new(io::ErrorKind::IsADirectory, "it is a folder");
        let permissions = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(folder()),
            Ok(old) if !old.is_file() => return Ok(None),
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
            // Renaming would replace even a file that this user may not write to.
            Ok(old) => File::options().write(true).open(path).map(|_| Some(old.permissions()))?,
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Err(_) if path.to_string_lossy().ends_with(path::is_separator) => return Err(folder()),
            Err(_) => None,
        };
        // `canonicalize` cannot follow a link to a file that does not exist yet. `metadata` has
        // refused a loop of links.
        let mut end = path.to_owned();
        while let Ok(target) = fs::read_link(&end) {
            end = folder_of(&end).join(target);
        }
        let name = end.file_name().ok_or(io::ErrorKind::NotFound)?;
        let resolved = fs::canonicalize(folder_of(&end))?.join(name);
        Ok(Some(Self { given: path.to_owned(), resolved, permissions, may_replace: true }))
    }

    fn unnamed_file(&self) -> io::Result<File> {
        tempfile::tempfile_in(folder_of(&self.resolved))
    }

    /// Stores the contents on disk beside the destination, under a temporary name.
    fn store(&self, mut contents: Contents) -> io::Result<TempPath> {
        // Synced, or a power cut could leave the new name on an empty file.
        let finish = |file: &File| {
            self.permissions.iter().try_for_each(|old| file.set_permissions(old.clone()))?;
            file.sync_data()
        };
        let create = |name: &Path| {
            if let Contents::Unnamed(file) = &contents {
                finish(file)?;
                if link(file, name).is_ok() {
                    return Ok(None);
                }
            }
            File::create_new(name).map(Some)
        };
        let mut builder = tempfile::Builder::new();
        let (copy, name) =
            builder.prefix(".trilume-").make_in(folder_of(&self.resolved), create)?.into_parts();
        if let Some(mut copy) = copy {
            match &mut contents {
                Contents::Unnamed(file) => file.rewind().and(io::copy(file, &mut copy)).map(drop),
                Contents::InMemory(bytes) => copy.write_all(bytes),
            }?;
            finish(&copy)?;
        }
        Ok(name)
    }

    fn blame(&self, error: io::Error) -> Error {
        Error::from(error).in_file(&self.given)
    }
}

/// Names an unnamed file without copying it, as open(2) describes for `O_TMPFILE`.
#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;

    let open_file = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, open_file, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Whether two paths lead to one regular file. Opening a pipe to find out could block.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// The folder that holds `file`: `.` for a bare name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` ends in this extension, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
