//! Casting many rays in one go, so that the processor can overlap them.

use super::cast::{Aim, Contact};
use super::world::World;
use crate::math::line::Line;

/// A ray, and what it has met.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub(super) ray: Line<f32>,
    pub(super) reach: f32,
    pub(super) found: Option<Contact<'a, f32>>,
}

impl Probe<'_> {
    #[inline(always)]
    pub(super) const fn new(ray: Line<f32>, reach: f32) -> Self {
        Self { ray, reach, found: None }
    }
}

impl<'a> World<'a, f32> {
    /// [`cast`](Self::cast) for each of some new probes.
    pub(super) fn cast_all(&self, probes: &mut [Probe<'a>], aim: Aim) {
        #[cfg(feature = "simd")]
        if let Some(packs) = &self.packs {
            packs.cast_all(self.instances, self.vector_unit, probes, aim);
            if !self.is_all_packed() {
                for Probe { ray, reach, found } in probes {
                    *found = self.cast_further(ray, *reach, aim, *found);
                }
            }
            return;
        }
        for Probe { ray, reach, found } in probes {
            *found = self.cast(ray, *reach, aim);
        }
    }
}
