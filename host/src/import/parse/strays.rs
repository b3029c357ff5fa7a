//! Counting the malformed records that a reader skips: a few cost one warning, and many mean that
//! the file is broken.

use crate::error::{Error, Result};
use crate::import::context::Context;
use crate::model::RawMesh;

/// The records of a file that were skipped.
#[derive(Default)]
pub(crate) struct Strays {
    first: Option<Error>,
    count: usize,
    /// Elements that were removed for naming a missing vertex.
    removed: usize,
    has_elements: bool,
}

impl Strays {
    /// Counts a record as skipped, unless its error is that of a limit or of memory.
    #[cold]
    pub(crate) fn skip(&mut self, error: Error) -> Result<()> {
        if error.is_exhaustion() {
            return Err(error);
        }
        self.first.get_or_insert(error);
        self.count += 1;
        Ok(())
    }

    /// Gives the reason why elements name vertices that the file lacks. They count once removed.
    pub(crate) fn blame(&mut self, error: Error) {
        self.first.get_or_insert(error);
    }

    /// Notes that a skipped record was a face or a line, so the file is not a point cloud.
    pub(crate) fn note_element(&mut self) {
        self.has_elements = true;
    }

    /// Gives the warning, or the first record's error if there are half as many strays as valid
    /// records. In a mesh that is about every other face.
    pub(crate) fn report(self, valid: usize, context: &mut Context) -> Result<()> {
        let Some(first) = self.first else { return Ok(()) };
        if 2 * self.count.max(self.removed) >= valid {
            return Err(first);
        }
        context.warn(match self.count + self.removed {
            1 => first.followed_by("it is left out"),
            count => first.followed_by(format_args!("{count} records in all are left out")),
        });
        Ok(())
    }

    /// As [`report`](Self::report), after removing the elements that name a missing vertex. It is
    /// an error for none to be left.
    pub(crate) fn report_for_mesh(
        mut self,
        mesh: &mut RawMesh,
        context: &mut Context,
    ) -> Result<()> {
        if self.first.is_none() {
            return Ok(());
        }
        self.removed = mesh.remove_broken_elements()?;
        let has_lost_all = (self.has_elements || self.removed > 0) && !mesh.has_elements();
        let valid = mesh.valid_position_count() + mesh.element_count();
        self.report(if has_lost_all { 0 } else { valid }, context)
    }
}

/// Depth cameras write NaN for the pixels in which they saw nothing, however many those are.
pub(crate) fn warn_of_missing_points(count: usize, context: &mut Context) {
    if count > 0 {
        context.warn(Error::malformed(format!("points left out for not being finite: {count}")));
    }
}
