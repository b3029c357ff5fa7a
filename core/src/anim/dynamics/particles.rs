//! [`Particles`]: positions, velocities, masses and pins, borrowed from the caller.

use crate::anim::validate::vector;
use crate::curve::validate::is_in_range;
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide};

/// Points that [`Dynamics::step`](super::Dynamics::step) moves. Their positions are what a
/// [`Mesh`](crate::Mesh) takes.
///
/// ```
/// use trilume::{Mesh, anim::Particles};
///
/// let (mut positions, mut velocities) = ([[0.0; 3]; 10], [[0.0; 3]; 10]);
/// let particles = Particles::new(&mut positions, &mut velocities).with_pinned(&[0]);
/// let dots = Mesh::points(particles.positions())?;
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Debug)]
pub struct Particles<'a, R> {
    pub(super) positions: &'a mut [[R; 3]],
    pub(super) velocities: &'a mut [[R; 3]],
    masses: Option<&'a [R]>,
    pub(super) pinned: &'a [u32],
}

impl<'a, R: Real> Particles<'a, R> {
    /// Free particles of mass 1. Velocities are in units a second.
    pub fn new(positions: &'a mut [[R; 3]], velocities: &'a mut [[R; 3]]) -> Self {
        Self { positions, velocities, masses: None, pinned: &[] }
    }

    /// Sets one mass for all, or one for each.
    pub fn with_masses(self, masses: &'a [R]) -> Self {
        Self { masses: Some(masses), ..self }
    }

    /// Pins these particles, which then stay wherever you put them.
    pub fn with_pinned(self, pinned: &'a [u32]) -> Self {
        Self { pinned, ..self }
    }

    /// Where they are.
    pub fn positions(&self) -> &[[R; 3]] {
        self.positions
    }

    /// For moving them between steps, such as to carry a pin along.
    pub fn positions_mut(&mut self) -> &mut [[R; 3]] {
        self.positions
    }

    /// How fast they move.
    pub fn velocities(&self) -> &[[R; 3]] {
        self.velocities
    }

    /// For pushing them between steps.
    pub fn velocities_mut(&mut self) -> &mut [[R; 3]] {
        self.velocities
    }

    pub(super) fn mass(&self, index: usize) -> R {
        self.masses.and_then(|all| all.get(index).or(all.first())).copied().unwrap_or(R::ONE)
    }

    /// How many there are, if each has a velocity.
    pub(super) fn count(&self) -> Result<usize, Error> {
        let count = self.positions.len();
        require(self.velocities.len() == count, Error::Invalid(Subject::Particles))?;
        Ok(count)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let count = self.count()?;
        for &value in self.positions.iter().chain(&*self.velocities) {
            vector(value, Subject::Particles)?;
        }
        let is_mass = |&mass: &R| is_in_range(mass) && mass.widen() >= R::Wide::ONE.shifted(-40);
        let are_valid = |all: &[R]| [1, count].contains(&all.len()) && all.iter().all(is_mass);
        require(self.masses.is_none_or(are_valid), Error::Invalid(Subject::Masses))?;
        check_indices(self.pinned, count)
    }
}

pub(super) fn check_indices(indices: &[u32], vertices: usize) -> Result<(), Error> {
    let stray = indices.iter().map(|&index| index as usize).find(|&index| index >= vertices);
    stray.map_or(Ok(()), |index| Err(Error::BadIndex { index, vertices }))
}
