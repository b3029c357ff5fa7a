//! The pixel loop.

use super::walk::Walk;
use crate::canvas::{Canvas, Depth, Interval};
use crate::color::Format;
use crate::math::opaque;
use crate::raster::shader::Shader;

/// The most pixels in a run.
pub(super) const LONGEST_RUN: usize = 64;

/// The depth and the shader's words at a pixel, or their change from one pixel to another.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Sample<const K: usize> {
    pub(super) depth: i32,
    pub(super) words: [u32; K],
}

impl<const K: usize> Sample<K> {
    /// Takes one step of a hot loop.
    #[inline(always)]
    pub(super) fn advance(&mut self, step: &Self) {
        self.depth = opaque(self.depth.wrapping_add(step.depth));
        for i in 0..K {
            self.words[i] = opaque(self.words[i].wrapping_add(step.words[i]) as i32) as u32;
        }
    }

    /// `self + count * step`. Everything wraps, so only the pixels that are drawn need be in range.
    #[inline(always)]
    pub(super) fn advanced(mut self, step: &Self, count: i32) -> Self {
        self.depth = self.depth.wrapping_add(step.depth.wrapping_mul(count));
        for i in 0..K {
            self.words[i] = self.words[i].wrapping_add(step.words[i].wrapping_mul(count as u32));
        }
        self
    }
}

/// A band's two buffers.
pub(super) struct Paper<'a, F: Format, D> {
    pub(super) pixels: &'a mut [F::Pixel],
    pub(super) depth: &'a mut [D],
}

impl<F: Format, D> Canvas<'_, F, D> {
    #[inline(always)]
    pub(super) fn paper(&mut self) -> Paper<'_, F, D> {
        Paper { pixels: self.pixels, depth: self.depth }
    }
}

/// Draws pixels. All pens give the same bytes.
pub(super) trait Pen: Copy {
    /// Draws the pixels at the indices from `start` up to a greater `end`; the first has the sample
    /// `at`.
    #[inline(always)]
    fn run<F: Format, D: Depth, const N: usize, const K: usize>(
        self,
        paper: &mut Paper<'_, F, D>,
        [start, end]: [usize; 2],
        mut at: Sample<K>,
        step: &Sample<K>,
        shader: &impl Shader<N, K>,
    ) {
        let Some(pixels) = paper.pixels.get_mut(start..end) else { return };
        let mut draw = |pixel: &mut F::Pixel, stored: &mut D| {
            if stored.test_and_write(at.depth) {
                *pixel = F::store(shader.color(at.words));
            }
            at.advance(step);
        };
        if size_of::<D>() == 0 {
            pixels.iter_mut().for_each(|pixel| draw(pixel, &mut D::zeroed()));
        } else if let Some(depth) = paper.depth.get_mut(start..end) {
            pixels.iter_mut().zip(depth).for_each(|(pixel, stored)| draw(pixel, stored));
        }
    }

    /// Draws what each row of a walk has within `window`, and may leave anything in the walk.
    /// `None` stands for a window that holds every row.
    #[inline(always)]
    fn walk<F: Format, D: Depth, const N: usize, const K: usize>(
        self,
        paper: &mut Paper<'_, F, D>,
        walk: &mut Walk<K>,
        window: Option<Interval>,
        shader: &impl Shader<N, K>,
    ) {
        walk.draw(self, paper, window.unwrap_or(Interval::ALL), shader);
    }

    /// Calls `work` in a function of its own, compiled for this pen's instructions.
    #[inline(never)]
    fn apart(self, work: impl FnOnce()) {
        work();
    }
}

/// One pixel at a time: the pen that the others are held to.
#[derive(Clone, Copy)]
pub(super) struct Plain;

impl Pen for Plain {}
