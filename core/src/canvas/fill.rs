//! Fast buffer clears for microcontrollers.

use bytemuck::Pod;

/// Like `slice::fill`, whose bare-metal `memset` stores only one word per iteration.
pub(super) fn fill<T: Pod>(buffer: &mut [T], value: T) {
    match (bytemuck::try_cast_slice_mut(buffer), bytemuck::try_cast(value)) {
        (Ok(shorts), Ok(short)) if cfg!(target_os = "none") => fill_u16(shorts, short),
        _ => buffer.fill(value),
    }
}

#[inline(never)]
fn fill_u16(buffer: &mut [u16], value: u16) {
    let word = core::hint::black_box(u32::from(value) * 0x1_0001);
    let (head, words, tail) = bytemuck::pod_align_to_mut::<u16, u32>(buffer);
    let (blocks, rest) = words.as_chunks_mut::<BLOCK_WORDS>();
    fill_blocks(blocks, word);
    rest.iter_mut().for_each(|target| *target = core::hint::black_box(word));
    // Each is at most one element long.
    [head.first_mut(), tail.first_mut()].into_iter().flatten().for_each(|short| *short = value);
}

const BLOCK_WORDS: usize = 64;

#[inline(always)]
fn fill_blocks(blocks: &mut [[u32; BLOCK_WORDS]], word: u32) {
    #[cfg(any(thumb1, thumb2))]
    if !blocks.is_empty() {
        let (start, count) = (blocks.as_mut_ptr(), blocks.len());
        // SAFETY: each iteration stores exactly one of the `count` blocks.
        unsafe {
            #[cfg(thumb1)]
            core::arch::asm!(
                "2: .rept 16; stm r0!, {{r2-r5}}; .endr; subs r1, #1; bne 2b",
                inout("r0") start => _, inout("r1") count => _,
                in("r2") word, in("r3") word, in("r4") word, in("r5") word,
                options(nostack),
            );
            #[cfg(thumb2)]
            core::arch::asm!(
                "2: .rept 8; stm r0!, {{r2-r5, r8, r10, r12, lr}}; .endr; subs r1, #1; bne 2b",
                inout("r0") start => _, inout("r1") count => _,
                in("r2") word, in("r3") word, in("r4") word, in("r5") word,
                in("r8") word, in("r10") word, in("r12") word, in("lr") word,
                options(nostack),
            );
        }
    }
    #[cfg(not(any(thumb1, thumb2)))]
    blocks.as_flattened_mut().fill(word);
}
