//! The geometric cost of a collapse: the quadrics of faces, borders, seams and sharp edges.

use glam::DVec3;

use super::quadric::Quadric;
use super::wedge_mesh::{Node, WedgeMesh};

/// How firmly borders, seams and sharp edges are held, against a square of surface on each.
const FEATURE_WEIGHT: f64 = 2.0;
/// An edge is sharp if the cosine between its triangles is below this.
const SHARP_COSINE: f64 = 0.5;
/// Where the surface is flat and all else is equal, short edges go first.
const LENGTH_WEIGHT: f64 = 1e-6;

/// What a node stands for: itself, and all that have been collapsed into it.
#[derive(Clone, Copy, Default)]
struct Region {
    quadric: Quadric,
    area: f64,
}

pub(super) struct Costs {
    regions: Vec<Region>,
}

/// One triangle's side of an edge at a node.
struct HalfEdge {
    other_end: Node,
    charts: [u32; 2],
    normal: DVec3,
}

impl Costs {
    pub(super) fn new(mesh: &WedgeMesh) -> Self {
        let mut sides = Vec::new();
        Self { regions: mesh.nodes().map(|node| region(mesh, node, &mut sides)).collect() }
    }

    pub(super) fn of_collapse(&self, mesh: &WedgeMesh, from: Node, to: Node) -> f64 {
        let (gone, kept) = (&self.regions[from as usize], &self.regions[to as usize]);
        let position = mesh.position(to);
        let length_squared = position.distance_squared(mesh.position(from));
        gone.quadric.at(position)
            + kept.quadric.at(position)
            + LENGTH_WEIGHT * length_squared * length_squared
    }

    /// The area of the source that a node stands for.
    pub(super) fn area(&self, node: Node) -> f64 {
        self.regions[node as usize].area
    }

    pub(super) fn merge(&mut self, from: Node, to: Node) {
        let (gone, kept) = (self.regions[from as usize], &mut self.regions[to as usize]);
        kept.quadric += gone.quadric;
        kept.area += gone.area;
    }
}

fn region(mesh: &WedgeMesh, node: Node, sides: &mut Vec<HalfEdge>) -> Region {
    let (mut region, position) = (Region::default(), mesh.position(node));
    sides.clear();
    for wedges @ [own, b, c] in mesh.fan(node) {
        let vector = mesh.area_vector(wedges.map(|wedge| mesh.node_of(wedge)));
        let (normal, area) = (vector.normalize_or_zero(), vector.length() / 2.0);
        region.quadric += Quadric::plane(position, normal, area);
        region.area += area;
        sides.extend([b, c].map(|other| HalfEdge {
            other_end: mesh.node_of(other),
            charts: [own, other].map(|wedge| mesh.wedge(wedge).chart),
            normal,
        }));
    }
    // A plane that stands upright on an edge keeps the edge from sliding across the surface.
    sides.sort_by_key(|side| side.other_end);
    let edges = sides.chunk_by(|a, b| a.other_end == b.other_end);
    for side in edges.filter(|sides| is_feature_edge(sides)).flatten() {
        let edge = mesh.position(side.other_end) - position;
        let across = edge.cross(side.normal).normalize_or_zero();
        region.quadric += Quadric::plane(position, across, FEATURE_WEIGHT * edge.length_squared());
    }
    region
}

fn is_feature_edge(sides: &[HalfEdge]) -> bool {
    match sides {
        [a, b] => a.charts != b.charts || a.normal.dot(b.normal) < SHARP_COSINE,
        _ => true,
    }
}
