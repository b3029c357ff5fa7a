//! Revolute joints with limits, and the forward kinematics of a chain of them.

use super::axis_angle::AxisAngle;
use crate::anim::validate::vector;
use crate::curve::validate::is_in_range;
use crate::error::{Error, Subject, require};
use crate::math::wide::{length, unit};
use crate::math::{Arithmetic, Real, Vec3, triple, wide};

/// A revolute joint (a hinge) and the bone that it rotates. Joints with bones of no length between
/// them make a ball joint.
///
/// ```
/// use trilume::{Vec3, anim::Joint};
///
/// const ELBOW: Joint<f32> = Joint::new(Vec3::Z, Vec3::new(0.3, 0.0, 0.0)).with_limits(0.0, 2.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Joint<R> {
    axis: Vec3<R>,
    bone: Vec3<R>,
    pub(super) limits: Option<[R; 2]>,
}

impl<R: Real> Joint<R> {
    /// A joint with no limits about `axis`, of any length. `bone` leads to the next joint or the
    /// tip. Both are given for the pose in which every angle of the chain is zero.
    pub const fn new(axis: Vec3<R>, bone: Vec3<R>) -> Self {
        Self { axis, bone, limits: None }
    }

    /// Limits the angle to the range from `lower` to `upper` radians.
    pub const fn with_limits(self, lower: R, upper: R) -> Self {
        Self { limits: Some([lower, upper]), ..self }
    }

    /// The length of the bone, if the joint is valid.
    pub(super) fn check(&self) -> Result<R::Wide, Error> {
        unit(self.axis.widen()).ok_or(Error::Invalid(Subject::Axis))?;
        let are_valid =
            |[lower, upper]: [R; 2]| lower <= upper && is_in_range(lower) && is_in_range(upper);
        require(self.limits.is_none_or(are_valid), Error::Invalid(Subject::Limits))?;
        vector(self.bone, Subject::Limb).map(length)
    }

    pub(super) fn limit(&self, angle: R) -> R {
        self.limits.map_or(angle, |[lower, upper]| angle.at_least(lower).at_most(upper))
    }

    /// Whether a limit stops it from turning in the direction of `gradient`.
    pub(super) fn is_stopped(&self, angle: R, gradient: R::Wide) -> bool {
        let is_at = |[lower, upper]: [R; 2]| {
            if gradient < R::Wide::ZERO { angle <= lower } else { angle >= upper }
        };
        self.limits.is_some_and(is_at)
    }
}

/// A joint's position relative to the root, its axis, and its bone's frame.
pub(super) struct Link<W> {
    pub(super) position: [W; 3],
    pub(super) hinge: [W; 3],
    pub(super) axes: [[W; 3]; 3],
}

/// Calls `visit` with each link, and returns the tip's position relative to the root.
pub(super) fn forward_kinematics<R: Real>(
    joints: &[Joint<R>],
    angles: &[R],
    visit: &mut dyn FnMut(usize, &Link<R::Wide>),
) -> [R::Wide; 3] {
    let mut axes = [Vec3::<R>::X, Vec3::Y, Vec3::Z].map(Vec3::widen);
    let mut position = [R::Wide::ZERO; 3];
    for (index, (joint, angle)) in joints.iter().zip(angles).enumerate() {
        let mut hinge = to_root(&axes, joint.axis);
        wide::normalize(&mut hinge);
        let (sin, cos) = angle.sin_cos();
        // Normalize, or rounding would stretch the bones by more than the solver's last steps gain.
        let mut circle = [sin.widen(), cos.widen()];
        wide::normalize(&mut circle);
        let rotation = AxisAngle { axis: hinge, sin: circle[0], cos: circle[1] };
        axes = axes.map(|axis| rotation.apply(axis));
        visit(index, &Link { position, hinge, axes });
        position = triple::add(position, to_root(&axes, joint.bone));
    }
    position
}

fn to_root<R: Real>(axes: &[[R::Wide; 3]; 3], local: Vec3<R>) -> [R::Wide; 3] {
    let local = local.widen();
    triple::transpose(*axes).map(|row| wide::dot(&row, &local))
}
