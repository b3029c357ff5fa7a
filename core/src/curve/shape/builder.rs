//! [`MeshBuilder`]: tessellates shapes as grids of vertices, into the caller's buffers.

use super::catalog::Shape;
use super::size::MeshSize;
use crate::curve::control_points::narrowed;
use crate::curve::location::ratio;
use crate::curve::validate::{index, positive};
use crate::error::{Error, Subject, require};
use crate::math::{Arithmetic, Real, Wide};

/// Fills the arrays that [`Mesh::new`](crate::Mesh::new) takes with one [`Shape`] after another.
/// `I` is the index type: `u16` or `u32`.
///
/// ```
/// use trilume::Mesh;
/// use trilume::shape::{MeshBuilder, MeshSize, Shape};
///
/// const RING: Shape<f32> = Shape::Torus { radius: 1.0, tube_radius: 0.25 };
/// const SIZE: MeshSize = RING.size([24, 12]);
/// let (mut positions, mut normals) = ([[0.0; 3]; SIZE.vertices], [[0.0; 3]; SIZE.vertices]);
/// let mut triangles = [[0u16; 3]; SIZE.triangles];
///
/// let mut builder = MeshBuilder::new(&mut positions, &mut triangles).with_normals(&mut normals);
/// builder.add(RING, [24, 12])?;
/// let mesh = Mesh::new(builder.positions(), builder.triangles())?.with_normals(builder.normals())?;
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Debug)]
pub struct MeshBuilder<'a, R, I> {
    positions: &'a mut [[R; 3]],
    normals: Option<&'a mut [[R; 3]]>,
    uvs: Option<&'a mut [[R; 2]]>,
    triangles: &'a mut [[I; 3]],
    used: MeshSize,
}

pub(super) struct Vertex<W> {
    pub(super) position: [W; 3],
    pub(super) normal: [W; 3],
    /// Without one, the texture is stretched over the grid.
    pub(super) uv: Option<[W; 2]>,
}

impl<'a, R: Real, I: TryFrom<usize>> MeshBuilder<'a, R, I> {
    /// An empty mesh of positions and triangles.
    pub fn new(positions: &'a mut [[R; 3]], triangles: &'a mut [[I; 3]]) -> Self {
        Self { positions, normals: None, uvs: None, triangles, used: MeshSize::default() }
    }

    /// Also writes a unit normal for each vertex that is added from now on.
    pub fn with_normals(self, normals: &'a mut [[R; 3]]) -> Self {
        Self { normals: Some(normals), ..self }
    }

    /// Also writes texture coordinates for each vertex that is added from now on. A texture covers
    /// each side or cap of a shape once, upright when the rows rise.
    pub fn with_uvs(self, uvs: &'a mut [[R; 2]]) -> Self {
        Self { uvs: Some(uvs), ..self }
    }

    /// Adds a shape, cut into `[columns, rows]` segments. After an error, the mesh is as it was.
    pub fn add(&mut self, shape: Shape<'_, R>, segments: [usize; 2]) -> Result<(), Error> {
        shape.check_segments(segments)?;
        let MeshSize { vertices, triangles } = self.used.plus(shape.size(segments));
        index::<I>(vertices - 1)?;
        for (buffer, length, needed) in [
            (Subject::Positions, Some(self.positions.len()), vertices),
            (Subject::Normals, self.normals.as_deref().map(<[_]>::len), vertices),
            (Subject::Uvs, self.uvs.as_deref().map(<[_]>::len), vertices),
            (Subject::Indices, Some(self.triangles.len()), triangles),
        ] {
            require(
                length.is_none_or(|length| length >= needed),
                Error::TooShort { buffer, needed },
            )?;
        }
        self.tessellate(shape, segments)
    }

    /// The positions so far.
    pub fn positions(&self) -> &[[R; 3]] {
        &self.positions[..self.used.vertices]
    }

    /// The normals so far; none without a buffer for them.
    pub fn normals(&self) -> &[[R; 3]] {
        self.normals.as_deref().and_then(|all| all.get(..self.used.vertices)).unwrap_or_default()
    }

    /// The texture coordinates so far; none without a buffer for them.
    pub fn uvs(&self) -> &[[R; 2]] {
        self.uvs.as_deref().and_then(|all| all.get(..self.used.vertices)).unwrap_or_default()
    }

    /// The triangles so far.
    pub fn triangles(&self) -> &[[I; 3]] {
        &self.triangles[..self.used.triangles]
    }

    fn tessellate(&mut self, shape: Shape<'_, R>, segments: [usize; 2]) -> Result<(), Error> {
        let length = |value| positive(value, Subject::Dimensions);
        match shape {
            Shape::Plane { size: [x, z] } => self.plane([length(x)?, length(z)?], segments),
            Shape::Cuboid { size: [x, y, z] } => {
                self.cuboid([length(x)?, length(y)?, length(z)?], segments)
            }
            Shape::Sphere { radius } => self.sphere(length(radius)?, segments),
            Shape::Cylinder { radius, height } => {
                self.frustum([length(radius)?; 2], length(height)?.shifted(-1), segments)
            }
            Shape::Cone { radius, height } => self.frustum(
                [length(radius)?, R::Wide::ZERO],
                length(height)?.shifted(-1),
                segments,
            ),
            Shape::Torus { radius, tube_radius } => {
                self.torus(length(radius)?, length(tube_radius)?, segments)
            }
            Shape::Revolution(profile) => self.revolution(profile, segments),
            Shape::Tube { path, radius } => self.tube(path, length(radius)?, segments),
            Shape::Patch(patch) => self.patch(patch, segments),
        }
    }

    /// Adds a grid whose columns run right and whose rows run up, seen from the front. `row_at` is
    /// called for each row in order, and returns the vertex at each column.
    #[inline(never)]
    pub(super) fn grid<Row: Fn(usize) -> Vertex<R::Wide>>(
        &mut self,
        [columns, rows]: [usize; 2],
        mut row_at: impl FnMut(usize) -> Row,
    ) -> Result<(), Error> {
        let first = self.used.vertices;
        for row in 0..=rows {
            let vertex_at = row_at(row);
            for column in 0..=columns {
                self.push(vertex_at(column), [ratio(column, columns), ratio(rows - row, rows)]);
            }
        }
        self.stitch(first, [columns, rows])
    }

    fn push(&mut self, vertex: Vertex<R::Wide>, grid_uv: [R::Wide; 2]) {
        let next = self.used.vertices;
        self.positions[next] = narrowed(&vertex.position);
        if let Some(normals) = &mut self.normals {
            normals[next] = narrowed(&vertex.normal);
        }
        if let Some(uvs) = &mut self.uvs {
            uvs[next] = narrowed(&vertex.uv.unwrap_or(grid_uv));
        }
        self.used.vertices += 1;
    }

    /// Adds the triangles of a grid that starts at vertex `first`.
    fn stitch(&mut self, first: usize, [columns, rows]: [usize; 2]) -> Result<(), Error> {
        for row in 0..rows {
            for column in 0..columns {
                let low = first + row * (columns + 1) + column;
                let high = low + columns + 1;
                for corners in [[low, low + 1, high + 1], [low, high + 1, high]] {
                    let [a, b, c] = corners.map(|corner| self.positions[corner]);
                    if a != b && b != c && c != a {
                        let [a, b, c] = corners.map(index);
                        self.triangles[self.used.triangles] = [a?, b?, c?];
                        self.used.triangles += 1;
                    }
                }
            }
        }
        Ok(())
    }
}
