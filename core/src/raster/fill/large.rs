//! Triangles of any size and shape, with a perspective divide every few pixels.

use super::cutter::Cutter;
use super::edges::each_span;
use super::pen::{LONGEST_RUN, Pen, Sample};
use super::planes::Planes;
use super::{Filler, Triangle};
use crate::canvas::{Canvas, Depth, Interval};
use crate::color::Format;
use crate::math::integer::{leading_zeros, mul_short};
use crate::math::reciprocal::short_reciprocal;
use crate::raster::shader::Shader;
use crate::raster::viewport::centers_between;

/// `32768 / n`, rounded down so that a run never overshoots.
static RECIPROCALS: [i16; LONGEST_RUN + 1] = {
    let mut table = [0; LONGEST_RUN + 1];
    let mut n = 1;
    while n < table.len() {
        table[n] = if n == 1 { i16::MAX } else { (0x8000 / n) as i16 };
        n += 1;
    }
    table
};

#[inline(always)]
pub(super) fn fill<F: Format, D: Depth, const N: usize, const K: usize, S: Shader<N, K>>(
    filler: &mut Filler<'_, F, D>,
    pen: impl Pen,
    triangle: &Triangle<'_, N>,
    shader: &S,
) {
    let Triangle { points: points @ [top, right, left], values } = *triangle;
    let (canvas, viewport) = (&mut filler.canvas, filler.viewport);
    let columns = centers_between(top.x, right.x, left.x).intersection(viewport.columns);
    let all_rows = centers_between(top.y, right.y, left.y).intersection(viewport.rows);
    let rows = all_rows.intersection(canvas.rows);
    if rows.is_empty() || columns.intersection(canvas.columns).is_empty() {
        return;
    }
    let anchor = [(columns.start + columns.end) >> 1, (all_rows.start + all_rows.end) >> 1];
    let (mut planes, mut cutter) = (Planes::ZERO, None);
    // Runs are cut from the frame's span, not the band's, so that bands agree.
    each_span(
        points,
        rows,
        columns,
        #[inline(always)]
        |y, span| {
            // Many triangles that come this way cover nothing, so the set-up waits for a pixel.
            if cutter.is_none() {
                planes.aim(points, values, anchor, filler.is_perspective)?;
                cutter = Some(Cutter::new::<N, K, S>(&planes));
            }
            let (cutter, planes) = (cutter.as_mut()?, &planes);
            let span = Span {
                y,
                columns: span,
                run_length: cutter.run_length(&planes.inverse_w, y, span),
            };
            match cutter.is_steady && !cfg!(for_size) {
                true => pen.apart(
                    #[inline(always)]
                    || span.fill(canvas, pen, planes, S::WRAPPING_VALUES, shader),
                ),
                false => pen.apart(
                    #[inline(always)]
                    || span.fill(canvas, pen, planes, N, shader),
                ),
            }
            Some(())
        },
    );
}

struct Span {
    y: i32,
    columns: Interval,
    run_length: i32,
}

impl Span {
    /// Blends within each run as if there were no perspective. Only the first `varying` channels
    /// may change.
    #[inline(always)]
    fn fill<F: Format, D: Depth, const N: usize, const K: usize, S: Shader<N, K>>(
        &self,
        canvas: &mut Canvas<'_, F, D>,
        pen: impl Pen,
        planes: &Planes<N>,
        varying: usize,
        shader: &S,
    ) {
        let Self { y, columns, run_length } = *self;
        let length = if varying == 0 { LONGEST_RUN as i32 } else { run_length };
        let (window, first_index) = (canvas.columns, canvas.index(0, y));
        let is_cut = columns.start < window.start || window.end < columns.end;
        let (line, mut paper) = (Scanline::new(planes, y), canvas.paper());
        let (mut start, mut here) =
            (columns.start, line.changes(columns.start, S::WRAPPING_VALUES, varying));
        while start < columns.end {
            // The last run aims at its own last pixel, since the next is outside the triangle.
            let (end, aim) = match start + length {
                end if end < columns.end => (end, end),
                _ => (columns.end, columns.end - 1),
            };
            let there = line.changes(aim, S::WRAPPING_VALUES, varying);
            let per_pixel = RECIPROCALS[((aim - start) as usize).min(LONGEST_RUN)];
            let (mut values, mut steps) = ([0; N], [0; N]);
            for (i, channel) in planes.channels.iter().enumerate() {
                values[i] = channel.base.wrapping_add(here[i] << channel.shift);
                if i < varying {
                    steps[i] =
                        mul_short(there[i].wrapping_sub(here[i]), per_pixel) << 1 << channel.shift;
                }
            }
            let mut at =
                Sample { depth: planes.depth.at(line.depth, start), words: shader.start(values) };
            let step = Sample { depth: planes.depth.rightward, words: shader.words(steps) };
            let mut run = Interval::new(start, end);
            (start, here) = (end, there);
            if is_cut {
                at = at.advanced(&step, (window.start - run.start).max(0));
                run = run.intersection(window);
                if run.is_empty() {
                    continue;
                }
            }
            let indices = [(first_index + run.start) as usize, (first_index + run.end) as usize];
            pen.run(&mut paper, indices, at, &step, shader);
        }
    }
}

/// A triangle's planes at column zero of a row.
struct Scanline<'p, const N: usize> {
    planes: &'p Planes<N>,
    depth: i32,
    inverse_w: i32,
    channels: [i32; N],
}

impl<'p, const N: usize> Scanline<'p, N> {
    #[inline(always)]
    fn new(planes: &'p Planes<N>, y: i32) -> Self {
        let channels = core::array::from_fn(|i| planes.channels[i].plane.row(y));
        Self { planes, depth: planes.depth.row(y), inverse_w: planes.inverse_w.row(y), channels }
    }

    /// The perspective divide: the changes at a column of the first `varying` channels. All but the
    /// first `wrapping` stay within their limits.
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    fn changes(&self, x: i32, wrapping: usize, varying: usize) -> [i32; N] {
        let inverse_w = self.planes.inverse_w.at(self.inverse_w, x).max(1) as u32;
        let spare_bits = leading_zeros(inverse_w);
        let w = short_reciprocal(inverse_w << spare_bits) as i16;
        let mut changes = [0; N];
        for (i, channel) in self.planes.channels.iter().enumerate().take(varying) {
            changes[i] = mul_short(channel.plane.at(self.channels[i], x), w) << spare_bits;
            if i >= wrapping {
                changes[i] = changes[i].max(channel.limits[0]).min(channel.limits[1]);
            }
        }
        changes
    }
}
