//! Matching the materials that an OBJ file uses with those that its MTL files define.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::mtl::{self, Definition};
use super::statements::without_comment;
use super::textures::{self, Textures};
use crate::error::{Error, Place, Result, quoted};
use crate::import::assets::files;
use crate::import::context::Context;
use crate::import::parse::text;
use crate::memory::TryGrow;
use crate::model::limits;

/// A name, and the line that first gives it.
pub(super) struct NameUse {
    name: String,
    line: usize,
}

impl NameUse {
    pub(super) fn new(name: &str, line: usize) -> Result<Self> {
        Ok(Self { name: limits::check_name(name)?.to_owned(), line })
    }
}

/// Replaces each part's index into `used` with one into the model's materials, or with none.
pub(super) fn apply_materials(
    files: &[NameUse],
    used: &[NameUse],
    context: &mut Context,
) -> Result<()> {
    if used.is_empty() && files.is_empty() {
        return Ok(());
    }
    let library = Library::read(files, context)?;
    let (mut added, mut textures) = (HashMap::new(), Textures::default());
    let (mut users, mut seen) = (Vec::new(), HashSet::new());
    for part in 0..context.model.parts.len() {
        let found = match context.model.parts[part].material.take() {
            Some(index) => library.find_or_warn(&used[index], context),
            // Scanners write one material and never say to use it.
            None => (used.is_empty() && library.definitions.len() == 1).then_some(0),
        };
        let Some(found) = found else { continue };
        let (file, definition) = &library.definitions[found];
        users.try_push((part, found))?;
        if !seen.insert(found) {
            continue;
        }
        textures.add_images(definition, file, context)?;
        for keyword in definition.passed_over() {
            context.warn(
                Error::unsupported(format!("{} is not drawn", quoted(keyword))).in_file(file),
            );
        }
    }
    context.decode_images()?;
    for (part, found) in users {
        let (file, definition) = &library.definitions[found];
        let material = match added.get(&found) {
            Some(&material) => material,
            None => textures.add_material(definition, file, context)?,
        };
        added.insert(found, material);

        let part = &mut context.model.parts[part];
        part.material = Some(material);
        if let Some(map) = definition.leading_map() {
            map.place(&mut part.uvs);
        }
    }
    Ok(())
}

#[derive(Default)]
struct Library {
    definitions: Vec<(PathBuf, Definition)>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    files_read: HashSet<PathBuf>,
    /// Whether a file was missing, which explains every unknown material.
    incomplete: bool,
}

impl Library {
    fn read(files: &[NameUse], context: &mut Context) -> Result<Self> {
        let mut library = Self::default();
        for NameUse { name, line } in files {
            for name in file_names(name, context) {
                let path = context.finder.find(name, context.path);
                if let Err(error) = path.and_then(|path| library.add_file(&path, context)) {
                    let error = error.within(format_args!("material file {}", quoted(name)));
                    if error.is_exhaustion() {
                        return Err(error);
                    }
                    library.incomplete = true;
                    context.warn(error.at(Place::Line(*line)));
                }
                limits::MATERIALS.check(library.definitions.len())?;
            }
        }
        Ok(library)
    }

    fn add_file(&mut self, path: &Path, context: &mut Context) -> Result<()> {
        if !self.files_read.insert(path.canonicalize()?) {
            return Ok(());
        }
        let bytes = files::read_unnamed(path)?;
        let definitions = mtl::parse(&text::decode_plain(&bytes)?, |problem| {
            context.warn(problem.in_file(path));
        })?;
        for definition in definitions {
            for (_, map) in &definition.maps {
                let name = textures::file_name(map, path, context);
                context.finder.note(name, path);
            }
            // The format searches its libraries in order, so the first definition counts.
            let (name, index) = (definition.name(), self.definitions.len());
            self.by_name.try_reserve(1)?;
            self.by_loose_name.try_reserve(1)?;
            let is_repeat = *self.by_name.entry(name.to_owned()).or_insert(index) != index;
            if is_repeat && name.contains(char::REPLACEMENT_CHARACTER) {
                let cause = format!("materials named {} cannot be told apart", quoted(name));
                context.warn(Error::unsupported(cause).in_file(path));
            }
            self.by_loose_name.entry(loosen(name)).or_insert(index);
            self.definitions.try_push((path.to_owned(), definition))?;
        }
        Ok(())
    }

    fn find_or_warn(&self, name_use: &NameUse, context: &mut Context) -> Option<usize> {
        let NameUse { name, line } = name_use;
        let loosely = || self.by_loose_name.get(&loosen(name));
        let found = self.by_name.get(name).or_else(loosely).copied();
        if found.is_none() && !self.incomplete {
            let cause = format!("material {} is not defined", quoted(name));
            context.warn(Error::malformed(cause).at(Place::Line(*line)));
        }
        found
    }
}

/// A name without regard to letter case, quotes, spacing and a comment.
/// A `#` before a digit numbers a material, and stays.
fn loosen(name: &str) -> String {
    let bare = without_comment(name);
    let is_numbered = matches!(name[bare.len()..].trim().as_bytes(), [b'#', b'0'..=b'9', ..]);
    let name = if is_numbered { name } else { bare };
    let words: Vec<_> = name.trim_matches('"').split_whitespace().collect();
    words.join(" ").to_lowercase()
}

/// The names on a `mtllib` line: one that may hold spaces, or several.
fn file_names<'a>(line: &'a str, context: &mut Context) -> Vec<&'a str> {
    let mut exists = |name: &&str| context.finder.find(name, context.path).is_ok();
    let bare = without_comment(line);
    if let Some(name) = [line, bare].into_iter().find(&mut exists) {
        return vec![name];
    }
    // A name ends at a space after its extension, or failing that at any space.
    let (mut names, mut start) = (Vec::new(), 0);
    for (end, _) in bare.match_indices([' ', '\t']) {
        if bare[start..end].trim_end_matches('"').to_ascii_lowercase().ends_with(".mtl") {
            names.push(bare[start..end].trim());
            start = end;
        }
    }
    names.push(bare[start..].trim());
    let words: Vec<_> = bare.split_whitespace().collect();
    if names.len() == 1 && words.iter().any(exists) { words } else { names }
}
