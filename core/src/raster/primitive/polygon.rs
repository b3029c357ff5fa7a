//! Cutting a clipped polygon into triangles that cover no pixel twice.
//!
//! Snapping its vertices to sub-pixels can dent the polygon, or swap two that are close. A fan then has
//! a triangle that is flipped, and the others reach over it into the next face.

use crate::canvas::Interval;
use crate::math::triple;
use crate::raster::fragment::RenderTarget;
use crate::raster::triangle::edge_column;
use crate::raster::vertex::{ClipVertex, Weights};
use crate::raster::viewport::{Point, centers_between, double_area, from_top, next_center};

/// Draws a triangle of a face, whose corners have some weights in that.
pub(super) type DrawTriangle<'d, B> =
    dyn FnMut(&mut RenderTarget<B>, &[&Point; 3], &[Weights; 3]) + 'd;

type Vertex = ClipVertex<Point>;

#[inline(always)]
pub(super) fn draw<B: ?Sized>(
    vertices: &mut [Vertex],
    target: &mut RenderTarget<B>,
    draw: &mut DrawTriangle<'_, B>,
) {
    if vertices.len() < 3 {
        return;
    }
    let window = target.state.window;
    // A fan from the dent itself has no flipped triangle.
    let mut turns = vertices.len();
    while turns > 0 && has_flipped_triangle(vertices) {
        rotate(vertices);
        turns -= 1;
    }
    let is_clean = turns > 0;
    // Otherwise each row is scissored to the polygon's own edges.
    let mut row = window.rows.start;
    while row < window.rows.end {
        if !is_clean {
            let own = &mut target.state.window;
            (own.rows, own.columns) =
                (Interval::new(row, row + 1), span(vertices, row).intersection(window.columns));
        }
        row = target.state.window.rows.end;
        for corners in fan(vertices) {
            let points @ [a, b, c] = triple::map(corners, |corner| &corner.position);
            let own = &target.state.window;
            if centers_between(a.y, b.y, c.y).overlaps(own.rows)
                && !own.columns.is_empty()
                && double_area(points) > 0
            {
                let corners = from_top(points, corners);
                draw(
                    target,
                    &triple::map(corners, |at| &at.position),
                    &triple::map(corners, |at| at.weights),
                );
            }
        }
    }
    target.state.window = window;
}

#[inline(always)]
fn fan(vertices: &[Vertex]) -> impl Iterator<Item = [&Vertex; 3]> {
    let (apex, rest) = vertices.split_first().unzip();
    rest.unwrap_or_default()
        .windows(2)
        .filter_map(move |pair| Some([apex?, pair.first()?, pair.last()?]))
}

#[inline(always)]
fn has_flipped_triangle(vertices: &[Vertex]) -> bool {
    fan(vertices).any(|corners| double_area(triple::map(corners, |corner| &corner.position)) < 0)
}

/// Moves the first vertex to the end.
#[inline(always)]
fn rotate(mut vertices: &mut [Vertex]) {
    while let [first, rest @ ..] = vertices
        && let Some(second) = rest.first_mut()
    {
        core::mem::swap(first, second);
        vertices = rest;
    }
}

/// The columns of a row around which the polygon runs clockwise.
#[inline(never)]
fn span(vertices: &[Vertex], row: i32) -> Interval {
    // The least and greatest crossing of the edges that go up, and of those that go down.
    let mut sides = [Interval::NONE; 2];
    let Some(mut from) = vertices.last().map(|last| &last.position) else { return Interval::NONE };
    for Vertex { position: to, .. } in vertices {
        let (side, top, bottom) = if from.y < to.y { (1, from, to) } else { (0, to, from) };
        if Interval::new(next_center(top.y), next_center(bottom.y)).contains(row) {
            let column = edge_column(top, bottom, row);
            sides[side] = sides[side].union(Interval::new(column, column));
        }
        from = to;
    }
    let [left, right] = sides;
    if left.start < right.start {
        Interval::new(left.start, right.start)
    } else {
        Interval::new(left.end, right.end)
    }
}
