//! [`Chain`]: inverse kinematics for any number of revolute joints, with limits and random
//! restarts.

use super::joint::{Joint, forward_kinematics};
use super::least_squares::Solver;
use crate::anim::validate::{check_iterations, first, vector};
use crate::curve::validate::{is_in_range, positive};
use crate::error::{Error, Subject, require};
use crate::math::wide::length;
use crate::math::{Arithmetic, Mat4, Real, Vec3, Wide, triple};

/// A kinematic chain from a root to a tip (the end effector). Its pose is an angle in radians for
/// each joint, which you keep.
///
/// ```
/// use trilume::Vec3;
/// use trilume::anim::{Chain, Joint, chain_words};
///
/// let joints = [Joint::new(Vec3::Z, Vec3::X).with_limits(-1.0, 1.0); 4];
/// let (arm, mut angles) = (Chain::new(&joints)?, [0.0; 4]);
/// let target = Vec3::new(2.0, 2.0, 0.0);
/// arm.solve(target, &mut angles, &mut [0; chain_words::<f32>(4)])?;
/// assert!((arm.tip(&angles)? - target).length() < 0.001);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a, R: Real> {
    joints: &'a [Joint<R>],
    length: R::Wide,
    root: Vec3<R>,
    tolerance: Option<R>,
    iterations: usize,
    restarts: usize,
}

/// The result of [`Chain::solve`]: how near the tip came to the target.
///
/// ```
/// use trilume::Vec3;
/// use trilume::anim::{Chain, Joint, chain_words};
///
/// let (joints, mut workspace) = ([Joint::new(Vec3::Z, Vec3::X)], [0; chain_words::<f32>(1)]);
/// let reach = Chain::new(&joints)?.solve(Vec3::new(0.0, 3.0, 0.0), &mut [0.0f32], &mut workspace)?;
/// assert!(!reach.reached && (reach.distance - 2.0).abs() < 0.001);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach<R> {
    /// Whether the tip is within the tolerance of the target.
    pub reached: bool,
    /// From the tip to the target.
    pub distance: R,
    /// How many steps were tried, over all restarts.
    pub iterations: usize,
}

impl<'a, R: Real> Chain<'a, R> {
    /// A chain whose first joint is at the origin. At least one bone must have a length.
    pub fn new(joints: &'a [Joint<R>]) -> Result<Self, Error> {
        let mut length = R::Wide::ZERO;
        for joint in joints {
            length = length + joint.check()?;
        }
        require(length >= R::Wide::ONE.shifted(-40), Error::Invalid(Subject::Limb))?;
        Ok(Self { joints, length, root: Vec3::ZERO, tolerance: None, iterations: 64, restarts: 8 })
    }

    /// Places the first joint at `root`.
    pub fn with_root(self, root: Vec3<R>) -> Self {
        Self { root, ..self }
    }

    /// How near to the target is near enough. By default, 1/8192 of the chain's length.
    pub fn with_tolerance(self, tolerance: R) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The most steps from each starting pose. By default, 64.
    pub fn with_iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// How many other poses to start from while the target is missed, since limits can trap a
    /// chain. By default, 8. With none, the pose never jumps, but a trapped chain stays so.
    pub fn with_restarts(self, restarts: usize) -> Self {
        Self { restarts, ..self }
    }

    /// Moves `angles`, within their limits, until the tip is at `target` or as near as was found.
    /// The last frame's angles are the best start. `workspace` needs
    /// [`chain_words`](super::chain_words).
    pub fn solve(
        &self,
        target: Vec3<R>,
        angles: &mut [R],
        workspace: &mut [u32],
    ) -> Result<Reach<R>, Error> {
        let (root, inverse_length) = (self.checked_root(angles)?, R::Wide::ONE / self.length);
        let target =
            triple::scale(triple::sub(vector(target, Subject::Target)?, root), inverse_length);
        let tolerance = match self.tolerance {
            Some(own) => positive(own, Subject::Tolerance)? * inverse_length,
            None => R::Wide::ONE.shifted(-13),
        };
        check_iterations(self.iterations, 1)?;
        check_iterations(self.restarts, 0)?;

        let mut solver = Solver::new(self.joints, inverse_length, target, workspace)?;
        solver.start(angles);
        let (mut tip, mut iterations) = solver.run(tolerance, self.iterations);
        solver.finish(angles);
        let residual = |tip| length(triple::sub(target, tip));
        // No pose is nearer than one that points straight at the target.
        let best_possible = (length(target) - R::Wide::ONE).at_least(R::Wide::ZERO);
        for restart in 1..=self.restarts as u32 {
            if residual(tip) <= best_possible + tolerance {
                break;
            }
            solver.start(angles);
            solver.randomize(restart);
            let (new_tip, tried) = solver.run(tolerance, self.iterations);
            iterations += tried;
            // Jumping between poses that are as good as each other would look like a twitch.
            if solver.improvement(tip, new_tip) > tolerance || residual(new_tip) <= tolerance {
                tip = new_tip;
                solver.finish(angles);
            }
        }
        let distance = R::narrow(residual(tip) * self.length);
        Ok(Reach { reached: residual(tip) <= tolerance, distance, iterations })
    }

    /// The end of the last bone. Here and in [`write_transforms`](Self::write_transforms), angles
    /// may be past their limits.
    pub fn tip(&self, angles: &[R]) -> Result<Vec3<R>, Error> {
        let root = self.checked_root(angles)?;
        Ok(Vec3::narrow(&triple::add(
            root,
            forward_kinematics(self.joints, angles, &mut |_, _| ()),
        )))
    }

    /// Writes a transform for each bone, which poses a mesh that has its joint at the origin.
    pub fn write_transforms(&self, angles: &[R], transforms: &mut [Mat4<R>]) -> Result<(), Error> {
        let root = self.checked_root(angles)?;
        let transforms = first(transforms, self.joints.len(), Subject::Transform)?;
        forward_kinematics(self.joints, angles, &mut |index, link| {
            let ([x, y, z], position) = (link.axes, triple::add(root, link.position));
            transforms[index] = Mat4::IDENTITY;
            for (axis, row) in transforms[index].rows.iter_mut().enumerate().take(3) {
                *row = [x, y, z, position].map(|column| R::narrow(column[axis]));
            }
        });
        Ok(())
    }

    /// The root, if it and the angles are valid.
    fn checked_root(&self, angles: &[R]) -> Result<[R::Wide; 3], Error> {
        let are_valid =
            angles.len() == self.joints.len() && angles.iter().copied().all(is_in_range);
        require(are_valid, Error::Invalid(Subject::Angles))?;
        vector(self.root, Subject::Limb)
    }
}
