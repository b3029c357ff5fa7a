//! Geometry as a file states it: what every reader fills in.

use std::ops::Range;

use trilume::Primitive;

use super::limits;
use super::part::IndexLists;
use crate::error::{Error, Result};

/// Positions, and elements (polygons, polylines and sets of points) whose corners index them.
///
/// A reader adds an element's corners and then closes it. Before the mesh is assembled, the
/// reader has seen to it that every corner names a position.
#[derive(Default)]
pub(crate) struct RawMesh {
    pub(super) positions: Vec<[f64; 3]>,
    pub(crate) normals: Attribute<[f32; 3]>,
    pub(crate) uvs: Attribute<[f32; 2]>,
    pub(crate) colors: Attribute<[u8; 4]>,
    /// One for each position, or none.
    pub(crate) anchors: Vec<u32>,
    pub(super) elements: IndexLists,
    pub(super) runs: Vec<Run>,
    primitive_count: usize,
}

/// Consecutive elements of one kind and material.
pub(super) struct Run {
    pub(super) primitive: Primitive,
    pub(super) material: Option<usize>,
    pub(super) elements: Range<usize>,
}

impl RawMesh {
    pub(crate) fn position_count(&self) -> usize {
        self.positions.len()
    }

    pub(crate) fn position(&self, index: u32) -> Option<[f64; 3]> {
        self.positions.get(index as usize).copied()
    }

    pub(crate) fn corner_count(&self) -> usize {
        self.elements.items.len()
    }

    /// The number of corners added since the last element.
    pub(crate) fn open_corner_count(&self) -> usize {
        self.corner_count() - self.elements.start(self.elements.len())
    }

    pub(crate) fn has_elements(&self) -> bool {
        !self.runs.is_empty()
    }

    #[inline]
    pub(crate) fn add_position(&mut self, position: [f64; 3]) -> Result<()> {
        limits::check_coordinates(&position)?;
        limits::VERTICES.check(self.positions.len() + 1)?;
        self.positions.push(position);
        Ok(())
    }

    #[inline]
    pub(crate) fn add_corner(&mut self, position: u32) {
        self.elements.items.push(position);
    }

    /// Makes an element of the corners added since the last one.
    #[inline]
    pub(crate) fn close_element(
        &mut self,
        primitive: Primitive,
        material: Option<usize>,
    ) -> Result<()> {
        let index = self.elements.len();
        let corners = self.open_corner_count();
        let (name, fewest) = match primitive {
            Primitive::Lines => ("line", 2),
            Primitive::Points => ("set of points", 1),
            _ => ("face", 3),
        };
        if corners < fewest {
            return Err(Error::malformed(format!(
                "a {name} needs at least {fewest} vertices, but this one has {corners}"
            )));
        }
        if primitive == Primitive::Triangles {
            limits::POLYGON_CORNERS.check(corners)?;
        }
        self.primitive_count += corners + 1 - fewest;
        limits::PRIMITIVES.check(self.primitive_count)?;

        self.elements.close();
        match self.runs.last_mut() {
            Some(run) if (run.primitive, run.material) == (primitive, material) => {
                run.elements.end += 1;
            }
            _ => self.runs.push(Run { primitive, material, elements: index..index + 1 }),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn add_element(
        &mut self,
        primitive: Primitive,
        material: Option<usize>,
        corners: impl IntoIterator<Item = u32>,
    ) -> Result<()> {
        self.elements.items.extend(corners);
        self.close_element(primitive, material)
    }

    /// Makes a point cloud of the positions if nothing else uses them.
    pub(crate) fn default_to_points(&mut self, material: Option<usize>) -> Result<()> {
        if self.has_elements() || self.positions.is_empty() {
            return Ok(());
        }
        self.add_element(Primitive::Points, material, 0..self.positions.len() as u32)
    }

    /// The corners of each face.
    pub(crate) fn polygons(&self) -> impl Iterator<Item = &[u32]> {
        self.faces().map(|face| self.elements.get(face))
    }

    /// The indices of the elements that are polygons.
    pub(super) fn faces(&self) -> impl Iterator<Item = usize> {
        self.runs
            .iter()
            .filter(|run| run.primitive == Primitive::Triangles)
            .flat_map(|run| run.elements.clone())
    }
}

/// Values that belong to positions, or to corners. Any corner may lack one.
pub(crate) struct Attribute<T> {
    pub(crate) values: Vec<T>,
    /// Indices into `values`, or `None` if the values go with the positions.
    corner_indices: Option<Vec<u32>>,
}

impl<T: Copy> Attribute<T> {
    const ABSENT: u32 = u32::MAX;

    pub(crate) fn per_corner() -> Self {
        Self { values: Vec::new(), corner_indices: Some(Vec::new()) }
    }

    /// Gives `values[index]` to a corner later than any that has a value.
    #[inline]
    pub(crate) fn assign(&mut self, corner: usize, index: u32) {
        let indices = self.corner_indices.get_or_insert_default();
        indices.resize(corner, Self::ABSENT);
        indices.push(index);
    }

    #[inline]
    pub(super) fn get(&self, corner: usize, position: u32) -> Option<T> {
        let index = match &self.corner_indices {
            Some(indices) => *indices.get(corner)?,
            None => position,
        };
        self.values.get(index as usize).copied()
    }
}

impl<T> Default for Attribute<T> {
    fn default() -> Self {
        Self { values: Vec::new(), corner_indices: None }
    }
}
