//! Makes bytes that C may never have written safe for Rust to refer to.
//!
//! Rust assumes that every integer behind a reference is initialized. C hands over fresh buffers
//! from `malloc` or the stack, and some of them cannot be zeroed first: a band may hold a picture
//! to draw over, and the gaps between its rows are not ours.

/// After this, the compiler takes the allocation that `start` points into as initialized. Bytes that
/// were written keep their values, and the others hold arbitrary ones. It costs no instruction.
///
/// No result may depend on the arbitrary values, which the tests check under Valgrind.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line is for processors with no stable `asm!`")]
pub(super) fn freeze<T>(start: *const T) {
    #[cfg(any(
        target_arch = "arm",
        target_arch = "aarch64",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "x86",
        target_arch = "x86_64",
    ))]
    {
        // SAFETY: the block is empty. Since it is given the pointer and is not `readonly`, the
        // compiler must assume that it initialized whatever the pointer reaches.
        unsafe { core::arch::asm!("/* {} */", in(reg) start, options(nostack, preserves_flags)) };
        return;
    }
    core::hint::black_box(start);
}
