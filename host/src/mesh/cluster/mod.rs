//! Splitting a mesh into clusters (meshlets), which the core culls and transforms as units.

mod bounds;
mod neighbors;
mod partition;

use glam::DVec3;
use trilume::encoding::{Clusters, Corners, PackedCluster, pack_cluster};

use partition::Partitioner;

/// A mesh's clusters in their stored form.
#[derive(Default)]
pub(crate) struct Clustering {
    /// The mesh's vertex for each stored one. Those that clusters share are repeated.
    pub(crate) vertices: Vec<u32>,
    records: Vec<PackedCluster>,
    triangles: Vec<[u8; 2]>,
    /// The index that each stored primitive was given with.
    pub(crate) sources: Vec<u32>,
}

impl Clustering {
    /// `positions` are in steps of the grid, exactly as they will be drawn.
    pub(crate) fn new(positions: &[DVec3], primitives: &[[u32; 3]]) -> Self {
        let mut all = Self::default();
        let mut partitioner = Partitioner::new(positions, primitives);
        let mut points = Vec::new();
        while let Some(cluster) = partitioner.next_cluster() {
            points.clear();
            points.extend(cluster.vertices.iter().map(|&vertex| positions[vertex as usize]));
            let bounds = bounds::around(&points, &cluster.faces);
            all.vertices.extend(&cluster.vertices);
            let packed = cluster.faces.iter().map(|&face| Corners::new(face).0.to_le_bytes());
            all.triangles.extend(packed);
            all.sources.extend(&cluster.sources);
            let (vertex_end, triangle_end) = (all.vertices.len(), all.triangles.len());
            all.records.push(pack_cluster(bounds, vertex_end as u32, triangle_end as u32));
        }
        all
    }

    pub(crate) fn clusters(&self) -> Clusters<'_> {
        Clusters { records: &self.records, triangles: &self.triangles }
    }
}
