//! The panic handler for bare metal. No input causes a panic, but a static library needs one.

/// Traps, so that the firmware's fault handler or watchdog takes over.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        #[cfg(target_arch = "arm")]
        // SAFETY: it raises an exception, and touches nothing.
        unsafe {
            core::arch::asm!("udf #0", options(nomem, nostack));
        }
        #[cfg(target_arch = "riscv32")]
        // SAFETY: as above.
        unsafe {
            core::arch::asm!("unimp", options(nomem, nostack));
        }
    }
}
