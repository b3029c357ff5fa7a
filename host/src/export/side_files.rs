//! Naming and writing the material library and textures that go beside a saved model.
//!
//! A side file replaces only one that was written for the output being replaced. To know those, an
//! output lists its side files in comments, each with a checksum of the output's name and the
//! file's bytes. A copy of the output under another name owns none, and none owns an edited file.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use super::png;
use crate::error::Result;
use crate::model::Model;
use crate::output::{StagedFile, folder_of, is_same_file};

/// In a comment, this is followed by the checksum and the name.
const MARK: &str = " Trilume side file ";
/// With a number and an extension, a name stays within the usual limit of 255 bytes.
const MAX_STEM_BYTES: usize = 200;
const NAME_PUNCTUATION: &str = " .-+,()";

pub(super) struct SideFiles<'a> {
    output: &'a Path,
    stem: String,
    /// The names in the folder, in lower case, since many file systems ignore case.
    taken: HashSet<String>,
    /// The old output's side files that nothing needs, and that are not yet used again.
    replaceable: HashSet<String>,
    /// The new output's side files, with their checksums.
    listed: BTreeMap<String, u32>,
    /// New files come first, so that nothing is replaced if one of their names is lost.
    staged: VecDeque<StagedFile>,
    image_names: HashMap<usize, String>,
}

impl<'a> SideFiles<'a> {
    /// `sources` are the files that the model reads.
    pub(super) fn beside(output: &'a Path, sources: &[PathBuf]) -> Self {
        let mut stem =
            inert(&output.file_stem().unwrap_or_default().to_string_lossy(), NAME_PUNCTUATION);
        while stem.len() > MAX_STEM_BYTES {
            stem.pop();
        }
        let folder = folder_of(output);
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let taken = entries.map(|entry| entry.file_name().to_string_lossy().to_lowercase());

        let resolved: HashSet<_> = sources.iter().filter_map(|s| s.canonicalize().ok()).collect();
        let is_read = |name: &str| {
            folder.join(name).canonicalize().is_ok_and(|path| resolved.contains(&path))
        };
        let (read, unread): (BTreeMap<_, _>, _) =
            owned_by(output).into_iter().partition(|(name, _)| is_read(name));
        // A model that is saved over itself stays their owner, or they would pile up.
        let is_in_place = sources.first().is_some_and(|source| is_same_file(source, output));
        Self {
            output,
            stem,
            taken: taken.collect(),
            replaceable: unread.into_keys().collect(),
            listed: if is_in_place { read } else { BTreeMap::new() },
            staged: VecDeque::new(),
            image_names: HashMap::new(),
        }
    }

    /// Adds the file with this extension, and returns its name.
    pub(super) fn add(&mut self, extension: &str, bytes: Vec<u8>) -> Result<String> {
        let (mut name, mut number) = (format!("{}.{extension}", self.stem), 1);
        while !self.replaceable.contains(&name) && self.is_taken(&name) {
            number += 1;
            name = format!("{}-{number}.{extension}", self.stem);
        }
        self.listed.insert(name.clone(), checksum(self.output, &bytes[..])?);
        let staged = StagedFile::from_bytes(&folder_of(self.output).join(&name), bytes)?;
        if self.replaceable.remove(&name) {
            self.staged.push_back(staged);
        } else {
            self.staged.push_front(staged.never_replacing());
        }
        Ok(name)
    }

    /// Adds one of the model's images unless that is done already, and returns its name.
    pub(super) fn add_image(&mut self, model: &Model, index: usize) -> Result<String> {
        if !self.image_names.contains_key(&index) {
            let name =
                self.add(&format!("texture{index}.png"), png::encode(&model.images[index])?)?;
            self.image_names.insert(index, name);
        }
        Ok(self.image_names[&index].clone())
    }

    fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&name.to_lowercase())
            || folder_of(self.output).join(name).symlink_metadata().is_ok()
    }

    /// Lists the side files in the output's header. `comment` is how a comment starts there.
    pub(super) fn write_list(&self, comment: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut files = self.listed.iter();
        files.try_for_each(|(name, checksum)| writeln!(out, "{comment}{MARK}{checksum:08x} {name}"))
    }

    /// Puts all the files in place, and removes the old output's that are left over.
    pub(super) fn commit_with(self, output: StagedFile) -> Result<()> {
        // The output last, so that it never names a file that is not there.
        StagedFile::commit_all(self.staged.into_iter().chain([output]))?;
        for name in self.replaceable {
            // The new output is whole either way.
            _ = fs::remove_file(folder_of(self.output).join(name));
        }
        Ok(())
    }
}

/// The side files that an existing output lists, and that are as they were written for it.
fn owned_by(output: &Path) -> BTreeMap<String, u32> {
    const MAX_HEADER_BYTES: u64 = 1 << 24;
    const HEADER_STATEMENTS: [&str; 5] = ["mtllib", "#", "ply", "format", "comment"];
    // Opening a pipe can wait for ever.
    let Some(Ok(file)) = output.is_file().then(|| File::open(output)) else {
        return BTreeMap::new();
    };
    let lines = BufReader::new(file.take(MAX_HEADER_BYTES)).lines().map_while(Result::ok);
    let is_header = |line: &String| HEADER_STATEMENTS.iter().any(|start| line.starts_with(start));
    let entry = |line: String| {
        let (checksum, name) = line.split_once(MARK)?.1.split_once(' ')?;
        Some((name.to_owned(), u32::from_str_radix(checksum, 16).ok()?))
    };
    let mut listed: BTreeMap<_, _> = lines.take_while(is_header).filter_map(entry).collect();
    listed.retain(|name, stated| {
        let path = folder_of(output).join(name);
        *name == inert(name, NAME_PUNCTUATION)
            && path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
            && File::open(path).and_then(|file| checksum(output, file)).is_ok_and(|c| c == *stated)
    });
    listed
}

fn checksum(owner: &Path, contents: impl Read) -> io::Result<u32> {
    let name = owner.file_name().unwrap_or_default().as_encoded_bytes();
    let (mut reader, mut hasher) = (BufReader::new(name.chain(contents)), crc32fast::Hasher::new());
    while let chunk @ [_, ..] = reader.fill_buf()? {
        hasher.update(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
    Ok(hasher.finalize())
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
