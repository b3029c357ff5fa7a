//! Triangles of ready shapes and of splines.

use pyo3::prelude::*;
use trilume::shape::{MeshBuilder, Shape};

use crate::convert::{Flat, copied, filled, flat};
use crate::names::unknown;
use crate::work::unlocked;

/// Positions, triangles, normals and texture coordinates.
pub(crate) type Tessellation<'py> =
    (Flat<'py, f32>, Flat<'py, u32>, Flat<'py, f32>, Flat<'py, f32>);

#[pyfunction]
pub(crate) fn shape<'py>(
    py: Python<'py>,
    name: &str,
    lengths: Vec<f32>,
    segments: [usize; 2],
) -> PyResult<Tessellation<'py>> {
    let shape = match (name, &lengths[..]) {
        ("plane", &[x, z]) => Shape::Plane { size: [x, z] },
        ("cuboid", &[x, y, z]) => Shape::Cuboid { size: [x, y, z] },
        ("sphere", &[radius]) => Shape::Sphere { radius },
        ("cylinder", &[radius, height]) => Shape::Cylinder { radius, height },
        ("cone", &[radius, height]) => Shape::Cone { radius, height },
        ("torus", &[radius, tube_radius]) => Shape::Torus { radius, tube_radius },
        _ => return Err(unknown(name)),
    };
    tessellate(py, shape, segments)
}

pub(crate) fn tessellate<'py>(
    py: Python<'py>,
    shape: Shape<'_, f32>,
    segments: [usize; 2],
) -> PyResult<Tessellation<'py>> {
    let size = shape.size(segments);
    let (mut positions, mut triangles) =
        (filled([0.0; 3], size.vertices)?, filled([0; 3], size.triangles)?);
    let (mut normals, mut uvs) = (copied(&positions)?, filled([0.0; 2], size.vertices)?);
    let mut mesh = MeshBuilder::new(&mut positions, &mut triangles)
        .with_normals(&mut normals)
        .with_uvs(&mut uvs);
    unlocked(py, || Ok(mesh.add(shape, segments)?))?;
    Ok((
        flat(py, copied(mesh.positions())?),
        flat(py, copied(mesh.triangles())?),
        flat(py, copied(mesh.normals())?),
        flat(py, copied(mesh.uvs())?),
    ))
}
