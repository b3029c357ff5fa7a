//! The row and pixel loops for Cortex-M0+, most of whose instructions reach only eight registers.

use super::arguments::Run;
use crate::raster::walk::Walk;
use crate::scene::Pow2Lookup;

/// Takes the job, the depth buffer, the pixels and the texture from r0 to r3. Then the stack holds the
/// way from a depth to its pixel, the job, and a word for `pixels!`. Under a texture, r11 and r12 are
/// its lookup, and lr is half a step of each spread channel.
macro_rules! begin {
    () => {
        ".if {k} == 2
          mov r4, r8; mov r5, r9; mov r6, r10; mov r7, r11; push {{r4-r7}}
          ldm r3!, {{r4, r5}}; mov r11, r4; mov r12, r5; ldr r4, =({halves}); mov lr, r4
        .endif
        subs r2, r1; mov r3, r0; push {{r2-r4}}"
    };
}

/// Undoes `begin!`, and returns by the given way.
macro_rules! end {
    ($return:literal) => {
        concat!(
            "add sp, #12
            .if {k} == 2
              pop {{r4-r7}}; mov r8, r4; mov r9, r5; mov r10, r6; mov r11, r7
            .endif\n",
            $return,
            "\n.ltorg"
        )
    };
}

/// Stores the spread channels in r0 as a pixel.
macro_rules! store {
    ($address:literal) => {
        concat!(
            "lsrs r7, r0, #16; orrs r0, r7
            .if {swap}
              rev16 r0, r0
            .endif
            strh r0, ",
            $address
        )
    };
}

/// Draws -r0 pixels, up to the depth at r3. r4 to r6 are the sample, and its step is in r12 and
/// lr, or under a texture in r8 to r10.
///
/// Under a texture there is no register to count with. That loop has eight pixels, or two if it is
/// bytewise, and its first turn skips those that are not needed (Duff's device).
macro_rules! pixels {
    () => {
        concat!(
            ".if {k} == 1
              lsls r1, r0, #1; ldr r2, [sp]; adds r2, r3; ldr r6, =({spread})
              2: ldrh r0, [r3, r1]; asrs r7, r4, #15; cmp r7, r0; ble 3f; strh r7, [r3, r1]
              .if {solid}
              strh r5, [r2, r1]
              .else
              lsrs r0, r5, #5; ands r0, r6\n",
            store!("[r2, r1]"),
            r"
              .endif
              3: add r4, r12
              .if !{solid}; add r5, lr; .endif
              adds r1, #2; bne 2b
            .else
              .set .Lturn_bits, 3 - 2 * {bytewise}
              str r3, [sp, #8]; lsrs r1, r0, #.Lturn_bits; lsls r1, #.Lturn_bits + 1; adds r3, r1
              lsls r0, #1; subs r0, r1; ldr r1, 8f; muls r0, r1
              ldr r2, [sp]; adds r2, r3; ldr r1, =({spread}); add pc, r0
              7: adds r2, #2 << .Lturn_bits
              2:
              .irp at, 0, 2, 4, 6, 8, 10, 12, 14
              .if \at < 2 << .Lturn_bits
                ldrh r0, [r3, #\at]; asrs r7, r4, #15; cmp r7, r0; ble 3f; strh r7, [r3, #\at]
                mov r7, r11; movs r0, r5; lsrs r0, r7; adds r0, r0
                ands r7, r6; lsrs r7, #{scaled_bits} - 1; add r7, r12
                .if {bytewise}
                  adds r0, r7; ldrb r7, [r0, #1]; ldrb r0, [r0]; lsls r7, #8; orrs r0, r7
                .else
                  ldrh r0, [r0, r7]
                .endif
                lsls r7, r0, #16; orrs r0, r7; ands r0, r1
                lsls r7, r5, #21; lsrs r7, #26; muls r0, r7; add r0, lr; lsrs r0, #5; ands r0, r1
            ",
            store!(r"[r2, #\at]"),
            "
                3: add r4, r8; add r5, r9; add r6, r10
              .endif
              .endr
              9: adds r3, #2 << .Lturn_bits; ldr r0, [sp, #8]; cmp r3, r0; beq 3f; b 7b
              .p2align 2
              8: .word (9b - 2b) >> (.Lturn_bits + 1)
              3:
            .endif"
        )
    };
}

/// Draws the rows of the walk at r0. Its indices are addresses of depths.
macro_rules! rows {
    () => {
        concat!(
            // r1, r2: a row's ends; r3: its address; r4 to r6: its sample.
            r"ldr r4, [r0, #{step}]; ldr r5, [r0, #{step} + 4]
            .if {k} == 1
              mov r12, r4; mov lr, r5
            .else
              mov r8, r4; mov r9, r5; ldr r4, [r0, #{step} + 8]; mov r10, r4
            .endif
            b 6f
            4: adds r0, #{slopes}; ldm r0!, {{r1-r4}}; adds r1, r3; adds r2, r4; ldm r0!, {{r3-r7}}
            .if {k} == 1
              adds r3, r6; adds r4, r7; ldr r6, [r0]; adds r5, r6
              subs r0, #{down} + 8 - {ends}; stm r0!, {{r1-r5}}
              asrs r1, #{end_bits}; asrs r2, #{end_bits}; subs r0, r1, r2; bge 5f
              mov r7, r12; muls r7, r1; adds r4, r7; mov r7, lr; muls r7, r1; adds r5, r7
            .else
              adds r3, r7
              .irp word, r4, r5, r6
                ldm r0!, {{r7}}; adds \word, r7
              .endr
              subs r0, #{step} - {ends}; stm r0!, {{r1-r6}}
              asrs r1, #{end_bits}; asrs r2, #{end_bits}; subs r0, r1, r2; blt 2f; b 5f
              2: mov r7, r8; muls r7, r1; adds r4, r7; mov r7, r9; muls r7, r1; adds r5, r7
              mov r7, r10; muls r7, r1; adds r6, r7
            .endif
            lsls r2, #1; adds r3, r2
            ",
            pixels!(),
            // The next row, or the turn, or the end.
            "
            5: ldr r0, [sp, #4]
            6: ldr r1, [r0, #{counts}]; subs r1, #1; str r1, [r0, #{counts}]
            .if {k} == 1
              bhs 4b
            .else
              blo 2f; b 4b; 2:
            .endif
            ldr r1, [r0, #{counts} + 4]; subs r1, #1; blo 2f
            movs r2, #0; str r1, [r0, #{counts}]; str r2, [r0, #{counts} + 4]
            ldr r2, [r0, #{turn}]; lsls r2, #2; adds r2, r0
            ldr r3, [r0, #{turned}]; str r3, [r2, #{ends}]
            ldr r3, [r0, #{turned} + 4]; str r3, [r2, #{slopes}]; b 4b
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
        "push {{r4-r7, lr}}",
        begin!(),
        ".if {k} == 1",
        "  ldm r3!, {{r0, r4-r7}}; mov r12, r6; mov lr, r7",
        ".else",
        "  ldm r3!, {{r0, r4-r6}}; ldm r3, {{r2, r3, r7}}; mov r8, r2; mov r9, r3; mov r10, r7",
        ".endif",
        "lsls r3, r0, #1; adds r3, r1; negs r0, r0",
        pixels!(),
        end!("pop {{r4-r7, pc}}");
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
        "push {{r4-r7, lr}}",
        "ldr r4, [r0, #{row}]; lsls r4, #1; adds r4, r1; str r4, [r0, #{row}]",
        "ldr r4, [r0, #{down}]; lsls r4, #1; str r4, [r0, #{down}]",
        begin!(),
        rows!(),
        end!("pop {{r4-r7, pc}}");
    )
}
