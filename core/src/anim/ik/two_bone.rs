//! Analytic inverse kinematics for two bones, by the law of cosines.

use super::axis_angle::{AxisAngle, any_perpendicular, perpendicular};
use crate::anim::validate::vector;
use crate::error::{Error, Subject};
use crate::math::wide::{length, unit};
use crate::math::{Arithmetic, Quat, Real, Vec3, Wide, triple, wide};

/// An arm or leg as [`solve_limb`] posed it, in the space of the points that it was given.
///
/// ```
/// use trilume::{Vec3, anim::solve_limb};
///
/// let arm = [Vec3::ZERO, Vec3::new(3.0, 0.0, 0.0), Vec3::new(7.0, 0.0, 0.0)];
/// let limb = solve_limb(arm, Vec3::new(3.0, 4.0, 0.0), Vec3::X)?;
/// assert!(limb.reached && (limb.joint - arm[1]).length() < 1e-5);
/// assert!((limb.lower_turn.rotate(Vec3::X) - Vec3::Y).length() < 1e-5);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limb<R> {
    /// The elbow or knee.
    pub joint: Vec3<R>,
    /// The target, or the nearest point to it that the limb can reach.
    pub tip: Vec3<R>,
    /// The rotation of the first bone from its given pose to the new one.
    pub upper_turn: Quat<R>,
    /// The rotation of the second bone. It includes the first one's, and differs from it only about
    /// the joint's hinge.
    pub lower_turn: Quat<R>,
    /// Whether the target is within reach.
    pub reached: bool,
}

/// Poses two bones, given as their root, joint and tip, so that the tip is nearest to `target`.
///
/// The joint bends towards the point `pole`. If that is in line with the root and the target, it
/// stays on the side where it is.
pub fn solve_limb<R: Real>(
    points: [Vec3<R>; 3],
    target: Vec3<R>,
    pole: Vec3<R>,
) -> Result<Limb<R>, Error> {
    let [root, joint, tip] = points.map(|point| vector(point, Subject::Limb));
    let (root, joint, tip) = (root?, joint?, tip?);
    let (mut upper, mut lower) = (triple::sub(joint, root), triple::sub(tip, joint));
    let (Some(first), Some(second)) = (wide::normalize(&mut upper), wide::normalize(&mut lower))
    else {
        return Err(Error::Invalid(Subject::Limb));
    };
    let mut aim = triple::sub(vector(target, Subject::Target)?, root);
    let pole = triple::sub(vector(pole, Subject::Pole)?, root);

    let distance = wide::normalize(&mut aim).unwrap_or_else(|| {
        aim = unit(triple::sub(tip, root)).unwrap_or(upper);
        R::Wide::ZERO
    });
    let span = distance.at_least((first - second).abs()).at_most(first + second);
    let side = perpendicular(pole, aim, length(pole))
        .or_else(|| perpendicular(upper, aim, R::Wide::ONE))
        .unwrap_or_else(|| any_perpendicular(aim));

    let [along, height] = apex(first, second, span);
    let (lift, hinge) = (triple::scale(side, height), wide::cross(&side, &aim));
    let bones = [along, span - along].map(|part| triple::scale(aim, part));
    let bones = [triple::add(bones[0], lift), triple::sub(bones[1], lift)];
    let [upper_turn, lower_turn] =
        rotations([upper, lower], bones.map(|bone| unit(bone).unwrap_or(aim)), hinge);
    Ok(Limb {
        joint: Vec3::narrow(&triple::add(root, bones[0])),
        tip: Vec3::narrow(&triple::add_scaled(root, aim, span)),
        upper_turn,
        lower_turn,
        reached: (distance - span).abs() <= (first + second).shifted(-16),
    })
}

/// How far along a triangle's `base`, and how far above it, its other two sides meet.
fn apex<W: Wide>(first: W, second: W, base: W) -> [W; 2] {
    if base == W::ZERO {
        return [W::ZERO, first];
    }
    // Heron's formula in factors, which is exactly zero for a straight or folded limb.
    let (sum, skew) = (first + second, (first - second) / base);
    let width = (sum - base).root() * (sum + base).root();
    let height = width * ((W::ONE - skew) * (W::ONE + skew)).root();
    [(base + sum * skew).shifted(-1), height.shifted(-1)]
}

/// The rotations that take two bones to new directions, and their hinge axis to `hinge`.
fn rotations<R: Real>(
    [upper, lower]: [[R::Wide; 3]; 2],
    [new_upper, new_lower]: [[R::Wide; 3]; 2],
    hinge: [R::Wide; 3],
) -> [Quat<R>; 2] {
    let normal = |other| perpendicular(wide::cross(&upper, &other), upper, R::Wide::ONE);
    let swing = AxisAngle::between(upper, new_upper, normal(new_upper).unwrap_or(hinge));
    // A straight limb has no hinge of its own, so it need not twist. One that is straight but for
    // rounding must not either.
    let is_bent = length(wide::cross(&upper, &lower)) > R::Wide::ONE.shifted(-10);
    let swung_hinge = normal(lower).filter(|_| is_bent).map_or(hinge, |own| swing.apply(own));
    let twist = AxisAngle::between(swung_hinge, hinge, new_upper);
    let bend = AxisAngle::between(twist.apply(swing.apply(lower)), new_lower, hinge);
    let upper_turn = twist.to_quat() * swing.to_quat();
    [upper_turn, bend.to_quat() * upper_turn]
}
