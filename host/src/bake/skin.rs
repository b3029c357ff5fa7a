//! Laying out a `SKIN` section, which docs/tlm-format.md specifies.

use bytemuck::{Zeroable, bytes_of};
use glam::Vec3;
use trilume::encoding::{Grid, InfluenceRecord, NORMAL_OFFSET_STEPS, OffsetRecord, ShapeRecord};
use trilume::encoding::{SkinHeader, SkinRecord, pack_position};

use super::packed::PackedPart;
use crate::error::Result;
use crate::memory;
use crate::mesh::GRID_STEPS;
use crate::model::{Model, MorphTarget, Part, Rig, Transform, map_record, store};

/// `from_roots` leads from the roots of the model's scene graph to the space of `parts`.
pub(super) fn section(
    rig: &Rig,
    parts: &[Part],
    packed: &[PackedPart],
    grid: &Grid<f32>,
    from_roots: Transform,
) -> Result<Vec<u8>> {
    let center = Transform::translation(grid.center.map(f64::from));
    let from_grid = Transform::scale(grid.size.into()).then(center);
    let to_grid = from_roots.then(Transform(from_grid.0.inverse()));

    let (mut bytes, mut skins) = (vec![0; size_of::<SkinHeader>()], Vec::new());
    for (part, PackedPart { rig_vertices, .. }) in parts.iter().zip(packed) {
        let mut influences = memory::collect(rig_vertices.iter().map(|&own| influence(rig, own)))?;
        // One record stands for all the vertices of a rigid part.
        if influences.windows(2).all(|pair| pair[0] == pair[1]) {
            influences.truncate(1);
        }
        let mut shapes = Vec::new();
        for target in rig.morph_targets_of(part) {
            shapes.extend(shape(target, rig_vertices, &to_grid, &mut bytes)?);
        }
        let (influences, shapes) = (store(&mut bytes, &influences)?, store(&mut bytes, &shapes)?);
        skins.push(SkinRecord { influences, shapes });
    }
    let header = SkinHeader {
        from_grid: map_record(Transform(to_grid.0.inverse())),
        from_root: map_record(from_roots),
        parts: store(&mut bytes, &skins)?,
    };
    bytes[..size_of::<SkinHeader>()].copy_from_slice(bytes_of(&header));
    Ok(bytes)
}

/// What a `.tlm` leaves out of a model's motion.
pub(super) fn warning(model: &Model) -> Option<String> {
    let Some(rig) = &model.rig else {
        let warning = "the animations move no mesh, and are left out";
        return (!model.graph.clips.is_empty()).then(|| warning.to_owned());
    };
    let most = model.parts.iter().map(|part| rig.most_bones_per_vertex(part)).max()?;
    (most > 4).then(|| {
        format!("some vertices have up to {most} bones, of which only the heaviest 4 are baked")
    })
}

/// The heaviest bone, which is the first, takes what rounding leaves over.
fn influence(rig: &Rig, vertex: u32) -> InfluenceRecord {
    let (bones, weights) = rig.influences.heaviest_four(vertex);
    let mut weights = weights.map(|weight| (weight * 255.0).round() as u8);
    weights[0] = weights[1..].iter().fold(u8::MAX, |rest, &weight| rest.saturating_sub(weight));
    InfluenceRecord { bones: bones.map(u16::to_le_bytes), weights }
}

/// Stores a morph target's offsets, unless it leaves all these vertices as they are.
fn shape(
    target: &MorphTarget,
    vertices: &[u32],
    to_grid: &Transform,
    bytes: &mut Vec<u8>,
) -> Result<Option<ShapeRecord>> {
    let offsets = vertices.iter().map(|&own| target.offsets_at(own, to_grid).map(Vec3::from));
    let largest =
        offsets.clone().map(|[position, _]| position.abs().max_element()).fold(0.0, f32::max);
    let step = (largest / f32::from(i16::MAX)).max(f32::MIN_POSITIVE);
    let record = |[position, normal]: [Vec3; 2]| {
        let steps = [position / step, normal * f32::from(NORMAL_OFFSET_STEPS)];
        let [position, normal] = steps.map(|steps| steps.round().to_array());
        let position = pack_position(position.map(|steps| steps as i16));
        OffsetRecord { position, normal: normal.map(|steps| steps as i8) }
    };
    let records = memory::collect(offsets.map(record))?;
    if bytemuck::cast_slice::<_, u8>(&records).iter().all(|&byte| byte == 0) {
        return Ok(None);
    }
    Ok(Some(ShapeRecord {
        weight: target.weight.to_le_bytes(),
        scale: (step * GRID_STEPS as f32).to_le_bytes(),
        offsets: store(bytes, &records)?,
        ..ShapeRecord::zeroed()
    }))
}
