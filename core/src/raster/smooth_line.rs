//! Lines with smooth edges (Wu, "An Efficient Antialiasing Technique", 1991), and the lines of an
//! antialiased frame, whose ends lie between pixels.

use super::viewport::{PIXEL, Point, SUBPIXEL_BITS, nearest_center};
use crate::canvas::{Band, Canvas, Depth, Interval};
use crate::color::blend::{ONE_Q15, SourceFragment};
use crate::color::{Color, Format, Layout, ShadedColor};
use crate::math::integer::{div_wide, mul_q30};
use crate::math::triple;

impl<F: Format, D: Depth> Band<'_, F, D> {
    /// As [`line`](Self::line), but each step is shared between the two pixels that it passes, and
    /// blended into them.
    ///
    /// ```
    /// use trilume::{Band, Color, Size, format::Gray8};
    ///
    /// let mut pixels = [0; 5 * 2];
    /// Band::new(Gray8, &mut pixels, Size::new(5, 2).area())?.smooth_line([0, 0], [4, 1], Color::WHITE);
    /// assert_eq!(pixels, [255, 191, 128,  64,   0,
    ///                       0,  64, 128, 191, 255]);
    /// # Ok::<(), trilume::Error>(())
    /// ```
    pub fn smooth_line(&mut self, from: [i32; 2], to: [i32; 2], color: Color) {
        let canvas = self.canvas(self.area());
        let (major, window) = (
            usize::from(from[1].abs_diff(to[1]) > from[0].abs_diff(to[0])),
            [canvas.columns, canvas.rows],
        );
        let (minor, (from, to)) =
            (1 - major, if to[major] < from[major] { (to, from) } else { (from, to) });
        let (steps, drift) =
            (from[major].abs_diff(to[major]).max(1), from[minor].abs_diff(to[minor]));
        let direction = if to[minor] < from[minor] { -1 } else { 1 };
        for along in Interval::new(from[major], to[major].saturating_add(1))
            .intersection(window[major])
            .range()
        {
            let total = u64::from(along.abs_diff(from[major])) * u64::from(drift);
            let whole = div_wide(total, steps);
            let share = div_wide((total - u64::from(whole) * u64::from(steps)) << 15, steps);
            for (drifted, alpha) in [(whole, ONE_Q15 - share), (whole.wrapping_add(1), share)] {
                let across = from[minor].wrapping_add((drifted as i32).wrapping_mul(direction));
                let [x, y] = if major == 0 { [along, across] } else { [across, along] };
                if window[minor].range().contains(&across)
                    && let index = canvas.index(x, y) as usize
                    && let Some(pixel) = canvas.pixels.get_mut(index)
                {
                    SourceFragment { color, alpha, is_additive: false, is_linear: false }
                        .blend_into::<F>(pixel);
                }
            }
        }
    }
}

/// One sample of a depth-tested line: in each column or row, the pixel that the true line passes.
#[inline(never)]
pub(super) fn sampled<F: Format, D: Depth>(
    canvas: &mut Canvas<'_, F, D>,
    [mut first, mut last]: [(&Point, &ShadedColor); 2],
) {
    let place = |point: &Point| [point.x, point.y];
    let major = usize::from(first.0.y.abs_diff(last.0.y) > first.0.x.abs_diff(last.0.x));
    if place(last.0)[major] < place(first.0)[major] {
        (first, last) = (last, first);
    }
    let ([from, to], minor, window) =
        ([place(first.0), place(last.0)], 1 - major, [canvas.columns, canvas.rows]);
    let length = (to[major] - from[major]).max(1);
    let per_length = div_wide(1 << 30, length as u32) as i32;
    for along in Interval::new(nearest_center(from[major]), nearest_center(to[major]) + 1)
        .intersection(window[major])
        .range()
    {
        let share = (along * PIXEL - from[major]).clamp(0, length) * per_length;
        let blend = |from: i32, to: i32| from + mul_q30(to - from, share);
        let across = nearest_center(
            blend(from[minor] << SUBPIXEL_BITS, to[minor] << SUBPIXEL_BITS) >> SUBPIXEL_BITS,
        );
        if window[minor].range().contains(&across) {
            let [x, y] = if major == 0 { [along, across] } else { [across, along] };
            let pixel = F::store(F::Layout::from_shaded(triple::zip(*first.1, *last.1, blend)));
            canvas.plot(x, y, Some(blend(first.0.depth, last.0.depth)), pixel);
        }
    }
}
