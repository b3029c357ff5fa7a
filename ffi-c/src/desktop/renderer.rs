//! Threads (desktop only): the handle of a renderer that draws on all cores.

use std::boxed::Box;

use trilume_host::Renderer;

use crate::boundary::{Handle, Out, guarded};
use crate::status::tl_status;

/// Threads and buffers, kept from frame to frame. The pixels do not depend on how many there are.
#[repr(C)]
pub struct tl_renderer {
    opaque: [u64; 2],
}

impl Handle for tl_renderer {
    type Content = Box<Renderer>;
    const NAME: &str = "tl_renderer";
}

/// Makes a renderer of so many threads, counting the caller's; 0 for one a core. Free it with
/// `tl_renderer_free`.
#[unsafe(no_mangle)]
pub extern "C" fn tl_renderer_init(renderer: Out<tl_renderer>, threads: u32) -> tl_status {
    let make = || match threads {
        0 => Renderer::new(),
        _ => Renderer::new().threads(threads as usize),
    };
    guarded(|| renderer.init(|| Ok(Box::new(make()))))
}

/// Ends a renderer's threads and frees its memory.
#[unsafe(no_mangle)]
pub extern "C" fn tl_renderer_free(renderer: Out<tl_renderer>) -> tl_status {
    guarded(|| renderer.free())
}
