//! The material file and textures that go beside a saved model.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::error::Result;
use crate::model::Model;
use crate::output::{StagedFile, folder_of};

pub(super) struct SideFiles<'a> {
    folder: &'a Path,
    stem: String,
    staged: Vec<StagedFile>,
    images_written: HashSet<usize>,
}

impl<'a> SideFiles<'a> {
    pub(super) fn beside(model_file: &'a Path) -> Self {
        let stem = model_file.file_stem().unwrap_or_default().to_string_lossy();
        Self {
            folder: folder_of(model_file),
            stem: inert(&stem, " .-+,()"),
            staged: Vec::new(),
            images_written: HashSet::new(),
        }
    }

    /// Writes the file with this extension, and returns its name.
    pub(super) fn add(
        &mut self,
        extension: &str,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<String> {
        let name = self.name(extension);
        let mut bytes = Vec::new();
        write(&mut bytes)?;
        self.staged.push(StagedFile::from_bytes(&self.folder.join(&name), bytes)?);
        Ok(name)
    }

    /// Writes one of the model's images unless that is done already, and returns its name.
    pub(super) fn add_image(&mut self, model: &Model, index: usize) -> Result<String> {
        let extension = format!("texture{index}.png");
        if !self.images_written.insert(index) {
            return Ok(self.name(&extension));
        }
        let image = &model.images[index];
        self.add(&extension, |file| {
            let rgba = image.pixels().as_flattened();
            let written = PngEncoder::new(file).write_image(
                rgba,
                image.width(),
                image.height(),
                ExtendedColorType::Rgba8,
            );
            Ok(written.map_err(io::Error::other)?)
        })
    }

    fn name(&self, extension: &str) -> String {
        format!("{}.{extension}", self.stem)
    }

    pub(super) fn commit(self) -> Result<()> {
        StagedFile::commit_all(self.staged)
    }
}

/// A name that no reader can take for a comment, an option, a folder or a new statement. It keeps
/// letters, digits and, except at the start, `punctuation`; all else becomes `_`.
pub(super) fn inert(name: &str, punctuation: &str) -> String {
    let keep = |(index, c): (usize, char)| {
        let is_safe = c.is_alphanumeric() || index > 0 && punctuation.contains(c);
        if is_safe { c } else { '_' }
    };
    name.char_indices().map(keep).collect()
}
