//! Records that make no sense: a few cost one warning, and many mean that the file is broken.

use super::Context;
use crate::error::{Error, Result};
use crate::model::RawMesh;

/// The records of a file that were skipped.
#[derive(Default)]
pub(super) struct Strays {
    first: Option<Error>,
    count: usize,
    /// Elements that were removed for naming a missing vertex.
    removed: usize,
    has_elements: bool,
}

impl Strays {
    /// Counts a record as skipped, unless its error is that of a limit or of memory.
    #[cold]
    pub(super) fn skip(&mut self, error: Error) -> Result<()> {
        if error.is_exhaustion() {
            return Err(error);
        }
        self.first.get_or_insert(error);
        self.count += 1;
        Ok(())
    }

    /// Gives the reason why elements name vertices that the file lacks. They count once removed.
    pub(super) fn blame(&mut self, error: Error) {
        self.first.get_or_insert(error);
    }

    /// Notes that a skipped record was a face or a line, so the file is not a point cloud.
    pub(super) fn note_element(&mut self) {
        self.has_elements = true;
    }

    /// Gives the warning, or the first record's error if there are half as many strays as sound
    /// records. In a mesh that is about every other face.
    pub(super) fn settle(self, sound: usize, context: &mut Context) -> Result<()> {
        let Some(first) = self.first else { return Ok(()) };
        if 2 * self.count.max(self.removed) >= sound {
            return Err(first);
        }
        context.warn(match self.count + self.removed {
            1 => first.followed_by("it is left out"),
            count => first.followed_by(format_args!("{count} records in all are left out")),
        });
        Ok(())
    }

    /// As [`settle`](Self::settle), after removing the elements that name a missing vertex. It is
    /// an error for none to be left.
    pub(super) fn settle_mesh(mut self, mesh: &mut RawMesh, context: &mut Context) -> Result<()> {
        if self.first.is_none() {
            return Ok(());
        }
        self.removed = mesh.remove_broken_elements()?;
        let is_gutted = (self.has_elements || self.removed > 0) && !mesh.has_elements();
        let sound = mesh.sound_position_count() + mesh.element_count();
        self.settle(if is_gutted { 0 } else { sound }, context)
    }
}

/// Depth cameras write NaN for the pixels in which they saw nothing, however many those are.
pub(super) fn warn_of_missing_points(count: usize, context: &mut Context) {
    if count > 0 {
        context.warn(Error::malformed(format!("points left out for not being finite: {count}")));
    }
}
