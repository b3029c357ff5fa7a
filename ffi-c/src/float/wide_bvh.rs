//! Wide BVH (desktop only): repacks a world so that a ray tests eight triangles at a time.

use core::ffi::c_void;

use super::real::trace::world::tl_world;
use crate::boundary::{In, Memory, Out, guarded};
use crate::common::sizes::TL_ALIGNMENT;
use crate::status::tl_status;

/// The memory for `tl_world_pack`: about 90 bytes for each triangle, as often as it is placed.
#[unsafe(no_mangle)]
pub extern "C" fn tl_world_pack_bytes(world: In<tl_world>, bytes: Out<usize>) -> tl_status {
    guarded(|| {
        bytes.write(world.content()?.pack_words().saturating_mul(4).saturating_add(TL_ALIGNMENT))
    })
}

/// Copies every triangle into one tree in `memory`, which the world then borrows. Rays test eight
/// triangles at a time there, and objects need no BVH. Hits change only by rounding. Call it before
/// `tl_tracer_init`.
#[unsafe(no_mangle)]
pub extern "C" fn tl_world_pack(
    world: Out<tl_world>,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    guarded(|| {
        let world = world.content()?;
        Ok(world.pack(Memory::new(memory, bytes)?.workspace(world.pack_words()))?)
    })
}
