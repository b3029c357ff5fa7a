//! The texture stage of a span in assembly: `filter::nearest`, and `filter::bilinear` away from the
//! edges, step for step.

use core::mem::offset_of;
use core::ops::Range;

use crate::color::packed::{HALVES_565, SPREAD_565};
use crate::raster::span::Span;
use crate::raster::walk::LONGEST_RUN;

/// Texels that the routines can read.
#[derive(Clone, Copy)]
pub(crate) struct Image<'a> {
    texels: &'a [u8],
    size: [u32; 2],
    bits: usize,
}

impl<'a> Image<'a> {
    /// For palette indices of 4 `bits`, RGB565 of 16 or RGBA of 32. `None` if there are too few, or on a
    /// Cortex-M0+ if they are not aligned.
    #[inline(always)]
    pub(crate) fn new(
        bits: usize,
        texels: &'a [u8],
        size @ [width, height]: [u32; 2],
    ) -> Option<Self> {
        let is_aligned =
            !cfg!(thumb1) || texels.as_ptr().addr() & (bits.div_ceil(8).wrapping_sub(1)) == 0;
        let bytes = (width * height).wrapping_mul(bits as u32 / 4).div_ceil(2);
        let is_whole = (width | height) >> 15 == 0
            && width * height <= 1 << 28
            && bytes.wrapping_sub(1) < texels.len() as u32;
        (is_aligned && is_whole).then_some(Self { texels, size, bits })
    }

    /// Writes a span's nearest texels: from the palette, as spread RGB565, or as RGBA bytes.
    #[inline(always)]
    pub(crate) fn nearest<const BITS: u8>(&self, palette: &[u32; 16], span: &mut Span) {
        if self.bits == usize::from(BITS) && span.len.wrapping_sub(1) < LONGEST_RUN {
            // SAFETY: the span's length and the texels are checked. A coordinate of 16 bits times a side,
            // less 16 bits, is below that side.
            unsafe {
                fetch::<BITS>(
                    span,
                    self.texels.as_ptr(),
                    self.size[0] | self.size[1] << 16,
                    palette,
                )
            }
        }
    }

    /// Writes a span's filtered RGB565 texels, and has `at_edge` work out those that wrap.
    #[inline(always)]
    pub(crate) fn bilinear(&self, span: &mut Span, at_edge: impl Fn([u32; 2]) -> u32) {
        let [u, v, ..] = span.values;
        let Range { start: next, end } = span.colors().as_mut_ptr_range();
        let (size, texels) = (self.size, self.texels.as_ptr());
        let mut job =
            Filtering { next, u: u.value, v: v.value, steps: [u.step, v.step], size, texels, end };
        while self.bits == 16 && job.next < job.end {
            // SAFETY: `next` is within the span's colours. The routine stops at their end, or at a pixel
            // whose four texels are not all within the size, which is checked.
            unsafe {
                filter(&mut job);
                if job.next < job.end {
                    job.next.write(at_edge([job.u, job.v]));
                    job.next = job.next.add(1);
                    (job.u, job.v) =
                        (job.u.wrapping_add(job.steps[0]), job.v.wrapping_add(job.steps[1]));
                }
            }
        }
    }
}

#[unsafe(naked)]
unsafe extern "C" fn fetch<const BITS: u8>(
    span: &mut Span,
    texels: *const u8,
    size: u32,
    palette: &[u32; 16],
) {
    core::arch::naked_asm!(
        // r0: the colour's address, up to r12; r1, r2: u and v, with their steps in r8 and r9; r3, r4: the
        // width and height; r5: the texels; lr: the palette, or the mask.
        ".if {wide}; push {{r4-r9, lr}}; .else; push {{r4-r7, lr}}; mov r4, r8; mov r5, r9; push {{r4, r5}}; .endif",
        ".if {bits} == 16; ldr r3, =({spread}); .endif",
        "mov lr, r3; mov r5, r1; uxth r3, r2; lsrs r4, r2, #16",
        "ldr r6, [r0, #{len}]; ldm r0!, {{r1, r2, r7}}; mov r8, r2; mov r2, r7; ldr r7, [r0]; mov r9, r7",
        "adds r0, #{colors} - 12; lsls r6, #2; adds r6, r0; mov r12, r6",
        "2: lsrs r6, r2, #16; muls r6, r4; lsrs r6, #16; lsrs r7, r1, #16; muls r7, r3",
        ".if {wide}",
        "  muls r6, r3; add r6, r6, r7, lsr #16",
        "  .if {bits} == 4",
        "    lsrs r7, r6, #1; ldrb r7, [r5, r7]; ite cs; lsrcs r7, #4; andcc r7, #15; ldr r6, [lr, r7, lsl #2]",
        "  .elseif {bits} == 16",
        "    ldrh r6, [r5, r6, lsl #1]; orr r6, r6, r6, lsl #16; and r6, lr",
        "  .else",
        "    ldr r6, [r5, r6, lsl #2]",
        "  .endif",
        ".else",
        "  muls r6, r3; lsrs r7, #16; adds r6, r7",
        "  .if {bits} == 4",
        "    lsrs r6, #1; ldrb r7, [r5, r6]; bcc 3f; lsrs r7, #4",
        "    3: lsls r7, #28; lsrs r7, #26; add r7, lr; ldr r6, [r7]",
        "  .elseif {bits} == 16",
        "    lsls r6, #1; ldrh r6, [r5, r6]; lsls r7, r6, #16; orrs r6, r7; mov r7, lr; ands r6, r7",
        "  .else",
        "    lsls r6, #2; ldr r6, [r5, r6]",
        "  .endif",
        ".endif",
        "stm r0!, {{r6}}; add r1, r8; add r2, r9; cmp r0, r12; bne 2b",
        ".if {wide}; pop {{r4-r9, pc}}; .else; pop {{r4, r5}}; mov r8, r4; mov r9, r5; pop {{r4-r7, pc}}; .endif",
        ".ltorg",
        wide = const cfg!(thumb2) as u8,
        bits = const BITS,
        spread = const SPREAD_565,
        len = const offset_of!(Span, len),
        colors = const offset_of!(Span, colors),
    )
}

/// What the bilinear routine works on. It leaves u, v and `next` at the pixel where it stopped.
#[repr(C)]
struct Filtering {
    next: *mut u32,
    u: u32,
    v: u32,
    steps: [u32; 2],
    size: [u32; 2],
    texels: *const u8,
    end: *mut u32,
}

#[unsafe(naked)]
unsafe extern "C" fn filter(job: &mut Filtering) {
    core::arch::naked_asm!(
        // Adds the texel at an address, times a weight, to r4.
        ".macro tap address, weight",
        r"  ldrh r6, \address",
        "  .if {wide}",
        r"    orr r6, r6, r6, lsl #16; and r6, lr; mla r4, r6, \weight, r4",
        "  .else",
        r"    lsls r7, r6, #16; orrs r6, r7; mov r7, lr; ands r6, r7; muls r6, \weight; adds r4, r6",
        "  .endif",
        ".endm",
        // r8, r9: u and v, with their steps in r10 and r11; r12: the colour's address; lr: the mask. The
        // stack holds the width, the height, the texels and the end, and then the job.
        ".if {wide}; push {{r0, r4-r11, lr}}",
        ".else; push {{r4-r7, lr}}; mov r4, r8; mov r5, r9; mov r6, r10; mov r7, r11; push {{r0, r4-r7}}; .endif",
        "ldm r0!, {{r1-r5}}; mov r12, r1; mov r8, r2; mov r9, r3; mov r10, r4; mov r11, r5",
        "ldm r0!, {{r1-r4}}; push {{r1-r4}}; ldr r1, =({spread}); mov lr, r1",
        // r0, r1: the first texel's column and row, above their weights; r2, r3: the two rows' texels.
        "2:",
        ".if {wide}",
        "  ldm sp, {{r3-r5}}; lsr r0, r8, #16; muls r0, r3; sub r0, #{bias}; lsr r1, r9, #16; muls r1, r4; sub r1, #{bias}",
        "  lsrs r2, r0, #16; adds r6, r2, #1; lsrs r7, r1, #16; subs r4, #1; cmp r6, r3; it lo; cmplo r7, r4; bhs 3f",
        "  mla r2, r7, r3, r2; add r2, r5, r2, lsl #1; add r3, r2, r3, lsl #1",
        "  ubfx r0, r0, #11, #5; ubfx r1, r1, #11, #5; mul r4, r0, r1",
        ".else",
        "  ldr r6, =({bias}); mov r0, r8; lsrs r0, #16; ldr r3, [sp]; muls r0, r3; subs r0, r6",
        "  mov r1, r9; lsrs r1, #16; ldr r4, [sp, #4]; muls r1, r4; subs r1, r6",
        "  lsrs r2, r0, #16; adds r5, r2, #1; cmp r5, r3; bhs 3f; lsrs r6, r1, #16; adds r5, r6, #1; cmp r5, r4; bhs 3f",
        "  muls r6, r3; adds r2, r6; lsls r2, #1; ldr r5, [sp, #8]; adds r2, r5; lsls r3, #1; adds r3, r2",
        "  lsls r0, #16; lsrs r0, #27; lsls r1, #16; lsrs r1, #27; movs r4, r0; muls r4, r1",
        ".endif",
        // r5: the weight of the last texel; r0, r1: those of the two beside it.
        "adds r4, #16; lsrs r5, r4, #5; subs r0, r5; subs r1, r5; ldr r4, =({halves})",
        "tap \"[r3, #2]\", r5; tap \"[r3]\", r1; tap \"[r2, #2]\", r0",
        "adds r5, r0; adds r5, r1",
        ".if {wide}; rsb r0, r5, #32; .else; movs r0, #32; subs r0, r5; .endif",
        "tap \"[r2]\", r0",
        ".if {wide}; and r4, lr, r4, lsr #5; str r4, [r12], #4",
        ".else; lsrs r4, #5; ands r4, r7; mov r0, r12; stm r0!, {{r4}}; mov r12, r0; .endif",
        "add r8, r10; add r9, r11; ldr r0, [sp, #12]; cmp r0, r12; bne 2b",
        "3: add sp, #16; pop {{r0}}; mov r1, r12; mov r2, r8; mov r3, r9; stm r0!, {{r1-r3}}",
        ".if {wide}; pop {{r4-r11, pc}}",
        ".else; pop {{r4-r7}}; mov r8, r4; mov r9, r5; mov r10, r6; mov r11, r7; pop {{r4-r7, pc}}; .endif",
        ".purgem tap; .ltorg",
        wide = const cfg!(thumb2) as u8,
        // Half a texel, less half a step of a weight.
        bias = const (1 << 15) - (1 << 10),
        spread = const SPREAD_565,
        halves = const HALVES_565,
    )
}
