//! [`Fixed`]: saturating Q16.16 numbers on the `fixed` crate's `I16F16`. The other files here hold
//! the formats that the renderer uses beside it.

mod operators;
mod q15;
mod q27;
mod real;
mod scaled;

use core::fmt::{self, Write};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use core::str::FromStr;

use fixed::ParseFixedError;
use fixed::types::{I16F16, I32F32};

use super::integer::mul_wide;
use super::real::{Arithmetic, Kernel};

/// A number from -32768 to just under 32768 in steps of 1/65536, for processors with no FPU.
///
/// Results out of range saturate, as does dividing by zero. Every processor gives the same bits.
///
/// It wraps the `fixed` crate's [`I16F16`], and converts to and from it at no cost. Unlike that
/// type, it rounds products and quotients to nearest, and never panics.
///
/// ```
/// use trilume::Fixed;
///
/// const SPEED: Fixed = Fixed::from_f32(2.5);
/// assert_eq!(SPEED * Fixed::from_int(4), Fixed::from_int(10));
/// assert_eq!(SPEED * Fixed::from_int(20_000), Fixed::MAX);
/// assert_eq!("2.5".parse(), Ok(SPEED));
/// ```
#[derive(
    Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable,
)]
#[doc(alias = "Q16.16", alias = "I16F16")]
#[repr(transparent)]
pub struct Fixed(I16F16);

impl Fixed {
    /// Zero.
    pub const ZERO: Self = Self(I16F16::ZERO);
    /// One.
    pub const ONE: Self = Self(I16F16::ONE);
    /// The least value, -32768.
    pub const MIN: Self = Self(I16F16::MIN);
    /// The greatest value, just under 32768.
    pub const MAX: Self = Self(I16F16::MAX);

    /// `bits / 65536`.
    pub const fn from_bits(bits: i32) -> Self {
        Self(I16F16::from_bits(bits))
    }

    /// `self * 65536`.
    pub const fn to_bits(self) -> i32 {
        self.0.to_bits()
    }

    /// The nearest value.
    pub const fn from_int(value: i32) -> Self {
        match value {
            ..-32768 => Self::MIN,
            32768.. => Self::MAX,
            _ => Self::from_bits(value << 16),
        }
    }

    /// The distance from zero, saturating.
    #[inline(always)]
    pub fn abs(self) -> Self {
        Arithmetic::abs(self)
    }

    /// The nearest value; zero for NaN. Uses integer instructions only.
    #[inline]
    pub const fn from_f32(value: f32) -> Self {
        let bits = value.to_bits();
        let negative = bits >> 31 == 1;
        let (exponent, fraction) = ((bits >> 23) & 0xff, bits & 0x7f_ffff);
        let mantissa = (fraction | 1 << 23) << 7;
        let size = match exponent {
            ..110 => 0,
            110..141 => ((mantissa >> (140 - exponent)) + 1) >> 1,
            141 => mantissa,
            255 if fraction != 0 => 0,
            _ => return if negative { Self::MIN } else { Self::MAX },
        } as i32;
        Self::from_bits(if negative { -size } else { size })
    }
}

impl Add for Fixed {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Fixed {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Fixed {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        // Shorter on Cortex-M than `I16F16::saturating_neg`.
        Self::ZERO - self
    }
}

impl Mul for Fixed {
    type Output = Self;

    /// Rounds to nearest, so that repeated products do not drift. `I16F16` rounds down, and takes
    /// four times as long on a Cortex-M0+.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn mul(self, other: Self) -> Self {
        let product = (mul_wide(self.to_bits(), other.to_bits()) + (1 << 15)) >> 16;
        Self::from_bits(product.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }
}

impl Div for Fixed {
    type Output = Self;

    /// Rounds to nearest. `I16F16` truncates, and panics on a zero divisor.
    fn div(self, other: Self) -> Self {
        Self::narrow(self.widen() / other.widen())
    }
}

impl AddAssign for Fixed {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fixed {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl MulAssign for Fixed {
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}

impl From<I16F16> for Fixed {
    fn from(value: I16F16) -> Self {
        Self(value)
    }
}

impl From<Fixed> for I16F16 {
    fn from(value: Fixed) -> Self {
        value.0
    }
}

/// Reads the nearest value to a decimal number, saturating, with no floating point.
impl FromStr for Fixed {
    type Err = ParseFixedError;

    fn from_str(text: &str) -> Result<Self, ParseFixedError> {
        I16F16::saturating_from_str(text).map(Self)
    }
}

/// Prints the precision that is asked for, or else the fewest decimals that read back the same.
/// With the precision that is asked for, or else the fewest decimals that read back the same.
impl fmt::Display for Fixed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `I16F16` stops early at a run of nines, and so prints 0.09999 as 0.1 at any precision.
        let exact = I32F32::from(self.0);
        if out.precision().is_some() {
            return fmt::Display::fmt(&exact, out);
        }
        let fraction = self.to_bits().unsigned_abs() & 0xffff;
        let reads_back = |&decimals: &usize| {
            let one = 10u32.pow(decimals as u32);
            let digits = (fraction * one + 0x8000) >> 16;
            ((digits << 16) + one / 2) / one == fraction
        };
        let (decimals, mut text) =
            ((0..5).find(reads_back).unwrap_or(5), heapless::String::<11>::new());
        write!(text, "{:.decimals$}", exact.abs())?;
        out.pad_integral(self.to_bits() >= 0, "", &text)
    }
}

impl fmt::Debug for Fixed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
