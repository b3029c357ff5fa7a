//! Statuses and the version: the error codes that calls return, and their text.

use core::ffi::{CStr, c_char};

/// `TL_OK`, or why a call was refused. Later releases may add errors.
pub type tl_status = i32;

/// The call did its work.
pub const TL_OK: tl_status = 0;
/// A pointer that is needed is null.
pub const TL_ERROR_NULL: tl_status = 1;
/// A pointer is not aligned for its type, or memory is not aligned to `TL_ALIGNMENT`.
pub const TL_ERROR_MISALIGNED: tl_status = 2;
/// A buffer is shorter than the job needs.
pub const TL_ERROR_TOO_SHORT: tl_status = 3;
/// A size or count is past its limit.
pub const TL_ERROR_TOO_LARGE: tl_status = 4;
/// A descriptor's `size` is not set, or it uses fields that this release lacks.
pub const TL_ERROR_STRUCT_SIZE: tl_status = 5;
/// A field holds none of the constants that it takes.
pub const TL_ERROR_UNKNOWN_CONSTANT: tl_status = 6;
/// A handle was never made, failed to be made, or has been freed.
pub const TL_ERROR_UNINITIALIZED: tl_status = 7;
/// A value is NaN, infinite or of no use, or fields contradict each other.
pub const TL_ERROR_INVALID: tl_status = 8;
/// The camera's view or projection is impossible.
pub const TL_ERROR_CAMERA: tl_status = 9;
/// A light is not finite, or has no direction.
pub const TL_ERROR_LIGHT: tl_status = 10;
/// A transform is not finite or has perspective, or that of a distance node stretches.
pub const TL_ERROR_TRANSFORM: tl_status = 11;
/// A mesh names a vertex that it does not have.
pub const TL_ERROR_BAD_INDEX: tl_status = 12;
/// A lean frame was asked for something whose code it leaves out. Textures, alpha and fog need
/// `tl_frame_begin_textured`, and all else `tl_frame_begin`.
pub const TL_ERROR_LEFT_OUT: tl_status = 13;
/// An exact solid or a signed distance shape was given to the rasterizer.
pub const TL_ERROR_ONLY_TRACED: tl_status = 14;
/// The bytes do not start as a baked model does.
pub const TL_ERROR_NOT_BAKED: tl_status = 15;
/// A model breaks the rules of its format.
pub const TL_ERROR_DAMAGED: tl_status = 16;
/// A model needs a format, version or feature that this release lacks.
pub const TL_ERROR_UNSUPPORTED: tl_status = 17;
/// The operating system refused a file or a thread.
pub const TL_ERROR_SYSTEM: tl_status = 18;
/// A fault in Trilume. Please report it.
pub const TL_ERROR_INTERNAL: tl_status = 19;
/// A step would have thrown a particle out of the range of numbers.
pub const TL_ERROR_DIVERGED: tl_status = 20;
/// A baked model has no skeleton or blend shapes.
pub const TL_ERROR_NOT_ANIMATED: tl_status = 21;
/// There is no animation, node, blend shape or warning with that name or index.
pub const TL_ERROR_NOT_FOUND: tl_status = 22;
/// A desktop call could not allocate the memory that it needs.
pub const TL_ERROR_OUT_OF_MEMORY: tl_status = 23;

/// What a status means, in static text that is never null.
#[unsafe(no_mangle)]
pub extern "C" fn tl_status_text(status: tl_status) -> *const c_char {
    describe(status).as_ptr()
}

pub(crate) fn describe(status: tl_status) -> &'static CStr {
    match status {
        TL_OK => c"no error",
        TL_ERROR_NULL => c"a pointer is null",
        TL_ERROR_MISALIGNED => c"a pointer is misaligned",
        TL_ERROR_TOO_SHORT => c"a buffer is too short",
        TL_ERROR_TOO_LARGE => c"a size or count is past its limit",
        TL_ERROR_STRUCT_SIZE => c"a descriptor's size is not set, or it uses newer fields",
        TL_ERROR_UNKNOWN_CONSTANT => c"a field holds an unknown constant",
        TL_ERROR_UNINITIALIZED => c"a handle is not initialized",
        TL_ERROR_INVALID => c"a value is invalid",
        TL_ERROR_CAMERA => c"the camera's view or projection is impossible",
        TL_ERROR_LIGHT => c"a light is not finite, or has no direction",
        TL_ERROR_TRANSFORM => c"a transform is not finite, has perspective, or stretches distances",
        TL_ERROR_BAD_INDEX => c"a mesh's index is out of range",
        TL_ERROR_LEFT_OUT => {
            c"this lean frame leaves out the code that is needed: textures, alpha and fog need \
              frame_begin_textured, and all else frame_begin"
        }
        TL_ERROR_ONLY_TRACED => c"an exact solid or a signed distance shape can only be traced",
        TL_ERROR_NOT_BAKED => c"not a baked model",
        TL_ERROR_DAMAGED => c"the model is damaged",
        TL_ERROR_UNSUPPORTED => c"the model needs what this release lacks",
        TL_ERROR_SYSTEM => c"the system refused a file or a thread",
        TL_ERROR_INTERNAL => c"a fault in Trilume",
        TL_ERROR_DIVERGED => c"particles blew up: take shorter steps, or use implicit Euler",
        TL_ERROR_NOT_ANIMATED => c"the baked model has nothing that moves",
        TL_ERROR_NOT_FOUND => c"nothing has that name or index",
        TL_ERROR_OUT_OF_MEMORY => c"out of memory",
        _ => c"unknown status",
    }
}

/// The library's version, such as "0.1.0". `TL_VERSION` is the header's.
#[unsafe(no_mangle)]
pub extern "C" fn tl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
