//! Signed distance shapes: primitives and constructive solid geometry, for sphere tracing.

use core::ffi::c_void;

use bytemuck::AnyBitPattern;
use trilume::{Real, Sdf, SdfNode, Vec3};

use super::super::math::matrix::tl_mat4;
use super::super::math::vector::tl_vec3;
use super::super::number::{ONE, number, or, tl_real};
use crate::boundary::{Descriptor, Handle, In, Memory, Out, Result, guarded, require};
use crate::common::constants::*;
use crate::common::sizes::TL_SDF_NODE_BYTES;
use crate::status::{TL_ERROR_INVALID, TL_ERROR_TOO_LARGE, tl_status};

/// A simple shape, or an operation on the two results before it in a list. A shape starts centred
/// on the origin, a round one about the Y axis. Its kind says which of the other fields it uses.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_sdf_node_desc {
    pub size: u32,
    /// A `TL_SDF_` constant.
    pub kind: u32,
    /// Default: 1 on each axis.
    pub extent: tl_vec3,
    /// Default: 1.
    pub radius: tl_real,
    /// Default: 1.
    pub height: tl_real,
    /// Default: 0.25.
    pub tube_radius: tl_real,
    /// The radius of a cuboid's or cylinder's edges, or as near to that as fits.
    pub rounding: tl_real,
    /// About how wide a fillet an operation's seam gets.
    pub blend: tl_real,
    /// It may only translate, rotate, mirror and scale uniformly. Default: the identity.
    pub transform: tl_mat4,
}

impl Descriptor for tl_sdf_node_desc {}

/// A solid that is known by its signed distance, for an object's `sdf`.
#[repr(C)]
pub struct tl_sdf {
    opaque: [u64; 32],
}

impl Handle for tl_sdf {
    type Content = Sdf<'static, tl_real>;
    const NAME: &str = symbol!("sdf");
}

const _: () = assert!(size_of::<SdfNode<tl_real>>() <= TL_SDF_NODE_BYTES);

impl tl_sdf_node_desc {
    fn convert(&self) -> Result<SdfNode<tl_real>> {
        let (radius, height) = (or(self.radius, ONE), or(self.height, ONE));
        let node = match self.kind {
            TL_SDF_SPHERE => SdfNode::sphere(radius),
            TL_SDF_CUBOID => SdfNode::cuboid(
                self.extent.get().to_array().map(|side| or(side, ONE)),
                self.rounding,
            ),
            TL_SDF_CYLINDER => SdfNode::cylinder(radius, height, self.rounding),
            TL_SDF_CAPSULE => SdfNode::capsule(radius, height),
            TL_SDF_CONE => SdfNode::cone(radius, height),
            TL_SDF_TORUS => SdfNode::torus(radius, or(self.tube_radius, const { number(0.25) })),
            TL_SDF_UNION => SdfNode::union(self.blend),
            TL_SDF_INTERSECTION => SdfNode::intersection(self.blend),
            TL_SDF_DIFFERENCE => SdfNode::difference(self.blend),
            _ => return unknown(),
        };
        Ok(self.transform.given().map_or(Ok(node), |transform| node.transformed(&transform))?)
    }
}

fn finite(point: tl_vec3) -> Result<Vec3<tl_real>> {
    require(point.get().to_array().into_iter().all(Real::is_finite), TL_ERROR_INVALID)?;
    Ok(point.get())
}

/// Checks a list of up to 1,024 nodes in postfix order, in which at most 16 results wait at once.
/// It copies them into `memory`, which needs `TL_SDF_NODE_BYTES` for each and is then borrowed.
#[unsafe(export_name = symbol!("sdf_init"))]
pub extern "C" fn tl_sdf_init(
    sdf: Out<tl_sdf>,
    nodes: In<tl_sdf_node_desc>,
    node_count: usize,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    let make = || {
        require(node_count <= Sdf::<tl_real>::MAX_NODES, TL_ERROR_TOO_LARGE)?;
        let node = |index| nodes.read_at(index)?.convert();
        Ok(Sdf::new(Memory::new(memory, bytes)?.collect(node_count, node)?)?)
    };
    guarded(|| sdf.init(make))
}

/// The least and the greatest corner of a box around it, which may have room to spare.
#[unsafe(export_name = symbol!("sdf_bounds"))]
pub extern "C" fn tl_sdf_bounds(
    sdf: In<tl_sdf>,
    least: Out<tl_vec3>,
    greatest: Out<tl_vec3>,
) -> tl_status {
    guarded(|| {
        let [low, high] = sdf.content()?.bounds();
        least.write(low.into())?;
        greatest.write(high.into())
    })
}

/// How far a point is from the surface; negative inside. After an operation it may fall short.
#[unsafe(export_name = symbol!("sdf_distance"))]
pub extern "C" fn tl_sdf_distance(
    sdf: In<tl_sdf>,
    point: tl_vec3,
    distance: Out<tl_real>,
) -> tl_status {
    guarded(|| distance.write(sdf.content()?.distance(finite(point)?)))
}

/// The unit direction in which the distance grows at a point.
#[unsafe(export_name = symbol!("sdf_normal"))]
pub extern "C" fn tl_sdf_normal(
    sdf: In<tl_sdf>,
    point: tl_vec3,
    normal: Out<tl_vec3>,
) -> tl_status {
    guarded(|| normal.write(sdf.content()?.normal(finite(point)?).into()))
}
