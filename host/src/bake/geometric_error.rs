//! Measuring how far a baked model lies from its source, by nearest-triangle queries in a BVH.

use glam::{DVec3, Vec3};
use trilume::encoding::Grid;

use crate::mesh::{GRID_STEPS, bounding_box, kd_sort, split_point, to_steps};
use crate::model::Part;

/// The triangles in a leaf of the BVH.
const LEAF_SIZE: usize = 8;

type Triangle = [Vec3; 3];

/// The farthest that rounding to the grid moves a vertex.
pub(super) fn of_rounding(parts: &[Part], grid: &Grid<f32>) -> f64 {
    let steps = parts.iter().flat_map(|part| &part.positions).map(|&p| to_steps(grid, p));
    let moved = steps.map(|steps| steps.distance(steps.round())).fold(0.0, f64::max);
    moved * f64::from(grid.size) / GRID_STEPS
}

/// The Hausdorff distance between a surface and its simplified form, as far as samples show it:
/// the source's vertices, and points across each simplified triangle.
pub(super) fn between(source: &[Part], simplified: &[Part]) -> f64 {
    let surfaces = source.iter().filter(|part| !part.triangles.is_empty());
    let vertices = surfaces.flat_map(|part| &part.positions).map(|&p| Vec3::from(p));
    let across = triangles(simplified)
        .flat_map(|[a, b, c]| [(a + b + c) / 3.0, a.midpoint(b), b.midpoint(c), c.midpoint(a)]);
    Bvh::new(simplified).farthest(vertices).max(Bvh::new(source).farthest(across))
}

fn triangles(parts: &[Part]) -> impl Iterator<Item = Triangle> {
    parts.iter().flat_map(|part| {
        let corner = |vertex: u32| Vec3::from(part.positions[vertex as usize]);
        part.triangles.iter().map(move |triangle| triangle.map(corner))
    })
}

/// Node `n` has the children `2n` and `2n + 1`, and the root is 1.
struct Bvh {
    triangles: Vec<Triangle>,
    boxes: Vec<(Vec3, Vec3)>,
}

impl Bvh {
    fn new(parts: &[Part]) -> Self {
        let unordered: Vec<_> = triangles(parts).collect();
        let order = kd_sort(unordered.iter().map(|[a, b, c]| a + b + c), LEAF_SIZE);
        let triangles: Vec<_> = order.iter().map(|item| unordered[item.index as usize]).collect();
        let nodes = 2 * triangles.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut boxes = vec![(Vec3::MAX, Vec3::MIN); nodes];
        Self::fill(&mut boxes, 1, &triangles);
        Self { triangles, boxes }
    }

    fn children(node: usize, triangles: &[Triangle]) -> Option<[(usize, &[Triangle]); 2]> {
        (triangles.len() > LEAF_SIZE).then(|| {
            let (first, second) = triangles.split_at(split_point(triangles.len(), LEAF_SIZE));
            [(2 * node, first), (2 * node + 1, second)]
        })
    }

    fn fill(boxes: &mut [(Vec3, Vec3)], node: usize, triangles: &[Triangle]) -> (Vec3, Vec3) {
        boxes[node] = match Self::children(node, triangles) {
            Some(children) => {
                let [a, b] = children.map(|(child, own)| Self::fill(boxes, child, own));
                (a.0.min(b.0), a.1.max(b.1))
            }
            None => bounding_box(triangles.as_flattened().iter().copied()),
        };
        boxes[node]
    }

    /// The distance to the surface from whichever point is farthest from it.
    fn farthest(&self, points: impl Iterator<Item = Vec3>) -> f64 {
        points.fold(0.0, |most, point| {
            self.nearest(point, (1, &self.triangles), f64::INFINITY, most).max(most)
        })
    }

    /// The lesser of `best` and the distance to a node's triangles. The search ends as soon as that
    /// is down to `enough`.
    fn nearest(&self, point: Vec3, node: (usize, &[Triangle]), best: f64, enough: f64) -> f64 {
        let Some(children) = Self::children(node.0, node.1) else {
            let distances =
                node.1.iter().map(|t| distance(point.as_dvec3(), t.map(|p| p.as_dvec3())));
            return distances.fold(best, f64::min);
        };
        let [first, second] = children.map(|child| {
            let (low, high) = self.boxes[child.0];
            (f64::from(point.distance(point.clamp(low, high))), child)
        });
        let ordered = if first.0 <= second.0 { [first, second] } else { [second, first] };
        ordered.into_iter().fold(best, |best, (gap, child)| {
            if gap < best && best > enough {
                self.nearest(point, child, best, enough)
            } else {
                best
            }
        })
    }
}

fn distance(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let (normal, edges) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return (point - a).dot(normal).abs() / normal.length();
    }
    let to_edge = |(from, to): (DVec3, DVec3)| {
        let along =
            (point - from).dot(to - from) / to.distance_squared(from).max(f64::MIN_POSITIVE);
        point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
    };
    edges.into_iter().map(to_edge).fold(f64::INFINITY, f64::min)
}
