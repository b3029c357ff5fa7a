//! Skins one vertex, by linear blend or dual quaternion skinning.

use bytemuck::{Pod, Zeroable};

use crate::error::{Error, Subject, require};
use crate::math::affine::{self, Rows};
use crate::math::{Arithmetic, Mat4, Quat, Real, Unit, Wide, rotation, triple, wide};

/// How a vertex's bone transforms are blended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skinning {
    /// Linear blend skinning, as in glTF. A joint loses volume as it bends or twists.
    #[default]
    Linear,
    /// Dual quaternion skinning, which keeps a joint's volume at several times the cost. See Kavan
    /// et al., "Geometric Skinning with Approximate Dual Quaternion Blending", 2008.
    DualQuaternion,
}

/// A skinning matrix (joint matrix), prepared for a [`Skin`](super::Skin).
///
/// ```
/// use trilume::anim::{Bone, Skinning};
/// use trilume::{Mat4, Vec3};
///
/// // An elbow, one unit along the mesh, is bent.
/// let (place, rest) = (Mat4::translation(Vec3::X) * Mat4::rotation_z(0.5), Mat4::translation(Vec3::X));
/// let forearm = Bone::new(&(place * rest.inverse().unwrap()), Skinning::Linear)?;
/// # Ok::<(), trilume::Error>(())
/// ```
// Three rows for points, three for normals, and a dual quaternion or zeros. With a dual quaternion,
// the rows hold only the scale and shear that are applied before it.
#[doc(alias = "joint matrix")]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Bone<R>([[R; 4]; 8]);

/// The bones of a vertex, each with its weight.
pub(super) struct Influence<R: Real> {
    pairs: [(u16, R::Unit); 4],
    count: usize,
}

impl<R: Real> Bone<R> {
    /// `transform` is a joint's global transform times its inverse bind matrix. All the bones of a
    /// skin need the same `skinning`.
    pub fn new(transform: &Mat4<R>, skinning: Skinning) -> Result<Self, Error> {
        require(transform.is_affine(), Error::Invalid(Subject::Transform))?;
        Ok(Self::from_rows(affine::widen(transform), skinning))
    }

    /// One bone that moves a vertex as these do together, for a vertex that has more than the four
    /// of a [`Skin`](super::Skin). The weights must add up to 1.
    pub fn blend<'a>(weighted: impl IntoIterator<Item = (&'a Self, R)>) -> Self {
        let mut sum = Self::zeroed();
        for (bone, weight) in weighted {
            let is_opposed = dot(sum.real(), bone.real()) < R::ZERO;
            for (row, (sums, own)) in sum.0.iter_mut().zip(&bone.0).enumerate() {
                let weight = if row >= 6 && is_opposed { -weight } else { weight };
                sums.iter_mut().zip(own).for_each(|(sum, &value)| *sum += value * weight);
            }
        }
        sum
    }

    pub(super) fn from_rows(mut rows: Rows<R::Wide>, skinning: Skinning) -> Self {
        let mut bone = Self::zeroed();
        if skinning == Skinning::DualQuaternion {
            let axes = rotation_axes(affine::linear(&rows));
            let real = Quat::from(wide::narrowed(&rotation::from_matrix(triple::transpose(axes))));
            let vector = triple::map(rows, |row| R::narrow(row[3])).into();
            // Twice the usual dual part, which spares a halving here and a doubling for each vertex.
            let dual = Quat { vector, scalar: R::ZERO } * real;
            (bone.0[6], bone.0[7]) = (real.to_array(), dual.to_array());
            rows.iter_mut().for_each(|row| row[3] = R::Wide::ZERO);
            rows = affine::compose(&triple::map(axes, |[x, y, z]| [x, y, z, R::Wide::ZERO]), &rows);
        }
        wide::narrow(rows.as_flattened(), bone.0.as_flattened_mut());

        // The normal matrix, at one norm for all bones, so that only their weights count in a
        // blend.
        let (mut cofactors, determinant) = wide::cofactors(&affine::linear(&rows));
        let size = wide::dot(cofactors.as_flattened(), cofactors.as_flattened()).root();
        if size > R::Wide::ZERO {
            let size = if determinant < R::Wide::ZERO { -size } else { size };
            wide::scale(cofactors.as_flattened_mut(), R::Wide::ONE / size);
            bone.0[3..6].iter_mut().zip(&cofactors).for_each(|(row, own)| wide::narrow(own, row));
        }
        bone
    }

    #[inline(always)]
    fn real(&self) -> &[R; 4] {
        &self.0[6]
    }

    #[inline(always)]
    pub(super) fn is_dual(&self) -> bool {
        *self.real() != [R::ZERO; 4]
    }
}

fn dot<R: Real>(a: &[R; 4], b: &[R; 4]) -> R {
    (0..4).fold(R::ZERO, |sum, i| sum + a[i] * b[i])
}

/// The columns of a matrix's rotation, by Gram-Schmidt orthonormalization.
fn rotation_axes<W: Wide>(matrix: [[W; 3]; 3]) -> [[W; 3]; 3] {
    let [mut x, y, _] = triple::transpose(matrix);
    let mut z = wide::cross(&x, &y);
    match (wide::normalize(&mut x), wide::normalize(&mut z)) {
        (Some(_), Some(_)) => [x, wide::cross(&z, &x), z],
        _ => [[W::ONE, W::ZERO, W::ZERO], [W::ZERO, W::ONE, W::ZERO], [W::ZERO, W::ZERO, W::ONE]],
    }
}

impl<R: Real> Influence<R> {
    pub(super) const NONE: Self = Self { pairs: [(0, R::Unit::ZERO); 4], count: 0 };

    /// Takes the bones that have a weight, which must not be above 1.
    #[inline(always)]
    pub(super) fn set(&mut self, weight: impl Fn(usize) -> R::Unit, bone: impl Fn(usize) -> u16) {
        self.count = 0;
        for slot in (0..4).filter(|&slot| weight(slot) > R::Unit::ZERO) {
            self.pairs[self.count % 4] = (bone(slot), weight(slot));
            self.count += 1;
        }
    }

    /// A vertex's new position and, at any length, its new normal. `normal` is no longer than 1.
    #[inline(never)]
    pub(super) fn deform(
        &self,
        bones: &[Bone<R>],
        point: [R; 3],
        normal: [R::Unit; 3],
    ) -> ([R; 3], [R; 3]) {
        let mut moved = [R::ZERO; 3];
        for (bone, weight) in self.weighted_bones(bones) {
            for (sum, &[x, y, z, offset]) in moved.iter_mut().zip(&bone.0) {
                *sum += (triple::dot([x, y, z], point) + offset).weighted(weight);
            }
        }
        let skinned_normal = triple::map(self.mix(bones, 3, &normal), R::from_unit);
        let is_dual = self.weighted_bones(bones).any(|(bone, _)| bone.is_dual());
        if is_dual {
            self.apply_dual_quaternion(bones, moved, skinned_normal)
        } else {
            (moved, skinned_normal)
        }
    }

    /// [`deform`](Self::deform) in cheaper numbers, for linear bones that keep a point within 1 of
    /// the origin. The point and the result are scaled by 2.
    #[inline(always)]
    pub(super) fn deform_small(
        &self,
        bones: &[Bone<R>],
        point: &[R::Unit; 3],
        normal: &[R::Unit; 3],
    ) -> [[R::Unit; 3]; 2] {
        [self.mix(bones, 0, point), self.mix(bones, 3, normal)]
    }

    /// The weighted sum of three rows of each bone, from `first`, times a vector and 2.
    #[inline(never)]
    fn mix(&self, bones: &[Bone<R>], first: usize, vector: &[R::Unit; 3]) -> [R::Unit; 3] {
        let mut sums = [R::Unit::ZERO; 3];
        for (bone, weight) in self.weighted_bones(bones) {
            let Some(rows) = bone.0.get(first..).and_then(<[_]>::first_chunk::<3>) else { break };
            sums = triple::zip(sums, rows.each_ref(), |sum, &[x, y, z, offset]| {
                let offset = offset.to_unit();
                let own =
                    R::Unit::dot(triple::map([x, y, z], R::to_unit), *vector) + offset + offset;
                sum + own * weight
            });
        }
        sums
    }

    #[inline(always)]
    fn weighted_bones<'b>(
        &'b self,
        bones: &'b [Bone<R>],
    ) -> impl Iterator<Item = (&'b Bone<R>, R::Unit)> {
        let used = self.pairs.get(..self.count).unwrap_or_default().iter();
        used.filter_map(|&(bone, weight)| Some((bones.get(usize::from(bone))?, weight)))
    }

    #[inline(never)]
    fn apply_dual_quaternion(
        &self,
        bones: &[Bone<R>],
        point: [R; 3],
        normal: [R; 3],
    ) -> ([R; 3], [R; 3]) {
        let mut sums = [[R::ZERO; 4]; 2];
        for (bone, weight) in self.weighted_bones(bones) {
            // Of a rotation's two quaternions, take the one in the same hemisphere as the sum.
            let is_opposed = dot(&sums[0], bone.real()) < R::ZERO;
            for (sum, &own) in sums.as_flattened_mut().iter_mut().zip(bone.0[6..].as_flattened()) {
                *sum += if is_opposed { -own } else { own }.weighted(weight);
            }
        }
        let [real @ [axis @ .., cosine], [moment @ .., pitch]] = sums;
        let shift = triple::add_scaled(triple::cross(axis, moment), moment, cosine);
        let shift = triple::add_scaled(shift, axis, -pitch);
        let rows = rotation::to_matrix(real);
        let rotated = |vector| triple::map(rows, |row| triple::dot(row, vector));
        (triple::add_scaled(rotated(point), shift, R::ONE / dot(&real, &real)), rotated(normal))
    }
}
