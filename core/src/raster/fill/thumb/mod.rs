//! A [`Pen`] in assembly, for what Cortex-M boards mostly draw: RGB565 with 16-bit depth, either
//! blended or under a small texture.
//!
//! The loops need every register, and the compiler's versions take half as many instructions again.
//! Each routine follows the plain pen step for step, and the emulator tests compare their frames.

/// The body of a routine, with the constants that they all may name.
macro_rules! assemble {
    ($($code:expr),+; $($operands:tt)*) => {
        core::arch::naked_asm!(
            $($code,)+
            "/* {k} {swap} {bytewise} {spread} {halves} {scaled_bits} {end_bits} {counts} {turn} */",
            "/* {turned} {slopes} {ends} {row} {down} {step} */",
            k = const K,
            swap = const SWAP,
            bytewise = const BYTEWISE,
            spread = const crate::raster::shader::SPREAD_565,
            halves = const crate::raster::shader::HALVES_565,
            scaled_bits = const crate::scene::Pow2Texture::SCALED_BITS,
            end_bits = const crate::raster::fill::walk::END_BITS,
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
#[cfg(stamps)]
macro_rules! assemble_stamp {
    ($($code:expr),+; $($operands:tt)*) => {
        assemble!(
            $($code),+;
            declined = const DECLINED,
            girth_limit = const crate::raster::fill::small::GIRTH_LIMIT,
            height_limit = const crate::raster::fill::edges::HEIGHT_LIMIT,
            perspective_bits = const crate::raster::fill::small::PERSPECTIVE_BITS,
            walk_size = const size_of::<Walk<K>>(),
            rows = const core::mem::offset_of!(Stamp, rows),
            columns = const core::mem::offset_of!(Stamp, columns),
            origin = const core::mem::offset_of!(Stamp, origin),
            farthest = const core::mem::offset_of!(Stamp, farthest),
            spare_bits = const core::mem::offset_of!(Stamp, spare_bits),
            changes = const core::mem::offset_of!(Stamp, changes),
            first = const core::mem::offset_of!(Stamp, first),
            inverses = sym crate::math::reciprocal::INVERSES,
            reciprocals = sym crate::math::reciprocal::RECIPROCALS,
            $($operands)*
        )
    };
}

/// The form of a routine that suits the format `F` and a tile. Its constants are `K`, which is 1
/// for blended colour and 2 for a dimmed tile; 1 to store the high byte first; and 1 to read texels
/// a byte at a time, as a Cortex-M0+ must if they start at an odd address.
macro_rules! form {
    ($($routine:ident)::+, $tile:expr) => {{
        let is_odd = $tile.is_some_and(|tile| tile.first_texel.addr() % 2 == 1);
        match (F::PIXEL_FORMAT, cfg!(thumb1) && K == 2 && (cfg!(for_size) || is_odd)) {
            (PixelFormat::Rgb565Be, false) => $($routine)::+::<K, 1, 0>,
            (PixelFormat::Rgb565Be, true) => $($routine)::+::<K, 1, 1>,
            (_, false) => $($routine)::+::<K, 0, 0>,
            (_, true) => $($routine)::+::<K, 0, 1>,
        }
    }};
}

#[cfg_attr(thumb1, path = "thumb1/mod.rs")]
#[cfg_attr(thumb2, path = "thumb2/mod.rs")]
mod routine;
#[cfg(stamps)]
mod stamp;

#[cfg(stamps)]
pub(in crate::raster) use stamp::Stamp;

use super::pen::{LONGEST_RUN, Paper, Pen, Plain, Sample};
use super::walk::Walk;
use crate::canvas::{Depth, Interval};
use crate::color::{Format, Layout, PixelFormat};
use crate::raster::shader::{Routine, Shader};
use crate::scene::Pow2Lookup;

#[derive(Clone, Copy)]
pub(super) struct Thumb;

impl Pen for Thumb {
    #[inline(always)]
    fn run<F: Format, D: Depth, const N: usize, const K: usize>(
        self,
        paper: &mut Paper<'_, F, D>,
        [start, end]: [usize; 2],
        at: Sample<K>,
        step: &Sample<K>,
        shader: &impl Shader<N, K>,
    ) {
        let Some(tile) = routine_tile::<F, D, N, K>(shader) else {
            return Plain.run(paper, [start, end], at, step, shader);
        };
        if end.wrapping_sub(start).wrapping_sub(1) < LONGEST_RUN && end <= paper.pixels.len() {
            let run = Run { count: end - start, at, step: *step };
            // SAFETY: both buffers are of `u16`, equally long, and hold the run's pixels, of which
            // there are neither none nor too many. A tile's lookup gives only indices of its texels.
            unsafe {
                let depth = paper.depth.as_mut_ptr().add(start);
                let pixels = paper.pixels.as_mut_ptr().add(start);
                form!(routine::run, tile)(&run, depth.cast(), pixels.cast(), tile);
            }
        }
    }

    #[inline(always)]
    fn walk<F: Format, D: Depth, const N: usize, const K: usize>(
        self,
        paper: &mut Paper<'_, F, D>,
        walk: &mut Walk<K>,
        window: Option<Interval>,
        shader: &impl Shader<N, K>,
    ) {
        match routine_tile::<F, D, N, K>(shader) {
            // SAFETY: both buffers are of `u16`, and hold all the rows and columns of the canvas.
            // `small` takes a walk's rows from that, and gives a window unless its exact edges stay
            // within those columns. A tile's lookup gives only indices of its texels.
            Some(tile) if window.is_none() => unsafe {
                let (depth, pixels) = (paper.depth.as_mut_ptr(), paper.pixels.as_mut_ptr());
                form!(routine::walk, tile)(walk, depth.cast(), pixels.cast(), tile);
            },
            _ => draw_apart(
                Paper::<F, D> { pixels: paper.pixels, depth: paper.depth },
                walk,
                window.unwrap_or(Interval::ALL),
                shader,
            ),
        }
    }
}

#[cold]
#[inline(never)]
fn draw_apart<F: Format, D: Depth, const N: usize, const K: usize>(
    mut paper: Paper<'_, F, D>,
    walk: &Walk<K>,
    window: Interval,
    shader: &impl Shader<N, K>,
) {
    walk.draw(Thumb, &mut paper, window, shader);
}

/// The tile, if any, to give the routines, if they can do a shader's work.
#[inline(always)]
fn routine_tile<F: Format, D, const N: usize, const K: usize>(
    shader: &impl Shader<N, K>,
) -> Option<Option<&Pow2Lookup>> {
    match shader.routine().filter(|_| const { F::Layout::IS_565 && size_of::<D>() == 2 })? {
        Routine::Smooth => (K == 1).then_some(None),
        Routine::Dimmed(tile) => (K == 2).then_some(Some(tile.lookup())),
    }
}

/// Pixels side by side.
#[repr(C)]
struct Run<const K: usize> {
    count: usize,
    at: Sample<K>,
    step: Sample<K>,
}
