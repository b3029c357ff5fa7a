//! Marching cubes (Lorensen and Cline, 1987), a layer of the grid at a time.

use std::ops::{ControlFlow, Range};
use std::{array, fmt};

use glam::{DVec3, Vec3};
use trilume::Sdf;

use super::cell::{Edge, each_loop};
use super::field::{Field, Inside, Level, Sampled, centered};
use super::volume::Volume;
use crate::error::{Error, Result};
use crate::memory;
use crate::model::{MeshArrays, Model, limits};
use crate::progress::Progress;

/// The field's value all around the grid, which closes a solid that reaches its border.
const BEYOND: f64 = f64::NEG_INFINITY;
/// A vertex keeps this fraction of its edge from both ends, so that no two are at one place.
const MIN_FRACTION: f64 = 1.0 / 512.0;
const NO_VERTEX: u32 = u32::MAX;

/// A closed mesh from marching cubes: each edge is in two triangles, which run along it opposite
/// ways.
///
/// ```
/// use std::ops::ControlFlow;
/// use trilume::{Sdf, SdfNode};
/// use trilume_host::Isosurface;
///
/// let nodes = [SdfNode::sphere(1.0)];
/// let ball = Isosurface::of_sdf(&Sdf::new(&nodes)?, 32, |_| ControlFlow::Continue(()))?;
/// assert!((ball.to_model()?.area() - 4.0 * std::f64::consts::PI).abs() < 0.05);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub struct Isosurface {
    /// The place of each vertex.
    pub positions: Vec<[f64; 3]>,
    /// The unit normal of each vertex, from the gradient.
    pub normals: Vec<[f32; 3]>,
    /// Indices of vertices, counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl Isosurface {
    /// Where a volume's values cross `level`. A solid that reaches the volume's box is closed
    /// there. `progress` is as for [`Renderer::trace`](crate::Renderer::trace).
    ///
    /// # Errors
    ///
    /// If no value is inside, the mesh would be past the limit, or the work is stopped.
    pub fn of_volume(
        volume: &Volume,
        level: f32,
        inside: Inside,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Self> {
        let [least, most] = volume.range();
        let (side, has_any) = match inside {
            Inside::Above => ("above", most > level),
            Inside::Below => ("below", least < level),
        };
        if !(has_any && level.is_finite()) {
            return Err(Error::invalid_argument(format!(
                "the level must be finite with some value {side} it, but is {level} among values \
                 from {least} to {most}"
            )));
        }
        let field = Level::new(volume, level, inside);
        limits::SURFACE_VERTICES.check(field.crossings())?;
        march(&field, Progress::new(&mut progress))
    }

    /// The surface of a signed distance shape, with `resolution` cells along the longest side of
    /// its box. Edges that are sharp come out bevelled by up to a cell.
    ///
    /// # Errors
    ///
    /// If the resolution is below 2 or past the limit, no point of the grid is inside, the mesh is
    /// past the limit, or the work is stopped.
    pub fn of_sdf(
        sdf: &Sdf<'_, f32>,
        resolution: usize,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Self> {
        limits::RESOLUTION.check(resolution)?;
        if resolution < 2 {
            return Err(Error::invalid_argument("the resolution must be at least 2"));
        }
        let (nodes, middle) = centered(sdf, 1.0)?;
        let sdf = Sdf::new(&nodes)?;
        let surface = march(&Sampled::new(&sdf, middle, resolution), Progress::new(&mut progress))?;
        if surface.triangles.is_empty() {
            let cause = format!("the shape is empty, or too thin for a resolution of {resolution}");
            return Err(Error::invalid_argument(cause));
        }
        Ok(surface)
    }

    /// A model to draw, bake or save.
    ///
    /// # Errors
    ///
    /// As for [`MeshArrays::build`].
    pub fn to_model(&self) -> Result<Model> {
        MeshArrays::new(&self.positions).triangles(&self.triangles).normals(&self.normals).build()
    }

    /// A cube has 12 edges, which make at most four loops, each perhaps with a hub.
    fn reserve_for(&mut self, cubes: usize) -> Result<()> {
        self.positions.try_reserve(16 * cubes)?;
        self.normals.try_reserve(16 * cubes)?;
        Ok(self.triangles.try_reserve(12 * cubes)?)
    }

    fn add_vertex(&mut self, position: DVec3, outward: DVec3) -> u32 {
        self.positions.push(position.into());
        self.normals.push(outward.normalize_or(DVec3::Y).as_vec3().into());
        self.positions.len() as u32 - 1
    }

    /// Fills a loop with the fan whose spokes are shortest. No spoke may lie in a face of the cube,
    /// where the next cube might use it too; if all fans have one, a new vertex is the hub.
    fn fill(&mut self, edges: &[Edge], vertices: &[u32]) {
        let count = vertices.len();
        let position = |index: usize| DVec3::from(self.positions[vertices[index] as usize]);
        let spokes = |hub: usize| (2..count - 1).map(move |step| (hub + step) % count);
        let hubs = (0..count)
            .filter(|&hub| spokes(hub).all(|end| !edges[hub].shares_a_face_with(edges[end])));
        let length =
            |hub| spokes(hub).map(move |end| position(hub).distance_squared(position(end)));
        let best =
            hubs.map(|hub| (hub, length(hub).sum::<f64>())).min_by(|a, b| a.1.total_cmp(&b.1));
        let (hub, rim) = match best {
            Some((hub, _)) => (vertices[hub], hub + 1..hub + count - 1),
            None => {
                let middle = (0..count).map(position).sum::<DVec3>() / count as f64;
                let normals = vertices.iter().map(|&own| Vec3::from(self.normals[own as usize]));
                (self.add_vertex(middle, normals.sum::<Vec3>().as_dvec3()), 0..count)
            }
        };
        self.triangles.extend(rim.map(|i| [hub, vertices[i % count], vertices[(i + 1) % count]]));
    }
}

impl fmt::Debug for Isosurface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Isosurface({} triangles)", self.triangles.len())
    }
}

/// The points of the grid at one X, within a border of points [`BEYOND`] it.
struct Layer {
    values: Vec<f64>,
    /// On the edges that go on from each point along X, Y and Z.
    vertices: Vec<[u32; 3]>,
}

fn march(field: &dyn Field, mut progress: Progress) -> Result<Isosurface> {
    let [width, height, depth] = field.shape();
    let (stride, count) = (depth + 2, (height + 2) * (depth + 2));
    let blank = || -> Result<Layer> {
        let vertices = memory::filled([NO_VERTEX; 3], count)?;
        Ok(Layer { values: memory::filled(BEYOND, count)?, vertices })
    };
    let mut layers = [blank()?, blank()?];
    let mut surface = Isosurface { positions: vec![], normals: vec![], triangles: vec![] };
    for x in 0..=width {
        if progress.report(x as f64 / (width + 1) as f64).is_break() {
            return Err(Error::stopped());
        }
        layers.swap(0, 1);
        layers[1].vertices.fill([NO_VERTEX; 3]);
        for (y, row) in layers[1].values.chunks_mut(stride).skip(1).take(height).enumerate() {
            if x < width { field.values(x, y, &mut row[1..=depth]) } else { row.fill(BEYOND) }
        }
        for y in 0..=height {
            let first = DVec3::new(x as f64, y as f64, 0.0) - 1.0;
            surface.reserve_for(stride)?;
            march_row(field, &mut layers, y * stride..(y + 1) * stride, first, &mut surface);
            limits::SURFACE_VERTICES.check(surface.positions.len())?;
        }
    }
    Ok(surface)
}

/// Adds the cubes between a row of both layers and the next. `first` is the row's first point.
fn march_row(
    field: &dyn Field,
    layers: &mut [Layer; 2],
    row: Range<usize>,
    first: DVec3,
    surface: &mut Isosurface,
) {
    let index =
        |corner: usize, z: usize| row.start + (corner >> 1 & 1) * row.len() + (corner >> 2) + z;
    let count_inside = |[near, far]: &[Layer; 2], z: usize| {
        let inside = |layer: &Layer, corner| u8::from(layer.values[index(corner, z)] > 0.0);
        inside(near, 0) + inside(far, 1) + inside(near, 2) + inside(far, 3)
    };
    let mut behind = 0;
    for z in 0..row.len() - 1 {
        let ahead = count_inside(layers, z + 1);
        if matches!(std::mem::replace(&mut behind, ahead) + ahead, 0 | 8) {
            continue;
        }
        let values = array::from_fn(|corner| layers[corner & 1].values[index(corner, z)]);
        each_loop(&values, |edges| {
            let mut vertices = [NO_VERTEX; 12];
            for (vertex, &edge @ Edge { corner, axis }) in vertices.iter_mut().zip(edges) {
                let known = &mut layers[corner & 1].vertices[index(corner, z)][axis];
                if *known == NO_VERTEX {
                    let (position, outward) =
                        cross(field, first + DVec3::Z * z as f64, &values, edge);
                    *known = surface.add_vertex(position, outward);
                }
                *vertex = *known;
            }
            surface.fill(edges, &vertices[..edges.len()]);
        });
    }
}

/// Where the surface crosses an edge of the cube at a point of the grid, and its outward normal there.
fn cross(field: &dyn Field, cube: DVec3, values: &[f64; 8], edge: Edge) -> (DVec3, DVec3) {
    let start = cube + DVec3::from([0, 1, 2].map(|bit| (edge.corner >> bit & 1) as f64));
    let (from, to) = (values[edge.corner], values[edge.corner | 1 << edge.axis]);
    let along = DVec3::AXES[edge.axis];
    if from == BEYOND || to == BEYOND {
        return (field.position(start + along / 2.0), along * (from - to).signum());
    }
    let point = start + along * (from / (from - to)).clamp(MIN_FRACTION, 1.0 - MIN_FRACTION);
    (field.position(point), field.outward(point, along * (from - to)))
}
