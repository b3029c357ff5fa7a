//! Filling triangles, in integers only: the same code serves `f32` and `Fixed`.
//!
//! `edges` finds the pixels that a triangle covers. A `small` triangle's values are stepped across
//! it as planes; a `large` one's are corrected for perspective every few pixels. Both hand runs of
//! pixels to a [`Pen`].

mod cutter;
mod edges;
mod exact;
mod large;
mod pen;
mod planes;
mod small;
#[cfg(any(thumb1, thumb2))]
mod thumb;
#[cfg(feature = "simd")]
mod vector;
mod walk;

pub(super) use exact::{Fragment, Paint, WHOLE_FACE};
use pen::Pen;
#[cfg(not(any(thumb1, thumb2)))]
use pen::Plain as Scalar;

#[cfg(stamps)]
pub(super) use thumb::Stamp;
#[cfg(any(thumb1, thumb2))]
use thumb::Thumb as Scalar;

use super::shader::Shader;
use super::viewport::{Point, Viewport, double_area};
use crate::canvas::{Canvas, Depth};
use crate::color::Format;
use crate::math::VectorUnit;

/// A triangle whose corners run clockwise on the screen from the top one.
#[derive(Clone, Copy)]
struct Triangle<'t, const N: usize> {
    points: [&'t Point; 3],
    values: &'t [[i32; N]; 3],
}

pub(super) struct Filler<'a, F: Format, D> {
    pub(super) canvas: Canvas<'a, F, D>,
    viewport: &'a Viewport,
    is_perspective: bool,
    #[cfg_attr(not(feature = "simd"), expect(dead_code))]
    vector_unit: VectorUnit,
}

impl<'a, F: Format, D: Depth> Filler<'a, F, D> {
    #[inline(always)]
    pub(super) fn new(
        canvas: Canvas<'a, F, D>,
        viewport: &'a Viewport,
        is_perspective: bool,
        vector_unit: VectorUnit,
    ) -> Self {
        Self { canvas, viewport, is_perspective, vector_unit }
    }

    #[inline(always)]
    pub(super) fn fill<const N: usize, const K: usize>(
        &mut self,
        points: [&Point; 3],
        values: &[[i32; N]; 3],
        shader: &impl Shader<N, K>,
    ) {
        let triangle = Triangle { points, values };
        #[cfg(feature = "simd")]
        if vector::fill(self, &triangle, shader) {
            return;
        }
        self.fill_scalar(&triangle, shader);
    }

    /// [`fill`](Self::fill) for a triangle that may start at any corner, or run the other way and
    /// so cover nothing.
    #[inline(always)]
    pub(super) fn fill_any<const N: usize, const K: usize>(
        &mut self,
        points: [&Point; 3],
        values: &[[i32; N]; 3],
        shader: &impl Shader<N, K>,
    ) {
        let (points, values) = from_top(points, *values);
        if double_area(points) > 0 {
            self.fill(points, &values, shader);
        }
    }

    #[inline(never)]
    fn fill_scalar<const N: usize, const K: usize>(
        &mut self,
        triangle: &Triangle<'_, N>,
        shader: &impl Shader<N, K>,
    ) {
        self.fill_with(Scalar, triangle, shader);
    }

    #[inline(always)]
    fn fill_with<const N: usize, const K: usize>(
        &mut self,
        pen: impl Pen,
        triangle: &Triangle<'_, N>,
        shader: &impl Shader<N, K>,
    ) {
        if !small::fill(self, pen, triangle, shader) {
            pen.apart(
                #[inline(always)]
                || large::fill(self, pen, triangle, shader),
            );
        }
    }
}

/// The same triangle from its top corner.
#[inline(always)]
fn from_top<T: Copy>(mut points: [&Point; 3], mut values: [T; 3]) -> ([&Point; 3], [T; 3]) {
    while points[0].y > points[1].y.min(points[2].y) {
        (points, values) = ([points[1], points[2], points[0]], [values[1], values[2], values[0]]);
    }
    (points, values)
}
