//! Skinning and blend shapes (morph targets) for vertices in plain arrays.

use super::bone::{Bone, Influence};
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, triple};

/// Adds `weight` times a blend shape's offsets to positions or normals. Shapes come before skinning.
///
/// ```
/// let mut positions = [[1.0, 0.0, 0.0]];
/// trilume::anim::add_blend_shape(&mut positions, &[[0.0, 2.0, 0.0]], 0.25)?;
/// assert_eq!(positions, [[1.0, 0.5, 0.0]]);
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "morph target")]
pub fn add_blend_shape<R: Real>(
    vectors: &mut [[R; 3]],
    offsets: &[[R; 3]],
    weight: R,
) -> Result<(), Error> {
    let needed = vectors.len();
    require(offsets.len() >= needed, Error::TooShort { buffer: Subject::BlendShape, needed })?;
    require(weight.is_finite(), Error::Invalid(Subject::BlendShape))?;
    if weight != R::ZERO {
        for (vector, &offset) in vectors.iter_mut().zip(offsets) {
            *vector = triple::add_scaled(*vector, offset, weight);
        }
    }
    Ok(())
}

/// The skinning weights of a mesh: four bone indices and four weights for each vertex.
///
/// ```
/// use trilume::anim::{Bone, Skin, Skinning};
/// use trilume::{Mat4, Vec3};
///
/// let skin = Skin::new(&[[0, 1, 0, 0]], &[[0.5, 0.5, 0.0, 0.0]])?;
/// let still = Bone::new(&Mat4::IDENTITY, Skinning::Linear)?;
/// let raised = Bone::new(&Mat4::translation(Vec3::Y), Skinning::Linear)?;
/// let mut positions = [[1.0, 0.0, 0.0]];
/// skin.apply(&[still, raised], &mut positions, &mut [])?;
/// assert_eq!(positions, [[1.0, 0.5, 0.0]]);
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Skin<'a, R> {
    bones: &'a [[u16; 4]],
    weights: &'a [[R; 4]],
    bone_count: usize,
}

impl<'a, R: Real> Skin<'a, R> {
    /// Each vertex's weights must add up to 1. A bone whose weight is 0 need not exist.
    pub fn new(bones: &'a [[u16; 4]], weights: &'a [[R; 4]]) -> Result<Self, Error> {
        let tolerance = R::from_short(1 << 10);
        let sums_to_one = |own: &[R; 4]| {
            let excess = own.iter().fold(-R::ONE, |sum, &weight| sum + weight);
            excess.abs() <= tolerance && own.iter().all(|&weight| weight >= R::ZERO)
        };
        let is_valid = bones.len() == weights.len() && weights.iter().all(sums_to_one);
        require(is_valid, Error::Invalid(Subject::Skin))?;
        let pairs = bones.as_flattened().iter().zip(weights.as_flattened());
        let last = pairs.filter(|(_, weight)| **weight > R::ZERO).map(|(&bone, _)| bone).max();
        Ok(Self { bones, weights, bone_count: last.map_or(0, |last| usize::from(last) + 1) })
    }

    /// Skins the bind pose's vertices in place. `normals` may be empty.
    pub fn apply(
        &self,
        bones: &[Bone<R>],
        positions: &mut [[R; 3]],
        normals: &mut [[R; 3]],
    ) -> Result<(), Error> {
        let at_least =
            |count, buffer, needed| require(count >= needed, Error::TooShort { buffer, needed });
        at_least(bones.len(), Subject::Bones, self.bone_count)?;
        at_least(positions.len(), Subject::Positions, self.bones.len())?;
        if !normals.is_empty() {
            at_least(normals.len(), Subject::Normals, self.bones.len())?;
        }
        let (mut normals, mut influence) = (normals.iter_mut(), Influence::NONE);
        for ((position, &own), weights) in positions.iter_mut().zip(self.bones).zip(self.weights) {
            influence.set(|slot| weights[slot].at_most(R::ONE).to_unit(), |slot| own[slot]);
            let normal = normals.next();
            let direction = normal.as_ref().map_or([R::Unit::ZERO; 3], |own| R::direction(**own));
            let (moved, direction) = influence.deform(bones, *position, direction);
            *position = moved;
            // Where opposed bones cancel, any normal serves, but a mesh refuses one of zero.
            let direction = triple::map(R::direction(direction), R::from_unit);
            if let Some(normal) = normal.filter(|_| direction != [R::ZERO; 3]) {
                *normal = direction;
            }
        }
        Ok(())
    }
}
