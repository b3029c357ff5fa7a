//! Saving pictures (desktop only): writes a band as a PNG file, and never over a model's files.

use core::ffi::c_char;

use super::image::to_picture;
use super::message::{tl_message, with_message};
use super::paths::{check_output, to_path};
use crate::boundary::{In, Out};
use crate::common::band::tl_band_desc;
use crate::status::tl_status;

/// Writes a band's pixels as a PNG file, whole or not at all. A file that a model was loaded from,
/// such as its texture, gets `TL_ERROR_INVALID` until that model is freed. `message` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn tl_band_save_png(
    band: In<tl_band_desc>,
    path: In<c_char>,
    message: Out<tl_message>,
) -> tl_status {
    with_message(message, |explain| {
        let (picture, path) = (to_picture(&band.read()?)?, to_path(path)?);
        Ok(check_output(path).and_then(|()| picture.save_png(path)).inspect_err(explain)?)
    })
}

/// Tells, before the work of drawing, whether `tl_band_save_png` would refuse a path. It changes no
/// file. `message` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn tl_check_output(path: In<c_char>, message: Out<tl_message>) -> tl_status {
    with_message(message, |explain| Ok(check_output(to_path(path)?).inspect_err(explain)?))
}
