//! Arrays of lanes, which let plain scalar code run as vector instructions.
//!
//! The compiler vectorizes each [`fill`], provided that all it calls is inlined. Every lane does the
//! very sums of the scalar code, so the vector width changes no bit. With one lane, as on a
//! microcontroller, the arrays vanish into registers.

use bytemuck::Zeroable;

use super::vector_unit::VectorUnit;

/// Several vectors' worth, so that what one loop stores has reached memory when the next loads it.
pub(crate) const LANES: usize = if cfg!(feature = "simd") { 64 } else { 1 };

/// `K` arrays, from a function that gives the `K` values of one lane.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "the compiler vectorizes the plain loop")]
pub(crate) fn fill<T: Copy + Zeroable, const N: usize, const K: usize>(
    values: impl Fn(usize) -> [T; K],
) -> [[T; N]; K] {
    let mut arrays = [[T::zeroed(); N]; K];
    for lane in 0..N {
        let values = values(lane);
        for k in 0..K {
            arrays[k][lane] = values[k];
        }
    }
    arrays
}

/// [`fill`] for one array.
#[inline(always)]
pub(crate) fn map<T: Copy + Zeroable, const N: usize>(value: impl Fn(usize) -> T) -> [T; N] {
    let [array] = fill(
        #[inline(always)]
        |lane| [value(lane)],
    );
    array
}

/// The bitwise or of all lanes.
#[inline(always)]
pub(crate) fn union<const N: usize>(lanes: &[u32; N]) -> u32 {
    let mut bits = 0;
    for lane in lanes {
        bits |= lane;
    }
    bits
}

/// Loads `table[index]` in each lane. An index out of range gives an unspecified value.
#[inline(always)]
pub(crate) fn gather<T: Copy, const N: usize>(
    table: &[T],
    indices: &[u32; N],
    to_bits: impl Fn(T) -> u32,
) -> [u32; N] {
    match table.len().checked_sub(1) {
        _ if N == 1 => map(|lane| table.get(indices[lane] as usize).map_or(0, |&at| to_bits(at))),
        // Clamped, an index needs no branch.
        Some(last) => map(|lane| to_bits(table[(indices[lane] as usize).min(last)])),
        None => [0; N],
    }
}

/// Calls `work`, which must be `#[inline(always)]`, compiled for the unit's instructions.
#[inline(always)]
pub(crate) fn vectorize<T>(unit: VectorUnit, work: impl FnOnce() -> T) -> T {
    vectorize_with_unit(
        unit,
        #[inline(always)]
        |_| work(),
    )
}

/// [`vectorize`] that hands the unit on as a constant, so that a choice by it within `work` is free.
#[inline(always)]
pub(crate) fn vectorize_with_unit<T>(unit: VectorUnit, work: impl FnOnce(VectorUnit) -> T) -> T {
    #[cfg(feature = "simd")]
    if let Some(level) = unit.0 {
        use fearless_simd::Simd;
        return fearless_simd::dispatch!(level, simd => work(VectorUnit(Some(simd.level()))));
    }
    work(unit)
}
