//! Lines one pixel wide (Bresenham, "Algorithm for computer control of a digital plotter", 1965).

use super::viewport::Point;
use crate::canvas::{Band, Canvas, Depth, Interval};
use crate::color::{Color, Format, Layout, ShadedColor};
use crate::math::integer::{div_wide, mul_q30};
use crate::math::reciprocal::Divisor;
use crate::math::{opaque, triple};

impl<F: Format, D: Depth> Band<'_, F, D> {
    /// Sets the pixel at `[x, y]` of the frame, if the band holds it. Depth is left alone.
    pub fn point(&mut self, pixel: [i32; 2], color: Color) {
        self.line(pixel, pixel, color);
    }

    /// Draws the band's part of the line between two pixels of the frame, both included. Depth is
    /// left alone. The pixels are the same from either end.
    pub fn line(&mut self, from: [i32; 2], to: [i32; 2], color: Color) {
        let (mut canvas, pixel) = (self.canvas(self.area()), F::encode(color));
        let path = Path::new(from, to);
        for [x, y] in path.within([canvas.columns, canvas.rows]).into_iter().flatten() {
            canvas.plot(x, y, None, pixel);
        }
    }
}

/// Draws a depth-tested line whose colour changes evenly on the screen.
#[inline(never)]
pub(super) fn blended<F: Format, D: Depth>(
    canvas: &mut Canvas<'_, F, D>,
    ends: [(&Point, &ShadedColor); 2],
) {
    let path = Path::new(ends[0].0.pixel(), ends[1].0.pixel());
    let Some(pixels) = path.within([canvas.columns, canvas.rows]) else { return };
    let [(first, first_levels), (last, last_levels)] =
        if path.is_reversed { [ends[1], ends[0]] } else { ends };
    let per_step = Divisor::new(path.steps.max(1) as i32).ratio(1);
    // The value at the first of `pixels`, and its step.
    let ramp = |from: i32, to: i32| {
        let step = mul_q30(to - from, per_step);
        (from.wrapping_add(step.wrapping_mul(pixels.step as i32)), step)
    };
    let (mut depth, depth_step) = ramp(first.depth, last.depth);
    let mut ramps = (first_levels != last_levels)
        .then(|| triple::zip(*first_levels, *last_levels, |from, to| ramp(from << 16, to << 16)));
    let mut pixel = F::store(F::Layout::from_shaded(*first_levels));
    for [x, y] in pixels {
        if let Some(ramps) = &mut ramps {
            pixel = F::store(F::Layout::from_shaded(triple::map(*ramps, |(level, _)| {
                (level + (1 << 15)) >> 16
            })));
            *ramps = triple::map(*ramps, |(level, step)| (level.wrapping_add(step), step));
        }
        canvas.plot(x, y, Some(depth), pixel);
        depth = opaque(depth.wrapping_add(depth_step));
    }
}

/// A line that takes `steps` steps up its major axis while it moves `drift` along the other.
struct Path {
    start: [i32; 2],
    major: usize,
    steps: u32,
    drift: u32,
    drifts_back: bool,
    /// Whether it starts at the second end that was given.
    is_reversed: bool,
}

impl Path {
    fn new(from: [i32; 2], to: [i32; 2]) -> Self {
        let spans = [from[0].abs_diff(to[0]), from[1].abs_diff(to[1])];
        let major = usize::from(spans[1] > spans[0]);
        let is_reversed = to[major] < from[major];
        let (start, end) = if is_reversed { (to, from) } else { (from, to) };
        let drifts_back = end[1 - major] < start[1 - major];
        Self {
            start,
            major,
            steps: spans[major],
            drift: spans[1 - major],
            drifts_back,
            is_reversed,
        }
    }

    /// Its pixels in a window of columns and rows, unless it plainly has none.
    #[inline(always)]
    fn within(&self, window: [Interval; 2]) -> Option<Pixels> {
        let (major, minor) = (self.major & 1, !self.major & 1);
        // How far it must go along each axis to enter the window, and to leave it.
        let distance = |from: i32, to: i32| if to > from { to.abs_diff(from) } else { 0 };
        let ahead = |axis: usize| {
            [window[axis].start, window[axis].end].map(|edge| distance(self.start[axis], edge))
        };
        let behind = [window[minor].end, window[minor].start]
            .map(|edge| distance(edge - 1, self.start[minor]));
        let [mut step, end] = ahead(major);
        let [enter, leave] = if self.drifts_back { behind } else { ahead(minor) };
        let end = end.min(self.steps.saturating_add(1));
        if enter > self.drift || enter >= leave || step >= end {
            return None;
        }

        // After n steps it has drifted (n * drift + steps / 2) / steps, with `error` left over.
        let (steps, half) = (self.steps.max(1), self.steps / 2);
        if enter > 0 {
            step = step.max(
                div_wide(u64::from(enter) * u64::from(steps) - u64::from(half) - 1, self.drift) + 1,
            );
        }
        let (mut drifted, mut error) = (0, half);
        if step > 0 {
            let total = u64::from(step) * u64::from(self.drift) + u64::from(half);
            drifted = div_wide(total, steps);
            error = (total as u32).wrapping_sub(drifted.wrapping_mul(steps));
        }
        let direction: i32 = if self.drifts_back { -1 } else { 1 };
        let (mut forward, mut sideways) = ([0; 2], [0; 2]);
        (forward[major], sideways[minor]) = (1, direction);
        let moved = |axis: usize| {
            let offset = forward[axis] * step as i32 + sideways[axis].wrapping_mul(drifted as i32);
            self.start[axis].wrapping_add(offset)
        };
        Some(Pixels {
            pixel: [moved(0), moved(1)],
            forward,
            sideways,
            step,
            steps_left: end.saturating_sub(step),
            drifts_left: leave.saturating_sub(drifted),
            error,
            drift: self.drift,
            slack: steps - self.drift,
        })
    }
}

/// Bresenham's loop.
struct Pixels {
    pixel: [i32; 2],
    forward: [i32; 2],
    sideways: [i32; 2],
    /// How many steps the line took to the first pixel.
    step: u32,
    steps_left: u32,
    drifts_left: u32,
    error: u32,
    drift: u32,
    /// The error from which on the next step drifts.
    slack: u32,
}

impl Iterator for Pixels {
    type Item = [i32; 2];

    #[inline(always)]
    fn next(&mut self) -> Option<[i32; 2]> {
        if self.steps_left == 0 || self.drifts_left == 0 {
            return None;
        }
        let pixel @ [x, y] = self.pixel;
        (self.pixel, self.steps_left) =
            ([x + self.forward[0], y + self.forward[1]], self.steps_left - 1);
        if self.error >= self.slack {
            self.error -= self.slack;
            self.pixel = [self.pixel[0] + self.sideways[0], self.pixel[1] + self.sideways[1]];
            self.drifts_left -= 1;
        } else {
            self.error += self.drift;
        }
        Some(pixel)
    }
}
