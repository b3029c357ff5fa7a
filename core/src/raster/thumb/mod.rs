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
            bytewise = const (FORM == crate::raster::thumb::arguments::BYTEWISE) as u8,
            solid = const (FORM == crate::raster::thumb::arguments::SOLID) as u8,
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
            rows = const core::mem::offset_of!(TriangleArguments, rows),
            columns = const core::mem::offset_of!(TriangleArguments, columns),
            origin = const core::mem::offset_of!(TriangleArguments, origin),
            farthest = const core::mem::offset_of!(TriangleArguments, farthest),
            spare_bits = const core::mem::offset_of!(TriangleArguments, spare_bits),
            changes = const core::mem::offset_of!(TriangleArguments, changes),
            first = const core::mem::offset_of!(TriangleArguments, first),
            inverses = sym crate::math::reciprocal::INVERSES,
            reciprocals = sym crate::math::reciprocal::RECIPROCALS,
            $($operands)*
        )
    };
}

/// The form of a routine that suits a byte order and a texture. Its first constants are `K`, which is 1
/// for smooth colour and 2 for a texture, and 1 to store the high byte first.
macro_rules! form {
    ($($routine:ident)::+, $is_big_endian:expr, $texture:expr) => {{
        let is_odd = $texture.is_some_and(|texture| texture.first_texel.addr() % 2 == 1);
        match ($is_big_endian, cfg!(thumb1) && K == 2 && (cfg!(for_size) || is_odd)) {
            (true, false) => $($routine)::+::<K, 1, 0>,
            (true, true) => $($routine)::+::<K, 1, { crate::raster::thumb::arguments::BYTEWISE }>,
            (false, false) => $($routine)::+::<K, 0, 0>,
            (false, true) => $($routine)::+::<K, 0, { crate::raster::thumb::arguments::BYTEWISE }>,
        }
    }};
}

mod arguments;
mod buffers;
mod output;
#[cfg_attr(thumb1, path = "thumb1/mod.rs")]
#[cfg_attr(thumb2, path = "thumb2/mod.rs")]
mod routine;
#[cfg(asm_triangles)]
mod texture;
#[cfg(asm_triangles)]
mod triangle;

pub(crate) use buffers::Buffers;
pub(crate) use output::OutputRoutine;
#[cfg(asm_triangles)]
pub(crate) use texture::Image;
#[cfg(asm_triangles)]
pub(crate) use triangle::TriangleRoutine;
