//! The hot loops in assembly, for what Cortex-M boards mostly draw: RGB565 with 16-bit depth.
//! `thumb1` and `thumb2` have the fused loops, and `texture` and `output` the stages of a span.
//!
//! The loops need every register, and the compiler's versions take half as many instructions again.
//! Each routine follows the plain loop step for step, and the emulator tests compare their frames.

/// The body of a routine, with the constants that they all may name.
macro_rules! assemble {
    ($($code:expr),+; $($operands:tt)*) => {
        core::arch::naked_asm!(
            $($code,)+
            "/* {k} {swap} {bytewise} {solid} {spread} {halves} {scaled_bits} {end_bits} {counts} {turn} */",
            "/* {turned} {slopes} {ends} {row} {down} {step} */",
            k = const K,
            swap = const SWAP,
            bytewise = const (FORM == crate::raster::thumb::BYTEWISE) as u8,
            solid = const (FORM == crate::raster::thumb::SOLID) as u8,
            spread = const crate::color::packed::SPREAD_565,
            halves = const crate::color::packed::HALVES_565,
            scaled_bits = const crate::scene::Pow2Texture::SCALED_BITS,
            end_bits = const crate::raster::walk::END_BITS,
            counts = const core::mem::offset_of!(Walk<K>, outline.row_counts),
            turn = const core::mem::offset_of!(Walk<K>, outline.turning_end),
            turned = const core::mem::offset_of!(Walk<K>, outline.turned),
            slopes = const core::mem::offset_of!(Walk<K>, outline.slopes),
            ends = const core::mem::offset_of!(Walk<K>, outline.ends),
            row = const core::mem::offset_of!(Walk<K>, gradient.row),
            down = const core::mem::offset_of!(Walk<K>, gradient.down),
            step = const core::mem::offset_of!(Walk<K>, gradient.step),
            $($operands)*
        )
    };
}

/// The same for a routine that also sets a triangle up.
#[cfg(asm_triangles)]
macro_rules! assemble_triangle {
    ($($code:expr),+; $($operands:tt)*) => {
        assemble!(
            $($code),+;
            declined = const DECLINED,
            girth_limit = const crate::raster::walk::GIRTH_LIMIT,
            height_limit = const crate::raster::walk::HEIGHT_LIMIT,
            perspective_bits = const crate::raster::walk::PERSPECTIVE_BITS,
            walk_size = const size_of::<Walk<K>>(),
            rows = const core::mem::offset_of!(TriangleRoutine<K>, rows),
            columns = const core::mem::offset_of!(TriangleRoutine<K>, columns),
            origin = const core::mem::offset_of!(TriangleRoutine<K>, origin),
            farthest = const core::mem::offset_of!(TriangleRoutine<K>, farthest),
            spare_bits = const core::mem::offset_of!(TriangleRoutine<K>, spare_bits),
            changes = const core::mem::offset_of!(TriangleRoutine<K>, changes),
            first = const core::mem::offset_of!(TriangleRoutine<K>, first),
            inverses = sym crate::math::reciprocal::INVERSES,
            reciprocals = sym crate::math::reciprocal::RECIPROCALS,
            $($operands)*
        )
    };
}

/// A routine's last constant, if it reads texels a byte at a time, as a Cortex-M0+ must if they start
/// at an odd address.
const BYTEWISE: u8 = 1;
/// The same if its one word is a finished pixel.
const SOLID: u8 = 2;

/// The form of a routine that suits a byte order and a texture. Its first constants are `K`, which is 1
/// for smooth colour and 2 for a texture, and 1 to store the high byte first.
macro_rules! form {
    ($($routine:ident)::+, $is_big_endian:expr, $texture:expr) => {{
        let is_odd = $texture.is_some_and(|texture| texture.first_texel.addr() % 2 == 1);
        match ($is_big_endian, cfg!(thumb1) && K == 2 && (cfg!(for_size) || is_odd)) {
            (true, false) => $($routine)::+::<K, 1, 0>,
            (true, true) => $($routine)::+::<K, 1, { crate::raster::thumb::BYTEWISE }>,
            (false, false) => $($routine)::+::<K, 0, 0>,
            (false, true) => $($routine)::+::<K, 0, { crate::raster::thumb::BYTEWISE }>,
        }
    }};
}

mod output;
#[cfg_attr(thumb1, path = "thumb1/mod.rs")]
#[cfg_attr(thumb2, path = "thumb2/mod.rs")]
mod routine;
#[cfg(asm_triangles)]
mod texture;
#[cfg(asm_triangles)]
mod triangle;

#[cfg(asm_triangles)]
pub(crate) use {texture::Image, triangle::TriangleRoutine};

pub(crate) use output::OutputRoutine;

use super::span::Span;
use super::walk::{LONGEST_RUN, Sample, Walk};
use crate::canvas::Depth;
use crate::color::{Format, Layout, PixelFormat};
use crate::scene::Pow2Texture;

/// A band's buffers, which are equally long, if they are of the kind that the routines draw on.
pub(crate) struct Buffers<'a> {
    pixels: &'a mut [u16],
    depths: &'a mut [u16],
    pub(crate) is_big_endian: bool,
}

/// Whether a routine has what it needs to draw from `K` words.
#[inline(always)]
fn is_complete<const K: usize>(texture: Option<&Pow2Texture<'_>>) -> bool {
    K == 1 || K == 2 && texture.is_some()
}

impl<'a> Buffers<'a> {
    #[inline(always)]
    pub(crate) fn new<F: Format, D: Depth>(
        pixels: &'a mut [F::Pixel],
        depths: &'a mut [D],
    ) -> Option<Self> {
        (F::Layout::IS_565 && size_of::<D>() == 2).then(|| Self {
            pixels: bytemuck::cast_slice_mut(pixels),
            depths: bytemuck::cast_slice_mut(depths),
            is_big_endian: F::PIXEL_FORMAT == PixelFormat::Rgb565Be,
        })
    }

    /// Whether they hold so many pixels from an index on, and those are neither none nor too many.
    #[inline(always)]
    fn hold(&self, index: usize, count: usize) -> bool {
        count.wrapping_sub(1) < LONGEST_RUN
            && self.pixels.len().checked_sub(index).is_some_and(|rest| count <= rest)
    }

    /// Writes a span's colours.
    #[inline(always)]
    pub(crate) fn span(self, span: &Span, index: usize, OutputRoutine(routines): &OutputRoutine) {
        if self.hold(index, span.len) {
            let (depths, pixels) = (self.depths.as_mut_ptr(), self.pixels.as_mut_ptr());
            // SAFETY: both buffers hold the span's pixels.
            unsafe {
                routines[usize::from(self.is_big_endian)](
                    span,
                    depths.add(index),
                    pixels.add(index),
                )
            }
        }
    }

    /// Draws pixels side by side.
    #[inline(always)]
    pub(crate) fn run<const K: usize>(
        self,
        [index, count]: [usize; 2],
        at: Sample<K>,
        step: &Sample<K>,
        texture: Option<&Pow2Texture<'_>>,
    ) {
        if self.hold(index, count) && is_complete::<K>(texture) {
            let (run, lookup) = (Run { count, at, step: *step }, texture.map(Pow2Texture::lookup));
            // SAFETY: both buffers hold the run's pixels, of which there are neither none nor too
            // many. A texture's lookup gives only indices of its texels.
            unsafe {
                let (depths, pixels) = (self.depths.as_mut_ptr(), self.pixels.as_mut_ptr());
                let routine = form!(routine::run, self.is_big_endian, lookup);
                routine(&run, depths.add(index), pixels.add(index), lookup);
            }
        }
    }

    /// Draws a small triangle.
    ///
    /// # Safety
    ///
    /// All of the walk's pixels are in the buffers.
    #[inline(always)]
    pub(crate) unsafe fn walk<const K: usize>(
        self,
        walk: &mut Walk<K>,
        texture: Option<&Pow2Texture<'_>>,
    ) {
        if is_complete::<K>(texture) {
            let (depths, pixels) = (self.depths.as_mut_ptr(), self.pixels.as_mut_ptr());
            let lookup = texture.map(Pow2Texture::lookup);
            // SAFETY: the caller vouches for the pixels, and a texture's lookup for its texels.
            unsafe {
                form!(routine::walk, self.is_big_endian, lookup)(walk, depths, pixels, lookup)
            }
        }
    }
}

/// Pixels side by side.
#[repr(C)]
struct Run<const K: usize> {
    count: usize,
    at: Sample<K>,
    step: Sample<K>,
}
