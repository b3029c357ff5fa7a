//! The number that rays are followed in, and its `f32` form.

use core::fmt::Debug;
use core::ops::Add;

use bytemuck::Pod;

use super::real::{Arithmetic, Kernel, Wide};
use super::triple;

/// A number for the places and directions of rays. That of `Fixed` reaches only 16, so its users
/// scale their space to fit.
pub trait Fine: Arithmetic + Pod + Debug + Send + Sync {
    type Real;
    type Wide: Wide;
    /// A multiplier of any size, good to 23 bits.
    type Factor: Pod + Send + Sync;
    /// A product of two, whose sign is never wrong.
    type Area: Copy + PartialOrd + Default + Add<Output = Self::Area>;

    /// Whether its steps are even, and its range is short.
    const IS_FIXED: bool;
    const MAX: Self;
    /// The step that does not shrink with the value.
    const EPSILON: Self;
    const HALF: Self;

    /// `bits / 2^27`.
    fn from_q27(bits: i32) -> Self;
    /// `self * 2^27`, saturating.
    fn to_q27(self) -> i32;
    fn widen(self) -> Self::Wide;
    fn narrow(wide: Self::Wide) -> Self;
    /// `value * factor`.
    fn from_real(value: Self::Real, factor: Self::Factor) -> Self;

    fn factor(wide: Self::Wide) -> Self::Factor;
    /// Zero counts as the least positive number.
    fn inverse(self) -> Self::Factor;
    fn times(self, factor: Self::Factor) -> Self;
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self.times(divisor.inverse())
    }
    /// `self / 2^bits`.
    fn shrunk(self, bits: u32) -> Self;
    /// The square root; zero for a negative number.
    fn root(self) -> Self;
    /// The same direction at length 1. Zero stays zero.
    fn normalize(vector: [Self; 3]) -> [Self; 3];

    /// The cross product of two vectors in the plane. Exchanging them negates it exactly.
    fn area(a: [Self; 2], b: [Self; 2]) -> Self::Area;
    /// Each part, of at most the total's size, over the total.
    fn barycentrics(parts: [Self::Area; 2], total: Self::Area) -> [Self; 2];
    /// A vector along the cross product of two edges, however short they are.
    fn normal(along: [Self; 3], across: [Self; 3]) -> [Self; 3];
}

const Q27: f32 = (1 << 27) as f32;

impl Fine for f32 {
    type Real = f32;
    type Wide = f32;
    type Factor = f32;
    type Area = f32;

    const IS_FIXED: bool = false;
    const MAX: Self = f32::MAX;
    const EPSILON: Self = 0.0;
    const HALF: Self = 0.5;

    #[inline(always)]
    fn from_q27(bits: i32) -> Self {
        bits as f32 / Q27
    }

    #[inline(always)]
    fn to_q27(self) -> i32 {
        (self * Q27) as i32
    }

    #[inline(always)]
    fn widen(self) -> f32 {
        self
    }

    #[inline(always)]
    fn narrow(wide: f32) -> Self {
        wide
    }

    #[inline(always)]
    fn from_real(value: f32, factor: f32) -> Self {
        value * factor
    }

    #[inline(always)]
    fn factor(wide: f32) -> f32 {
        wide
    }

    #[inline(always)]
    fn inverse(self) -> f32 {
        // Staying finite keeps NaN out of the products.
        1.0 / self.abs().at_least(1e-30).copysign(self + 0.0)
    }

    #[inline(always)]
    fn times(self, factor: f32) -> Self {
        self * factor
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn shrunk(self, bits: u32) -> Self {
        self.shifted(-(bits as i32))
    }

    #[inline(always)]
    fn root(self) -> Self {
        Wide::root(self)
    }

    #[inline(always)]
    fn normalize(vector: [Self; 3]) -> [Self; 3] {
        let unit = Self::direction(vector);
        // On bare metal that is good to 17 bits, and one more step of Newton's gives the rest.
        if cfg!(target_os = "none") {
            triple::scale(unit, 1.5 - 0.5 * triple::dot(unit, unit))
        } else {
            unit
        }
    }

    /// Rounding is monotonic, so it can make the result zero but not change its sign.
    #[inline(always)]
    fn area([ax, ay]: [Self; 2], [bx, by]: [Self; 2]) -> f32 {
        ax * by - ay * bx
    }

    #[inline(always)]
    fn barycentrics([first, second]: [f32; 2], total: f32) -> [Self; 2] {
        [first / total, second / total]
    }

    #[inline(always)]
    fn normal(along: [Self; 3], across: [Self; 3]) -> [Self; 3] {
        triple::cross(along, across)
    }
}
