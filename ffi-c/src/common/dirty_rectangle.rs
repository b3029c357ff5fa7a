//! Dirty rectangle: tracks which part of a display has to be drawn again.

use trilume::{Changes, Size};

use super::area::tl_area;
use crate::boundary::{Handle, Out, guarded};
use crate::status::tl_status;

/// A dirty-rectangle tracker. It follows what a display shows, so that only what can have changed
/// is drawn and sent.
#[repr(C)]
pub struct tl_changes {
    opaque: [u64; 8],
}

impl Handle for tl_changes {
    type Content = Changes;
    const NAME: &str = "tl_changes";
}

/// Starts following a display that may show anything.
#[unsafe(no_mangle)]
pub extern "C" fn tl_changes_init(changes: Out<tl_changes>, width: u32, height: u32) -> tl_status {
    guarded(|| changes.init(|| Ok(Changes::new(Size::new(width, height)))))
}

/// Adds an area to the next rectangle: where an overlay appears, changes or goes.
#[unsafe(no_mangle)]
pub extern "C" fn tl_changes_invalidate(changes: Out<tl_changes>, area: tl_area) -> tl_status {
    guarded(|| changes.content().map(|changes| changes.invalidate(area)))
}
