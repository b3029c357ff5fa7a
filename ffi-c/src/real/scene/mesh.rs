//! Meshes: triangles, lines or points in the caller's arrays.

use bytemuck::AnyBitPattern;
use trilume::{Index, Mesh};

use super::super::math::vector::{tl_vec2, tl_vec3};
use super::super::number::tl_real;
use crate::boundary::{Descriptor, Failure, Handle, In, Out, Result, guarded, require};
use crate::common::constants::*;
use crate::common::model::tl_model;
use crate::status::{TL_ERROR_INVALID, tl_status};

/// Geometry in your arrays. Normals, texture coordinates and colours are optional, and need one
/// entry for each position.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_mesh_desc {
    pub size: u32,
    /// A `TL_PRIMITIVE_` constant.
    pub primitive: u32,
    pub positions: In<tl_vec3>,
    pub position_count: usize,
    /// Give either these or `indices32`.
    pub indices16: In<u16>,
    pub indices32: In<u32>,
    pub index_count: usize,
    /// Of any length but zero. Without them, triangles are shaded flat.
    pub normals: In<tl_vec3>,
    pub normal_count: usize,
    pub uvs: In<tl_vec2>,
    pub uv_count: usize,
    /// Four bytes for each colour: red, green, blue and alpha.
    pub colors: In<u8>,
    pub color_count: usize,
}

impl Descriptor for tl_mesh_desc {}

/// Geometry that has been checked. A baked model is smaller, and faster to draw in bands.
#[repr(C)]
pub struct tl_mesh {
    opaque: [u64; 32],
}

impl Handle for tl_mesh {
    type Content = Mesh<'static, tl_real>;
    const NAME: &str = symbol!("mesh");
}

impl tl_mesh_desc {
    fn convert(&self) -> Result<Mesh<'static, tl_real>> {
        let mut mesh = match (self.indices16.given(), self.indices32.given()) {
            (_, None) => self.connect(self.indices16.slice(self.index_count)?)?,
            (None, _) => self.connect(self.indices32.slice(self.index_count)?)?,
            _ => return Err(Failure::new(TL_ERROR_INVALID)),
        };
        if let Some(normals) = self.normals.cast().optional_slice(self.normal_count)? {
            mesh = mesh.with_normals(normals)?;
        }
        if let Some(uvs) = self.uvs.cast().optional_slice(self.uv_count)? {
            mesh = mesh.with_uvs(uvs)?;
        }
        if let Some(colors) = self.colors.cast().optional_slice(self.color_count)? {
            mesh = mesh.with_colors(colors)?;
        }
        Ok(mesh)
    }

    fn connect<I: Index>(&self, indices: &'static [I]) -> Result<Mesh<'static, tl_real>> {
        let positions = self.positions.cast().slice(self.position_count)?;
        Ok(match self.primitive {
            TL_PRIMITIVE_TRIANGLES => Mesh::new(positions, groups(indices)?)?,
            TL_PRIMITIVE_LINES => Mesh::lines(positions, groups(indices)?)?,
            TL_PRIMITIVE_POINTS => {
                require(indices.is_empty(), TL_ERROR_INVALID)?;
                Mesh::points(positions)?
            }
            _ => return unknown(),
        })
    }
}

fn groups<I, const N: usize>(indices: &[I]) -> Result<&[[I; N]]> {
    let (groups, rest) = indices.as_chunks();
    require(rest.is_empty(), TL_ERROR_INVALID)?;
    Ok(groups)
}

/// Checks every element, and borrows the arrays. Do it once, and again if they change.
#[unsafe(export_name = symbol!("mesh_init"))]
pub extern "C" fn tl_mesh_init(mesh: Out<tl_mesh>, desc: In<tl_mesh_desc>) -> tl_status {
    guarded(|| mesh.init(|| desc.read()?.convert()))
}

/// The centre and radius of a sphere around a baked model, for framing it.
#[unsafe(export_name = symbol!("model_bounding_sphere"))]
pub extern "C" fn tl_model_bounding_sphere(
    model: In<tl_model>,
    center: Out<tl_vec3>,
    radius: Out<tl_real>,
) -> tl_status {
    guarded(|| {
        let sphere = model.content()?.baked().bounding_sphere();
        center.write(sphere.0.into())?;
        radius.write(sphere.1)
    })
}
