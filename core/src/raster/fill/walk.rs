//! The rows of a small triangle, in which everything is linear.

use super::pen::{Paper, Pen, Sample};
use crate::canvas::{Depth, Interval};
use crate::color::Format;
use crate::raster::shader::Shader;

/// The fraction bits of a row's ends.
pub(super) const END_BITS: u32 = 24;

/// A triangle that is ready to draw. Its columns count from a pixel nearby, and it stands at the row
/// above its first. The assembly pens rely on the order of the fields.
#[repr(C)]
pub(super) struct Walk<const K: usize> {
    pub(super) outline: Outline,
    pub(super) gradient: Gradient<K>,
}

/// Which pixels are covered.
#[repr(C)]
pub(super) struct Outline {
    /// How many rows come before the turn, and after it.
    pub(super) row_counts: [u32; 2],
    /// Which end turns: 0 or 1.
    pub(super) turning_end: u32,
    /// That end's value and change from then on.
    pub(super) turned: [i32; 2],
    /// The change in the ends from one row to the next.
    pub(super) slopes: [i32; 2],
    /// The first column and the one after the last, above [`END_BITS`].
    pub(super) ends: [i32; 2],
}

/// What they hold.
#[repr(C)]
pub(super) struct Gradient<const K: usize> {
    pub(super) row: Row<K>,
    /// The change from one row to the next.
    pub(super) down: Row<K>,
    /// The change from one column to the next.
    pub(super) step: Sample<K>,
}

/// Column zero of a row.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Row<const K: usize> {
    /// In the buffers.
    pub(super) index: i32,
    pub(super) sample: Sample<K>,
}

impl<const K: usize> Walk<K> {
    /// Draws what each row has within `window`.
    #[inline(always)]
    pub(super) fn draw<F: Format, D: Depth, const N: usize>(
        &self,
        pen: impl Pen,
        paper: &mut Paper<'_, F, D>,
        window: Interval,
        shader: &impl Shader<N, K>,
    ) {
        let Outline { row_counts: [mut count, mut later], mut slopes, mut ends, .. } = self.outline;
        let Gradient { mut row, down, step } = self.gradient;
        loop {
            if count == 0 {
                (count, later) = (later, 0);
                match self.outline.turning_end {
                    _ if count == 0 => return,
                    0 => [ends[0], slopes[0]] = self.outline.turned,
                    _ => [ends[1], slopes[1]] = self.outline.turned,
                }
            }
            count -= 1;
            ends = [ends[0].wrapping_add(slopes[0]), ends[1].wrapping_add(slopes[1])];
            row.index += down.index;
            row.sample.advance(&down.sample);
            let span = Interval::new(ends[0] >> END_BITS, ends[1] >> END_BITS).intersection(window);
            if !span.is_empty() {
                let indices = [(row.index + span.start) as usize, (row.index + span.end) as usize];
                pen.run(paper, indices, row.sample.advanced(&step, span.start), &step, shader);
            }
        }
    }
}
