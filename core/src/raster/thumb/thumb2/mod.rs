//! The row and pixel loops for Cortex-M3 and later.

use super::arguments::Run;
use crate::raster::walk::Walk;
use crate::scene::Pow2Lookup;

/// Takes the job, the depth buffer, the pixels and the texture from r0 to r3. Then lr is the way from
/// the next depth to a pixel, and r11 the mask of spread channels. Under a texture, the stack holds what
/// `pixels!` keeps in r0, r2, r11 and r12, and then its count, and the job.
macro_rules! begin {
    () => {
        "subs r2, r1; sub lr, r2, #2
        .if {k} == 1
          ldr r11, 7f
        .else
          ldrd r4, r7, [r3]; ldr r5, 7f + 4; ldr r6, 7f; mov r9, r0; push {{r4-r9}}
        .endif"
    };
}

/// Undoes `begin!`, and returns by the given way.
macro_rules! end {
    ($return:literal) => {
        concat!(
            ".if {k} == 2; add sp, #24; .endif\n",
            $return,
            "\n.p2align 2; 7: .word {spread}, {halves}"
        )
    };
}

/// Draws r2 pixels, at most `LONGEST_RUN`, from the depth at r3 on. r4 to r6 are the sample, and r7 to r9 its step. The
/// loop has eight pixels, and its first turn skips those that are not needed (Duff's device).
macro_rules! pixels {
    () => {
        r".if {k} == 1
          tbb [pc, r2]
        .else
          and r1, r2, #7; str r2, [sp, #16]; ldm sp, {{r0, r2, r11, r12}}; tbb [pc, r1]
        .endif
        2:
        .rept 1 + 8 * ({k} & 1)
          .irp entry, 28f, 21f, 22f, 23f, 24f, 25f, 26f, 27f
            .byte (\entry - 2b) / 2
          .endr
        .endr
        .irp entry, 28, 27, 26, 25, 24, 23, 22, 21
          \entry: ldrh r1, [r3], #2; asr r10, r4, #15; cmp r10, r1; ble 3f; strh r10, [r3, #-2]
          .if {solid}
          strh r5, [r3, lr]
          .else
          .if {k} == 1
            and r1, r11, r5, lsr #5
          .else
            and r1, r6, r0; lsr r10, r5, r0; orr r1, r10, r1, lsr #{scaled_bits}
            ldrh r1, [r12, r1, lsl #1]; orr r1, r1, r1, lsl #16; and r1, r11
            ubfx r10, r5, #5, #6; mla r1, r1, r10, r2; and r1, r11, r1, lsr #5
          .endif
          orr r1, r1, r1, lsr #16
          .if {swap}
            rev16 r1, r1
          .endif
          strh r1, [r3, lr]
          .endif
          3: add r4, r7
          .if !{solid}; add r5, r8; .endif
          .if {k} == 2
            add r6, r9
          .endif
        .endr
        .if {k} == 1
          subs r2, #8
        .else
          ldr r1, [sp, #16]; subs r1, #8; str r1, [sp, #16]
        .endif
        bgt 28b"
    };
}

/// Draws the rows of the walk whose ends r0 points to. Its indices are addresses of depths.
macro_rules! rows {
    () => {
        concat!(
            // r1, r2: a row's ends; r3: its address; r4 to r6: its sample. r12 counts the rows.
            "ldr r12, [r0, #{counts} - {ends}]; b 6f
            4:
            .if {k} == 1
              ldm r0, {{r1-r8}}; add r3, r6; add r4, r7; add r5, r8
              ldrd r7, r8, [r0, #{slopes} - {ends}]; add r1, r7; add r2, r8; stm r0, {{r1-r5}}
            .else
              ldm r0, {{r1-r10}}; add r3, r7; add r4, r8; add r5, r9; add r6, r10
              ldrd r7, r8, [r0, #{slopes} - {ends}]; add r1, r7; add r2, r8; stm r0, {{r1-r6}}
            .endif
            asrs r1, #{end_bits}; rsbs r2, r1, r2, asr #{end_bits}; ble 5f
            add r3, r3, r1, lsl #1
            ldrd r7, r8, [r0, #{step} - {ends}]; mla r4, r7, r1, r4; mla r5, r8, r1, r5
            .if {k} == 2
              ldr r9, [r0, #{step} + 8 - {ends}]; mla r6, r9, r1, r6
            .endif\n",
            pixels!(),
            // The next row, or the turn, or the end.
            "
            .if {k} == 1
              5: 6: subs r12, #1
            .else
              ldr r0, [sp, #20]
              5: ldr r12, [r0, #{counts} - {ends}]
              6: subs r12, #1; str r12, [r0, #{counts} - {ends}]
            .endif
            bhs 4b
            ldrd r1, r2, [r0, #{counts} + 4 - {ends}]; cbz r1, 2f
            subs r12, r1, #1; movs r1, #0; strd r12, r1, [r0, #{counts} - {ends}]
            add r2, r0, r2, lsl #2; ldrd r3, r4, [r0, #{turned} - {ends}]
            str r3, [r2]; str r4, [r2, #{slopes} - {ends}]; b 4b
            2:"
        )
    };
}

#[cfg(asm_triangles)]
pub(super) mod set_up;

#[unsafe(naked)]
pub(super) unsafe extern "C" fn run<const K: usize, const SWAP: u8, const FORM: u8>(
    run: &Run<K>,
    depth: *mut u16,
    pixels: *mut u16,
    texture: Option<&Pow2Lookup>,
) {
    assemble!(
        "push {{r4-r11, lr}}",
        begin!(),
        "mov r3, r1",
        ".if {k} == 1; ldm r0, {{r2, r4, r5, r7, r8}}; .else; ldm r0, {{r2, r4-r9}}; .endif",
        pixels!(),
        end!("pop {{r4-r11, pc}}");
    )
}

#[unsafe(naked)]
pub(super) unsafe extern "C" fn walk<const K: usize, const SWAP: u8, const FORM: u8>(
    walk: &mut Walk<K>,
    depth: *mut u16,
    pixels: *mut u16,
    texture: Option<&Pow2Lookup>,
) {
    assemble!(
        "push {{r4-r11, lr}}",
        "ldr r4, [r0, #{row}]; add r4, r1, r4, lsl #1; str r4, [r0, #{row}]",
        "ldr r4, [r0, #{down}]; lsls r4, #1; str r4, [r0, #{down}]; adds r0, #{ends}",
        begin!(),
        rows!(),
        end!("pop {{r4-r11, pc}}");
    )
}
