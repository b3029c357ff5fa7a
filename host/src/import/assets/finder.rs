//! Finding the files that a model names, without leaving the folders that it may read.
//!
//! A model is not trusted. If it could name any file, converting or baking it would copy that
//! file's bytes into the output.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, ErrorKind, Result};
use crate::model::limits;
use crate::output::folder_of;

/// Only this many of a name's last components are searched for, which bounds the work.
const MAX_COMPONENTS: usize = 32;

/// Resolves names as they were spelled on the author's machine, and records the files found.
#[derive(Default)]
pub(crate) struct Finder {
    /// The folders that are searched, as the user spelled them. Empty for a model in memory.
    folders: Vec<PathBuf>,
    /// The same folders with links followed. Only what lies in or below one may be read.
    roots: Vec<PathBuf>,
    /// The entries of each folder looked into, by their folded names.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
    sources: Vec<PathBuf>,
    recorded: HashSet<PathBuf>,
}

impl Finder {
    /// For a model file. One that is a symbolic link has two folders: the link's and its target's.
    pub(crate) fn beside(model: &Path, asset_root: Option<&Path>) -> Result<Self> {
        let mut finder = Self::default();
        let target = model.canonicalize().map_err(|error| Error::from(error).in_file(model))?;
        for folder in [folder_of(model), folder_of(&target)] {
            finder.allow(folder).map_err(|error| Error::from(error).in_file(model))?;
        }
        if let Some(root) = asset_root {
            let unusable = |error| Error::from(error).within("the asset root").in_file(root);
            finder.allow(root).map_err(unusable)?;
        }
        finder.record(model);
        Ok(finder)
    }

    fn allow(&mut self, folder: &Path) -> io::Result<()> {
        let root = folder.canonicalize()?;
        if !root.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotADirectory, "not a folder"));
        }
        if !self.roots.contains(&root) {
            self.folders.push(folder.to_owned());
            self.roots.push(root);
        }
        Ok(())
    }

    /// Adds a file to the model's [sources](crate::Model::sources).
    pub(crate) fn record(&mut self, path: &Path) {
        if let Ok(path) = path.canonicalize()
            && path.is_file()
            && self.recorded.insert(path.clone())
        {
            self.sources.push(path);
        }
    }

    /// Records a file that `referrer` names but that is not read, so that no output replaces it.
    pub(crate) fn note(&mut self, name: &str, referrer: &Path) {
        _ = self.find(name, referrer);
    }

    pub(crate) fn into_sources(self) -> Vec<PathBuf> {
        self.sources
    }

    /// Looks for `name` from the folder of `referrer`, the model's and the asset root. Failing
    /// that, it drops leading folders from the name, since models are moved with their textures.
    pub(crate) fn find(&mut self, name: &str, referrer: &Path) -> Result<PathBuf> {
        let not_found = |cause| Error::new(ErrorKind::Io(io::ErrorKind::NotFound), cause);
        if self.folders.is_empty() {
            return Err(not_found("a model read from memory cannot use other files"));
        }
        let name = limits::check_name(name)?.trim_matches('"').replace('\\', "/");
        let name = name.strip_prefix("file://").unwrap_or(&name);
        if name.contains("://") {
            return Err(Error::unsupported("only local files are read, never a URL"));
        }
        let mut starts = self.folders.clone();
        if !starts.iter().any(|folder| folder == folder_of(referrer)) {
            starts.insert(0, folder_of(referrer).to_owned());
        }

        // Two slashes would reach a network share on Windows.
        let absolute = Some(PathBuf::from(name))
            .filter(|path| path.is_absolute() && !name.starts_with("//") && path.exists());
        let mut is_outside = false;
        let mut admit = |finder: &mut Self, path: PathBuf| {
            finder.record(&path);
            let is_allowed = path.canonicalize().is_ok_and(|target| finder.is_inside(&target));
            is_outside |= !is_allowed;
            is_allowed.then_some(path)
        };
        if let Some(path) = absolute.and_then(|path| admit(self, path)) {
            return Ok(path);
        }
        let components: Vec<_> = name.split('/').filter(|c| !matches!(*c, "" | ".")).collect();
        for dropped in components.len().saturating_sub(MAX_COMPONENTS)..components.len() {
            for start in &starts {
                let found = self.walk(start, &components[dropped..]);
                if let Some(path) = found.and_then(|path| admit(self, path)) {
                    return Ok(path);
                }
            }
        }
        // The words are the same whether or not the file exists, so that a model learns nothing.
        if is_outside || self.points_outside(name, folder_of(referrer)) {
            return Err(Error::new(
                ErrorKind::Io(io::ErrorKind::PermissionDenied),
                "file not found within the model's folder; a file outside it is read only from \
                 the folder given as `--asset-root` (`asset_root`)",
            ));
        }
        Err(not_found("file not found"))
    }

    fn is_inside(&self, canonical: &Path) -> bool {
        self.roots.iter().any(|root| canonical.starts_with(root))
    }

    /// Whether the spelling alone leads out of the roots.
    fn points_outside(&self, name: &str, start: &Path) -> bool {
        let mut path = start.canonicalize().unwrap_or_default();
        for component in Path::new(name).components() {
            match component {
                Component::ParentDir => _ = path.pop(),
                _ => path.push(component),
            }
        }
        !self.is_inside(&path)
    }

    /// Follows `components` from `start`, taking each exact name or else one that folds alike.
    fn walk(&mut self, start: &Path, components: &[&str]) -> Option<PathBuf> {
        components.iter().try_fold(start.to_owned(), |folder, &component| {
            let exact = folder.join(component);
            // On Windows, joining a drive letter would start the path afresh.
            let is_drive = matches!(component.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', b':', ..]);
            if !is_drive && exact.exists() {
                return Some(exact);
            }
            let listing = self.listings.entry(folder.canonicalize().ok()?);
            Some(folder.join(listing.or_insert_with(|| list(&folder)).get(&fold(component))?))
        })
    }
}

fn list(folder: &Path) -> HashMap<String, OsString> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    // Names that fold alike must resolve the same way on every run.
    names.sort();
    names.into_iter().map(|name| (fold(&name.to_string_lossy()), name)).collect()
}

/// A name without regard to letter case and Unicode normal form: macOS decomposes accents.
pub(crate) fn fold(name: &str) -> String {
    name.nfkc().flat_map(char::to_lowercase).collect()
}
