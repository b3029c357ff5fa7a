//! Pixel reconstruction filters.
//!
//! Samples are distributed in proportion to the filter, so all have the same weight but for its
//! sign (Ernst, Stamminger and Greiner, "Filter Importance Sampling", 2006). No pixel then needs
//! another's samples, and bands stay independent.

/// The pixel reconstruction filter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// A box as wide as the pixel.
    #[default]
    Box,
    /// A Gaussian with a deviation of half a pixel: the smoothest.
    Gaussian,
    /// Mitchell and Netravali's cubic with B = C = 1/3: sharp, but it needs more samples.
    Mitchell,
}

/// The table entries from a filter's centre to its edge, two pixels away.
const STEPS: usize = 28;
/// Mitchell's filter is negative from 8/7 of a pixel on.
const FIRST_NEGATIVE: usize = 16;

static GAUSSIAN: [u16; STEPS + 1] = Filter::Gaussian.cdf();
static MITCHELL: [u16; STEPS + 1] = Filter::Mitchell.cdf();

impl Filter {
    const fn evaluate(self, x: f64) -> f64 {
        match self {
            Self::Mitchell if x < 1.0 => (7.0 * x - 12.0) * x * x + 16.0 / 3.0,
            Self::Mitchell => (2.0 - x) * (2.0 - x) * (8.0 - 7.0 * x) / 3.0,
            // The exponential of -2 x^2, as a high power.
            _ => {
                let (mut power, mut squarings) = (1.0 - 2.0 * x * x / (1 << 24) as f64, 0);
                while squarings < 24 {
                    (power, squarings) = (power * power, squarings + 1);
                }
                power
            }
        }
    }

    /// The cumulative distribution of the filter's absolute value, in Q15.
    const fn cdf(self) -> [u16; STEPS + 1] {
        let (mut sums, mut cdf, mut i) = ([0.0; STEPS + 1], [0; STEPS + 1], 0);
        while i < STEPS {
            sums[i + 1] = sums[i] + self.evaluate((2 * i + 1) as f64 / STEPS as f64).abs();
            i += 1;
        }
        while i > 0 {
            cdf[i] = (sums[i] / sums[STEPS] * 32768.0 + 0.5) as u16;
            i -= 1;
        }
        cdf
    }

    /// A sample's offset along one axis in 4096ths of a pixel, and the sign of its weight.
    #[inline]
    pub(crate) fn sample(self, u: u32) -> (i32, i32) {
        let cdf = match self {
            Self::Box => return ((u >> 20) as i32 - 2048, 1),
            Self::Gaussian => &GAUSSIAN,
            Self::Mitchell => &MITCHELL,
        };
        let side = !(u as i32 >> 31);
        let target = (u ^ side as u32) >> 16 & 0x7fff;
        let step = cdf.partition_point(|&start| u32::from(start) <= target).clamp(1, STEPS) - 1;
        let (start, end) = (u32::from(cdf[step]), u32::from(cdf[step + 1]));
        let within = ((target - start) << 13).checked_div(end - start).unwrap_or(0);
        let distance = (((step as u32) << 13) + within) / STEPS as u32;
        (
            distance as i32 ^ side,
            if self == Self::Mitchell && step >= FIRST_NEGATIVE { -1 } else { 1 },
        )
    }
}
