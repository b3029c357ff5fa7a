//! The damped least squares solver for a chain (Buss, "Introduction to Inverse Kinematics with
//! Jacobian Transpose, Pseudoinverse and Damped Least Squares Methods", 2004). The damping is
//! proportional to the remaining distance, and rises whenever a step fails, as in
//! Levenberg-Marquardt.

use super::joint::{Joint, forward_kinematics};
use crate::anim::validate::{first, take, words};
use crate::error::{Error, Subject};
use crate::math::wide::length;
use crate::math::{Arithmetic, Real, Wide, random, triple, wide};

/// The words of workspace that [`Chain::solve`](super::Chain::solve) needs for this many joints.
pub const fn chain_words<R: Real>(joints: usize) -> usize {
    words::<[R::Wide; 3]>(joints).saturating_add(words::<[R; 2]>(joints))
}

/// A local search from one starting pose. Lengths are in units of the whole chain's length.
pub(super) struct Solver<'a, R: Real> {
    joints: &'a [Joint<R>],
    inverse_length: R::Wide,
    target: [R::Wide; 3],
    angles: &'a mut [R],
    trial: &'a mut [R],
    /// The tip's derivative by each joint's angle; zero for a joint that a limit stops.
    jacobian: &'a mut [[R::Wide; 3]],
}

impl<'a, R: Real> Solver<'a, R> {
    pub(super) fn new(
        joints: &'a [Joint<R>],
        inverse_length: R::Wide,
        target: [R::Wide; 3],
        workspace: &'a mut [u32],
    ) -> Result<Self, Error> {
        let count = joints.len();
        let rest = &mut first(workspace, chain_words::<R>(count), Subject::Workspace)?;
        let (angles, trial, jacobian) = (take(rest, count), take(rest, count), take(rest, count));
        Ok(Self { joints, inverse_length, target, angles, trial, jacobian })
    }

    /// Starts from `angles`, as far as the limits allow.
    pub(super) fn start(&mut self, angles: &[R]) {
        for ((own, joint), &angle) in self.angles.iter_mut().zip(self.joints).zip(angles) {
            *own = joint.limit(angle);
        }
        self.trial.copy_from_slice(self.angles);
    }

    /// Replaces `angles` with the pose that was found. A free joint takes the short way round.
    pub(super) fn finish(&self, angles: &mut [R]) {
        let circle = R::PI.widen().shifted(1);
        for ((angle, joint), &found) in angles.iter_mut().zip(self.joints).zip(&*self.angles) {
            let turns = ((found - *angle).widen() / circle).rounded();
            let unwound = found - R::narrow(R::Wide::whole(turns) * circle);
            *angle = if joint.limits.is_some() { found } else { unwound };
        }
    }

    /// Perturbs each angle at random. The first restart moves only a little, which frees a straight
    /// chain whose target is in line with it.
    pub(super) fn randomize(&mut self, restart: u32) {
        let spread = if restart == 1 { R::Wide::ONE.shifted(-2) } else { R::PI.widen() };
        for ((angle, joint), draw) in self.angles.iter_mut().zip(self.joints).zip(0..) {
            let near = [-spread, spread].map(|offset| R::narrow(angle.widen() + offset));
            let range = joint.limits.filter(|_| restart > 1).unwrap_or(near);
            let [low, high] = range.map(|end| joint.limit(end).widen());
            *angle = joint.limit(R::narrow(low + (high - low) * random::fraction(restart, draw)));
        }
    }

    /// Steps until the tip is within `tolerance` or comes no nearer. Returns the tip, and how many
    /// steps were tried.
    pub(super) fn run(&mut self, tolerance: R::Wide, max_steps: usize) -> ([R::Wide; 3], usize) {
        let (mut tip, mut lambda) = (self.tip(self.angles), R::Wide::ONE.shifted(-2));
        let (mut is_linearized, mut has_momentum) = (false, false);
        for tried in 0..max_steps {
            let error = triple::sub(self.target, tip);
            let distance = length(error);
            if distance <= tolerance || lambda > R::Wide::ONE.shifted(12) {
                return (tip, tried);
            }
            if !is_linearized {
                self.linearize(tip, error);
            }
            let expected = triple::add(tip, self.propose(error, lambda * distance, has_momentum));
            let new_tip = self.tip(self.trial);
            let improvement = self.improvement(tip, new_tip);
            is_linearized = improvement <= R::Wide::ZERO;
            if is_linearized {
                (lambda, has_momentum) = (lambda.shifted(if has_momentum { 1 } else { 2 }), false);
                continue;
            }
            if improvement.shifted(2) > self.improvement(tip, expected) * R::Wide::whole(3) {
                lambda = lambda.shifted(-1).at_least(R::Wide::ONE.shifted(-12));
            }
            self.angles.swap_with_slice(self.trial);
            tip = new_tip;
            if improvement < tolerance.shifted(-12) {
                return (tip, tried + 1);
            }
            // Out of reach, the damping stays high and the steps short, so momentum has to help.
            has_momentum = improvement.shifted(4) < distance;
        }
        (tip, max_steps)
    }

    /// How much nearer to the target `new` is than `old`. The difference of the two distances
    /// would be all rounding for a far target.
    pub(super) fn improvement(&self, old: [R::Wide; 3], new: [R::Wide; 3]) -> R::Wide {
        let [before, after] = [old, new].map(|tip| triple::sub(self.target, tip));
        let both = (length(before) + length(after)).at_least(R::Wide::ONE.shifted(-60));
        wide::dot(&triple::sub(new, old), &triple::add(before, after)) / both
    }

    fn tip(&self, angles: &[R]) -> [R::Wide; 3] {
        triple::scale(forward_kinematics(self.joints, angles, &mut |_, _| ()), self.inverse_length)
    }

    fn linearize(&mut self, tip: [R::Wide; 3], error: [R::Wide; 3]) {
        forward_kinematics(self.joints, self.angles, &mut |index, link| {
            let lever = triple::add_scaled(tip, link.position, -self.inverse_length);
            let column = wide::cross(&link.hinge, &lever);
            let gradient = wide::dot(&column, &error);
            let is_stopped = self.joints[index].is_stopped(self.angles[index], gradient);
            self.jacobian[index] = if is_stopped { [R::Wide::ZERO; 3] } else { column };
        });
    }

    /// Sets the trial pose to `angles + J' (J J' + damping I)^-1 error`, within the limits. With
    /// momentum, `trial` holds the previous pose, and most of the last step is repeated. Returns
    /// the tip's motion as the linear model predicts it.
    fn propose(
        &mut self,
        error: [R::Wide; 3],
        damping: R::Wide,
        has_momentum: bool,
    ) -> [R::Wide; 3] {
        let (zero, one) = (R::Wide::ZERO, R::Wide::ONE);
        let mut matrix = [[damping, zero, zero], [zero, damping, zero], [zero, zero, damping]];
        for &column in &*self.jacobian {
            matrix = triple::zip(matrix, column, |row, part| triple::add_scaled(row, column, part));
        }
        let size = wide::moderate(matrix.as_flattened_mut());
        let (cofactors, determinant) = wide::cofactors(&matrix);
        let solution = cofactors.map(|row| wide::dot(&row, &error) / size / determinant);
        let momentum = if has_momentum { one - one.shifted(-3) } else { zero };
        let mut moved = [zero; 3];
        for (index, (trial, joint)) in self.trial.iter_mut().zip(self.joints).enumerate() {
            let (angle, column) = (self.angles[index], self.jacobian[index]);
            let change = wide::dot(&column, &solution) + (angle - *trial).widen() * momentum;
            *trial = joint.limit(angle + R::narrow(change.at_least(-one).at_most(one)));
            moved = triple::add_scaled(moved, column, (*trial - angle).widen());
        }
        moved
    }
}
