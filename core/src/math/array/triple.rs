//! Three-component vector algebra on plain arrays, unrolled for the hot paths.

use crate::math::real::Arithmetic;

/// Like `array::map`, but always unrolled, which the hot paths rely on.
#[inline(always)]
pub(crate) fn map<A, B>([x, y, z]: [A; 3], mut change: impl FnMut(A) -> B) -> [B; 3] {
    [change(x), change(y), change(z)]
}

#[inline(always)]
pub(crate) fn zip<A: Copy, B: Copy, C>(a: [A; 3], b: [B; 3], join: impl Fn(A, B) -> C) -> [C; 3] {
    [join(a[0], b[0]), join(a[1], b[1]), join(a[2], b[2])]
}

#[inline(always)]
pub(crate) fn add<T: Arithmetic>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    zip(a, b, T::add)
}

#[inline(always)]
pub(crate) fn sub<T: Arithmetic>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    zip(a, b, T::sub)
}

/// The product, component by component.
#[inline(always)]
pub(crate) fn mul<T: Arithmetic>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    zip(a, b, T::mul)
}

#[inline(always)]
pub(crate) fn scale<T: Arithmetic>(vector: [T; 3], factor: T) -> [T; 3] {
    map(vector, |value| value * factor)
}

#[inline(always)]
pub(crate) fn neg<T: Arithmetic>(vector: [T; 3]) -> [T; 3] {
    map(vector, T::neg)
}

/// `base + vector * factor`.
#[inline(always)]
pub(crate) fn add_scaled<T: Arithmetic>(base: [T; 3], vector: [T; 3], factor: T) -> [T; 3] {
    add(base, scale(vector, factor))
}

/// The axis of the largest component.
#[inline(always)]
pub(crate) fn longest_axis<T: Arithmetic>(vector: [T; 3]) -> usize {
    let [x, y, z] = map(vector, T::abs);
    usize::from(y > x).max(2 * usize::from(z >= x.at_least(y)))
}

#[inline]
pub(crate) fn dot<T: Arithmetic>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross<T: Arithmetic>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(crate) fn transpose<T: Copy>(rows: [[T; 3]; 3]) -> [[T; 3]; 3] {
    map([0, 1, 2], |column| map(rows, |row| row[column]))
}
