//! The files that a model or an image came from, which no output should replace.

use std::path::PathBuf;

/// Canonical paths. They are no part of their owner's value, so any two lists are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(pub(crate) Vec<PathBuf>);

impl Sources {
    pub(crate) fn add(&mut self, path: PathBuf) {
        if !self.0.contains(&path) {
            self.0.push(path);
        }
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|path| self.add(path.clone()));
    }
}

impl PartialEq for Sources {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Sources {}
