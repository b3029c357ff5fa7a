//! Making bones of joints and moving nodes, and choosing where a mesh stands until it is posed.

use std::ops::Range;

use glam::{DAffine3, DMat4};

use super::RigBuilder;
use crate::error::{Error, Result};
use crate::import::gltf::data::Accessor;
use crate::import::gltf::primitive::Geometry;
use crate::import::gltf::schema::{Mesh, Whole};
use crate::model::{Bone, Transform, limits};

/// How many vertices are sampled to find a skin's heaviest joint.
const SAMPLED_VERTICES: usize = 4096;

impl RigBuilder<'_> {
    /// All the rigid meshes under one moving node share its bone.
    pub(super) fn bind_rigid(&mut self, node: u32, driver: u32) -> Result<(Transform, Range<u32>)> {
        if !self.rigid.contains_key(&driver) {
            let bound = self.add_bones(&[(driver, Transform::IDENTITY)], 0)?;
            self.rigid.insert(driver, bound);
        }
        let steps = self.graph.lineage(node).take_while(|&step| step != driver);
        let to_driver = steps.map(|step| self.graph.nodes[step as usize].transform);
        let (world, bones) = self.rigid[&driver].clone();
        Ok((to_driver.fold(Transform::IDENTITY, Transform::then).then(world), bones))
    }

    pub(super) fn bind_skin(
        &mut self,
        index: Whole,
        mesh: &Mesh,
    ) -> Result<(Transform, Range<u32>)> {
        if let Some(known) = self.skins.get(&index.0) {
            return Ok(known.clone());
        }
        let skin = index.of(&self.document.root.skins, "skin")?;
        let (matrices, count) = (skin.inverse_bind_matrices, skin.joints.len());
        limits::RIG_ITEMS.check(count)?;
        let matrices =
            matrices.map(|index| Accessor::open(self.document, index, 16..=16)).transpose()?;
        if count == 0 || matrices.as_ref().is_some_and(|matrices| matrices.count < count) {
            return Err(Error::malformed("it needs joints, and an inverse bind matrix for each"));
        }
        let joint = |(joint, &node): (usize, &Whole)| {
            node.of(&self.document.root.nodes, "node")?;
            let node = self.tree.kept_as(node).expect("the joints of a skin in use are kept");
            let matrix = matrices.as_ref().map(|all| DMat4::from_cols_array(&all.get(joint)));
            Ok((node, Transform(DAffine3::from_mat4(matrix.unwrap_or(DMat4::IDENTITY)))))
        };
        let joints = skin.joints.iter().enumerate().map(joint).collect::<Result<Vec<_>>>()?;
        let bound = self.add_bones(&joints, self.heaviest_joint(mesh, count)?)?;
        self.skins.insert(index.0, bound.clone());
        Ok(bound)
    }

    /// The joint whose matrix can be trusted. Exporters leave any matrix on one that has no weight,
    /// such as a root or a fingertip.
    fn heaviest_joint(&self, mesh: &Mesh, count: usize) -> Result<usize> {
        let mut totals = vec![0.0; count];
        if let Some(primitive) = mesh.primitives.first()
            && let Some(geometry) = Geometry::open(self.document, primitive)?
            && let Some([joints, weights]) = geometry.joints_and_weights()?.first()
        {
            let vertices = joints.count.min(weights.count);
            self.document.charge_rig(vertices.min(SAMPLED_VERTICES), 8)?;
            for vertex in (0..vertices).step_by(vertices / SAMPLED_VERTICES + 1) {
                for (joint, weight) in
                    joints.get::<4>(vertex).into_iter().zip(weights.get::<4>(vertex))
                {
                    totals.get_mut(joint as usize).into_iter().for_each(|total| *total += weight);
                }
            }
        }
        Ok((0..count).max_by(|&a, &b| f64::total_cmp(&totals[a], &totals[b])).unwrap_or(0))
    }

    /// Adds a bone for each node and inverse bind matrix. The mesh stands where joint `heaviest`
    /// puts it, so the bones' matrices are restated from there.
    fn add_bones(
        &mut self,
        joints: &[(u32, Transform)],
        heaviest: usize,
    ) -> Result<(Transform, Range<u32>)> {
        let first = self.bones.len();
        limits::RIG_ITEMS.check(first + joints.len())?;
        let (node, inverse_bind) = joints[heaviest];
        let world = inverse_bind.then(self.full_size[node as usize]);
        let (world, to_mesh) = world
            .inverse()
            .map_or((Transform::IDENTITY, Transform::IDENTITY), |inverse| (world, inverse));
        for &(node, inverse_bind) in joints {
            let inverse_bind = to_mesh.then(inverse_bind);
            limits::check_rig_numbers(&inverse_bind.0.to_cols_array())?;
            self.bones.push(Bone { node: Some(node), inverse_bind });
        }
        Ok((world, first as u32..self.bones.len() as u32))
    }
}
