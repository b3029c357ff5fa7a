//! Implicit Euler with the springs linearised once a step (Baraff and Witkin, "Large Steps in Cloth
//! Simulation", 1998).
//!
//! The new velocity `u` solves `(M + h C + h^2 K) u = M v + h f`, where `f` is the force at zero
//! velocity, and `C` and `K` are the damping and stiffness matrices. Conjugate gradients need only
//! products with the matrix. Preconditioning by mass alone conserves momentum and holds the pins.

use super::forces::Forces;
use super::spring::Spring;
use super::state::{State, Vectors};
use crate::anim::validate::{take, words};
use crate::error::{Error, require};
use crate::math::{Arithmetic, Real, Wide, triple, wide};

/// A spring's 3 x 3 block of the matrix: its direction, an axial term and an isotropic term.
type Block<W> = [W; 5];

pub(super) const fn implicit_words<R: Real>(particles: usize, springs: usize) -> usize {
    words::<[[R::Wide; 3]; 2]>(particles).saturating_add(words::<Block<R::Wide>>(springs))
}

struct Matrix<'a, R: Real> {
    /// `1 + h drag`.
    inertia: R::Wide,
    springs: &'a [Spring<R>],
    blocks: &'a [Block<R::Wide>],
}

impl<R: Real> Matrix<'_, R> {
    fn multiply(&self, masses: &[R::Wide], vector: &[[R::Wide; 3]], product: Vectors<R>) {
        for ((product, &value), &mass) in product.iter_mut().zip(vector).zip(masses) {
            *product = triple::scale(value, mass * self.inertia);
        }
        for (spring, &[x, y, z, axial, isotropic]) in self.springs.iter().zip(self.blocks) {
            let (direction, relative) = ([x, y, z], spring.difference(vector));
            let lengthwise = triple::scale(direction, -axial * triple::dot(direction, relative));
            spring.add_to_ends(triple::add_scaled(lengthwise, relative, -isotropic), product);
        }
    }
}

fn block<R: Real>(spring: &Spring<R>, positions: &[[R::Wide; 3]], time: R::Wide) -> Block<R::Wide> {
    let (([x, y, z], length), rest) = (spring.measure(positions), spring.rest_length.widen());
    let stiffness = spring.stiffness.widen() * time * time;
    // A compressed spring has negative transverse stiffness. Dropping it keeps the matrix definite.
    let isotropic =
        if length > rest { stiffness * (length - rest) / length } else { R::Wide::ZERO };
    [x, y, z, stiffness - isotropic + spring.damping.widen() * time, isotropic]
}

pub(super) fn implicit_euler<R: Real>(
    forces: &Forces<R>,
    state: &mut State<R>,
    time: R::Wide,
    iterations: usize,
    mut workspace: &mut [u32],
) -> Result<(), Error> {
    let (count, rest, springs) = (state.count(), &mut workspace, forces.springs);
    let (search, product): (Vectors<R>, Vectors<R>) = (take(rest, count), take(rest, count));
    let blocks = take(rest, springs.len());
    for (value, spring) in blocks.iter_mut().zip(springs) {
        *value = block(spring, state.positions, time);
    }
    let matrix = Matrix { inertia: R::Wide::ONE + forces.drag * time, springs, blocks };

    search.fill([R::Wide::ZERO; 3]);
    state.velocities.swap_with_slice(search);
    forces.apply(state);
    state.velocities.swap_with_slice(search);
    // The old velocities are the first guess. From here on, the state's forces hold the residual.
    matrix.multiply(state.masses, state.velocities, product);
    for (index, &guess) in product.iter().enumerate() {
        let momentum = triple::scale(state.velocities[index], state.masses[index]);
        let excess = triple::sub(momentum, guess);
        state.forces[index] = triple::add_scaled(excess, state.forces[index], time);
    }
    if !conjugate_gradients(&matrix, state, iterations, search, product)? {
        limit_energy(&matrix, state, product);
    }
    add_scaled(state.positions, state.velocities, time);
    Ok(())
}

/// Whether the velocities were found within the given iterations. `search` starts as zero.
fn conjugate_gradients<R: Real>(
    matrix: &Matrix<R>,
    state: &mut State<R>,
    iterations: usize,
    search: Vectors<R>,
    product: Vectors<R>,
) -> Result<bool, Error> {
    let mut error = residual(state)?;
    let (tolerance, mut beta) = (error.shifted(-30), R::Wide::ZERO);
    for _ in 0..iterations {
        if error <= tolerance {
            break;
        }
        for (index, value) in search.iter_mut().enumerate() {
            *value = triple::add_scaled(state.acceleration(index), *value, beta);
        }
        matrix.multiply(state.masses, search, product);
        let curvature = dot(search, product);
        if curvature <= R::Wide::ZERO {
            break;
        }
        let alpha = error / curvature;
        add_scaled(state.velocities, search, alpha);
        add_scaled(state.forces, product, -alpha);
        let last = core::mem::replace(&mut error, residual(state)?);
        beta = error / last;
    }
    Ok(error <= tolerance)
}

/// The square of the residual, over mass.
fn residual<R: Real>(state: &State<R>) -> Result<R::Wide, Error> {
    let each = (0..state.count()).map(|at| triple::dot(state.forces[at], state.acceleration(at)));
    let sum = each.fold(R::Wide::ZERO, |sum, term| sum + term);
    require(sum <= R::Wide::ONE.shifted(126), Error::Diverged)?;
    Ok(sum)
}

/// Scales an unconverged solution until it is orthogonal to its residual. Like the true solution,
/// it then adds no energy to the linearised springs, however few the iterations were.
fn limit_energy<R: Real>(matrix: &Matrix<R>, state: &mut State<R>, product: Vectors<R>) {
    matrix.multiply(state.masses, state.velocities, product);
    let (excess, whole) = (-dot(state.velocities, state.forces), dot(state.velocities, product));
    if excess > R::Wide::ZERO && whole > R::Wide::ZERO {
        let factor = (R::Wide::ONE - excess / whole).at_least(R::Wide::ZERO);
        wide::scale(state.velocities.as_flattened_mut(), factor);
    }
}

fn dot<W: Wide>(a: &[[W; 3]], b: &[[W; 3]]) -> W {
    wide::dot(a.as_flattened(), b.as_flattened())
}

fn add_scaled<W: Wide>(totals: &mut [[W; 3]], vectors: &[[W; 3]], factor: W) {
    for (total, &vector) in totals.iter_mut().zip(vectors) {
        *total = triple::add_scaled(*total, vector, factor);
    }
}
