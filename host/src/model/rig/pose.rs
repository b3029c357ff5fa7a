//! A model as it is at one moment.

use std::borrow::Cow;

use glam::{DAffine3, DMat4, Vec3};
use trilume::Mat4;
use trilume::anim::{Animation, Bone, Pose, Skeleton, Skin, Skinning, add_blend_shape};
use trilume::encoding::{MapRecord, NodeRecord};

use super::{Rig, describe, find_animation};
use crate::error::{Error, Result};
use crate::model::{LocalSpace, Model, Part, Transform};

/// Which pose of a model is meant. The default is that of rest.
///
/// ```
/// use trilume::anim::Skinning;
/// use trilume_host::Moment;
///
/// let mid_stride = Moment::of("Run").time(0.5).skinning(Skinning::DualQuaternion);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Moment<'a> {
    animation: Option<&'a str>,
    pub(crate) seconds: f64,
    pub(crate) skinning: Skinning,
}

impl<'a> Moment<'a> {
    /// The start of the animation with this name, or else with this number, counting from 0.
    pub fn of(animation: &'a str) -> Self {
        Self { animation: Some(animation), ..Self::default() }
    }

    /// Sets the time. Past the animation's end, the pose is its last.
    pub fn time(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    /// Sets how the bones of a vertex are mixed.
    pub fn skinning(self, skinning: Skinning) -> Self {
        Self { skinning, ..self }
    }

    /// Which of a model's animations it is of.
    pub(crate) fn among<'m>(&self, all: &[Animation<'m>]) -> Result<Option<Animation<'m>>> {
        if !self.seconds.is_finite() {
            return Err(Error::invalid_argument("the time must be finite"));
        }
        self.animation.map(|name| find_animation(all, name)).transpose()
    }

    /// The length of that animation; 0 for rest.
    pub(crate) fn duration(&self, all: &[Animation]) -> Result<f64> {
        Ok(self.among(all)?.map_or(0.0, |animation| describe(animation).1))
    }
}

impl Model {
    /// A copy that stands still in one pose, with the same vertices in the same order.
    ///
    /// ```no_run
    /// use trilume_host::{LoadOptions, Moment, load, save};
    ///
    /// let fox = load("fox.glb", &LoadOptions::new())?;
    /// save(&fox.posed(&Moment::of("Run").time(0.5))?, "statue.stl")?;
    /// # Ok::<(), trilume_host::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has no such animation, or the pose is not finite.
    pub fn posed(&self, moment: &Moment) -> Result<Self> {
        let (materials, images) = (self.materials.clone(), self.images.clone());
        Ok(Self { parts: self.posed_parts(moment)?, materials, images, ..Self::default() })
    }

    /// As it is shown when no pose is asked for.
    pub(crate) fn at_rest(&self) -> Result<Cow<'_, Self>> {
        Ok(if self.rig.is_some() {
            Cow::Owned(self.posed(&Moment::default())?)
        } else {
            Cow::Borrowed(self)
        })
    }

    pub(crate) fn playable(&self) -> Vec<Animation<'_>> {
        self.rig.iter().flat_map(|rig| rig.motion().animations()).collect()
    }

    pub(crate) fn posed_parts(&self, moment: &Moment) -> Result<Vec<Part>> {
        let animation = moment.among(&self.playable())?;
        let (Some(rig), Some(bounds)) = (&self.rig, self.bounds()) else {
            return Ok(self.parts.clone());
        };
        let stance = Stance::new(rig, LocalSpace::around(bounds), animation, moment)?;
        self.parts.iter().map(|part| stance.apply(part)).collect()
    }
}

struct Stance<'a> {
    rig: &'a Rig,
    /// Where the work is done, since `f32` keeps the model's detail there.
    space: LocalSpace,
    bones: Vec<Bone<f32>>,
    is_mirrored: Vec<bool>,
    weights: Vec<f32>,
}

impl<'a> Stance<'a> {
    fn new(
        rig: &'a Rig,
        space: LocalSpace,
        animation: Option<Animation>,
        moment: &Moment,
    ) -> Result<Self> {
        let motion = rig.motion();
        let mut numbers = vec![[0.0; 10]; motion.nodes.len()];
        let mut weights = vec![0.0; motion.weights.len()];
        motion.rest::<f32>(&mut numbers, &mut weights);
        animation.inspect(|own| own.apply(moment.seconds as f32, &mut numbers, &mut weights));

        let parents: Vec<_> = motion.nodes.iter().map(NodeRecord::parent).collect();
        let poses: Vec<_> = numbers.into_iter().map(Pose::from_numbers).collect();
        let mut places = vec![Mat4::IDENTITY; poses.len()];
        Skeleton::new(&parents)?.place(&poses, &mut places)?;
        let root = space.to_model().0.inverse() * rig.place.0;
        let to_rig = root.inverse();
        let (mut bones, mut is_mirrored) = (Vec::new(), Vec::new());
        for bone in motion.bones {
            let [x, y, z, _] = places[usize::from(u16::from_le_bytes(bone.node))].rows;
            let MapRecord(to_node) = bone.to_node;
            let to_node = affine(to_node.map(|row| row.map(f32::from_le_bytes)));
            let own = root * affine([x, y, z]) * to_node * to_rig;
            let rows = DMat4::from(own).transpose().as_mat4().to_cols_array_2d();
            bones.push(Bone::new(&Mat4::from_rows(rows), moment.skinning)?);
            is_mirrored.push(Transform(own).mirrors());
        }
        Ok(Self { rig, space, bones, is_mirrored, weights })
    }

    fn apply(&self, part: &Part) -> Result<Part> {
        let (rig, mut posed, place) = (self.rig, part.clone(), part.instances[0]);
        let anchors = std::mem::take(&mut posed.anchors);
        let Some(&first) = anchors.first() else { return Ok(posed) };
        posed.positions.iter_mut().for_each(|own| *own = self.space.position(place.point(*own)));
        posed.normals.iter_mut().for_each(|own| *own = place.normal(*own));
        posed.instances = vec![self.space.to_model()];
        if place.mirrors() != self.is_mirrored[usize::from(rig.bones[first as usize][0])] {
            posed.triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        }

        let to_space = rig.place.then(Transform(self.space.to_model().0.inverse()));
        for shape in rig.shapes_of(part) {
            let weight = self.weights[usize::from(shape.weight)];
            let offsets = anchors.iter().map(|&anchor| shape.offsets_at(anchor, &to_space));
            let (positions, normals): (Vec<_>, Vec<_>) = offsets.map(Into::into).unzip();
            add_blend_shape(&mut posed.positions, &positions, weight)?;
            add_blend_shape(&mut posed.normals, &normals, weight)?;
        }
        let influence = |&anchor: &u32| (rig.bones[anchor as usize], rig.weights[anchor as usize]);
        let (bones, weights): (Vec<_>, Vec<_>) = anchors.iter().map(influence).unzip();
        Skin::new(&bones, &weights)?.apply(
            &self.bones,
            &mut posed.positions,
            &mut posed.normals,
        )?;
        for normal in &mut posed.normals {
            *normal = Vec3::from(*normal).normalize_or(Vec3::Z).into();
        }
        if posed.positions.as_flattened().iter().any(|value| !value.is_finite()) {
            return Err(Error::invalid_argument("the pose takes a vertex out of range"));
        }
        Ok(posed)
    }
}

fn affine(rows: [[f32; 4]; 3]) -> DAffine3 {
    DAffine3::from_cols_array_2d(&[0, 1, 2, 3].map(|column| rows.map(|row| row[column].into())))
}
