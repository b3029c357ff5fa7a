//! Integer operations that Cortex-M0+ has no instruction for.
//!
//! Where an operation has two forms, both are exact, so every processor gets the same result.

use super::opaque;

/// Whether the processor has no long multiply or count of leading zeros.
const NARROW_CORE: bool = cfg!(thumb1);

/// The low 32 bits of `a * b >> 16`.
#[inline(always)]
pub(crate) fn mul_q16(a: i32, b: i32) -> i32 {
    if NARROW_CORE { narrow::mul_q16(a, b) } else { ((i64::from(a) * i64::from(b)) >> 16) as i32 }
}

/// [`mul_q16`] for a short factor, which needs one multiplication less.
#[inline(always)]
pub(crate) fn mul_short(a: i32, b: i16) -> i32 {
    if NARROW_CORE {
        narrow::mul_short(a, b)
    } else if cfg!(target_pointer_width = "64") {
        mul_q16(a, b.into())
    } else {
        // The high word is a register of its own, so nothing need be shifted out of two.
        mul_high(a, opaque(i32::from(b) << 16))
    }
}

/// `a * b >> 32`.
#[inline(always)]
pub(crate) fn mul_high(a: i32, b: i32) -> i32 {
    if NARROW_CORE { narrow::mul_high(a, b) } else { ((i64::from(a) * i64::from(b)) >> 32) as i32 }
}

/// The whole product.
#[cfg_attr(thumb1, inline(never))]
#[cfg_attr(not(thumb1), inline)]
pub(crate) fn mul_wide(a: i32, b: i32) -> i64 {
    if NARROW_CORE {
        (i64::from(mul_high(a, b)) << 32) | i64::from(a.wrapping_mul(b) as u32)
    } else {
        i64::from(a) * i64::from(b)
    }
}

/// The cross product of two vectors in the plane.
#[cfg_attr(thumb1, inline(never))]
#[cfg_attr(not(thumb1), inline)]
pub(crate) fn cross_wide([ax, ay]: [i32; 2], [bx, by]: [i32; 2]) -> i64 {
    mul_wide(ax, by).wrapping_sub(mul_wide(ay, bx))
}

/// `a * b >> 30`, for a result that fits.
#[cfg_attr(thumb1, inline(never))]
#[cfg_attr(not(thumb1), inline)]
pub(crate) fn mul_q30(a: i32, b: i32) -> i32 {
    (mul_wide(a, b) >> 30) as i32
}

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
        narrow::div_wide(dividend, divisor)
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
        narrow::whole_multiple(length as u32, size as u32) as usize
    } else {
        length - length % size
    }
}

/// A little-endian word at any address, which Cortex-M0+ must read byte by byte.
#[cfg_attr(for_size, inline(never))]
#[cfg_attr(not(for_size), inline(always))]
pub(crate) fn read_word(bytes: &[u8; 4]) -> u32 {
    // Otherwise LLVM moves the reading back into each caller.
    u32::from_le_bytes(*if cfg!(for_size) { core::hint::black_box(bytes) } else { bytes })
}

/// Those of each byte.
pub(crate) static LEADING_ZEROS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).leading_zeros() as u8;
        byte += 1;
    }
    table
};

/// How many zero bits stand above the highest one of a nonzero `value`.
#[inline(always)]
pub(crate) fn leading_zeros(value: u32) -> u32 {
    if NARROW_CORE { narrow::leading_zeros(value) } else { value.leading_zeros() }
}

/// The operations built from 32 x 32 -> 32 multiplies, shifts and comparisons.
mod narrow {
    use super::LEADING_ZEROS;
    use crate::math::reciprocal::short_reciprocal;

    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    pub(super) fn mul_q16(a: i32, b: i32) -> i32 {
        let (a_low, b_low) = (a & 0xffff, b & 0xffff);
        let lows = ((a_low as u32 * b_low as u32) >> 16) as i32;
        (a >> 16).wrapping_mul(b).wrapping_add(a_low * (b >> 16)).wrapping_add(lows)
    }

    #[inline(always)]
    pub(super) fn mul_short(a: i32, b: i16) -> i32 {
        (a >> 16) * i32::from(b) + (((a & 0xffff) * i32::from(b)) >> 16)
    }

    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline)]
    pub(super) fn mul_high(a: i32, b: i32) -> i32 {
        let (a_high, a_low, b_high, b_low) = (a >> 16, a & 0xffff, b >> 16, b & 0xffff);
        let first = a_high * b_low + ((a_low as u32 * b_low as u32) >> 16) as i32;
        let second = a_low * b_high + (first & 0xffff);
        a_high * b_high + (first >> 16) + (second >> 16)
    }

    /// The bound tells the compiler that `size` divides the result, so cutting a slice into records
    /// links no division routine of its own.
    #[inline(always)]
    pub(super) fn whole_multiple(length: u32, size: u32) -> u32 {
        div_wide(length.into(), size).min(u32::MAX / size) * size
    }

    /// Long division in three digits, each guessed a little low from the divisor's reciprocal. A guess
    /// is less than 4 short, which the next digit has room to make up.
    #[inline(never)]
    pub(super) fn div_wide(dividend: u64, divisor: u32) -> u32 {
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
        quotient + u32::from(rest >= divisor.into())
    }

    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    pub(super) fn leading_zeros(value: u32) -> u32 {
        let of_byte = |byte: u32| u32::from(LEADING_ZEROS[byte as usize & 255]);
        if value >> 24 != 0 {
            of_byte(value >> 24)
        } else if value >> 16 != 0 {
            of_byte(value >> 16) + 8
        } else if value >> 8 != 0 {
            of_byte(value >> 8) + 16
        } else {
            of_byte(value) + 24
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers of every size and sign, and the ends of the range.
    fn samples() -> impl Iterator<Item = i32> + Clone {
        let spread = (0..600i32).map(|i| i.wrapping_mul(0x61c8_8647) >> (i % 32));
        spread.chain([i32::MIN, i32::MAX, 0xffff, -0x1_0000, 1, -1])
    }

    #[test]
    fn long_division_is_exact_at_the_ends_of_each_remainder() {
        for divisor in (1..=u32::MAX).step_by(40_503).chain([1 << 31, u32::MAX]) {
            for quotient in [0, 1, divisor.rotate_left(7), u32::MAX] {
                for remainder in [0, divisor - 1] {
                    let dividend = u64::from(quotient) * u64::from(divisor) + u64::from(remainder);
                    assert_eq!(narrow::div_wide(dividend, divisor), quotient);
                }
            }
        }
    }

    #[test]
    fn narrow_forms_equal_64_bit_arithmetic() {
        for a in samples() {
            assert_eq!(narrow::leading_zeros(a as u32), a.leading_zeros());
            for b in samples() {
                let product = i64::from(a) * i64::from(b);
                assert_eq!(narrow::mul_q16(a, b), (product >> 16) as i32);
                assert_eq!(narrow::mul_high(a, b), (product >> 32) as i32);
                assert_eq!(mul_wide(a, b), product);
                let short = i64::from(a) * i64::from(b as i16);
                assert_eq!(narrow::mul_short(a, b as i16), (short >> 16) as i32);
                if b > 0 {
                    assert_eq!(
                        narrow::div_wide(u64::from(a as u32), b as u32),
                        a as u32 / b as u32
                    );
                    let (length, size) = (a as u32, b as u32);
                    assert_eq!(narrow::whole_multiple(length, size), length - length % size);
                    assert_eq!(div_floor(a.into(), b), (a.div_euclid(b), a.rem_euclid(b)));
                }
                if (a as u32) < b as u32 {
                    let dividend = u64::from(a as u32) << 32 | u64::from(product as u32);
                    let quotient = dividend / u64::from(b as u32);
                    assert_eq!(u64::from(narrow::div_wide(dividend, b as u32)), quotient);
                }
            }
        }
    }
}
