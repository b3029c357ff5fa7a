//! Reciprocals and inverse square roots from tables, the same on every processor.

use super::multiply::{LEADING_ZEROS, leading_zeros, mul_high};

/// A positive number, made ready to divide by.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    spare_bits: u32,
    inverse: i32,
}

impl Divisor {
    #[inline(always)]
    pub(crate) fn new(value: i32) -> Self {
        let spare_bits = leading_zeros(value as u32) - 1;
        Self { spare_bits, inverse: reciprocal((value as u32) << 1 << spare_bits) }
    }

    /// `value / self * 2^30` to 20 bits, for a value of at most the divisor's size.
    #[inline(always)]
    pub(crate) fn ratio(self, value: i32) -> i32 {
        mul_high(value << self.spare_bits, self.inverse) << 2
    }
}

/// `2^61 / value` to 20 bits, for a `value` whose top bit is set.
#[inline(always)]
pub(crate) fn reciprocal(value: u32) -> i32 {
    /// `2^40 / value - 256` at the middle of each 128th of the range.
    static GUESSES: [u8; 128] = {
        let mut table = [0; 128];
        let mut i = 0;
        while i < 128 {
            table[i] = (((1 << 18) / (257 + 2 * i)).div_ceil(2) - 256) as u8;
            i += 1;
        }
        table
    };
    let guess = 256 + i32::from(GUESSES[(value >> 24) as usize & 127]);
    // With e = 1 - value * guess, the reciprocal is guess * (1 + e + e^2 + ...).
    let error = i32::MIN.wrapping_sub(((value >> 9) as i32).wrapping_mul(guess)) >> 8;
    let series = error + (((error >> 1) * (error >> 1)) >> 21);
    (guess << 21) + ((guess * series) >> 2)
}

/// `2^24 / n`, rounded, for `n` from 256 to 512. The first is one short, to fit.
pub(crate) static RECIPROCALS: [u16; 257] = {
    let mut table = [u16::MAX; 257];
    let mut i = 1;
    while i < table.len() {
        table[i] = ((1 << 25) / (256 + i)).div_ceil(2) as u16;
        i += 1;
    }
    table
};

/// `2^46 / value` to 14 bits and below `2^15`, for a `value` whose top bit is set.
#[cfg_attr(for_size, inline(never))]
#[cfg_attr(not(for_size), inline(always))]
pub(crate) fn short_reciprocal(value: u32) -> i32 {
    let index = (value >> 23) as usize & 255;
    let (before, after) = (u32::from(RECIPROCALS[index]), u32::from(RECIPROCALS[index + 1]));
    ((before - (((before - after) * (value << 9 >> 16)) >> 16)) >> 1) as i32
}

/// [`inverse_q24`] of each value.
pub(crate) static INVERSES: [i32; 512] = {
    let (mut table, mut value) = ([0; 512], 1);
    while value < table.len() {
        table[value] = worked_inverse_q24(value as i32);
        value += 1;
    }
    table
};

/// `2^24 / value` to 15 bits, for a `value` from 1 to 511; anything for 0.
#[inline(always)]
pub(crate) fn inverse_q24(value: i32) -> i32 {
    if cfg!(for_size) {
        worked_inverse_q24(value)
    } else {
        INVERSES[value as usize % INVERSES.len()]
    }
}

#[inline(always)]
const fn worked_inverse_q24(value: i32) -> i32 {
    let shift = LEADING_ZEROS[(value.wrapping_sub(1) >> 1) as usize & 255] as u32;
    let index = ((value as usize) << shift).wrapping_sub(256);
    if index < RECIPROCALS.len() { (RECIPROCALS[index] as i32) << shift } else { 0 }
}

/// `2^30 / sqrt(value)` to 12 bits, for a `value` of at least `2^30`.
#[inline(always)]
pub(crate) fn inverse_sqrt(value: u32) -> i32 {
    /// The result at each 128th of the range. The first quarter is never asked for.
    static SAMPLES: [u16; 97] = {
        let mut table = [0; 97];
        let mut i = 0;
        while i < 97 {
            table[i] = ((1u64 << 35) / (32 + i as u64)).isqrt() as u16;
            i += 1;
        }
        table
    };
    let index = ((value >> 25) as usize).saturating_sub(32);
    let (before, after) = (i32::from(SAMPLES[index]), i32::from(SAMPLES[index + 1]));
    before + (((after - before) * ((value << 7) >> 16) as i32) >> 16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn approximations_keep_their_stated_bits() {
        for value in 1..512 {
            assert!((inverse_q24(value) * value - (1 << 24)).abs() < 1 << 9);
        }
        for value in (1 << 30..=u32::MAX).step_by(9973).chain([1 << 31, u32::MAX]) {
            let exact = 2f64.powi(30) / f64::from(value).sqrt();
            assert!((f64::from(inverse_sqrt(value)) / exact - 1.0).abs() < 2f64.powi(-12));
            if value >= 1 << 31 {
                let exact = 2f64.powi(61) / f64::from(value);
                assert!((f64::from(reciprocal(value)) / exact - 1.0).abs() < 2f64.powi(-20));
                let short = f64::from(short_reciprocal(value) << 15);
                assert!((short / exact - 1.0).abs() < 2f64.powi(-14));
            }
        }
    }
}
