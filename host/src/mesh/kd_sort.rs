//! Sorting points into the leaf order of a k-d tree, and finding their bounding box.

use glam::Vec3;

/// A point, with the index that it had before sorting.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) position: Vec3,
    pub(crate) index: u32,
}

/// Orders positions so that every aligned run of `cell` of them is compact, and so is each half
/// that [`split_point`] makes.
pub(crate) fn kd_sort(positions: impl Iterator<Item = Vec3>, cell: usize) -> Vec<Item> {
    let mut items: Vec<_> =
        positions.zip(0..).map(|(position, index)| Item { position, index }).collect();
    sort(&mut items, cell);
    items
}

/// Where a run of more than `cell` items is halved.
pub(crate) fn split_point(count: usize, cell: usize) -> usize {
    count.div_ceil(cell) / 2 * cell
}

/// The lowest and the highest corner.
pub(crate) fn bounding_box(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)))
}

fn sort(items: &mut [Item], cell: usize) {
    if items.len() <= cell {
        // Selection leaves an order that may change with the standard library.
        return items.sort_unstable_by_key(|item| item.index);
    }
    let (low, high) = bounding_box(items.iter().map(|item| item.position));
    let (axis, middle) = ((high - low).max_position(), split_point(items.len(), cell));
    items.select_nth_unstable_by(middle, |a, b| {
        a.position[axis].total_cmp(&b.position[axis]).then(a.index.cmp(&b.index))
    });
    let (first, second) = items.split_at_mut(middle);
    sort(first, cell);
    sort(second, cell);
}
