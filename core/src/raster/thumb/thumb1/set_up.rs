//! Sets up and draws a small triangle in assembly for Cortex-M0+. The set-up follows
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
        // The stack: a walk, and then these. The sides run from the top corner to the other two.
        ".set .Ldepths, {walk_size}; .set .Lsides, .Ldepths + 12; .set .Lmiddle, .Lsides + 16",
        ".set .Larea, .Lmiddle + 8; .set .Lrow, .Larea + 4; .set .Lbelow, .Lrow + 4",
        ".set .Lroutine, .Lbelow + 4",
        // Makes two numbers the least and the greatest of them and zero.
        ".macro extremes low, high",
        r"  cmp \low, \high; ble 2f; movs r3, \low; movs \low, \high; movs \high, r3",
        r"  2: asrs r3, \low, #31; ands \low, r3; asrs r3, \high, #31; bics \high, r3",
        ".endm",
        //
        // `Shape::new`. r12: the spread of depths; lr: the farthest.
        "push {{r3-r7, lr}}; sub sp, #.Lroutine",
        "ldr r4, [r0, #8]; ldr r5, [r1, #8]; ldr r6, [r2, #8]; subs r5, r4; subs r6, r4",
        "add r7, sp, #.Ldepths; stm r7!, {{r4-r6}}; extremes r5, r6",
        "subs r6, r5; asrs r6, #{perspective_bits}; mov r12, r6",
        "adds r4, r5; asrs r4, #{perspective_bits}; mov lr, r4",
        // r0, r4: the top corner; r2: the width; r5: the height; r6: the turn.
        "ldm r0, {{r0, r4}}; ldm r1, {{r1, r5}}; ldm r2, {{r2, r6}}",
        "subs r1, r0; subs r2, r0; subs r5, r4; subs r6, r4; stm r7!, {{r1, r2, r5, r6}}",
        "movs r7, r1; muls r7, r6; movs r3, r5; muls r3, r2; subs r7, r3; str r7, [sp, #.Larea]",
        "extremes r1, r2; adds r3, r1, r2; subs r2, r1",
        "cmp r5, r6; bge 2f; movs r1, r5; movs r5, r6; movs r6, r1",
        "2: adds r1, r2, r5; lsrs r1, #1; cmp r7, r1; ble 9f",
        "lsrs r1, #7; cmp r1, #{girth_limit} >> 8; bhs 9f",
        "movs r1, r5; orrs r1, r6; lsrs r1, #8; cmp r1, #{height_limit} >> 8; bhs 9f",
        // r3, r2: the middle pixel. The window must hold every column.
        "adds r3, r0; adds r3, r0; adds r3, #16; asrs r3, #5",
        "lsls r1, r3, #4; subs r1, r0; str r1, [sp, #.Lmiddle]",
        "movs r1, r2; cmp r1, r5; bge 2f; movs r1, r5",
        "2: lsrs r1, #4; mov r0, r12; muls r1, r0",
        "ldr r7, [sp, #.Lroutine]; ldr r0, [r7, #{farthest}]; adds r1, r0; cmp r1, lr; bgt 9f",
        "asrs r2, #5; ldr r0, [r7, #{columns}]; subs r0, r3, r0; cmp r0, r2; ble 9f",
        "ldr r0, [r7, #{columns} + 4]; subs r0, r3; cmp r0, r2; ble 9f",
        "lsls r2, r4, #1; adds r2, r5; adds r2, #16; asrs r2, #5",
        "lsls r0, r2, #4; subs r0, r4; str r0, [sp, #.Lmiddle + 4]",
        // r4: the first row; r6, r5: the rows before and after the turn.
        "adds r4, #15; adds r5, r4; asrs r5, #4; adds r6, r4; asrs r6, #4; asrs r4, #4",
        "ldr r1, [r7, #{rows}]; cmp r4, r1; bge 2f; movs r4, r1",
        "2: ldr r1, [r7, #{rows} + 4]; subs r1, r5, r1; str r1, [sp, #.Lbelow]; ble 2f; subs r5, r1",
        "2: subs r5, r4; bgt 2f",
        "9: ldr r0, =({declined}); add sp, #.Lroutine + 4; pop {{r4-r7, pc}}; .ltorg",
        "2: subs r6, r4; asrs r1, r6, #31; bics r6, r1; subs r5, r6; bge 2f; adds r6, r5; movs r5, #0",
        "2: str r6, [sp, #{counts}]; str r5, [sp, #{counts} + 4]",
        "subs r4, #1; ldr r1, [r7, #{origin} + 4]; str r1, [sp, #{down}]; muls r1, r4",
        "lsls r3, #1; adds r1, r3; ldr r3, [r7, #{origin}]; adds r1, r3; str r1, [sp, #{row}]",
        "subs r4, r2; str r4, [sp, #.Lrow]",
        //
        // `Shape::outline`. r0, r1: the way from an edge's corner to the pixel left of its origin;
        // r2, r3: the edge.
        ".macro edge end, slope",
        "  movs r4, r2; muls r4, r1; movs r5, r3; muls r5, r0; subs r4, r5; subs r4, #1; asrs r4, #4",
        "  lsls r5, r3, #2; ldr r5, [r7, r5]; muls r4, r5; muls r2, r5; asrs r5, #1; adds r4, r5",
        r"  str r4, [sp, #\end]; str r2, [sp, #\slope]",
        ".endm",
        "lsls r1, r4, #4; adds r1, r0; ldr r0, [sp, #.Lmiddle]; subs r0, #16; ldr r7, ={inverses}",
        "ldr r2, [sp, #.Lsides + 4]; ldr r3, [sp, #.Lsides + 12]; edge {ends}, {slopes}",
        "ldr r2, [sp, #.Lsides]; ldr r3, [sp, #.Lsides + 8]; edge {ends} + 4, {slopes} + 4",
        "ldr r2, [sp, #.Lsides]; subs r0, r2; subs r1, r3; lsls r6, #4; adds r1, r6",
        "ldr r4, [sp, #.Lsides + 4]; subs r2, r4; ldr r4, [sp, #.Lsides + 12]; subs r3, r4",
        "lsrs r4, r3, #31; str r4, [sp, #{turn}]; beq 2f; negs r2, r2; negs r3, r3",
        "2: edge {turned}, {turned} + 4",
        ".purgem edge; .purgem extremes",
        //
        // `Barycentrics::new`. r6, r5: those for a step to the right; r4, r3: for one down; r12, lr: at
        // the middle.
        "ldr r0, [sp, #.Larea]; movs r2, #14; lsrs r1, r0, #10; bne 2f; lsrs r1, r0, #2; movs r2, #22",
        "2: ldr r7, ={leading_zeros}; ldrb r1, [r7, r1]; adds r2, r1; lsls r0, r2",
        "lsrs r1, r0, #23; uxtb r1, r1; lsls r1, #1; lsrs r0, #7; uxth r0, r0",
        "ldr r7, ={reciprocals}; adds r7, r1; ldrh r1, [r7]; ldrh r7, [r7, #2]",
        "subs r7, r1, r7; muls r7, r0; lsrs r7, #16; subs r1, r7; lsrs r1, #1; lsls r1, #6",
        "negs r2, r2; adds r2, #32; add r7, sp, #.Lsides; ldm r7!, {{r3-r6}}; negs r4, r4; negs r5, r5",
        ".irp weight, r3, r4, r5, r6",
        r"  muls \weight, r1; asrs \weight, r2",
        ".endr",
        "ldm r7!, {{r0, r1}}; movs r2, r6; muls r2, r0; movs r7, r4; muls r7, r1; adds r2, r7",
        "asrs r2, #4; mov r12, r2; muls r0, r5; muls r1, r3; adds r0, r1; asrs r0, #4; mov lr, r0",
        //
        // `Barycentrics::gradient`. A blend takes weights from r6 and r5. It leaves its sample in r0 to r2,
        // and keeps the routine's changes in r3 and half of a whole in r4.
        ".macro weigh into, other",
        r"  muls \into, r6; muls \other, r5; adds \into, \other",
        ".endm",
        ".macro blend",
        "  ldm r3!, {{r0-r2, r7}}; weigh r0, r1; weigh r2, r7; ldm r3!, {{r1, r7}}; weigh r1, r7",
        "  subs r3, #24; adds r1, r4; asrs r1, #16",
        "  .if {k} == 1",
        "    adds r0, r4; asrs r0, #16; lsls r0, #11; adds r1, r0",
        "    adds r2, r4; asrs r2, #16; lsls r2, #21; adds r1, r2",
        "  .else",
        "    asrs r0, #10; adds r0, #1; lsrs r0, #1; lsls r0, #11; adds r1, r0",
        "    ldr r7, [r3, #{spare_bits} - {changes}]; asrs r2, r7; adds r2, #1; asrs r2, #1",
        "  .endif",
        "  asrs r6, #1; asrs r5, #1",
        "  ldr r0, [sp, #.Ldepths + 4]; ldr r7, [sp, #.Ldepths + 8]; weigh r0, r7",
        ".endm",
        ".macro keep at",
        r"  str r0, [sp, #\at]; str r1, [sp, #\at + 4]",
        r"  .if {k} == 2; str r2, [sp, #\at + 8]; .endif",
        ".endm",
        "str r4, [sp, #.Lsides]; str r3, [sp, #.Lsides + 4]; movs r4, #1; lsls r4, #14",
        ".irp at, 4, 8",
        r"  ldr r0, [sp, #.Ldepths + \at]; adds r0, r4; asrs r0, #15; str r0, [sp, #.Ldepths + \at]",
        ".endr",
        "lsls r4, #1; ldr r3, [sp, #.Lroutine]; adds r3, #{changes}",
        "blend; keep {step}",
        "ldr r6, [sp, #.Lsides]; ldr r5, [sp, #.Lsides + 4]; blend; keep {down} + 4",
        "mov r6, r12; mov r5, lr; blend",
        "ldr r4, [sp, #.Lrow]; ldr r5, [sp, #.Ldepths]; adds r0, r5",
        "ldr r5, [sp, #{down} + 4]; muls r5, r4; adds r0, r5",
        "ldr r5, [r3, #{first} - {changes}]; adds r1, r5; ldr r5, [sp, #{down} + 8]; muls r5, r4; adds r1, r5",
        ".if {k} == 2",
        "  ldr r5, [r3, #{first} + 4 - {changes}]; adds r2, r5",
        "  ldr r5, [sp, #{down} + 12]; muls r5, r4; adds r2, r5",
        ".endif",
        "keep {row} + 4",
        ".purgem weigh; .purgem blend; .purgem keep",
        //
        "mov r0, sp; subs r3, #{changes}; ldm r3, {{r1-r3}}",
        ".if {k} == 2; b 2f; .ltorg; .endif",
        "2:",
        begin!(),
        rows!(),
        end!("ldr r0, [sp, #.Lbelow]; add sp, #.Lroutine + 4; pop {{r4-r7, pc}}");
        leading_zeros = sym crate::math::integer::LEADING_ZEROS,
    )
}
