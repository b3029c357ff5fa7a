//! The depth test and store of a run in vector instructions, for 32-bit colour and depth.

use fearless_simd::prelude::*;

use crate::color::format::OPAQUE;
use crate::color::packed::mix_channel;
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
    /// offset on, given those that are there, and which of them are to be drawn.
    ///
    /// Whole vectors are read and written back, so it returns `false` for a run at the very end.
    #[inline(always)]
    pub(super) fn write<S: Simd>(
        &mut self,
        simd: S,
        [index, len]: [usize; 2],
        ([depth, step], writes_depth): ([i32; 2], bool),
        mut source: impl FnMut(usize, S::u32s) -> (S::u32s, S::mask32s),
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
            let before = S::u32s::from_bytes(S::u8s::from_slice(simd, pixels));
            let (stored, (colors, is_kept)) =
                (S::i32s::from_slice(simd, depths), source(start, before));
            // A stored depth with its top bit set is nearer than any that is drawn.
            let is_drawn = is_kept
                & depth.simd_gt(stored)
                & (stored >> 31 | (len - start) as i32).simd_gt(lane);
            if writes_depth {
                is_drawn.select(depth, stored).store_slice(depths);
            }
            is_drawn.select(colors, before).to_bytes().store_slice(pixels);
            depth += step.wrapping_mul(width as i32);
        }
        true
    }

    /// Whether a run's pixels are opaque. Those after it, which may be uninitialized, have no say.
    #[inline(always)]
    fn is_opaque<S: Simd>(&self, simd: S, [index, len]: [usize; 2]) -> bool {
        let (width, lane) = (S::u32s::LEN, S::u32s::from_fn(simd, |lane| lane as u32));
        let Some(pixels) = self.pixels.get(index..index + len.next_multiple_of(width)) else {
            return false;
        };
        for (number, pixels) in pixels.chunks_exact(width).enumerate() {
            let pixels = S::u32s::from_bytes(S::u8s::from_slice(simd, pixels.as_flattened()));
            let is_past_end = lane.simd_ge((len - number * width) as u32);
            if !(pixels.simd_ge(OPAQUE) | is_past_end).all_true() {
                return false;
            }
        }
        true
    }

    /// Draws a run of [`Smooth888`](super::fused::Smooth888), or blends it at an opacity in Q15.
    /// That returns `false` near a pixel that is not opaque.
    #[inline(always)]
    pub(super) fn write_smooth<S: Simd, const K: usize>(
        &mut self,
        simd: S,
        run: [usize; 2],
        [at, step]: [&Sample<K>; 2],
        opacity: Option<u32>,
    ) -> bool {
        if opacity.is_some() && !self.is_opaque(simd, run) {
            return false;
        }
        let lane = S::u32s::from_fn(simd, |lane| lane as u32);
        let mut words = [lane; K];
        for (i, word) in words.iter_mut().enumerate() {
            *word = lane * step.words[i] + at.words[i];
        }
        self.write(
            simd,
            run,
            ([at.depth, step.depth], opacity.is_none()),
            #[inline(always)]
            |_, before| {
                let mut pixels = S::u32s::splat(simd, OPAQUE);
                for (i, word) in words.iter_mut().enumerate() {
                    let shift = Layout888::SHIFTS[i % 3];
                    pixels |= match opacity {
                        Some(opacity) => mix_channel(before >> shift & 255, *word, opacity),
                        None => *word >> 18,
                    } << shift;
                    *word += step.words[i].wrapping_mul(S::u32s::LEN as u32);
                }
                (pixels, S::mask32s::splat(simd, true))
            },
        )
    }
}
