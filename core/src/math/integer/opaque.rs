//! Optimization barriers, which keep LLVM from rearranging hot code on Cortex-M.

/// Returns `value`, at no cost, but hides where it came from.
///
/// For Cortex-M, LLVM unrolls short loops four times and gives each copy its own counters. With so
/// few registers, and loops that mostly run a handful of times, that nearly doubles the
/// instructions and the flash. A loop whose counter passes through here stays as it is written.
#[inline(always)]
pub(crate) fn opaque(value: i32) -> i32 {
    #[cfg(any(thumb1, thumb2))]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
        }
        value
    };
    value
}

/// Reads `value` here and now on a Cortex-M0+, where LLVM would read it early and then spill it.
#[inline(always)]
pub(crate) fn reload(value: &i32) -> i32 {
    // SAFETY: a reference is valid to read.
    #[cfg(thumb1)]
    return unsafe { core::ptr::read_volatile(value) };
    #[cfg(not(thumb1))]
    *value
}

/// Returns `value`, which a Cortex-M0+ works out here, rather than spilling what it is made from.
#[inline(always)]
pub(crate) fn settled(value: i32) -> i32 {
    #[cfg(thumb1)]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {} */", inout(reg) value, options(nostack, preserves_flags));
        }
        value
    };
    value
}
