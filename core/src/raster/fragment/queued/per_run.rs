//! The stages that run as fragments are queued, since they need a run's derivatives or its face's
//! tangents: patterns, curved mappings, bump and normal maps, and shadow maps.

use core::ops::Range;

use super::lighting::unit_normal;
use super::queue::Queue;
use crate::math::{Real, Unit, triple};
use crate::raster::fragment::ramp::Ramp;
use crate::raster::fragment::row;
use crate::raster::fragment::source::SourcePoints;
use crate::raster::fragment::stages::{Stages, Texturing};
use crate::scene::{Mapping, Relief, ShadowMap, Tangents, mapped_tangents};

/// What a bump or normal map needs of the present face.
pub(crate) struct FaceTangents<U> {
    pub(crate) tangents: Tangents<U>,
    pub(crate) is_back: bool,
}

impl<U: Unit> FaceTangents<U> {
    pub(crate) const NONE: Self = Self { tangents: [[U::ZERO; 3]; 3], is_back: false };
}

/// `ramps` are the [`Stages::per_run_ramps`].
#[inline(never)]
pub(super) fn sample<R: Real>(
    stages: &Stages<'_, R>,
    face: &FaceTangents<R::Unit>,
    queue: &mut Queue<'_>,
    slots: Range<usize>,
    ramps: &[Ramp],
    offset: [i32; 2],
) {
    let (sources, shadows) = ramps.split_at(ramps.len().saturating_sub(4 * stages.shadows.len()));
    if let Some(ramps) = sources.last_chunk::<2>().filter(|_| stages.shader.is_some()) {
        for (row, ramp) in row::MESH_UV.into_iter().zip(ramps) {
            for (column, slot) in (offset[0]..).zip(slots.clone()) {
                queue.set(row, slot, (ramp.at([column, offset[1]]) >> ramp.extra_bits) as u32);
            }
        }
    }
    if let Some(ramps) = sources.first_chunk() {
        let source = SourcePoints { ramps, offset, mapping: stages.material.mapping };
        if let Texturing::PerRun(texture) = stages.texturing {
            source.sample(texture, queue.values_mut(row::TEXEL, slots.clone()));
        }
        if let Some(relief) = stages.material.relief.as_ref().filter(|_| stages.has_normals) {
            perturb_normals(&source, queue, slots.clone(), relief, face);
        }
    }
    for (number, (map, ramps)) in stages.shadows.iter().zip(shadows.as_chunks().0).enumerate() {
        // Of several maps for one light the darkest counts, and the first one's row holds that.
        let first = stages.shadows.iter().position(|other| other.light == map.light).unwrap_or(0);
        shadow(queue, slots.clone(), map, ramps, offset, first, first != number);
    }
}

#[inline(never)]
fn shadow<R: Real>(
    queue: &mut Queue<'_>,
    slots: Range<usize>,
    map: &ShadowMap<'_, R>,
    ramps: &[Ramp; 4],
    offset: [i32; 2],
    number: usize,
    is_shared: bool,
) {
    let mut at = ramps.each_ref().map(|ramp| ramp.at(offset));
    for slot in slots {
        let point = [0, 1, 2, 3].map(|i| at[i] >> ramps[i].extra_bits);
        let before = if is_shared { queue.at(row::VISIBILITY + number, slot) } else { u32::MAX };
        queue.set(row::VISIBILITY + number, slot, before.min(map.visibility(point) as u32));
        at = [0, 1, 2, 3].map(|i| at[i].wrapping_add(ramps[i].steps[0]));
    }
}

#[inline(never)]
fn perturb_normals<U: Unit>(
    source: &SourcePoints<'_>,
    queue: &mut Queue<'_>,
    slots: Range<usize>,
    relief: &Relief<'_>,
    face: &FaceTangents<U>,
) {
    let sampler = relief.sampler(&source.footprint(&relief.texture));
    let turned = |normal| if face.is_back { triple::neg(normal) } else { normal };
    for (pixels, slot) in slots.enumerate() {
        let point = source.point(pixels);
        let tangents = match source.mapping {
            Mapping::Own | Mapping::Solid => face.tangents,
            mapping => mapped_tangents(mapping.axes(point)),
        };
        let normal = turned(unit_normal::<U>(row::NORMAL.map(|row| queue.at(row, slot))));
        let normal = turned(sampler.perturb(normal, &tangents, source.mapping.coordinates(point)));
        for (row, value) in row::NORMAL.into_iter().zip(normal) {
            queue.set(row, slot, (value.to_q15() << 15) as u32);
        }
    }
}
