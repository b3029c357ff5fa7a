//! Small triangles from their corners to their pixels in one assembly routine.
//!
//! The compiler's set-up takes twice the instructions, most of them to spill and reload registers.

use core::array::from_fn;
use core::ptr::null_mut;

use super::{routine, routine_tile};
use crate::canvas::{Depth, FAR_DEPTH};
use crate::color::{Format, PixelFormat};
use crate::math::reciprocal::INVERSES;
use crate::raster::fill::Filler;
use crate::raster::fill::edges::HEIGHT_LIMIT;
use crate::raster::fill::small::{GIRTH_LIMIT, PERSPECTIVE_BITS};
use crate::raster::shader::{Routine, Shader};
use crate::raster::viewport::Point;
use crate::scene::Pow2Lookup;

// The routines test whole bits of a size, and then look up an edge's height unchecked.
const _: () = assert!(GIRTH_LIMIT % 256 == 0 && HEIGHT_LIMIT == 512 && INVERSES.len() == 512);

/// What the routine returns for a triangle that is not small, is cut by a side of the canvas or has
/// none of its rows.
pub(super) const DECLINED: i32 = i32::MIN;

/// What the routine needs to know of a canvas and a shader.
#[repr(C)]
pub(in crate::raster) struct Stamp<'s> {
    depth: *mut u16,
    pixels: *mut u16,
    tile: Option<&'s Pow2Lookup>,
    pub(super) rows: [i32; 2],
    /// The first and the last.
    pub(super) columns: [i32; 2],
    /// Where the depth of the frame's top left pixel would be.
    pub(super) origin: *mut u16,
    /// From one row to the next.
    row_bytes: i32,
    /// The least depth, in the test for perspective. Far below that, there is no test.
    pub(super) farthest: i32,
    /// Of each value, from the triangle's first corner to the other two.
    pub(super) changes: [[i32; 2]; 3],
    /// The words at its first corner.
    pub(super) first: [u32; 2],
    /// The tile's.
    pub(super) spare_bits: u32,
}

impl<'s> Stamp<'s> {
    /// `None` if the routine cannot do the shader's work.
    #[inline(always)]
    pub(in crate::raster) fn new<F: Format, D: Depth, const N: usize, const K: usize>(
        filler: &mut Filler<'_, F, D>,
        shader: &'s impl Shader<N, K>,
    ) -> Option<Self> {
        let (tile, canvas) = (routine_tile::<F, D, N, K>(shader)?, &filler.canvas);
        let is_tested = N > 0 && filler.is_perspective;
        let mut stamp = Self {
            depth: null_mut(),
            pixels: null_mut(),
            tile,
            rows: [canvas.rows.start, canvas.rows.end],
            columns: [canvas.columns.start, canvas.columns.end - 1],
            origin: null_mut(),
            row_bytes: 2 * canvas.stride,
            farthest: if is_tested { FAR_DEPTH >> PERSPECTIVE_BITS } else { -1 << 30 },
            changes: [[0; 2]; 3],
            first: [0; 2],
            spare_bits: match shader.routine() {
                Some(Routine::Dimmed(tile)) => tile.spare_bits,
                _ => 0,
            },
        };
        stamp.borrow(filler);
        Some(stamp)
    }

    /// Takes the buffers of the filler that it was made from, as it must again once that has drawn.
    #[inline(always)]
    pub(in crate::raster) fn borrow<F: Format, D: Depth>(&mut self, filler: &mut Filler<'_, F, D>) {
        let canvas = &mut filler.canvas;
        (self.depth, self.pixels) =
            (canvas.depth.as_mut_ptr().cast(), canvas.pixels.as_mut_ptr().cast());
        self.origin = self.depth.wrapping_offset(canvas.index(0, 0) as isize);
    }

    /// As [`Filler::fill`], where `first` are the words at the top corner. Returns whether the triangle
    /// goes on below the canvas, or `None` if it is left for the filler.
    ///
    /// # Safety
    ///
    /// `F` and `K` are those that it was made with, and the filler is unused since it lent its buffers.
    #[inline(always)]
    pub(in crate::raster) unsafe fn fill<F: Format, const N: usize, const K: usize>(
        &mut self,
        [top, right, left]: [&Point; 3],
        [a, b, c]: [[i32; N]; 3],
        first: [u32; K],
    ) -> Option<bool> {
        let changes: [_; N] = from_fn(|i| [b[i] - a[i], c[i] - a[i]]);
        self.changes.iter_mut().zip(changes).for_each(|(place, change)| *place = change);
        self.first.iter_mut().zip(first).for_each(|(place, word)| *place = word);
        // SAFETY: both buffers are of `u16`, and hold all the rows and columns of the canvas. The
        // routine declines a triangle unless its exact edges stay within those columns, and draws only
        // those rows. A tile's lookup gives only indices of its texels.
        let below = unsafe { form!(routine::set_up::stamp, self.tile)(top, right, left, self) };
        (below != DECLINED).then_some(below > 0)
    }
}
