//! Choosing the edges that stay sharp, and the vertices that stay in place.
//!
//! Angles are measured on a cage's first instance.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::cage::Cage;
use super::edges::{Edge, Edges};
use crate::model::{Transform, area_vector, first_members, widen};

/// A border that turns by more than this at two triangles is the corner of a quad that was cut.
const CUT_CORNER_DEGREES: f32 = 75.0;

/// How far apart two unit vectors are at this angle, and a little more for rounded positions.
fn chord(degrees: f32) -> f64 {
    2.0 * (f64::from(degrees).to_radians() / 2.0).sin() + 1e-4
}

/// Whether each edge bends by more than an angle.
pub(super) fn bent_edges(cage: &Cage, edges: &Edges, degrees: f32) -> Vec<bool> {
    let (points, transform) = (&cage.points, cage.instances[0].0.matrix3);
    let mut normals = Vec::with_capacity(points.faces.items.len());
    for face in points.faces.ranges() {
        let normal = area_vector(face.clone().map(|corner| transform * points.at(corner)));
        normals.resize(face.end, normal.normalize_or_zero().as_vec3());
    }
    let most = chord(degrees);
    let is_bent = |edge: &Edge| {
        let [first, second] = edge.corners().map(|corner| widen(normals[corner].into()));
        let second = if edge.is_flipped { -second } else { second };
        first != DVec3::ZERO && second != DVec3::ZERO && first.distance(second) > most
    };
    edges.list.iter().map(is_bent).collect()
}

/// What meets at a vertex.
#[derive(Clone, Copy, Default)]
struct Incidence {
    faces: u32,
    triangles: u32,
    fans: u32,
    sharp_edges: u32,
    /// The sum of their directions. For two, its length is the chord of the turn that they make.
    turn: DVec3,
}

/// Whether each vertex is the corner of a sheet, a turn of more than `degrees` in a crease or
/// border, or a point at which surfaces only touch.
pub(super) fn pinned_vertices(cage: &Cage, edges: &Edges, degrees: Option<f32>) -> Vec<bool> {
    let (points, transform) = (&cage.points, cage.instances[0].0.matrix3);
    let mut incidences = vec![Incidence::default(); points.values.len()];
    for face in points.faces.iter() {
        for &vertex in face {
            incidences[vertex as usize].faces += 1;
            incidences[vertex as usize].triangles += u32::from(face.len() == 3);
        }
    }
    for corner in first_members(&edges.fans(|_| false)) {
        incidences[points.faces.items[corner] as usize].fans += 1;
    }
    let is_sharp = |edge: &&Edge| edge.is_border() || cage.creased[edge.corners()[0]];
    for (here, there) in edges.list.iter().filter(is_sharp).flat_map(Edge::both_ways) {
        let along = transform * (points.values[there] - points.values[here]);
        incidences[here].sharp_edges += 1;
        incidences[here].turn += along.normalize_or_zero();
    }

    let (most, most_if_cut) = (degrees.map_or(f64::INFINITY, chord), chord(CUT_CORNER_DEGREES));
    let is_pinned = |(incidence, is_on_border): (Incidence, bool)| {
        let Incidence { faces, triangles, fans, sharp_edges, turn } = incidence;
        if sharp_edges < 2 {
            return fans > 1;
        }
        let may_be_cut = is_on_border && (faces, triangles) == (2, 2);
        faces == 1 || turn.length() > most || may_be_cut && turn.length() > most_if_cut
    };
    incidences.into_iter().zip(edges.border_vertices()).map(is_pinned).collect()
}

/// Creases that are given by the places of their ends, in the model's space.
pub(super) struct ListedCreases {
    /// Each end with twice its crease's index, or one more, in order of [`sort_key`].
    ends: Vec<(DVec3, usize)>,
    is_found: Vec<bool>,
}

/// Distance along a direction that models do not favour, so that few points have nearly the same.
fn sort_key(point: DVec3) -> f64 {
    point.dot(DVec3::new(0.412_907, 0.573_619, 0.707_436))
}

impl ListedCreases {
    pub(super) fn new(creases: &[[[f64; 3]; 2]]) -> Self {
        let mut ends: Vec<_> = creases.iter().flatten().map(|&p| DVec3::from(p)).zip(0..).collect();
        ends.sort_by(|a, b| sort_key(a.0).total_cmp(&sort_key(b.0)));
        Self { ends, is_found: vec![false; creases.len()] }
    }

    /// Marks the edges that are listed for any of the cage's instances.
    pub(super) fn mark(&mut self, cage: &Cage, edges: &Edges, is_creased: &mut [bool]) {
        if self.ends.is_empty() {
            return;
        }
        let by_ends: FxHashMap<_, usize> = edges.list.iter().map(Edge::ends).zip(0..).collect();
        for transform in cage.instances {
            let nearest = self.nearest_vertices(&cage.points.values, transform);
            for (&end, &(_, here)) in &nearest {
                if let Some(&(_, there)) = nearest.get(&(end ^ 1))
                    && let Some(&edge) = by_ends.get(&[here, there])
                {
                    (is_creased[edge], self.is_found[end / 2]) = (true, true);
                }
            }
        }
    }

    /// The first crease that was no edge of any cage.
    pub(super) fn first_missing(&self) -> Option<usize> {
        self.is_found.iter().position(|&is_found| !is_found)
    }

    /// For each end that lies at a vertex, but for rounding to `f32`: the distance and the vertex.
    fn nearest_vertices(
        &self,
        points: &[DVec3],
        Transform(transform): &Transform,
    ) -> FxHashMap<usize, (f64, usize)> {
        let reach =
            points.iter().map(|&point| (transform.matrix3 * point).length()).fold(0.0, f64::max);
        let tolerance = 1e-6 * reach + 1e-14 * transform.translation.length();
        let mut nearest = FxHashMap::default();
        for (vertex, point) in points.iter().map(|&p| transform.transform_point3(p)).enumerate() {
            let first =
                self.ends.partition_point(|end| sort_key(end.0) < sort_key(point) - tolerance);
            let near = self.ends[first..].iter();
            for &(end, index) in
                near.take_while(|end| sort_key(end.0) <= sort_key(point) + tolerance)
            {
                let distance = end.distance(point);
                if distance <= nearest.get(&index).map_or(tolerance, |&(least, _)| least) {
                    nearest.insert(index, (distance, vertex));
                }
            }
        }
        nearest
    }
}
