//! A work-stealing queue of a frame's bands.

use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use trilume::Area;

/// A run of whole bands that one thread means to draw.
struct Run<'a, P> {
    top: usize,
    pixels: &'a mut [P],
}

/// Each thread works down a run of bands, because a cluster that spans two of them is then
/// transformed once. A thread with none left takes the lower half of the longest run.
pub(super) struct BandQueue<'a, P> {
    runs: Mutex<Vec<Run<'a, P>>>,
    width: usize,
    band_length: usize,
}

impl<'a, P> BandQueue<'a, P> {
    /// `pixels` holds whole rows. No count may be zero.
    pub(super) fn new(pixels: &'a mut [P], width: usize, band_rows: usize, threads: usize) -> Self {
        let mut runs: Vec<_> = (0..threads).map(|_| Run { top: 0, pixels: &mut [] }).collect();
        runs[0].pixels = pixels;
        Self { runs: Mutex::new(runs), width, band_length: width * band_rows }
    }

    /// The next band for a thread to draw.
    pub(super) fn next(&self, thread: usize) -> Option<(Area, &'a mut [P])> {
        let mut runs = self.lock();
        if runs[thread].pixels.is_empty() {
            let longest = runs.iter_mut().max_by_key(|run| run.pixels.len())?;
            let kept = longest.pixels.len().div_ceil(self.band_length) / 2 * self.band_length;
            let upper = self.split_top(longest, kept);
            runs[thread] = mem::replace(longest, upper);
        }
        let Run { top, pixels } = self.split_top(&mut runs[thread], self.band_length);
        let area = Area::new(0, top as u32, self.width as u32, (pixels.len() / self.width) as u32);
        (!area.is_empty()).then_some((area, pixels))
    }

    /// How many pixels are not yet handed out.
    pub(super) fn remaining(&self) -> usize {
        self.lock().iter().map(|run| run.pixels.len()).sum()
    }

    /// Hands out no more.
    pub(super) fn clear(&self) {
        self.lock().iter_mut().for_each(|run| run.pixels = &mut []);
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Run<'a, P>>> {
        self.runs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes up to `length` pixels from the top of a run.
    fn split_top(&self, run: &mut Run<'a, P>, length: usize) -> Run<'a, P> {
        let all = mem::take(&mut run.pixels);
        let (pixels, rest) = all.split_at_mut(length.min(all.len()));
        let top = run.top;
        *run = Run { top: top + pixels.len() / self.width, pixels: rest };
        Run { top, pixels }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_in_any_order_get_each_row_once() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..200 {
            let (height, band_rows) = (random.u32(1..60), random.usize(1..9));
            let mut rows_drawn = vec![Vec::new(); height as usize];
            let queue = BandQueue::new(&mut rows_drawn, 1, band_rows, 5);
            while let Some((area, band)) = queue.next(random.usize(..5)) {
                assert!(band.len() <= band_rows);
                band.iter_mut().zip(area.y..).for_each(|(drawn, row)| drawn.push(row));
            }
            assert_eq!(rows_drawn, (0..height).map(|row| vec![row]).collect::<Vec<_>>());
        }
    }
}
