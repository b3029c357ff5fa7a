//! The vertex stage: one cluster is transformed, culled and lit into a [`Batch`].

use super::batch::{Batch, Vertex};
use super::illumination::Illumination;
use super::part::Part;
use super::projector::Projector;
use super::shading::Mode;
use super::stage::Staged;
use super::viewport::Viewport;
use crate::canvas::Interval;
use crate::color::shaded;
use crate::math::integer::leading_zeros;
use crate::math::{Real, opaque};
use crate::scene::cluster::{CLUSTER_VERTICES, Corners};
use crate::scene::quantized::{PackedNormal, PackedPosition, unpack_normal, unpack_position};
use crate::scene::{Indices, Material, Mesh, Topology, Vertices};

pub(super) struct Gatherer<'g, 'a, R: Real, M> {
    pub(super) part: &'g Part<'a, R, M>,
    pub(super) staged: &'g Staged<'a, R>,
    pub(super) viewport: &'g Viewport,
}

impl<R: Real, M: Mode> Gatherer<'_, '_, R, M> {
    /// Fills `batch` with the faces of a cluster that touch the `wanted` rows, and returns the rows
    /// that any of its faces touch.
    #[inline(never)]
    pub(super) fn gather(&self, cluster: usize, wanted: Interval, batch: &mut Batch) -> Interval {
        let mut run = [[0; 2]; CLUSTER_VERTICES];
        let (first, used, faces) = match &self.part.mesh.topology {
            Topology::Clustered(clusters) => {
                let (vertices, faces) = clusters.members(cluster).unwrap_or_default();
                (vertices.start, first_bits(vertices.len()), faces)
            }
            Topology::Indexed { indices, .. } => {
                let first = cluster * Mesh::<R>::RUN_CORNERS;
                let (used, faces) = self.weld(indices, first, &mut run);
                (first, used, faces)
            }
        };
        let is_inside = self.transform(first, used, batch);
        let (rows, visible) = self.cull(faces, is_inside, wanted, batch);
        self.light(visible, batch);
        rows
    }

    /// Makes a cluster of a run of a plain mesh's corners, in which each vertex takes the place of
    /// the first corner that names it. Returns a bit for each such place, and the faces.
    #[inline(never)]
    fn weld<'f>(
        &self,
        indices: &Indices<'_>,
        first: usize,
        faces: &'f mut [[u8; 2]; CLUSTER_VERTICES],
    ) -> (u32, &'f [[u8; 2]]) {
        let arity = if self.part.has_faces() { 3 } else { self.part.mesh.primitive as usize };
        let mut sources = [0; CLUSTER_VERTICES];
        let (mut used, mut count, mut corners, mut filled) = (0, 0, [0; 3], 0);
        for place in 0..Mesh::<R>::RUN_CORNERS {
            let Some(source) = indices.get(first + place) else { break };
            sources[place] = source;
            let own = sources.iter().position(|&earlier| earlier == source).unwrap_or(place);
            used |= 1 << own;
            corners.iter_mut().skip(filled).for_each(|corner| *corner = own);
            filled += 1;
            if filled == arity {
                faces[count % CLUSTER_VERTICES] = Corners::new(corners).0.to_le_bytes();
                (count, filled) = (count + 1, 0);
            }
        }
        (used, faces.get(..count).unwrap_or_default())
    }

    /// Places the vertices from `first` on that have a bit in `used`. Returns whether all are inside
    /// the clip volume.
    #[inline(never)]
    pub(super) fn transform(&self, first: usize, used: u32, batch: &mut Batch) -> bool {
        batch.first = first as u32;
        let (mesh, projector) = (&self.part.mesh, &self.staged.projector);
        if let Vertices::Packed { positions, .. } = mesh.vertices {
            let own = positions.get(first..).unwrap_or_default();
            let count = (32 - leading_zeros(used)) as usize;
            place_packed(
                &mut batch.vertices,
                own.get(..count).unwrap_or(own),
                projector,
                self.viewport,
            )
        } else {
            let mut is_inside = true;
            for_each_bit(used, |corner| {
                let position = projector.vertex(mesh, batch.source(mesh, corner));
                is_inside &=
                    batch.vertices[corner].place(position, &projector.volume, self.viewport);
            });
            is_inside
        }
    }

    #[inline(never)]
    fn light(&self, needed: u32, batch: &mut Batch) {
        let Part { mesh, material, .. } = self.part;
        if let Vertices::Packed { normals, .. } = mesh.vertices
            && !cfg!(for_size)
            && needed != 0
            && self.part.is_lit()
            && mesh.colors.is_empty()
            && let Some(normals) = normals.get(batch.first as usize..)
            && light_packed(
                &mut batch.vertices,
                needed,
                normals,
                &self.staged.illumination,
                material,
            )
        {
            return;
        }
        for_each_bit(needed, |corner| {
            let index = batch.source(mesh, corner);
            let levels = if self.part.is_lit() {
                self.staged.illumination.shade_vertex(mesh, material, index, mesh.normal(index))
            } else {
                mesh.vertex_color(index, material.color).to_shaded()
            };
            batch.vertices[corner].color = shaded::pack(levels);
        });
    }
}

/// Returns whether all are inside the clip volume.
#[inline(never)]
fn place_packed<R: Real>(
    vertices: &mut [Vertex; CLUSTER_VERTICES],
    positions: &[PackedPosition],
    projector: &Projector<R>,
    viewport: &Viewport,
) -> bool {
    let mut is_inside = true;
    for (vertex, packed) in vertices.iter_mut().zip(positions) {
        if !vertex.place(
            projector.grid_point_inline(unpack_position(*packed)),
            &projector.volume,
            viewport,
        ) {
            is_inside = false;
        }
    }
    is_inside
}

/// Lights the vertices that have a bit in `needed`. Returns whether it could: only if their normals
/// are all that matters.
#[inline(never)]
fn light_packed<R: Real>(
    vertices: &mut [Vertex; CLUSTER_VERTICES],
    mut needed: u32,
    normals: &[PackedNormal],
    illumination: &Illumination<'_, R>,
    material: &Material<'_>,
) -> bool {
    let Some(shade) = illumination.by_normal(material) else { return false };
    for (vertex, &normal) in vertices.iter_mut().zip(normals) {
        if needed & 1 == 1 {
            vertex.color = shaded::pack(shade(unpack_normal(normal)));
        }
        needed = opaque((needed >> 1) as i32) as u32;
    }
    true
}

/// A bit for each of a cluster's vertices, of which it has at least one.
#[inline(always)]
pub(super) fn first_bits(count: usize) -> u32 {
    u32::MAX >> (CLUSTER_VERTICES.wrapping_sub(count) % 32)
}

/// Counts up rather than asking for trailing zeros, which a Cortex-M0+ cannot do quickly.
#[inline(always)]
fn for_each_bit(mut bits: u32, mut visit: impl FnMut(usize)) {
    let mut index = 0;
    while bits != 0 {
        if bits & 1 == 1 {
            visit(index % CLUSTER_VERTICES);
        }
        (bits, index) = (opaque((bits >> 1) as i32) as u32, index + 1);
    }
}
