//! Exact integer division, with a long division for Cortex-M0+, which has no divide instruction.

use super::multiply::NARROW_CORE;

/// The quotient rounded down, which must fit, and the remainder, for a positive divisor.
#[inline]
pub(crate) fn div_floor(dividend: i64, divisor: i32) -> (i32, i32) {
    // For negative n, floor(n / d) = !(!n / d).
    let sign = dividend >> 63;
    let quotient = div_wide((dividend ^ sign) as u64, divisor as u32) as i32 ^ sign as i32;
    (quotient, (dividend as i32).wrapping_sub(quotient.wrapping_mul(divisor)))
}

/// `dividend / divisor`, or `u32::MAX` if that does not fit.
pub(crate) fn div_wide(dividend: u64, divisor: u32) -> u32 {
    if (dividend >> 32) as u32 >= divisor {
        u32::MAX
    } else if NARROW_CORE {
        by_reciprocal::div_wide(dividend, divisor)
    } else if let Ok(short) = u32::try_from(dividend) {
        short / divisor
    } else {
        (dividend / u64::from(divisor)) as u32
    }
}

/// The greatest multiple of `size` that is at most `length`.
#[inline(always)]
pub(crate) fn whole_multiple(length: usize, size: usize) -> usize {
    if NARROW_CORE && cfg!(for_size) && !size.is_power_of_two() {
        by_reciprocal::whole_multiple(length as u32, size as u32) as usize
    } else {
        length - length % size
    }
}

/// The same operations from multiplications by a reciprocal.
pub(super) mod by_reciprocal {
    use crate::math::integer::multiply::leading_zeros;
    use crate::math::integer::reciprocal::short_reciprocal;

    /// The bound tells the compiler that `size` divides the result, so cutting a slice into records
    /// links no division routine of its own.
    #[inline(always)]
    pub(crate) fn whole_multiple(length: u32, size: u32) -> u32 {
        div_wide(length.into(), size).min(u32::MAX / size) * size
    }

    /// Long division in three digits, each guessed a little low from the divisor's reciprocal. A guess
    /// is less than 4 short, which the next digit has room to make up.
    #[inline(never)]
    pub(crate) fn div_wide(dividend: u64, divisor: u32) -> u32 {
        let spare_bits = leading_zeros(divisor);
        let (mut rest, divisor) = (dividend << spare_bits, divisor << spare_bits);
        let (inverse, mut quotient) = (short_reciprocal(divisor) as u32 - 2, 0);
        let mut take_digit = |place: u32| {
            let digit = ((rest >> (place + 29)) as u32 * inverse) >> 17;
            rest -= u64::from(digit * (divisor >> 16)) << (place + 16);
            rest -= u64::from(digit * (divisor & 0xffff)) << place;
            quotient += digit << place;
        };
        take_digit(19);
        take_digit(8);
        take_digit(0);
        quotient + u32::from(rest >= u64::from(divisor))
    }
}
