//! Bounding volume hierarchies: builds the tree over one object's triangles.

use core::ffi::c_void;

use trilume::Bvh;

use super::super::scene::object::tl_object_desc;
use crate::boundary::{In, Memory, Out, guarded};
use crate::common::feature_set::Full;
use crate::common::sizes::TL_ALIGNMENT;
use crate::status::tl_status;

/// The memory that `tl_bvh_build` needs for an object. `TL_BVH_BYTES` gives it when the program is
/// compiled.
#[unsafe(export_name = symbol!("bvh_bytes"))]
pub extern "C" fn tl_bvh_bytes(object: In<tl_object_desc>, bytes: Out<usize>) -> tl_status {
    guarded(|| {
        let words = Bvh::words(&object.read()?.convert::<Full>()?);
        bytes.write(words.saturating_mul(4).saturating_add(TL_ALIGNMENT))
    })
}

/// Builds a BVH over an object's triangles, so that a ray need not test each one, and sets its
/// `bvh` and `bvh_bytes` to a part of `memory`. All objects with that model or mesh can share them.
/// The bytes may be copied anywhere, even to another processor.
#[unsafe(export_name = symbol!("bvh_build"))]
pub extern "C" fn tl_bvh_build(
    object: Out<tl_object_desc>,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    guarded(|| {
        let desc = tl_object_desc { bvh_bytes: 0, ..object.as_in().read()? };
        let geometry = desc.convert::<Full>()?;
        let workspace = Memory::new(memory, bytes)?.workspace(Bvh::words(&geometry));
        let bvh = Bvh::build(&geometry, workspace)?;
        let (bvh, bvh_bytes) = (In::to(bvh.bytes()).erase(), bvh.bytes().len());
        object.fill(&tl_object_desc { bvh, bvh_bytes, ..desc })
    })
}
