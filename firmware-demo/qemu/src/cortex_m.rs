//! Counting and profiling with SysTick.
//!
//! Under `-icount shift=0` time is instructions, so a tick is a fixed number.

use core::arch::{asm, naked_asm};
use core::sync::atomic::{AtomicPtr, Ordering};

use cortex_m::peripheral::{Peripherals, SYST, syst::SystClkSource};
pub use cortex_m_rt::entry;

const TICK_MASK: u32 = 0xff_ffff;
const CALIBRATION_TURNS: u32 = 100_000;
/// Makes an unaligned access fault, as it always does on a Cortex-M0+.
const UNALIGN_TRP: u32 = 1 << 3;

/// Runs `work`, and returns how many instructions it took, to within one tick's worth.
pub fn instructions(work: &mut dyn FnMut()) -> u32 {
    // SAFETY: nothing else uses SysTick or the control register, and there are no interrupts.
    let Peripherals { SYST: mut timer, SCB: control, .. } = unsafe { Peripherals::steal() };
    if cfg!(not(target_has_atomic = "ptr")) {
        // SAFETY: code for this target makes no unaligned access, unless it is faulty.
        unsafe { control.ccr.modify(|bits| bits | UNALIGN_TRP) };
    }
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(TICK_MASK);
    timer.clear_current();
    timer.enable_counter();
    let calibration = ticks(&mut || {
        // SAFETY: a loop of two instructions that touches only its own register.
        unsafe {
            asm!("2: subs {0}, #1", "bne 2b", inout(reg) CALIBRATION_TURNS => _, options(nomem, nostack))
        };
    });
    let per_tick = (2 * CALIBRATION_TURNS + calibration / 2) / calibration;
    ticks(work) * per_tick
}

fn ticks(work: &mut dyn FnMut()) -> u32 {
    let before = SYST::get_current();
    work();
    before.wrapping_sub(SYST::get_current()) & TICK_MASK
}

/// The histogram that [`SysTick`] adds to.
static SAMPLES: AtomicPtr<u32> = AtomicPtr::new(core::ptr::null_mut());

/// Samples the program counter while `work` runs, and gives `report` a count for each halfword of
/// code, from address 0.
#[inline(never)]
pub fn profile(work: &mut dyn FnMut(), report: &mut dyn FnMut(&[u32])) {
    /// Ticks of 40 instructions: often enough for three digits, and seldom enough to be quick.
    const PERIOD: u32 = 11;
    const CODE_BYTES: usize = 1 << 20;
    unsafe extern "C" {
        /// The end of the code, from cortex-m-rt's linker script.
        static __etext: u8;
    }
    let mut counts = [0; CODE_BYTES / 2];
    let counts = &mut counts[..(&raw const __etext).addr() / 2];
    SAMPLES.store(counts.as_mut_ptr(), Ordering::SeqCst);
    // SAFETY: nothing else uses SysTick meanwhile.
    let mut timer = unsafe { Peripherals::steal() }.SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(PERIOD - 1);
    timer.clear_current();
    timer.enable_counter();
    timer.enable_interrupt();
    work();
    timer.disable_interrupt();
    SAMPLES.store(core::ptr::null_mut(), Ordering::SeqCst);
    report(counts);
}

/// Counts a sample at the interrupted address, which the processor has stacked as the seventh word.
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn SysTick() {
    naked_asm!(
        "ldr r0, [sp, #24]; lsls r0, r0, #1",
        "ldr r1, ={samples}; ldr r1, [r1]",
        "ldr r2, [r1, r0]; adds r2, #1; str r2, [r1, r0]",
        "bx lr; .ltorg",
        samples = sym SAMPLES,
    )
}

#[inline(always)]
pub(crate) fn stack_pointer() -> *mut u32 {
    let pointer;
    // SAFETY: only reads a register.
    unsafe { asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack)) };
    pointer
}

#[cortex_m_rt::exception]
unsafe fn HardFault(frame: &cortex_m_rt::ExceptionFrame) -> ! {
    panic!("hard fault at {:#x}", frame.pc())
}
