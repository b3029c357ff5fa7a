//! Applies blend shapes and skinning to one part's quantized vertices, and refits its clusters'
//! bounds.

use bytemuck::Pod;

use super::records::{InfluenceRecord, NORMAL_OFFSET_STEPS, ShapeRecord, read_float};
use super::rig::RiggedPart;
use crate::anim::bone::{Bone, Influence};
use crate::math::{Arithmetic, Real, Unit, triple};
use crate::scene::cluster::{ClusterBounds, PackedCluster, pack_cluster};
use crate::scene::quantized::{self, PackedNormal, PackedPosition, unfold_normal, unpack_position};

/// How much a part's blend shapes can add to its size, in units of the grid's side.
pub(super) fn max_morph_offset<R: Real>(part: &RiggedPart<'_>, weights: &[R]) -> R::Wide {
    let offsets = part.shapes.iter().map(|shape| factors(shape, weights)[0].widen().abs());
    offsets.fold(R::Wide::ZERO, |sum, offset| sum + offset)
}

/// What a blend shape's offsets are multiplied by: those of positions, and those of normals.
fn factors<R: Real>(shape: &ShapeRecord, weights: &[R]) -> [R; 2] {
    match weights.get(usize::from(u16::from_le_bytes(shape.weight))) {
        Some(&weight) if weight != R::ZERO => {
            [R::narrow(weight.widen() * read_float(&shape.scale)), weight]
        }
        _ => [R::ZERO; 2],
    }
}

/// Fills `memory` with a part's posed positions, normals and clusters. The bones map the bind
/// pose's grid to the new one. Returns a bounding radius, in steps of that grid.
#[inline(never)]
pub(super) fn pose<R: Real>(
    part: &RiggedPart<'_>,
    bones: &[Bone<R>],
    weights: &[R],
    mut memory: &mut [u8],
) -> u16 {
    fn take<'m, T: Pod>(memory: &mut &'m mut [u8], length: usize) -> &'m mut [T] {
        let bytes = memory.split_off_mut(..length).unwrap_or_default();
        bytemuck::try_cast_slice_mut(bytes).unwrap_or_default()
    }
    let lengths = part.posed_lengths();
    let positions: &mut [PackedPosition] = take(&mut memory, lengths[0]);
    let mut normals = take::<PackedNormal>(&mut memory, lengths[1]).iter_mut();
    let is_simple = part.shapes.is_empty() && !bones.iter().take(1).any(Bone::is_dual);
    let mut records = part.influences.iter();
    let mut influence = Influence::NONE;
    for (index, (position, &stored)) in positions.iter_mut().zip(part.rest.positions).enumerate() {
        if let Some(InfluenceRecord { bones, weights }) = records.next() {
            let weight = |slot: usize| Unit::from_q15((i32::from(weights[slot]) * 257 + 1) >> 1);
            influence.set(weight, |slot| u16::from_le_bytes(bones[slot]));
        }
        let normal = part.rest.normals.get(index).copied().unwrap_or_default();
        let [moved, skinned_normal] = if is_simple {
            let point = triple::map(unpack_position(stored), |steps| Unit::from_q15(steps.into()));
            let normal = triple::map(unfold_normal(normal), |own| Unit::from_q15(own << 8));
            let [moved, skinned_normal] = influence.deform_small(bones, &point, &normal);
            [triple::map(moved, Unit::to_q15), triple::map(skinned_normal, Unit::to_q15)]
        } else {
            let (point, normal) = morphed(part, index, weights, stored, normal);
            let (moved, skinned_normal) = influence.deform(bones, point, R::direction(normal));
            [triple::map(moved, R::to_q16), triple::map(skinned_normal, R::to_q16)]
        };
        let steps = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        *position = quantized::pack_position(triple::map(moved, steps));
        if let Some(normal) = normals.next() {
            *normal = quantized::fold_normal(skinned_normal);
        }
    }

    let (mut radius, clusters) = (0, &part.rest.clusters);
    for (index, record) in take::<PackedCluster>(&mut memory, lengths[2]).iter_mut().enumerate() {
        let (start, end) = (clusters.starts(index), clusters.starts(index + 1));
        let bounds = bounds_around(positions.get(start.0..end.0).unwrap_or_default());
        *record = pack_cluster(bounds, end.0 as u32, end.1 as u32);
        let distance = ceil_sqrt(square(triple::map(bounds.center, i32::from)));
        radius = distance.saturating_add(bounds.radius).max(radius);
    }
    radius
}

/// A stored vertex's position, in sides of the grid, and its normal, after the blend shapes.
#[inline(never)]
fn morphed<R: Real>(
    part: &RiggedPart<'_>,
    index: usize,
    weights: &[R],
    position: PackedPosition,
    normal: PackedNormal,
) -> ([R; 3], [R; 3]) {
    let mut point = triple::map(unpack_position(position), R::from_short);
    let mut normal = triple::map(quantized::unpack_normal(normal), R::from_unit);
    let step = R::from_short((0x1_0000 / i32::from(NORMAL_OFFSET_STEPS)) as i16);
    for shape in part.shapes {
        let [scale, weight] = factors(shape, weights);
        let Some(offset) = part.offsets(shape).get(index).filter(|_| weight != R::ZERO) else {
            continue;
        };
        let along = triple::map(unpack_position(offset.position), R::from_short);
        point = triple::add_scaled(point, along, scale);
        let along = triple::map(offset.normal, |steps| R::from_int(steps.into()) * step);
        normal = triple::add_scaled(normal, along, weight);
    }
    (point, normal)
}

/// A sphere about the centre of their box. A normal cone would cost more to find than it saves.
#[inline(never)]
fn bounds_around(positions: &[PackedPosition]) -> ClusterBounds {
    let points = positions.iter().map(|&packed| triple::map(unpack_position(packed), i32::from));
    let (low, high) = points.clone().fold(([0x7fff; 3], [-0x8000; 3]), |(low, high), point| {
        (triple::zip(low, point, i32::min), triple::zip(high, point, i32::max))
    });
    let center = triple::zip(low, high, |low, high| (low + high) >> 1);
    let farthest = points.map(|point| square(triple::zip(point, center, |a, b| a - b))).max();
    let radius = ceil_sqrt(farthest.unwrap_or(0));
    ClusterBounds {
        center: triple::map(center, |own| own as i16),
        radius,
        axis: [0; 3],
        spread: 255,
    }
}

/// The squared length of a vector within 32,768 steps along each axis.
fn square([x, y, z]: [i32; 3]) -> u32 {
    (x * x) as u32 + (y * y) as u32 + (z * z) as u32
}

fn ceil_sqrt(square: u32) -> u16 {
    square.isqrt() as u16 + 1
}
