//! Small triangles from their corners to their pixels in one assembly routine.
//!
//! The compiler's set-up takes twice the instructions, most of them to spill and reload registers.

use core::array::from_fn;

use super::buffers::{Buffers, SOLID, is_complete};
use super::routine;
use crate::canvas::{FAR_DEPTH, Window};
use crate::math::reciprocal::INVERSES;
use crate::raster::viewport::Point;
use crate::raster::walk::{GIRTH_LIMIT, HEIGHT_LIMIT, PERSPECTIVE_BITS};
use crate::scene::{Pow2Lookup, Pow2Texture};

// The routines test whole bits of a size, and then look up an edge's height unchecked.
const _: () = assert!(GIRTH_LIMIT % 256 == 0 && HEIGHT_LIMIT == 512 && INVERSES.len() == 512);

/// What the routine returns for a triangle that is not small, is cut by a side of the window or has
/// none of its rows.
pub(crate) const DECLINED: i32 = i32::MIN;

/// What the routine needs to know of a band and a texture.
#[repr(C)]
pub(crate) struct TriangleRoutine<'t, const K: usize> {
    depths: *mut u16,
    pixels: *mut u16,
    texture: Option<&'t Pow2Lookup>,
    pub(super) rows: [i32; 2],
    /// The first and the last.
    pub(super) columns: [i32; 2],
    /// Where the depth of the frame's top left pixel would be.
    pub(super) origin: *mut u16,
    /// From one row to the next.
    row_bytes: i32,
    /// The least depth, in the test for perspective. Far below that, there is no test.
    pub(super) farthest: i32,
    /// Of each varying, from the triangle's first corner to the other two.
    pub(super) changes: [[i32; 2]; 3],
    /// The words at its first corner.
    pub(super) first: [u32; 2],
    /// The texture's.
    pub(super) spare_bits: u32,
    code: unsafe extern "C" fn(&Point, &Point, &Point, &TriangleRoutine<'_, K>) -> i32,
}

impl<'t, const K: usize> TriangleRoutine<'t, K> {
    /// If it `is_solid`, the word of each triangle is its pixel as that is stored.
    #[inline(always)]
    pub(crate) fn new(
        buffers: Buffers<'_>,
        window: &Window,
        [is_perspective, is_solid]: [bool; 2],
        texture: Option<&'t Pow2Texture<'_>>,
    ) -> Option<Self> {
        let (depths, lookup) = (buffers.depths.as_mut_ptr(), texture.map(Pow2Texture::lookup));
        is_complete::<K>(texture).then(|| Self {
            depths,
            pixels: buffers.pixels.as_mut_ptr(),
            texture: lookup,
            rows: [window.rows.start, window.rows.end],
            columns: [window.columns.start, window.columns.end - 1],
            origin: depths.wrapping_offset(window.index(0, 0) as isize),
            row_bytes: 2 * window.stride,
            farthest: if is_perspective && !is_solid {
                FAR_DEPTH >> PERSPECTIVE_BITS
            } else {
                -1 << 30
            },
            changes: [[0; 2]; 3],
            first: [0; 2],
            spare_bits: texture.map_or(0, |texture| texture.spare_bits),
            code: match K == 1 && is_solid {
                true => routine::set_up::triangle::<K, 0, SOLID>,
                false => form!(routine::set_up::triangle, buffers.is_big_endian, lookup),
            },
        })
    }

    /// Takes the same buffers again, as it must once anything else has drawn on them.
    #[inline(always)]
    pub(crate) fn lend(&mut self, buffers: Buffers<'_>, window: &Window) {
        (self.depths, self.pixels) = (buffers.depths.as_mut_ptr(), buffers.pixels.as_mut_ptr());
        self.origin = self.depths.wrapping_offset(window.index(0, 0) as isize);
    }

    /// Sets how the varyings differ between the corners of the next triangles.
    #[inline(always)]
    pub(crate) fn set_varyings(&mut self, [a, b, c]: [[i32; 3]; 3]) {
        self.changes = from_fn(|i| [b[i] - a[i], c[i] - a[i]]);
    }

    /// Draws a triangle whose corners run clockwise from the top one, at which it has the words
    /// `first`. Returns whether it goes on below the window, or `None` if it was not drawn.
    ///
    /// # Safety
    ///
    /// The buffers hold all of the window, and are unused since they were lent to this.
    #[inline(always)]
    pub(crate) unsafe fn fill(
        &mut self,
        [top, right, left]: [&Point; 3],
        first: [u32; K],
    ) -> Option<bool> {
        self.first.iter_mut().zip(first).for_each(|(place, word)| *place = word);
        // SAFETY: the routine declines a triangle unless its exact edges stay within the window's
        // columns, and draws only its rows. A texture's lookup gives only indices of its texels.
        let below = unsafe { (self.code)(top, right, left, self) };
        (below != DECLINED).then_some(below > 0)
    }
}
