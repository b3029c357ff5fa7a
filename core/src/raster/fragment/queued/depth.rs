//! The depth test of a run of pixels.

#[cfg(feature = "simd")]
use fearless_simd::{dispatch, prelude::*};

use crate::canvas::Depth;
use crate::math::{VectorUnit, opaque};
use crate::raster::fragment::ramp::Run;

/// A band's depth buffer, of whichever type.
pub(crate) enum DepthBuffer<'a> {
    None,
    Short(&'a mut [u16]),
    Long(&'a mut [u32]),
}

impl<'a> DepthBuffer<'a> {
    #[inline(always)]
    pub(crate) fn new<D: Depth>(depths: &'a mut [D]) -> Self {
        match size_of::<D>() {
            2 => Self::Short(bytemuck::try_cast_slice_mut(depths).unwrap_or_default()),
            4 => Self::Long(bytemuck::try_cast_slice_mut(depths).unwrap_or_default()),
            _ => Self::None,
        }
    }

    /// How many pixels at the start of a run are hidden, and how many of those after them pass.
    /// With `writes`, the depths of those that pass are stored.
    #[inline(always)]
    pub(super) fn first_visible(
        self,
        run: &Run,
        writes: bool,
        #[cfg_attr(not(feature = "simd"), expect(unused_variables))] unit: VectorUnit,
    ) -> (usize, usize) {
        match self {
            Self::None => (0, run.len),
            Self::Short(depths) => first_visible(depths, run, writes),
            Self::Long(depths) => {
                #[cfg(feature = "simd")]
                if let Some(level) = unit.0
                    && let Some(padded) =
                        depths.get_mut(run.index..).and_then(<[_]>::first_chunk_mut)
                {
                    return dispatch!(level, simd => first_visible_vectors(simd, padded, run, writes));
                }
                first_visible(depths, run, writes)
            }
        }
    }
}

#[inline(never)]
fn first_visible<D: Depth>(depths: &mut [D], run: &Run, writes: bool) -> (usize, usize) {
    let Run { index, len, mut depth, depth_step: step, .. } = *run;
    let mut rest = depths.get_mut(index..index + len).unwrap_or_default().iter_mut();
    let mut passes = |stored: &mut D, writes: bool| {
        let own = depth;
        depth = opaque(depth.wrapping_add(step));
        if writes { stored.test_and_write(own) } else { { *stored }.test_and_write(own) }
    };
    if !rest.any(|stored| passes(stored, writes)) {
        return (len, 0);
    }
    let hidden = len - rest.len() - 1;
    let is_cut = match writes {
        true => !rest.all(|stored| passes(stored, true)),
        false => !rest.all(|stored| passes(stored, false)),
    };
    (hidden, len - hidden - rest.len() - usize::from(is_cut))
}

/// Whole vectors are read and written back, so `depths` holds the longest run.
#[cfg(feature = "simd")]
#[inline(always)]
fn first_visible_vectors<S: Simd>(
    simd: S,
    depths: &mut [u32; crate::raster::walk::LONGEST_RUN],
    run: &Run,
    writes: bool,
) -> (usize, usize) {
    let (depths, width): (&mut [i32], _) = (bytemuck::cast_slice_mut(depths), S::i32s::LEN);
    let lane = S::i32s::from_fn(simd, |lane| lane as i32);
    let starts = (0..run.len.min(depths.len())).step_by(width);
    let ramp = lane * run.depth_step + run.depth;
    let mut passing = 0u64;
    for start in starts.clone() {
        let stored = S::i32s::from_slice(simd, &depths[start..start + width]);
        // A stored depth with its top bit set is nearer than any that is drawn.
        let is_drawn = (ramp + run.depth_step.wrapping_mul(start as i32)).simd_gt(stored)
            & (stored >> 31 | (run.len - start) as i32).simd_gt(lane);
        passing |= is_drawn.to_bitmask() << start;
    }
    if passing == 0 {
        return (run.len, 0);
    }
    let hidden = passing.trailing_zeros() as usize;
    let visible = (passing >> hidden).trailing_ones() as usize;
    for start in starts.filter(|_| writes) {
        let place = &mut depths[start..start + width];
        let offset = lane + (start as i32 - hidden as i32);
        let is_drawn = (offset >> 31 | visible as i32).simd_gt(offset & i32::MAX);
        let depth = ramp + run.depth_step.wrapping_mul(start as i32);
        is_drawn.select(depth, S::i32s::from_slice(simd, place)).store_slice(place);
    }
    (hidden, visible)
}
