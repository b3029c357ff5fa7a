//! Triangles small enough for 32-bit set-up, and for perspective not to show within them.
//!
//! On Cortex-M0+ each step of the set-up is a function of its own, to need fewer registers.
//! `thumb/*/set_up.rs` follow these steps, and must change with them.

use core::array::from_fn;

use super::edges::{HEIGHT_LIMIT, short_edge};
use super::pen::{Pen, Sample};
use super::walk::{Gradient, Outline, Row, Walk};
use super::{Filler, Triangle};
use crate::canvas::{Depth, FAR_DEPTH, Interval};
use crate::color::Format;
use crate::math::integer::{leading_zeros, mul_wide};
use crate::math::reciprocal::short_reciprocal;
use crate::math::{opaque, reload, settled, triple};
use crate::raster::shader::Shader;
use crate::raster::viewport::{PIXEL, Point, SUBPIXEL_BITS, extremes, nearest_center, next_center};

/// Width and height sum to less. No pixel is then more than 25 steps from the middle,
/// which even the least precise shader can take.
pub(super) const GIRTH_LIMIT: i32 = 48 * PIXEL;
/// The bits of depth that the test for perspective drops, so that its product fits.
pub(super) const PERSPECTIVE_BITS: u32 = 9;

/// Fills the triangle if it is small; returns whether it was.
#[inline(always)]
pub(super) fn fill<F: Format, D: Depth, const N: usize, const K: usize, S: Shader<N, K>>(
    filler: &mut Filler<'_, F, D>,
    pen: impl Pen,
    triangle: &Triangle<'_, N>,
    shader: &S,
) -> bool {
    let canvas = &mut filler.canvas;
    let Some(shape) = &Shape::new::<N>(&triangle.points, &canvas.rows, filler.is_perspective)
    else {
        return false;
    };
    if shape.rows.is_empty() {
        return true;
    }
    let [column, row] = shape.middle;
    let indices = [canvas.index(column, row + shape.rows.start - 1), canvas.stride];
    let mut walk = Walk {
        outline: shape.outline(),
        gradient: Shares::new(shape).gradient::<D, N, K>(triangle, shader, shape, indices),
    };
    let window = Interval::new(canvas.columns.start - column, canvas.columns.end - column);
    let is_cut = window.start > -shape.reach || window.end <= shape.reach;
    pen.walk(&mut canvas.paper(), &mut walk, is_cut.then_some(window), shader);
    true
}

/// A triangle as seen from the pixel at the middle of its bounding box. That point is always in the
/// triangle, so values there are moderate.
struct Shape {
    /// In sub-pixels, clockwise from the top.
    corners: [[i32; 2]; 3],
    /// Those to draw.
    rows: Interval,
    double_area: i32,
    /// No pixel that it covers is more columns away.
    reach: i32,
    /// Where that pixel is in the frame.
    middle: [i32; 2],
}

impl Shape {
    /// `None` if the triangle is not small.
    #[cfg_attr(thumb1, inline(never))]
    #[cfg_attr(not(thumb1), inline(always))]
    fn new<const N: usize>(
        &points: &[&Point; 3],
        band_rows: &Interval,
        is_perspective: bool,
    ) -> Option<Self> {
        let [top, right, left] = points;
        let (x_min, x_max) = extremes(top.x, right.x, left.x);
        let y_max = right.y.max(left.y);
        let (width, height) = (x_max - x_min, y_max - top.y);
        if width + height >= GIRTH_LIMIT || height >= HEIGHT_LIMIT {
            return None;
        }
        if N > 0 && shows_perspective(points, width.max(height)) && is_perspective {
            return None;
        }
        let middle = [nearest_center((x_min + x_max) >> 1), nearest_center((top.y + y_max) >> 1)];
        let rows = Interval::new(next_center(top.y), next_center(y_max)).intersection(*band_rows);
        let rows = Interval::new(settled(rows.start - middle[1]), settled(rows.end - middle[1]));
        let corners @ [a, b, c] = triple::map(points, |point| {
            [
                reload(&point.x) - (middle[0] << SUBPIXEL_BITS),
                reload(&point.y) - (middle[1] << SUBPIXEL_BITS),
            ]
        });
        let double_area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        let reach = (width >> (SUBPIXEL_BITS + 1)) + 1;
        // A sliver, under about a thirtieth of a pixel thick, has slopes too steep to pack.
        (2 * double_area > width + height).then_some(Self {
            corners,
            rows,
            double_area,
            reach,
            middle,
        })
    }

    #[cfg_attr(thumb1, inline(never))]
    #[cfg_attr(not(thumb1), inline(always))]
    fn outline(&self) -> Outline {
        let Self { corners: [top, right, left], rows, .. } = self;
        let [left_end, left_slope] = short_edge(top, left, rows.start - 1);
        let [right_end, right_slope] = short_edge(top, right, rows.start - 1);
        let (turning_end, turn, bottom) =
            if right[1] < left[1] { (1, right, left) } else { (0, left, right) };
        let turn_row = next_center(turn[1]).max(rows.start).min(rows.end);
        Outline {
            row_counts: [(turn_row - rows.start) as u32, (rows.end - turn_row) as u32],
            turning_end,
            turned: short_edge(turn, bottom, turn_row - 1),
            slopes: [left_slope, right_slope],
            ends: [left_end, right_end],
        }
    }
}

/// Blending on the screen misplaces values by up to a quarter of the triangle's length times the
/// relative change in depth. More than a quarter of a pixel shows.
#[inline(always)]
fn shows_perspective([a, b, c]: [&Point; 3], length: i32) -> bool {
    let (farthest, nearest) = extremes(a.depth, b.depth, c.depth);
    ((nearest - farthest) >> PERSPECTIVE_BITS) * (length >> SUBPIXEL_BITS)
        > (farthest - FAR_DEPTH) >> PERSPECTIVE_BITS
}

/// The shares of the second and third corner in Q16: at the middle pixel, then their change for a
/// pixel down and for a pixel to the right.
struct Shares([[i32; 2]; 3]);

impl Shares {
    #[cfg_attr(thumb1, inline(never))]
    #[cfg_attr(not(thumb1), inline(always))]
    fn new(&Shape { corners: [top, right, left], double_area, .. }: &Shape) -> Self {
        let spare_bits = leading_zeros(double_area as u32);
        let inverse = opaque(short_reciprocal((double_area as u32) << spare_bits) << 6);
        let per_area = |length: i32| (length * inverse) >> (32 - spare_bits);
        let downward = [per_area(top[0] - left[0]), per_area(right[0] - top[0])];
        let rightward = [per_area(left[1] - top[1]), per_area(top[1] - right[1])];
        let share =
            |i: usize| blend([rightward[i], downward[i]], [-top[0], -top[1]]) >> SUBPIXEL_BITS;
        Self([[share(0), share(1)], downward, rightward])
    }

    /// `indices` are those of the row above the first, and their change.
    #[cfg_attr(thumb1, inline(never))]
    #[cfg_attr(not(thumb1), inline(always))]
    fn gradient<D, const N: usize, const K: usize>(
        &self,
        triangle: &Triangle<'_, N>,
        shader: &impl Shader<N, K>,
        shape: &Shape,
        indices: [i32; 2],
    ) -> Gradient<K> {
        let ([a, b, c], [first, second, third]) = (triangle.points, triangle.values);
        let depth = DepthChanges::new::<D>([a.depth, b.depth, c.depth]);
        let changes: [[i32; 2]; N] = from_fn(|i| [second[i] - first[i], third[i] - first[i]]);
        let blends = |[second, third]: &[i32; 2]| -> (i32, [i32; N]) {
            let shares = [reload(second), reload(third)];
            (settled(depth.blend::<D>(shares)), from_fn(|i| blend(changes[i], shares)))
        };
        let slope = |shares| {
            let (depth, values) = blends(shares);
            Sample { depth, words: shader.words(values).map(|word| settled(word as i32) as u32) }
        };
        let [at_middle, downward, rightward] = &self.0;
        let (step, down) = (slope(rightward), slope(downward));
        let (rise, values) = blends(at_middle);
        let middle = Sample {
            depth: depth.first.wrapping_add(rise),
            words: shader.start(from_fn(|i| (reload(&first[i]) << 16).wrapping_add(values[i]))),
        };
        Gradient {
            row: Row { index: indices[0], sample: middle.advanced(&down, shape.rows.start - 1) },
            down: Row { index: indices[1], sample: down },
            step,
        }
    }
}

#[inline(always)]
fn blend(changes: [i32; 2], shares: [i32; 2]) -> i32 {
    changes[0].wrapping_mul(shares[0]).wrapping_add(changes[1].wrapping_mul(shares[1]))
}

/// The changes in depth from the first corner, cut to the bits that matter.
struct DepthChanges {
    first: i32,
    changes: [i32; 2],
    /// How many bits were not needed for them.
    spare_bits: u32,
}

impl DepthChanges {
    #[inline(always)]
    fn new<D>([a, b, c]: [i32; 3]) -> Self {
        if size_of::<D>() < 4 {
            // A 16-bit buffer's own precision is enough.
            let rounded = |depth: i32| (depth - a + (1 << 14)) >> 15;
            return Self { first: a, changes: [rounded(b), rounded(c)], spare_bits: 0 };
        }
        // Twelve bits are still finer than the sub-pixel grid makes them.
        let spare_bits = leading_zeros(b.abs_diff(a) | c.abs_diff(a) | 1);
        let short = |depth: i32| (depth - a) << (spare_bits - 1) >> 20;
        Self { first: a, changes: [short(b), short(c)], spare_bits }
    }

    #[inline(always)]
    fn blend<D>(&self, shares: [i32; 2]) -> i32 {
        if size_of::<D>() < 4 {
            return blend(self.changes, [shares[0] >> 1, shares[1] >> 1]);
        }
        let term = |i: usize| mul_wide(self.changes[i], shares[i]);
        ((term(0) + term(1)) << 5 >> self.spare_bits) as i32
    }
}
