//! Q27, the [`Fine`] type of `Fixed`, for ray tracing: 27 fraction bits, saturating at 16.

use bytemuck::{Pod, Zeroable};

use super::Fixed;
use super::operators::operators;
use super::scaled::Scaled;
use crate::math::integer::{cross_wide, leading_zeros, mul_high};
use crate::math::real::{Arithmetic, Fine, Wide};
use crate::math::reciprocal::{inverse_sqrt, reciprocal};
use crate::math::triple;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Pod, Zeroable)]
#[repr(transparent)]
pub struct Q27(i32);

/// A multiplier in one word: a 30-bit mantissa, whose lowest six bits hold a right shift instead.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Factor(i32);

impl Factor {
    const MAX_SHIFT: i32 = 63;

    #[inline(always)]
    fn new(mantissa: i32, shift: i32) -> Self {
        Self((mantissa + 32) & !Self::MAX_SHIFT | shift)
    }

    #[inline(always)]
    fn apply(self, value: i32, less_shift: i32) -> Q27 {
        let shift = (self.0 & Self::MAX_SHIFT) - less_shift;
        product(value, self.0 & !Self::MAX_SHIFT, shift)
    }
}

/// `a * b >> shift`, saturating; always, for a shift below 1. It is written in halves, since a
/// Cortex-M0+ calls a routine to shift 64 bits.
#[cfg_attr(thumb1, inline(never))]
#[cfg_attr(not(thumb1), inline(always))]
fn product(a: i32, b: i32, shift: i32) -> Q27 {
    let high = mul_high(a, b);
    Q27(match shift {
        32.. => high >> (shift - 32),
        1.. if high >> (shift - 1) == high >> 31 => {
            high << (32 - shift) | (a.wrapping_mul(b) as u32 >> shift) as i32
        }
        _ if a == 0 || b == 0 => 0,
        _ => high >> 31 ^ i32::MAX,
    })
}

/// `1 / sqrt(square)` to 23 bits, both in Q30, for a square from 1 to 4.
#[inline]
fn inverse_root(square: u32) -> i32 {
    let guess = inverse_sqrt(square);
    // Newton's step, on how far `square * guess^2` is from 1 in Q27.
    let error = (1 << 27) - mul_high((square >> 1) as i32, guess * guess);
    (guess << 15) + ((guess * (error >> 2)) >> 11)
}

/// The shift that brings the largest of some wide values within 30 bits.
#[inline]
fn excess_bits(sizes: u64) -> u32 {
    match (sizes >> 30) as u32 {
        _ if sizes >> 62 != 0 => 33,
        0 => 0,
        high => 32 - leading_zeros(high),
    }
}

impl Arithmetic for Q27 {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1 << 27);
}

impl Fine for Q27 {
    type Real = Fixed;
    type Wide = Scaled;
    type Factor = Factor;
    type Area = i64;

    const IS_FIXED: bool = true;
    const MAX: Self = Self(i32::MAX);
    const EPSILON: Self = Self(1);
    const HALF: Self = Self(1 << 26);

    #[inline(always)]
    fn from_q27(bits: i32) -> Self {
        Self(bits)
    }

    #[inline(always)]
    fn to_q27(self) -> i32 {
        self.0
    }

    #[inline]
    fn widen(self) -> Scaled {
        Scaled::whole(self.0).shifted(-27)
    }

    #[inline]
    fn narrow(wide: Scaled) -> Self {
        Self(wide.shifted(27).rounded())
    }

    #[inline(always)]
    fn from_real(value: Fixed, factor: Factor) -> Self {
        factor.apply(value.to_bits(), 27 - 16)
    }

    fn factor(wide: Scaled) -> Factor {
        let shift = (30 - wide.bits()).clamp(0, Factor::MAX_SHIFT);
        Factor::new(wide.shifted(shift).rounded().clamp(-1 << 30, 1 << 30), shift)
    }

    #[cfg_attr(thumb1, inline(never))]
    #[cfg_attr(not(thumb1), inline)]
    fn inverse(self) -> Factor {
        let size = self.0.unsigned_abs().max(1);
        let spare_bits = leading_zeros(size);
        let guess = reciprocal(size << spare_bits);
        let error = (1 << 28) - mul_high((size << spare_bits >> 1) as i32, guess);
        let mantissa = guess + (((guess >> 10) * error) >> 18);
        Factor::new(if self.0 < 0 { -mantissa } else { mantissa }, 34 - spare_bits as i32)
    }

    #[inline(always)]
    fn times(self, factor: Factor) -> Self {
        factor.apply(self.0, 0)
    }

    #[inline(always)]
    fn shrunk(self, bits: u32) -> Self {
        Self(self.0 >> bits)
    }

    fn root(self) -> Self {
        if self.0 <= 0 {
            return Self::ZERO;
        }
        let odd_shift = (leading_zeros(self.0 as u32) - 1) | 1;
        let square = (self.0 as u32) << odd_shift;
        Self(mul_high((square >> 1) as i32, inverse_root(square)) << 1 >> (odd_shift / 2))
    }

    fn normalize(vector: [Self; 3]) -> [Self; 3] {
        let [x, y, z] = triple::map(vector, |value| value.0.unsigned_abs());
        if x | y | z == 0 {
            return vector;
        }
        // Make the largest component 30 bits long.
        let spare_bits = leading_zeros((x | y | z).min(i32::MAX as u32)) - 1;
        let vector = triple::map(vector, |value| value.0 << spare_bits >> 1);
        let [x, y, z] = triple::map(vector, |value| mul_high(value, value) as u32);
        let is_short = u32::from((x + y + z) >> 28 == 0);
        let inverse = inverse_root((x + y + z) << (2 + 2 * is_short));
        triple::map(vector, |value| Self(mul_high(value, inverse) >> (1 - is_short)))
    }

    #[inline(always)]
    fn area([ax, ay]: [Self; 2], [bx, by]: [Self; 2]) -> i64 {
        // Halved, three of any size can be added. Dividing, unlike shifting, treats signs alike.
        cross_wide([ax.0 / 2, ay.0 / 2], [bx.0 / 2, by.0 / 2])
    }

    fn barycentrics([first, second]: [i64; 2], total: i64) -> [Self; 2] {
        let shift = excess_bits(total.unsigned_abs());
        let per_total = Self((total >> shift) as i32).inverse();
        [first, second].map(|part| Self((part >> shift) as i32).times(per_total))
    }

    fn normal([a, b, c]: [Self; 3], [x, y, z]: [Self; 3]) -> [Self; 3] {
        let product =
            [Self::area([b, c], [y, z]), Self::area([c, a], [z, x]), Self::area([a, b], [x, y])];
        let shift = excess_bits(product.iter().fold(0, |bits, value| bits | value.unsigned_abs()));
        Self::normalize(triple::map(product, |value| Self((value >> shift) as i32)))
    }
}

operators! {
    Q27, |a, b|
    add: a.saturating_add(b),
    sub: a.saturating_sub(b),
    mul: product(a, b, 27).0,
    neg: a.saturating_neg()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(value: Q27) -> f64 {
        f64::from(value.0) / f64::from(Q27::ONE.0)
    }

    #[test]
    fn quotients_roots_and_directions_keep_22_bits() {
        let mut random = fastrand::Rng::with_seed(27);
        let mut number = || Q27(random.i32(..) >> random.u32(..31));
        let check = |found: Q27, exact: f64| {
            let (exact, step) = (exact.clamp(-16.0, 16.0), real(Q27::EPSILON));
            let allowed = exact.abs() * 2f64.powi(-22) + 3.0 * step;
            assert!((real(found) - exact).abs() <= allowed, "{} is not {exact}", real(found));
        };
        for _ in 0..50_000 {
            let vector @ [a, b, _] = [number(), number(), number()];
            check(a.root(), real(a).max(0.0).sqrt());
            check(a.times(Q27::factor(b.widen())), real(a) * real(b));
            if b.0 != 0 {
                check(a.over(b), real(a) / real(b));
                let length = vector.iter().map(|&value| real(value).powi(2)).sum::<f64>().sqrt();
                check(Q27::normalize(vector)[0], real(a) / length);
            }
        }
    }
}
