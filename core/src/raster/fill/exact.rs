//! Triangles whose every pixel is handed to a function, which can ask just where on the face it is.

use super::Filler;
use super::edges::each_span;
use super::planes::{Plane, Shares, inverse_ws};
use crate::canvas::Depth;
use crate::color::Format;
use crate::math::integer::mul_q30;
use crate::math::reciprocal::Divisor;
use crate::math::triple;
use crate::raster::viewport::{Point, centers_between, double_area};

/// The shares of a face's second and third corner at each of its corners, in Q29.
pub(in crate::raster) const WHOLE_FACE: [[i32; 2]; 3] = [[0, 0], [1 << 29, 0], [0, 1 << 29]];

/// A pixel of a face.
pub(in crate::raster) struct Fragment<'f> {
    /// 1 / w, and the two shares over w, at half its scale.
    planes: &'f [Plane; 3],
    x: i32,
    y: i32,
}

impl Fragment<'_> {
    /// The shares of the face's second and third corner, in Q30. With `has_slopes`, also their
    /// change for a sixteenth of a pixel to the right and down.
    #[inline(never)]
    pub(in crate::raster) fn shares(&self, has_slopes: bool) -> [[i32; 2]; 3] {
        let [inverse_w, second, third] = self.planes;
        let at = |plane: &Plane| plane.at(plane.row(self.y), self.x);
        let whole = (at(inverse_w) >> 1).max(1);
        let per_whole = Divisor::new(whole);
        let share = |plane| per_whole.ratio(at(plane).clamp(0, whole)).min(1 << 30);
        let first = share(second);
        let mut shares = [[first, share(third).min((1 << 30) - first)], [0; 2], [0; 2]];
        if has_slopes {
            for (i, plane) in [second, third].into_iter().enumerate() {
                for (axis, (own, all)) in
                    plane.slopes().into_iter().zip(inverse_w.slopes()).enumerate()
                {
                    let change = (own >> 4) - mul_q30(all >> 5, shares[0][i]);
                    shares[axis + 1][i] = per_whole.ratio(change.clamp(-whole, whole));
                }
            }
        }
        shares
    }
}

/// Colours a pixel that has passed the depth test, and says whether it now hides what is behind it.
pub(in crate::raster) type Paint<'p, P> = dyn FnMut(&Fragment<'_>, &mut P) -> bool + 'p;

impl<F: Format, D: Depth> Filler<'_, F, D> {
    /// Fills a triangle, which may start at any corner, with the same pixels as any other way, and
    /// depths that are `setback` farther.
    #[inline(never)]
    pub(in crate::raster) fn fill_exact(
        &mut self,
        points: [&Point; 3],
        shares: &[[i32; 2]; 3],
        setback: i32,
        paint: &mut Paint<'_, F::Pixel>,
    ) {
        let (points @ [top, right, left], shares) = super::from_top(points, *shares);
        let columns = centers_between(top.x, right.x, left.x).intersection(self.viewport.columns);
        let all_rows = centers_between(top.y, right.y, left.y).intersection(self.viewport.rows);
        let (window, rows) =
            (columns.intersection(self.canvas.columns), all_rows.intersection(self.canvas.rows));
        if rows.is_empty() || window.is_empty() || double_area(points) <= 0 {
            return;
        }
        let anchor = [(columns.start + columns.end) >> 1, (all_rows.start + all_rows.end) >> 1];
        let Some(across) = Shares::new(points, anchor) else { return };
        let depths = triple::map(points, |point| point.depth);
        let (depth, inverse_ws) = (across.plane(depths), inverse_ws(depths, self.is_perspective));
        let over_w = |i: usize| {
            across.plane(triple::zip(shares, inverse_ws, |shares, inverse_w| {
                mul_q30(shares[i], inverse_w)
            }))
        };
        let planes = &[across.plane(inverse_ws), over_w(0), over_w(1)];

        let canvas = &mut self.canvas;
        each_span(points, rows, window, |y, span| {
            for x in span.range() {
                let (index, depth) = (
                    canvas.index(x, y) as usize,
                    depth.at(depth.row(y), x).saturating_sub(setback),
                );
                let mut stored = canvas.depth.get(index).copied();
                if stored.as_mut().is_none_or(|stored| stored.test_and_write(depth))
                    && let Some(pixel) = canvas.pixels.get_mut(index)
                    && paint(&Fragment { planes, x, y }, pixel)
                    && let Some((place, claimed)) = canvas.depth.get_mut(index).zip(stored)
                {
                    *place = claimed;
                }
            }
            Some(())
        });
    }
}
