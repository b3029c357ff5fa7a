//! Sets up and draws a small triangle in assembly for Cortex-M3 and later. The set-up follows
//! `triangle/small.rs` step for step.

use crate::raster::thumb::arguments::{DECLINED, TriangleArguments};
use crate::raster::viewport::Point;
use crate::raster::walk::Walk;

/// Returns how many of the triangle's rows lie below the window, or [`DECLINED`].
#[unsafe(naked)]
pub(in crate::raster::thumb) unsafe extern "C" fn triangle<
    const K: usize,
    const SWAP: u8,
    const FORM: u8,
>(
    top: &Point,
    right: &Point,
    left: &Point,
    routine: &TriangleArguments<'_>,
) -> i32 {
    assemble_triangle!(
        // The stack: a walk, and then these.
        ".set .Lroutine, {walk_size}; .set .Ldepths, .Lroutine + 4; .set .Lbelow, .Lroutine + 16",
        ".set .Lrow, .Lbelow + 4; .set .Larea, .Lrow + 4; .set .Lweights, .Larea + 4",
        ".set .Lframe, .Lweights + 16",
        //
        // `Shape::new`. r4 to r6: the top corner; r7 to r9, r10 to r12: from there to the others.
        "push {{r4-r11, lr}}; sub sp, #.Lframe",
        "ldm r0, {{r4-r6}}; ldm r1, {{r7-r9}}; ldm r2, {{r10-r12}}",
        "sub r7, r4; sub r8, r5; sub r9, r6; sub r10, r4; sub r11, r5; sub r12, r6",
        "strd r3, r6, [sp, #.Lroutine]; strd r9, r12, [sp, #.Ldepths + 4]",
        // r12: the spread of depths; r6: the farthest; r9: the width; r1: the height; r2: the turn.
        "sub r0, r9, r12; bic r0, r0, r0, asr #31; add r12, r0; sub r9, r0",
        "bic r12, r12, r12, asr #31; and r9, r9, r9, asr #31; sub r12, r9; add r6, r9",
        "sub r0, r7, r10; bic r0, r0, r0, asr #31; add r9, r10, r0; sub r0, r7, r0",
        "bic r9, r9, r9, asr #31; and r0, r0, r0, asr #31; add lr, r9, r0; sub r9, r0",
        "sub r0, r8, r11; bic r0, r0, r0, asr #31; add r1, r11, r0; sub r2, r8, r0",
        "sub r0, r9, r1; bic r0, r0, r0, asr #31; add r0, r1; lsr r0, #4",
        "asr r12, #{perspective_bits}; mul r12, r12, r0; ldr r0, [r3, #{farthest}]",
        "rsb r0, r0, r6, asr #{perspective_bits}; cmp r12, r0; bgt 9f",
        "orr r0, r1, r2; add r12, r9, r1",
        "cmp r0, #{height_limit}; it lo; cmplo r12, #{girth_limit}; bhs 9f",
        "mul r6, r7, r11; mls r6, r8, r10, r6; cmp r6, r12, lsr #1; ble 9f",
        // lr, r9: the middle pixel; r4, r5: the way to it. The window must hold every column.
        "add lr, lr, r4, lsl #1; add lr, #16; asr lr, #5; rsb r4, r4, lr, lsl #4",
        "ldrd r0, r12, [r3, #{columns}]; sub r0, lr, r0; sub r12, lr",
        "cmp r0, r9, asr #5; it gt; cmpgt r12, r9, asr #5; ble 9f",
        "add r9, r1, r5, lsl #1; add r9, #16; asr r9, #5; add r0, r5, #15; rsb r5, r5, r9, lsl #4",
        // r12: the first row; r2, r0: the rows before and after the turn.
        "add r1, r0; add r2, r0",
        "ldr r12, [r3, #{rows}]; cmp r12, r0, asr #4; it lt; asrlt r12, r0, #4",
        "ldr r0, [r3, #{rows} + 4]; rsbs r1, r0, r1, asr #4; it lt; addlt r0, r1",
        "subs r0, r12; ble 9f",
        "rsb r2, r12, r2, asr #4; bic r2, r2, r2, asr #31",
        "subs r0, r2; itt mi; addmi r2, r0; movmi r0, #0; strd r2, r0, [sp, #{counts}]",
        "sub r12, #1; sub r9, r12, r9; strd r1, r9, [sp, #.Lbelow]",
        "ldrd r1, r3, [r3, #{origin}]; mla r1, r3, r12, r1; add r1, r1, lr, lsl #1",
        "str r1, [sp, #{row}]; str r3, [sp, #{down}]; str r6, [sp, #.Larea]",
        //
        // `Shape::outline`. r0, r1: the way from an edge's corner to the pixel left of its origin.
        ".macro edge dx, dy, end, slope",
        r"  mul \end, r0, \dy; mls \end, r1, \dx, \end; mvn \end, \end, asr #4",
        r"  ldr \slope, [lr, \dy, lsl #2]; mul \end, \end, \slope; add \end, \end, \slope, asr #1",
        r"  mul \slope, \slope, \dx",
        ".endm",
        "sub r0, r4, #16; add r1, r5, r9, lsl #4; ldr lr, 8f",
        "edge r10, r11, r3, r12; edge r7, r8, r9, r6",
        "strd r3, r9, [sp, #{ends}]; strd r12, r6, [sp, #{slopes}]",
        "sub r0, r7; sub r1, r8; add r1, r1, r2, lsl #4",
        "sub r6, r7, r10; subs r9, r8, r11; lsr r2, r9, #31; itt mi; negmi r6, r6; negmi r9, r9",
        "edge r6, r9, r3, r12; str r2, [sp, #{turn}]; strd r3, r12, [sp, #{turned}]",
        ".purgem edge",
        //
        // `Barycentrics::new`. Those for a step to the right stay in r11 and r10.
        "ldr r6, [sp, #.Larea]; clz r0, r6; lsl r6, r0; ubfx r1, r6, #23, #8; ubfx r6, r6, #7, #16",
        "ldr r2, 8f + 4; add r2, r2, r1, lsl #1; ldrh r1, [r2]; ldrh r2, [r2, #2]",
        "subs r2, r1, r2; muls r2, r6; sub r1, r1, r2, lsr #16; lsrs r1, #1; lsls r1, #6",
        "negs r2, r1; rsb r0, #32",
        "mul r3, r10, r2; asr r3, r0; muls r7, r1; asr r7, r0; strd r3, r7, [sp, #.Lweights]",
        "mul r11, r11, r1; asr r11, r0; mul r10, r8, r2; asr r10, r0",
        "muls r3, r5; mla r3, r11, r4, r3; asrs r3, #4; muls r7, r5; mla r7, r10, r4, r7; asrs r7, #4",
        "strd r3, r7, [sp, #.Lweights + 8]",
        //
        // `Barycentrics::gradient`. r2 to r7: the changes in the values; r8, r9: those in depth.
        // A blend leaves its sample in r0, r1 and r12.
        ".macro blend",
        "  asr r0, r11, #1; asr r1, r10, #1; mul r0, r0, r8; mla r0, r1, r9, r0",
        "  .if {k} == 1",
        "    mla r1, r4, r11, lr; mla r1, r5, r10, r1; asrs r1, #16",
        "    mla r12, r2, r11, lr; mla r12, r3, r10, r12; asr r12, #16; add r1, r12, r1, lsl #10",
        "    mla r12, r6, r11, lr; mla r12, r7, r10, r12; asr r12, #16; add r1, r12, r1, lsl #11",
        "  .else",
        "    mul r1, r2, r11; mla r1, r3, r10, r1; add r1, #1 << 10; bfc r1, #0, #11",
        "    mla r12, r6, r11, lr; mla r12, r7, r10, r12; add r1, r1, r12, asr #16",
        "    mul r12, r4, r11; mla r12, r5, r10, r12; ldr r10, [sp, #.Lroutine]",
        "    ldr r10, [r10, #{spare_bits}]; asr r12, r10; add r12, #1; asr r12, #1",
        "  .endif",
        ".endm",
        ".macro keep at",
        r"  strd r0, r1, [sp, #\at]",
        r"  .if {k} == 2; str r12, [sp, #\at + 8]; .endif",
        ".endm",
        "ldr r2, [sp, #.Lroutine]; adds r2, #{changes}; ldm r2, {{r2-r7}}; mov lr, #1 << 15",
        "ldrd r8, r9, [sp, #.Ldepths + 4]",
        "add r8, #1 << 14; asr r8, #15; add r9, #1 << 14; asr r9, #15",
        "blend; keep {step}",
        "ldrd r11, r10, [sp, #.Lweights]; blend; keep {down} + 4",
        "ldrd r11, r10, [sp, #.Lweights + 8]; blend",
        "ldrd r3, r2, [sp, #.Lroutine]; ldr r4, [sp, #.Lrow]; ldrd r5, r6, [sp, #{down} + 4]",
        "add r0, r2; mla r0, r4, r5, r0; ldrd r7, r8, [r3, #{first}]; add r1, r7; mla r1, r4, r6, r1",
        ".if {k} == 2; add r12, r8; ldr r5, [sp, #{down} + 12]; mla r12, r4, r5, r12; .endif",
        "keep {row} + 4",
        ".purgem blend; .purgem keep",
        //
        "add r0, sp, #{ends}; ldm r3, {{r1-r3}}",
        begin!(),
        rows!(),
        end!("ldr r0, [sp, #.Lbelow]; add sp, #.Lframe; pop {{r4-r11, pc}}"),
        "8: .word {inverses}, {reciprocals}",
        "9: mov r0, #{declined}; add sp, #.Lframe; pop {{r4-r11, pc}}";
    )
}
