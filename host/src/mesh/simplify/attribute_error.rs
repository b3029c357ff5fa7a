//! The error that a collapse causes in texture coordinates and vertex colours.
//!
//! Quadrics see only shape, and would wipe out a pattern painted on a flat wall.

use glam::{DVec2, DVec3};

use super::wedge_mesh::{Node, WedgeMesh};

/// A change from black to white weighs as much as a shift by this fraction of the model's size.
const COLOR_DISTANCE: f64 = 0.05;

/// The square of the distance, in sizes of the model, by which the attributes at `from` would slide
/// once the triangles around it reach to `to` instead.
pub(super) fn squared(mesh: &WedgeMesh, from: Node, to: Node, wedge_map: &[(u32, u32)]) -> f64 {
    let nodes = |wedges: [u32; 3]| wedges.map(|wedge| mesh.node_of(wedge));
    let covering = mesh.fan(from).filter_map(|wedges| {
        let [_, b, c] = nodes(wedges);
        Some((wedges, barycentric(mesh, from, [to, b, c])?))
    });
    // The triangle that the position of `from` will lie in, or nearest to.
    let best = covering.max_by(|a, b| a.1.min_element().total_cmp(&b.1.min_element()));
    let Some(([own, b, c], weights)) = best else { return 0.0 };
    let replacement =
        wedge_map.iter().find(|(old, _)| *old == own).map_or(own, |&(_, replacement)| replacement);

    let weighted = || [replacement, b, c].into_iter().zip(weights.to_array());
    let color: DVec3 = weighted().map(|(wedge, weight)| mesh.color(wedge) * weight).sum();
    let uv: DVec2 = weighted().map(|(wedge, weight)| mesh.uv(wedge) * weight).sum();

    let (mut area, mut uv_area) = (0.0, 0.0);
    for wedges in mesh.fan(from) {
        let [a, b, c] = wedges.map(|wedge| mesh.uv(wedge));
        area += mesh.area_vector(nodes(wedges)).length();
        uv_area += (b - a).perp_dot(c - a).abs();
    }
    let uv_scale = if uv_area > 0.0 { area / uv_area } else { 0.0 };
    uv.distance_squared(mesh.uv(own)) * uv_scale
        + color.distance_squared(mesh.color(own)) * COLOR_DISTANCE * COLOR_DISTANCE
}

/// The barycentric coordinates of a node's projection onto a triangle; `None` if that has no area.
fn barycentric(mesh: &WedgeMesh, node: Node, [a, b, c]: [Node; 3]) -> Option<DVec3> {
    let normal = mesh.area_vector([a, b, c]);
    let areas = [[node, b, c], [a, node, c], [a, b, node]].map(|t| mesh.area_vector(t).dot(normal));
    Some(DVec3::from(areas) / normal.length_squared()).filter(|weights| weights.is_finite())
}
