//! The Laplacian of a surface, as a sparse matrix.

use super::Surface;
use crate::modelling::edges::{Edge, Edges};

/// How much each edge counts in a [`Laplacian`].
///
/// ```
/// use trilume_host::{EdgeWeights, SmoothOptions};
///
/// let for_textures = SmoothOptions::new(10).weights(EdgeWeights::Cotangent);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeWeights {
    /// One for each edge of a face. The diagonals of polygons are not edges.
    #[default]
    Uniform,
    /// Half the sum of the cotangents of the angles opposite each edge of a triangle. Unlike the
    /// uniform weights, these follow the shape and not how it is cut up.
    Cotangent,
}

/// A symmetric matrix in compressed sparse rows, with a row for each of a [`Surface`]'s positions.
///
/// It holds the weight of each edge, and on the diagonal minus the sum of the row's others. With
/// cotangent weights, dividing each row by its [`area`](crate::Curvature::area) gives the
/// Laplace-Beltrami operator.
///
/// ```
/// use trilume_host::{EdgeWeights, MeshArrays, Surface};
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
/// let triangle = Surface::from_arrays(&MeshArrays::new(&corners).triangles(&[[0, 1, 2]]))?;
/// let laplacian = triangle.laplacian(EdgeWeights::Cotangent);
/// assert_eq!(laplacian.indptr, [0, 3, 6, 9]);
/// assert_eq!(laplacian.data[..3], [-1.0, 0.5, 0.5]);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Laplacian {
    /// The entries, row by row. Every row has one on the diagonal.
    pub data: Vec<f64>,
    /// The column of each entry. They rise within a row.
    pub indices: Vec<u32>,
    /// Where each row starts among the entries, and then where the last ends.
    pub indptr: Vec<u32>,
}

impl Surface {
    /// The matrix that gives, at each vertex, the weighted sum of the differences to its neighbours.
    pub fn laplacian(&self, weights: EdgeWeights) -> Laplacian {
        let count = self.positions().len();
        match weights {
            EdgeWeights::Uniform => {
                let edges = Edges::new(&self.polygons, count);
                Laplacian::new(count, &edges.list, &vec![1.0; edges.list.len()])
            }
            EdgeWeights::Cotangent => self.cotangent_laplacian(&self.triangle_edges()),
        }
    }

    /// See Pinkall and Polthier, "Computing Discrete Minimal Surfaces and Their Conjugates", 1993.
    pub(super) fn cotangent_laplacian(&self, edges: &Edges) -> Laplacian {
        let mut weights = vec![0.0; edges.list.len()];
        for (index, corner) in self.corners().flatten().enumerate() {
            weights[edges.leaving(edges.next(index))] += corner.cotangent() / 2.0;
        }
        Laplacian::new(self.positions().len(), &edges.list, &weights)
    }
}

impl Laplacian {
    fn new(vertex_count: usize, edges: &[Edge], weights: &[f64]) -> Self {
        let mut indptr = vec![0; vertex_count + 1];
        edges.iter().flat_map(Edge::ends).for_each(|end| indptr[end + 1] += 1);
        (0..vertex_count).for_each(|row| indptr[row + 1] += indptr[row] + 1);

        let mut entries = vec![(0, 0.0); indptr[vertex_count] as usize];
        let mut free = indptr.clone();
        for (edge, &weight) in edges.iter().zip(weights) {
            for (row, column) in edge.both_ways() {
                entries[free[row] as usize] = (column as u32, weight);
                free[row] += 1;
            }
        }
        for (vertex, ends) in (0..).zip(indptr.windows(2)) {
            // The last place is still free, for the diagonal.
            let row = &mut entries[ends[0] as usize..ends[1] as usize];
            row[row.len() - 1] = (vertex, row.iter().fold(0.0, |sum, entry| sum - entry.1));
            row.sort_unstable_by_key(|entry| entry.0);
        }
        let (indices, data) = entries.into_iter().unzip();
        Self { data, indices, indptr }
    }

    /// Each neighbour of a vertex, with its weight.
    pub(crate) fn neighbors(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        let row = self.indptr[vertex] as usize..self.indptr[vertex + 1] as usize;
        let entries = row.map(|entry| (self.indices[entry] as usize, self.data[entry]));
        entries.filter(move |&(column, _)| column != vertex)
    }
}
