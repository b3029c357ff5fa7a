//! The depth test and store of a run in vector instructions, for 32-bit colour and depth.

use fearless_simd::prelude::*;

use crate::color::format::OPAQUE;
use crate::color::{Layout, Layout888};
use crate::raster::walk::{LONGEST_RUN, Sample};

/// A band's buffers, if they are of the kind that vectors draw on.
pub(super) struct VectorBuffers<'a> {
    pub(super) pixels: &'a mut [[u8; 4]],
    pub(super) depths: &'a mut [i32],
}

/// Calls `work` with a [`Simd`] for a vector unit, or else returns `false`.
macro_rules! with_simd {
    ($unit:expr, |$simd:ident| $work:expr) => {{
        let unit: $crate::math::VectorUnit = $unit;
        unit.0.is_some_and(|level| fearless_simd::dispatch!(level, $simd => $work))
    }};
}
pub(super) use with_simd;

impl VectorBuffers<'_> {
    /// Draws a run: the index of its first pixel, and their count. `source` gives the pixels from each
    /// offset on, and which of them are to be drawn.
    ///
    /// Whole vectors are read and written back, so it returns `false` for a run at the very end.
    #[inline(always)]
    pub(super) fn write<S: Simd>(
        &mut self,
        simd: S,
        [index, len]: [usize; 2],
        ([depth, step], writes_depth): ([i32; 2], bool),
        mut source: impl FnMut(usize) -> (S::u32s, S::mask32s),
    ) -> bool {
        let (Some(pixels), Some(depths)) = (
            self.pixels.get_mut(index..).and_then(<[_]>::first_chunk_mut::<LONGEST_RUN>),
            self.depths.get_mut(index..).and_then(<[_]>::first_chunk_mut::<LONGEST_RUN>),
        ) else {
            return false;
        };
        let (width, lane) = (S::i32s::LEN, S::i32s::from_fn(simd, |lane| lane as i32));
        let mut depth = lane * step + depth;
        for start in (0..len.min(LONGEST_RUN)).step_by(width) {
            let (pixels, depths) = (
                pixels[start..start + width].as_flattened_mut(),
                &mut depths[start..start + width],
            );
            let (stored, (colors, is_kept)) = (S::i32s::from_slice(simd, depths), source(start));
            // A stored depth with its top bit set is nearer than any that is drawn.
            let is_drawn = is_kept
                & depth.simd_gt(stored)
                & (stored >> 31 | (len - start) as i32).simd_gt(lane);
            if writes_depth {
                is_drawn.select(depth, stored).store_slice(depths);
            }
            let before = S::u32s::from_bytes(S::u8s::from_slice(simd, pixels));
            is_drawn.select(colors, before).to_bytes().store_slice(pixels);
            depth += step.wrapping_mul(width as i32);
        }
        true
    }

    /// Draws a run of [`Smooth888`](super::fused::Smooth888).
    #[inline(always)]
    pub(super) fn write_smooth<S: Simd, const K: usize>(
        &mut self,
        simd: S,
        run: [usize; 2],
        at: &Sample<K>,
        step: &Sample<K>,
    ) -> bool {
        let lane = S::u32s::from_fn(simd, |lane| lane as u32);
        let mut words = [lane; K];
        for (i, word) in words.iter_mut().enumerate() {
            *word = lane * step.words[i] + at.words[i];
        }
        self.write(
            simd,
            run,
            ([at.depth, step.depth], true),
            #[inline(always)]
            |_| {
                let mut pixels = S::u32s::splat(simd, OPAQUE);
                for (i, word) in words.iter_mut().enumerate() {
                    pixels |= *word >> 18 << Layout888::SHIFTS[i % 3];
                    *word += step.words[i].wrapping_mul(S::u32s::LEN as u32);
                }
                (pixels, S::mask32s::splat(simd, true))
            },
        )
    }
}
