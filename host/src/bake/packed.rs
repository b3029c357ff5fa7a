//! One part in its stored form: quantised, welded and clustered.

use glam::DVec3;
use rustc_hash::FxHashMap;
use trilume::Primitive;
use trilume::encoding::{Grid, PackedNormal, PackedPosition, PackedUv, UvRange, pack_position};

use crate::mesh::{Clustering, nearest_steps, pack_normal, pack_uv, primitives, uv_range};
use crate::model::{Part, select};

/// An attribute that the part lacks is empty.
pub(super) struct PackedPart {
    pub(super) positions: Vec<PackedPosition>,
    pub(super) normals: Vec<PackedNormal>,
    pub(super) uvs: Vec<PackedUv>,
    pub(super) uv_range: UvRange,
    pub(super) colors: Vec<[u8; 4]>,
    pub(super) rig_vertices: Vec<u32>,
    pub(super) clustering: Clustering,
}

impl PackedPart {
    pub(super) fn new(part: &Part, grid: &Grid<f32>) -> Self {
        let uv_range = uv_range(&part.uvs);
        let steps: Vec<_> = part.positions.iter().map(|&p| nearest_steps(grid, p)).collect();
        let normals: Vec<_> = part.normals.iter().map(|&normal| pack_normal(normal)).collect();
        let uvs: Vec<_> = part.uvs.iter().map(|&uv| pack_uv(&uv_range, uv)).collect();

        // Rounding makes some vertices equal, and leaves some triangles with two corners as one.
        let mut first_equal = FxHashMap::default();
        let weld = |at: usize| {
            let (color, rig_vertex) = (part.colors.get(at), part.rig_vertices.get(at));
            let key = (steps[at], normals.get(at), uvs.get(at), color, rig_vertex);
            *first_equal.entry(key).or_insert(at as u32)
        };
        let welded: Vec<_> = (0..steps.len()).map(weld).collect();
        let is_visible = |corners: &[u32; 3]| {
            // A blend shape or a bone can part corners that meet at rest.
            let [a, b, c] =
                corners.map(|at| (steps[at as usize], part.rig_vertices.get(at as usize)));
            part.primitive != Primitive::Triangles || a != b && b != c && c != a
        };
        let primitives: Vec<_> = primitives(part)
            .iter()
            .map(|corners| corners.map(|vertex| welded[vertex as usize]))
            .filter(is_visible)
            .collect();

        let points: Vec<_> = steps.iter().map(|steps| DVec3::from(steps.map(f64::from))).collect();
        let clustering = Clustering::new(&points, &primitives);
        let vertices = &clustering.vertices;
        Self {
            positions: vertices.iter().map(|&at| pack_position(steps[at as usize])).collect(),
            normals: select(&normals, vertices),
            uvs: select(&uvs, vertices),
            uv_range,
            colors: select(&part.colors, vertices),
            rig_vertices: select(&part.rig_vertices, vertices),
            clustering,
        }
    }
}
