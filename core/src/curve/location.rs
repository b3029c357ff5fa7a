//! A position on a spline as a span and a local parameter, which is more precise than one global
//! parameter.

use crate::math::Wide;

/// The weights `1 - t` and `t` of a linear interpolation.
///
/// Both are stored, since `1 - t` rounds differently from `t`. An interpolation then gives the same
/// bits from either end, which keeps meshes free of cracks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend<W>(pub(super) W, pub(super) W);

impl<W: Wide> Blend<W> {
    /// The weights for `t = fraction`.
    pub(super) fn at(fraction: W) -> Self {
        Self(W::ONE - fraction, fraction)
    }

    /// After `step` of `steps` equal steps.
    pub(super) fn step(step: usize, steps: usize) -> Self {
        Self(ratio(steps - step, steps), ratio(step, steps))
    }

    /// Interpolates. It is exact at both ends, and for equal values.
    pub(super) fn of(self, first: W, second: W) -> W {
        if first == second { first } else { first * self.0 + second * self.1 }
    }

    pub(super) fn each<const N: usize>(self, first: &[W; N], second: &[W; N]) -> [W; N] {
        core::array::from_fn(|axis| self.of(first[axis], second[axis]))
    }
}

/// A span of a spline, and the parameter within it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location<W> {
    pub(super) span: usize,
    pub(super) local_t: Blend<W>,
}

impl<W: Wide> Location<W> {
    /// A little further into the span, where a derivative that vanishes here has nearly its
    /// limiting direction.
    pub(super) fn nudged(self) -> Self {
        let (Blend(first, second), nudge) = (self.local_t, W::ONE.shifted(-10));
        let nudge = if second < first { nudge } else { -nudge };
        Self { local_t: Blend(first - nudge, second + nudge), ..self }
    }
}

/// Converts a count, which the limits on points and segments keep within `i32`.
pub(super) fn whole<W: Wide>(count: usize) -> W {
    W::whole(count as i32)
}

pub(crate) fn ratio<W: Wide>(part: usize, total: usize) -> W {
    whole::<W>(part) / whole(total)
}
