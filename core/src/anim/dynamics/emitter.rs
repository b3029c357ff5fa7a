//! [`Fountain`]: a point emitter that launches particles with random velocities.

use core::ops::Range;

use super::particles::Particles;
use crate::anim::validate::{amount, vector};
use crate::error::{Error, Subject};
use crate::math::{Real, Vec3, Wide, random, triple};

/// A particle emitter. It launches particles in turn, so that each launch reuses the oldest.
///
/// ```
/// use trilume::Vec3;
/// use trilume::anim::{Fountain, Particles};
///
/// let (mut positions, mut velocities) = ([[0.0; 3]; 240], [[0.0; 3]; 240]);
/// let mut drops = Particles::new(&mut positions, &mut velocities);
/// let fountain = Fountain::new(Vec3::ZERO, Vec3::new(0.0, 5.0, 0.0)).with_spread(1.0);
/// for frame in 0..100 {
///     // Four a frame, so each lives for 60 frames.
///     fountain.launch(&mut drops, 4 * frame..4 * frame + 4)?;
/// }
/// assert!(drops.velocities().iter().all(|velocity| velocity[1] >= 4.0));
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "emitter", alias = "particle emitter")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fountain<R> {
    origin: Vec3<R>,
    velocity: Vec3<R>,
    spread: R,
    seed: u32,
}

impl<R: Real> Fountain<R> {
    /// Every particle leaves `origin` at `velocity`.
    pub const fn new(origin: Vec3<R>, velocity: Vec3<R>) -> Self {
        Self { origin, velocity, spread: R::ZERO, seed: 0 }
    }

    /// Adds a random velocity, drawn uniformly from a ball of this radius.
    pub const fn with_spread(self, spread: R) -> Self {
        Self { spread, ..self }
    }

    /// Chooses other random velocities. Each depends only on the seed and the launch's number.
    pub const fn with_seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// Makes the launches with these numbers. Launch `n` takes particle `n` modulo their count.
    pub fn launch(&self, particles: &mut Particles<R>, launches: Range<u32>) -> Result<(), Error> {
        vector(self.origin, Subject::Fountain)?;
        let velocity = vector(self.velocity, Subject::Fountain)?;
        let (spread, count) = (amount(self.spread, Subject::Fountain)?, particles.count()?);
        // Any earlier ones would be overwritten.
        for launch in launches.rev().take(count) {
            let scatter = in_ball(launch ^ random::mix(self.seed));
            let index = launch as usize % count;
            particles.positions[index] = self.origin.to_array();
            particles.velocities[index] =
                Vec3::narrow(&triple::add_scaled(velocity, scatter, spread)).to_array();
        }
        Ok(())
    }
}

/// Rejection sampling of the unit ball. One key in 140,000 gives up, and returns the centre.
fn in_ball<W: Wide>(key: u32) -> [W; 3] {
    let coordinate = |draw| random::fraction::<W>(key, draw).shifted(1) - W::ONE;
    let mut points = (0..16).map(|attempt| [0, 1, 2].map(|axis| coordinate(3 * attempt + axis)));
    points.find(|&point| triple::dot(point, point) <= W::ONE).unwrap_or([W::ZERO; 3])
}
