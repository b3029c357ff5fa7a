//! Small triangles from their corners to their pixels in one assembly routine.
//!
//! The compiler's set-up takes twice the instructions, most of them to spill and reload registers.

use core::array::from_fn;

use super::arguments::{DECLINED, SOLID, TriangleArguments};
use super::buffers::{Buffers, is_complete};
use super::routine;
use crate::canvas::{FAR_DEPTH, Window};
use crate::math::reciprocal::INVERSES;
use crate::raster::viewport::Point;
use crate::raster::walk::{GIRTH_LIMIT, HEIGHT_LIMIT, PERSPECTIVE_BITS};
use crate::scene::Pow2Texture;

// The routines test whole bits of a size, and then look up an edge's height unchecked.
const _: () = assert!(GIRTH_LIMIT % 256 == 0 && HEIGHT_LIMIT == 512 && INVERSES.len() == 512);

/// The routine for a band and a texture.
pub(crate) struct TriangleRoutine<'t, const K: usize> {
    arguments: TriangleArguments<'t>,
    code: unsafe extern "C" fn(&Point, &Point, &Point, &TriangleArguments<'_>) -> i32,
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
            arguments: TriangleArguments {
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
            },
            code: match K == 1 && is_solid {
                true => routine::set_up::triangle::<K, 0, SOLID>,
                false => form!(routine::set_up::triangle, buffers.is_big_endian, lookup),
            },
        })
    }

    /// Takes the same buffers again, as it must once anything else has drawn on them.
    #[inline(always)]
    pub(crate) fn lend(&mut self, buffers: Buffers<'_>, window: &Window) {
        let own = &mut self.arguments;
        (own.depths, own.pixels) = (buffers.depths.as_mut_ptr(), buffers.pixels.as_mut_ptr());
        own.origin = own.depths.wrapping_offset(window.index(0, 0) as isize);
    }

    /// Sets how the varyings differ between the corners of the next triangles.
    #[inline(always)]
    pub(crate) fn set_varyings(&mut self, [a, b, c]: [[i32; 3]; 3]) {
        self.arguments.changes = from_fn(|i| [b[i] - a[i], c[i] - a[i]]);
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
        self.arguments.first.iter_mut().zip(first).for_each(|(place, word)| *place = word);
        // SAFETY: the routine declines a triangle unless its exact edges stay within the window's
        // columns, and draws only its rows. A texture's lookup gives only indices of its texels.
        let below = unsafe { (self.code)(top, right, left, &self.arguments) };
        (below != DECLINED).then_some(below > 0)
    }
}
