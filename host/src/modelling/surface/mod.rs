//! A mesh to measure: each position once, and the faces between them.

pub(super) mod curvature;
pub(super) mod laplacian;

use glam::DVec3;
use trilume::Primitive;

use super::cage::no_faces;
use super::edges::{Edges, proper_corners};
use crate::error::Result;
use crate::memory;
use crate::model::{IndexLists, MeshArrays, Model, RawMesh, Triangulator};
use crate::model::{Welder, wound};

/// A triangle thinner than this fraction of its length has angles that are only rounding.
const SLIVER: f64 = 1e-7;

/// The faces of a model, joined wherever they share a position, for its
/// [`laplacian`](Self::laplacian) and its [`curvature`](Self::curvature).
///
/// ```
/// use trilume_host::{MeshArrays, Surface};
///
/// let loose = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 1., 0.], [1., 0., 0.], [1., 1., 0.]];
/// let square = Surface::from_arrays(&MeshArrays::new(&loose).triangles(&[[0, 1, 2], [3, 4, 5]]))?;
/// assert_eq!(square.position_ids(), [0, 1, 2, 2, 1, 3]);
/// assert_eq!(square.triangles(), [[0, 1, 2], [2, 1, 3]]);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    positions: Vec<[f64; 3]>,
    position_ids: Vec<u32>,
    polygons: IndexLists,
    triangles: IndexLists,
}

impl Surface {
    /// Of every instance, in the model's space.
    ///
    /// # Errors
    ///
    /// If the model has no faces.
    pub fn new(model: &Model) -> Result<Self> {
        let mut mesh = RawMesh::default();
        for (part, transform) in model.instances() {
            let (first, mirrors) = (mesh.position_count() as u32, transform.mirrors());
            part.positions.iter().try_for_each(|&own| mesh.add_position(transform.point(own)))?;
            for face in part.polygons() {
                let corners = wound(face, mirrors).map(|vertex| first + vertex);
                mesh.add_element(Primitive::Triangles, None, corners)?;
            }
        }
        Self::measurable(&mesh)
    }

    /// Unlike a model, it keeps the positions in `f64` and in their order, even unused ones.
    ///
    /// # Errors
    ///
    /// If there are no faces, or as for [`MeshArrays::build`].
    pub fn from_arrays(arrays: &MeshArrays) -> Result<Self> {
        Self::measurable(&arrays.raw_mesh(None)?)
    }

    /// The measures cannot fail, so their memory is checked for here.
    fn measurable(mesh: &RawMesh) -> Result<Self> {
        const BYTES_PER_POSITION: usize = 400;
        const BYTES_PER_CORNER: usize = 128;
        let (positions, corners) = (mesh.position_count(), mesh.corner_count());
        memory::probe(positions * BYTES_PER_POSITION + corners * BYTES_PER_CORNER)?;
        Self::from_raw(mesh)?.ok_or_else(no_faces)
    }

    /// `None` if no face has three distinct corners.
    pub(super) fn from_raw(mesh: &RawMesh) -> Result<Option<Self>> {
        let Some((_, rounded)) = mesh.rounded()? else { return Ok(None) };
        let mut welder = Welder::with_capacity(rounded.len());
        let (mut positions, mut position_ids) = (Vec::new(), Vec::new());
        for (vertex, &position) in (0..).zip(&rounded) {
            position_ids.push(welder.id(position));
            positions.resize(welder.len(), mesh.position(vertex).unwrap_or_default());
        }

        let (mut polygons, mut triangles) = (IndexLists::default(), IndexLists::default());
        let (mut triangulator, mut face, mut pieces) = (Triangulator::default(), vec![], vec![]);
        for corners in mesh.polygons().filter_map(|face| proper_corners(face, &position_ids)) {
            face.clear();
            face.extend(corners.map(|vertex| vertex as u32));
            polygons.items.extend(face.iter().map(|&vertex| position_ids[vertex as usize]));
            polygons.close();
            triangulator.cut(&face, &rounded, &mut pieces);
            for [a, b, c] in pieces.drain(..).map(|own| own.map(|i| position_ids[i as usize])) {
                if a != b && b != c && c != a {
                    triangles.push(&[a, b, c]);
                }
            }
        }
        Ok((triangles.len() > 0).then_some(Self { positions, position_ids, polygons, triangles }))
    }

    /// Each distinct position, in order of first appearance. These are the surface's vertices.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The faces, cut into triangles, without those whose corners coincide.
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.triangles.items.as_chunks().0
    }

    /// For each vertex that was given, its index among the [`positions`](Self::positions). Those
    /// of a model come part by part, and within a part instance by instance.
    pub fn position_ids(&self) -> &[u32] {
        &self.position_ids
    }

    fn point(&self, vertex: usize) -> DVec3 {
        self.positions[vertex].into()
    }

    pub(super) fn triangle_edges(&self) -> Edges {
        Edges::new(&self.triangles, self.positions.len())
    }

    /// The three corners of each triangle.
    pub(super) fn corners(&self) -> impl Iterator<Item = [Corner; 3]> {
        self.triangles().iter().map(|triangle| {
            let at = |corner: usize| self.point(triangle[corner % 3] as usize);
            let sides = [0, 1, 2].map(|corner| at(corner + 1) - at(corner));
            let longest_squared = sides.map(DVec3::length_squared).into_iter().fold(0.0, f64::max);
            let twice_area = sides[0].cross(sides[1]).length();
            [0, 1, 2].map(|corner| Corner {
                vertex: triangle[corner] as usize,
                ahead: sides[corner],
                back: -sides[(corner + 2) % 3],
                twice_area,
                is_sliver: twice_area <= SLIVER * longest_squared,
            })
        })
    }
}

/// A corner of a triangle, with the two sides that leave it.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) vertex: usize,
    pub(super) ahead: DVec3,
    pub(super) back: DVec3,
    pub(super) twice_area: f64,
    pub(super) is_sliver: bool,
}

impl Corner {
    pub(super) fn angle(&self) -> f64 {
        libm::atan2(self.twice_area, self.ahead.dot(self.back))
    }

    /// Zero in a sliver, which then has no say.
    pub(super) fn cotangent(&self) -> f64 {
        if self.is_sliver { 0.0 } else { self.ahead.dot(self.back) / self.twice_area }
    }
}
