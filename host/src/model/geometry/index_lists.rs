//! Polygons of any sizes, in compressed sparse rows.

/// Lists of indices of any lengths, stored end to end.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct IndexLists {
    /// The lists' items, and after them those of the list still open.
    pub(crate) items: Vec<u32>,
    pub(crate) ends: Vec<u32>,
}

impl IndexLists {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Makes a list of the items added since the last one.
    pub(crate) fn close(&mut self) {
        self.ends.push(self.items.len() as u32);
    }

    pub(crate) fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.close();
    }

    /// Where list `index` starts in `items`; the open list is number `len()`.
    pub(crate) fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |i| self.ends[i] as usize)
    }

    pub(crate) fn range(&self, index: usize) -> std::ops::Range<usize> {
        self.start(index)..self.ends[index] as usize
    }

    pub(crate) fn get(&self, index: usize) -> &[u32] {
        &self.items[self.range(index)]
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        (0..self.len()).map(|index| self.range(index))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ranges().map(|range| &self.items[range])
    }
}
