//! Tessellation: triangle meshes of primitives, patches, tubes and surfaces of revolution.

use core::ffi::c_void;

use bytemuck::{AnyBitPattern, Zeroable};
use trilume::shape::{MeshBuilder, MeshSize, Shape};

use super::super::math::vector::tl_vec3;
use super::super::number::{ONE, ZERO, number, or, tl_real};
use super::super::scene::mesh::tl_mesh_desc;
use super::patch::tl_patch;
use super::spline::{AnyCurve, tl_curve};
use crate::boundary::{Descriptor, Failure, In, Memory, Out, Result, guarded};
use crate::common::constants::*;
use crate::common::sizes::TL_ALIGNMENT;
use crate::status::{TL_ERROR_INVALID, tl_status};

/// A shape around the origin. Its kind says which of the other fields it uses.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_shape_desc {
    pub size: u32,
    /// A `TL_SHAPE_` constant.
    pub kind: u32,
    /// The segments across or around. Default: 1 for a plane or box, and else 24.
    pub columns: u32,
    /// The segments along. Default: 1 for a plane, box, cylinder or cone, and else 12.
    pub rows: u32,
    /// Default: 1 on each axis.
    pub extent: tl_vec3,
    /// Default: 1.
    pub radius: tl_real,
    /// Default: 1.
    pub height: tl_real,
    /// Default: 0.25.
    pub tube_radius: tl_real,
    pub curve: In<tl_curve>,
    pub patch: In<tl_patch>,
}

impl Descriptor for tl_shape_desc {}

impl tl_shape_desc {
    fn shape(&self) -> Result<Shape<'static, tl_real>> {
        let [x, y, z] = self.extent.get().to_array().map(|side| or(side, ONE));
        let (radius, height) = (or(self.radius, ONE), or(self.height, ONE));
        let tube_radius = or(self.tube_radius, const { number(0.25) });
        Ok(match self.kind {
            TL_SHAPE_PLANE => Shape::Plane { size: [x, z] },
            TL_SHAPE_CUBOID => Shape::Cuboid { size: [x, y, z] },
            TL_SHAPE_SPHERE => Shape::Sphere { radius },
            TL_SHAPE_CYLINDER => Shape::Cylinder { radius, height },
            TL_SHAPE_CONE => Shape::Cone { radius, height },
            TL_SHAPE_TORUS => Shape::Torus { radius, tube_radius },
            TL_SHAPE_PATCH => Shape::Patch(self.patch.content()?),
            TL_SHAPE_REVOLUTION | TL_SHAPE_TUBE => match (self.kind, self.curve.content()?) {
                (TL_SHAPE_REVOLUTION, AnyCurve::Flat(profile)) => Shape::Revolution(profile),
                (TL_SHAPE_TUBE, AnyCurve::Spatial(path)) => {
                    Shape::Tube { path, radius: tube_radius }
                }
                _ => return Err(Failure::new(TL_ERROR_INVALID)),
            },
            _ => return unknown(),
        })
    }

    fn segments(&self) -> [usize; 2] {
        let [columns, rows] = match self.kind {
            TL_SHAPE_PLANE | TL_SHAPE_CUBOID => [1, 1],
            TL_SHAPE_CYLINDER | TL_SHAPE_CONE => [24, 1],
            _ => [24, 12],
        };
        [or(self.columns, columns) as usize, or(self.rows, rows) as usize]
    }
}

/// The memory that `tl_shape_build` needs. `TL_SHAPE_BYTES` gives it when the program is compiled.
#[unsafe(export_name = symbol!("shape_bytes"))]
pub extern "C" fn tl_shape_bytes(desc: In<tl_shape_desc>, bytes: Out<usize>) -> tl_status {
    guarded(|| {
        let desc = desc.read()?;
        let MeshSize { vertices, triangles, .. } = desc.shape()?.size(desc.segments());
        let vertex_bytes = vertices.saturating_mul(size_of::<[tl_real; 3 + 3 + 2]>());
        let triangle_bytes = triangles.saturating_mul(size_of::<[u32; 3]>());
        bytes.write(vertex_bytes.saturating_add(triangle_bytes).saturating_add(3 * TL_ALIGNMENT))
    })
}

/// Writes a shape's positions, normals, texture coordinates and triangles into `memory`. Set the
/// `size` of `arrays`, and the library sets the rest, ready for `tl_mesh_init`.
#[unsafe(export_name = symbol!("shape_build"))]
pub extern "C" fn tl_shape_build(
    desc: In<tl_shape_desc>,
    memory: Out<c_void>,
    bytes: usize,
    arrays: Out<tl_mesh_desc>,
) -> tl_status {
    guarded(|| {
        let (desc, mut memory) = (desc.read()?, Memory::new(memory, bytes)?);
        let (shape, segments) = (desc.shape()?, desc.segments());
        let MeshSize { vertices, triangles, .. } = shape.size(segments);
        let positions = memory.collect(vertices, |_| Ok([ZERO; 3]))?;
        let normals = memory.collect(vertices, |_| Ok([ZERO; 3]))?;
        let uvs = memory.collect(vertices, |_| Ok([ZERO; 2]))?;
        let indices = memory.collect(triangles, |_| Ok([0u32; 3]))?;

        let mut builder = MeshBuilder::new(positions, indices).with_normals(normals).with_uvs(uvs);
        builder.add(shape, segments)?;
        let (vertices, triangles) = (builder.positions().len(), builder.triangles().len());
        arrays.fill(&tl_mesh_desc {
            positions: In::to(positions).cast(),
            position_count: vertices,
            indices32: In::to(indices).cast(),
            index_count: 3 * triangles,
            normals: In::to(normals).cast(),
            normal_count: vertices,
            uvs: In::to(uvs).cast(),
            uv_count: vertices,
            ..tl_mesh_desc::zeroed()
        })
    })
}
