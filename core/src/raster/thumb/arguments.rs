//! What the assembly routines are given, in the layouts that they rely on.

use crate::raster::walk::Sample;

/// A routine's last constant, if it reads texels a byte at a time, as a Cortex-M0+ must if they start
/// at an odd address.
pub(super) const BYTEWISE: u8 = 1;
/// The same if its one word is a finished pixel.
pub(super) const SOLID: u8 = 2;

/// Pixels side by side.
#[repr(C)]
pub(super) struct Run<const K: usize> {
    pub(super) count: usize,
    pub(super) at: Sample<K>,
    pub(super) step: Sample<K>,
}

/// What a triangle's routine returns if that is not small, is cut by a side of the window or has
/// none of its rows.
#[cfg(asm_triangles)]
pub(super) const DECLINED: i32 = i32::MIN;

/// What a triangle's routine needs to know of a band and a texture.
#[cfg(asm_triangles)]
#[repr(C)]
pub(super) struct TriangleArguments<'t> {
    pub(super) depths: *mut u16,
    pub(super) pixels: *mut u16,
    pub(super) texture: Option<&'t crate::scene::Pow2Lookup>,
    pub(super) rows: [i32; 2],
    /// The first and the last.
    pub(super) columns: [i32; 2],
    /// Where the depth of the frame's top left pixel would be.
    pub(super) origin: *mut u16,
    /// From one row to the next.
    pub(super) row_bytes: i32,
    /// The least depth, in the test for perspective. Far below that, there is no test.
    pub(super) farthest: i32,
    /// Of each varying, from the triangle's first corner to the other two.
    pub(super) changes: [[i32; 2]; 3],
    /// The words at its first corner.
    pub(super) first: [u32; 2],
    /// The texture's.
    pub(super) spare_bits: u32,
}
