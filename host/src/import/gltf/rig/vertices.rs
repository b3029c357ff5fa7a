//! Reading the skin weights and morph target offsets of a primitive's vertices.

use std::hash::{Hash, Hasher};

use glam::{DVec3, Vec3};
use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::{Binding, RigBuilder};
use crate::error::{Error, Result};
use crate::import::gltf::data::Accessor;
use crate::import::gltf::primitive::Geometry;
use crate::memory::{self, TryGrow};
use crate::model::{Influence, MorphTarget, Transform, limits};

/// What a morph target adds to a position and to a normal.
type Offsets = [[f32; 3]; 2];

impl RigBuilder<'_> {
    /// The rig vertex of each of `vertices`. Those that move alike share one, and so can be welded.
    pub(in crate::import::gltf) fn add_vertices(
        &mut self,
        geometry: &Geometry,
        vertices: &[u32],
        binding: &Binding,
        world: Transform,
    ) -> Result<Vec<u32>> {
        let sets = if binding.is_skinned { geometry.joints_and_weights()? } else { Vec::new() };
        let stated = geometry.morph_targets()?;
        self.document.charge_rig(vertices.len(), 8 * sets.len().max(1) + 6 * stated.len())?;

        let first_vertex = self.influences.len() as u32;
        let target = |weight| MorphTarget { weight: weight as u16, first_vertex, offsets: vec![] };
        let mut targets: Vec<_> =
            binding.morph_weights.clone().take(stated.len()).map(target).collect();
        // Each entry is a hash and its rig vertex.
        memory::probe(vertices.len() * 3 * size_of::<(u64, u32)>())?;
        let mut known = HashTable::<(u64, u32)>::with_capacity(vertices.len());
        let mut rig_vertices = memory::with_capacity(vertices.len())?;
        let (mut influences, mut offsets) = (Vec::new(), Vec::new());
        for &vertex in vertices {
            read_influences(&sets, vertex as usize, binding, &mut influences)
                .and_then(|()| read_offsets(&stated, vertex as usize, &world, &mut offsets))
                .map_err(|error| error.within(format_args!("vertex {vertex}")))?;
            let hash = hash(&influences, &offsets);
            let is_alike = |&(_, other): &(u64, u32)| {
                let stored = targets.iter().map(|t| &t.offsets[(other - first_vertex) as usize]);
                self.influences.of(other) == influences && stored.eq(&offsets)
            };
            if let Some(&(_, alike)) = known.find(hash, is_alike) {
                rig_vertices.push(alike);
                continue;
            }
            let new = self.influences.push(&influences)?;
            for (target, &offsets) in targets.iter_mut().zip(&offsets) {
                target.offsets.try_push(offsets)?;
            }
            known.insert_unique(hash, (hash, new), |&(hash, _)| hash);
            rig_vertices.push(new);
        }
        self.morph_targets.try_extend(targets)?;
        Ok(rig_vertices)
    }
}

fn hash(influences: &[Influence], offsets: &[Offsets]) -> u64 {
    let mut hasher = FxHasher::default();
    influences.iter().for_each(|own| (own.bone, own.weight.to_bits()).hash(&mut hasher));
    bytemuck::cast_slice::<_, u32>(offsets).hash(&mut hasher);
    hasher.finish()
}

/// Sets `influences` to a vertex's bones. One that has no weights follows its skin's first joint.
fn read_influences(
    sets: &[[Accessor; 2]],
    vertex: usize,
    binding: &Binding,
    influences: &mut Vec<Influence>,
) -> Result<()> {
    let pairs = || {
        let all = sets.iter().flat_map(|[joints, weights]| {
            joints.get::<4>(vertex).into_iter().zip(weights.get::<4>(vertex))
        });
        all.filter(|&(_, weight)| weight > 0.0)
    };
    let total: f64 = pairs().map(|(_, weight)| weight).sum();
    limits::check_rig_numbers(&[total])?;

    let (first, count) = (binding.bones.start as u16, binding.bones.len());
    influences.clear();
    for (joint, weight) in pairs() {
        if !(0.0..count as f64).contains(&joint) {
            let cause = format!("joint {joint} does not exist; the skin has {count}");
            return Err(Error::malformed(cause));
        }
        influences.push(Influence { bone: first + joint as u16, weight: (weight / total) as f32 });
    }
    // Some exporters name a joint twice.
    influences.sort_by_key(|influence| influence.bone);
    influences.dedup_by(|later, earlier| {
        let is_twice = later.bone == earlier.bone;
        earlier.weight += if is_twice { later.weight } else { 0.0 };
        is_twice
    });
    influences.retain(|influence| influence.weight > 0.0);
    influences.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    if influences.is_empty() {
        influences.push(Influence { bone: first, weight: 1.0 });
    }
    Ok(())
}

/// Sets `offsets` to what each target adds to a vertex, in the model's space.
fn read_offsets(
    targets: &[[Option<Accessor>; 2]],
    vertex: usize,
    world: &Transform,
    offsets: &mut Vec<Offsets>,
) -> Result<()> {
    offsets.clear();
    for target in targets {
        let read = |array: &Option<Accessor>| array.as_ref().map_or([0.0; 3], |a| a.get(vertex));
        let stated = target.each_ref().map(read);
        limits::check_rig_numbers(stated.as_flattened())?;
        let placed = world.offsets(stated.map(|offset| DVec3::from(offset).as_vec3().into()));
        limits::check_rig_numbers(&placed.map(|offset| Vec3::from(offset).length().into()))?;
        offsets.push(placed);
    }
    Ok(())
}
