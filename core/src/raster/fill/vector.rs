//! The pixel loop in vector instructions, chosen when the program runs.

use core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr};

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::pen::{Paper, Pen, Plain, Sample};
use super::{Filler, Triangle};
use crate::canvas::Depth;
use crate::color::format::OPAQUE;
use crate::color::{Format, PixelBits, PixelFormat};
use crate::raster::shader::Shader;

/// Fills the triangle if vectors can; returns whether they could.
#[inline(always)]
pub(super) fn fill<F: Format, D: Depth, const N: usize, const K: usize, S: Shader<N, K>>(
    filler: &mut Filler<'_, F, D>,
    triangle: &Triangle<'_, N>,
    shader: &S,
) -> bool {
    // A constant condition keeps the other formats from being compiled for each instruction set.
    if const {
        S::HAS_VECTOR_FORM
            && matches!(F::PIXEL_FORMAT, PixelFormat::Rgba8888)
            && size_of::<D>() == 4
    } {
        let Some(level) = filler.vector_unit.0 else { return false };
        dispatch!(level, simd => filler.fill_with(Vectors(simd), triangle, shader));
        return true;
    }
    false
}

/// As many pixels at a time as a vector holds, for 32-bit colour and depth.
#[derive(Clone, Copy)]
struct Vectors<S>(S);

impl<S: Simd> Pen for Vectors<S> {
    #[inline(always)]
    fn run<F: Format, D: Depth, const N: usize, const K: usize>(
        self,
        paper: &mut Paper<'_, F, D>,
        [start, end]: [usize; 2],
        at: Sample<K>,
        step: &Sample<K>,
        shader: &impl Shader<N, K>,
    ) {
        let (simd, lanes) = (self.0, S::u32s::LEN);
        // Whole vectors are read and written back, so a run at the very end must go without.
        let padded = start..start + (end - start).next_multiple_of(lanes);
        let (Some(pixels), Some(depths)) =
            (paper.pixels.get_mut(padded.clone()), paper.depth.get_mut(padded))
        else {
            return Plain.run(paper, [start, end], at, step, shader);
        };
        let pixels = bytemuck::cast_slice_mut::<_, u8>(pixels).chunks_exact_mut(4 * lanes);
        let depths = bytemuck::cast_slice_mut::<_, i32>(depths).chunks_exact_mut(lanes);

        let lane = S::i32s::from_fn(simd, |lane| lane as i32);
        let mut depth = lane * step.depth + at.depth;
        let mut words = [Lanes::<S>(S::u32s::splat(simd, 0)); K];
        for (i, word) in words.iter_mut().enumerate() {
            *word = Lanes(lane.bitcast::<S::u32s>() * step.words[i] + at.words[i]);
        }
        let mut pixels_left = S::i32s::splat(simd, (end - start) as i32);
        for (pixels, depths) in pixels.zip(depths) {
            let stored = S::i32s::from_slice(simd, depths);
            // A stored depth with its top bit set is nearer than any that is drawn.
            let is_drawn = depth.simd_gt(stored) & (pixels_left | stored >> 31).simd_gt(lane);
            if is_drawn.any_true() {
                is_drawn.select(depth, stored).store_slice(depths);
                let color = shader.color(words).0 | OPAQUE;
                let before = S::u32s::from_bytes(S::u8s::from_slice(simd, pixels));
                is_drawn.select(color, before).to_bytes().store_slice(pixels);
            }
            pixels_left -= lanes as i32;
            depth += step.depth.wrapping_mul(lanes as i32);
            for (word, step) in words.iter_mut().zip(step.words) {
                *word = *word + step.wrapping_mul(lanes as u32);
            }
        }
    }

    #[inline(always)]
    fn apart(self, work: impl FnOnce()) {
        self.0.vectorize(work);
    }
}

/// A vector of pixel words.
struct Lanes<S: Simd>(S::u32s);

impl<S: Simd> Clone for Lanes<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Simd> Copy for Lanes<S> {}

impl<S: Simd> PixelBits for Lanes<S> {
    #[inline(always)]
    fn map_lanes<const N: usize>(inputs: [Self; N], work: impl Fn([u32; N]) -> u32) -> Self {
        let mut output = inputs[0];
        for lane in 0..S::u32s::LEN {
            output.0[lane] = work(core::array::from_fn(|i| inputs[i].0[lane]));
        }
        output
    }

    /// Clamped, an index needs no branch.
    #[inline(always)]
    fn gather<T: Copy>(self, table: &[T], bits: impl Fn(T) -> u32) -> Self {
        let Some(last) = table.len().checked_sub(1) else { return self };
        let mut output = self;
        for lane in 0..S::u32s::LEN {
            output.0[lane] = bits(table[(self.0[lane] as usize).min(last)]);
        }
        output
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident($other:ident: $type:ty => $operand:expr)),+ $(,)?) => {$(
        impl<S: Simd> $operator<$type> for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $other: $type) -> Self {
                Self(self.0.$method($operand))
            }
        }
    )+};
}

operators! {
    Add::add(other: Lanes<S> => other.0),
    Add::add(other: u32 => other),
    Mul::mul(other: Lanes<S> => other.0),
    Mul::mul(other: u32 => other),
    BitAnd::bitand(other: u32 => other),
    BitOr::bitor(other: Lanes<S> => other.0),
    BitOr::bitor(other: u32 => other),
    Shl::shl(other: u32 => other),
    Shr::shr(other: u32 => other),
}
