//! Triangles of any size and shape, with a perspective divide every few pixels.

use bytemuck::Zeroable;

use super::edges;
use super::planes::{Barycentrics, PerspectivePlane, Plane, inverse_ws};
use super::run_length::RunLength;
use super::varying::Varying;
use crate::canvas::Interval;
use crate::math::integer::{leading_zeros, mul_q30, mul_short};
use crate::math::reciprocal::short_reciprocal;
use crate::math::triple;
use crate::raster::fragment::{Ramp, RasterState, Run};
use crate::raster::viewport::{Point, centers_between};
use crate::raster::walk::LONGEST_RUN;

/// For each count of steps n, a mantissa and a shift that divide by it: `2^(15 + shift) / n`, rounded
/// down so that a run never overshoots.
static PER_STEP: [(i16, u8); LONGEST_RUN + 1] = {
    let (mut table, mut n) = ([(0, 0); LONGEST_RUN + 1], 1);
    while n < table.len() {
        let shift = n.ilog2();
        table[n] = ((((1 << (15 + shift)) - 1) / n) as i16, shift as u8);
        n += 1;
    }
    table
};

/// What a consumer of runs can take.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    /// How many of the first varyings may leave their range, and be stepped any distance.
    pub(super) unclamped: usize,
    /// How many steps the others stay accurate for.
    pub(super) steps: i32,
}

pub(super) struct LargeTriangle<'w> {
    pub(super) state: &'w RasterState,
    depth: Plane,
    inverse_w: Plane,
    /// How many of the varyings come before those that are constant.
    pub(super) changing: usize,
}

/// A triangle's pixels in one row of the frame.
pub(super) struct Span {
    y: i32,
    columns: Interval,
    run_length: i32,
}

impl<'w> LargeTriangle<'w> {
    /// Sets the triangle up, and calls `visit` for each span in the window's rows.
    #[inline(always)]
    pub(super) fn each_span<V: AsMut<[Varying]> + ?Sized>(
        state: &'w RasterState,
        points @ [top, right, left]: &[&Point; 3],
        varyings: &mut V,
        accuracy: Accuracy,
        mut visit: impl FnMut(&Self, &V, &Span),
    ) {
        let window = &state.window;
        let columns = centers_between(top.x, right.x, left.x).intersection(state.frame[0]);
        let all_rows = centers_between(top.y, right.y, left.y).intersection(state.frame[1]);
        let rows = all_rows.intersection(window.rows);
        if rows.is_empty() || columns.intersection(window.columns).is_empty() {
            return;
        }
        let anchor = [(columns.start + columns.end) >> 1, (all_rows.start + all_rows.end) >> 1];
        let (mut triangle, mut lengths) =
            (Self { state, depth: Plane::zeroed(), inverse_w: Plane::zeroed(), changing: 0 }, None);
        // Runs are cut from the frame's span, not the band's, so that bands agree.
        edges::each_span(
            *points,
            rows,
            columns,
            #[inline(always)]
            |y, columns| {
                // Many triangles that come this way cover nothing, so the set-up waits for a pixel.
                if lengths.is_none() {
                    triangle.set_up(*points, varyings.as_mut(), anchor, state.is_perspective)?;
                    let is_steady = triangle.changing <= accuracy.unclamped;
                    let longest = if is_steady { i32::MAX } else { accuracy.steps };
                    lengths = Some(RunLength::new(&triangle.inverse_w, longest));
                }
                let run_length = lengths.as_mut()?.in_span(&triangle.inverse_w, y, columns);
                visit(&triangle, varyings, &Span { y, columns, run_length });
                Some(())
            },
        );
    }

    /// Works out the planes, which are most accurate around the `anchor` pixel. `None` if the triangle
    /// covers nothing.
    #[inline(never)]
    fn set_up(
        &mut self,
        points: [&Point; 3],
        varyings: &mut [Varying],
        anchor: [i32; 2],
        is_perspective: bool,
    ) -> Option<()> {
        let barycentrics = Barycentrics::new(points, anchor)?;
        let depths = triple::map(points, |point| point.depth);
        let inverse_ws @ [a, b, c] = inverse_ws(depths, is_perspective);
        let nearest = if a >= b.max(c) { 0 } else { 1 + usize::from(b < c) };
        for (count, Varying { corners, shift, plane, .. }) in (1..).zip(varyings) {
            *plane = PerspectivePlane::new(
                corners,
                corners[nearest],
                *shift,
                &inverse_ws,
                &barycentrics,
            );
            if plane.limits[0] != plane.limits[1] {
                self.changing = count;
            }
        }
        self.depth = barycentrics.plane(depths);
        if self.changing > 0 {
            self.inverse_w = barycentrics.plane(inverse_ws);
        }
        Some(())
    }

    /// Calls `emit` for each run of a span, within which varyings are linear. Of the varyings, the
    /// first `unclamped` may leave their range, and those past the first `changing` are constant.
    #[inline(always)]
    pub(super) fn each_run(
        &self,
        &Span { y, columns, run_length }: &Span,
        (varyings, ramps, scratch): (&[Varying], &mut [Ramp], &mut [[i32; 2]]),
        [unclamped, changing]: [usize; 2],
        may_need_derivatives: bool,
        mut emit: impl FnMut(Run, &[Ramp]),
    ) {
        let Self { state: RasterState { window, .. }, depth, inverse_w, .. } = self;
        let (first_index, first_depth, first_inverse_w) =
            (window.index(0, y), depth.row(y), inverse_w.row(y));
        let is_cut = columns.start < window.columns.start || window.columns.end < columns.end;
        let divisor = |x: i32| W::new(inverse_w.at(first_inverse_w, x));
        let change = |i: usize, Varying { plane, .. }: &Varying, row: i32, x: i32, w: W| {
            let change = mul_short(plane.over_w.at(row, x), w.mantissa) << w.exponent;
            if i < unclamped { change } else { change.max(plane.limits[0]).min(plane.limits[1]) }
        };

        if changing > varyings.len().min(ramps.len()).min(scratch.len()) {
            return;
        }
        // The scratch holds each varying's plane at column zero, and its change where the run starts.
        let (mut start, w) = (columns.start, divisor(columns.start));
        for (i, ((varying, ramp), [row, here])) in
            varyings.iter().zip(&mut *ramps).zip(&mut *scratch).enumerate()
        {
            if i < changing {
                *row = varying.plane.over_w.row(y);
                *here = change(i, varying, *row, start, w);
            } else {
                (ramp.value, ramp.steps[0], ramp.derivatives) = (varying.plane.base, 0, [0; 2]);
            }
        }
        while start < columns.end {
            // The last run aims at its own last pixel, since the next is outside the triangle.
            let (end, aim) = match start + run_length {
                end if end < columns.end => (end, end),
                _ => (columns.end, columns.end - 1),
            };
            let (w, (per_step, step_shift)) =
                (divisor(aim), PER_STEP[((aim - start) as usize).min(LONGEST_RUN)]);
            for i in 0..changing {
                let (varying @ Varying { plane, .. }, ramp, [row, here]) =
                    (&varyings[i], &mut ramps[i], &mut scratch[i]);
                let there = change(i, varying, *row, aim, w);
                ramp.value = plane.base.wrapping_add(here.wrapping_mul(plane.scale));
                let step = mul_short(there.wrapping_sub(*here) << 1, per_step) >> step_shift;
                ramp.steps[0] = step.wrapping_mul(plane.scale);
                if may_need_derivatives && varying.has_derivatives {
                    let middle = (*here >> 1) + (there >> 1);
                    ramp.derivatives = self.derivatives(
                        varying,
                        middle,
                        inverse_w.at(first_inverse_w, (start + aim) >> 1),
                    );
                }
                *here = there;
            }
            let mut run = Run {
                index: (first_index + start) as usize,
                len: (end - start) as usize,
                depth: depth.at(first_depth, start),
                depth_step: depth.rightward,
                offset: [0; 2],
            };
            let own = Interval::new(core::mem::replace(&mut start, end), end);
            if is_cut {
                let kept = own.intersection(window.columns);
                if kept.is_empty() {
                    continue;
                }
                run.skip((kept.start - own.start) as usize);
                run.len = kept.len() as usize;
            }
            emit(run, ramps);
        }
    }

    /// A varying's derivatives along x and y, by the quotient rule, where it has the given change.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    fn derivatives(&self, varying: &Varying, change: i32, inverse_w: i32) -> [i32; 2] {
        let w = W::new(inverse_w);
        let (plane, inverse_w) = (&varying.plane, self.inverse_w.slopes());
        let bits = w.exponent as i32 - i32::from(plane.stretch);
        let mut derivatives = [0; 2];
        for (axis, derivative) in derivatives.iter_mut().enumerate() {
            let slope = plane.over_w.slopes()[axis].wrapping_sub(mul_q30(change, inverse_w[axis]));
            *derivative = varying.scale_to_q16(mul_short(slope, w.mantissa), bits);
        }
        derivatives
    }
}

/// The reciprocal of a pixel's 1 / w, for the perspective divide.
#[derive(Clone, Copy)]
struct W {
    mantissa: i16,
    exponent: u32,
}

impl W {
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    fn new(inverse_w: i32) -> Self {
        let exponent = leading_zeros(inverse_w.max(1) as u32);
        Self { mantissa: short_reciprocal((inverse_w.max(1) as u32) << exponent) as i16, exponent }
    }
}
