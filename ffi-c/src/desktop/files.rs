//! Files (desktop only): loading and baking a model, and saving a band as a PNG.

use core::ffi::c_char;
use std::boxed::Box;
use std::path::Path;
use std::string::ToString;

use bytemuck::AnyBitPattern;
use trilume_host::{BakeOptions, Baked, LoadOptions, UpAxis, bake, load, load_baked};

use super::image::Image;
use crate::boundary::{Descriptor, Failure, In, Out, Result, guarded};
use crate::common::band::tl_band_desc;
use crate::common::color::pixel_format;
use crate::common::constants::unknown;
use crate::common::model::{Model, tl_model};
use crate::common::rig::tl_rig;
use crate::status::{TL_ERROR_INVALID, TL_ERROR_NOT_ANIMATED, TL_OK, describe, tl_status};

/// +Y, as in Trilume and glTF.
pub const TL_UP_Y: u32 = 0;
/// +Z, as in most CAD programs. The model is turned so that +Z becomes +Y.
pub const TL_UP_Z: u32 = 1;

/// Why a file was refused: one line of UTF-8 that names the file, the place and the cause. It is
/// empty after a success.
#[repr(C)]
pub struct tl_message {
    pub text: [c_char; 512],
}

/// How a model file is baked. The defaults are those of `trilume bake`.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_load_desc {
    pub size: u32,
    /// A `TL_UP_` constant: which way is up in the file.
    pub up: u32,
    /// Simplifies the model to at most this many triangles. Default: all are kept.
    pub max_triangles: u32,
    /// The longest side of a texture. Default: 256.
    pub max_texture_size: u32,
    /// The `TL_FORMAT_` constant that textures are stored in.
    pub texture_format: u32,
    /// Nonzero to store a BVH, for tracing.
    pub bvh: u32,
}

impl Descriptor for tl_load_desc {}

impl tl_load_desc {
    fn bake_options(&self) -> Result<BakeOptions> {
        let format = pixel_format(self.texture_format)?;
        let mut options = BakeOptions::new().texture_format(format).bvh(self.bvh != 0);
        if self.max_triangles != 0 {
            options = options.max_triangles(self.max_triangles as usize);
        }
        if self.max_texture_size != 0 {
            options = options.max_texture_size(self.max_texture_size);
        }
        Ok(options)
    }

    fn load_options(&self) -> Result<LoadOptions> {
        Ok(LoadOptions::new().up(match self.up {
            TL_UP_Y => UpAxis::Y,
            TL_UP_Z => UpAxis::Z,
            _ => return unknown(),
        }))
    }
}

fn load_and_bake(
    path: &Path,
    loading: &LoadOptions,
    baking: &BakeOptions,
) -> trilume_host::Result<Baked> {
    if let Some(baked) = load_baked(path)? {
        return Ok(baked);
    }
    bake(&load(path, loading)?, baking).map_err(|error| error.in_file(path))
}

#[cfg(unix)]
fn to_path(name: In<c_char>) -> Result<&'static Path> {
    use std::os::unix::ffi::OsStrExt;
    Ok(std::ffi::OsStr::from_bytes(name.string()?.to_bytes()).as_ref())
}

#[cfg(not(unix))]
fn to_path(name: In<c_char>) -> Result<&'static Path> {
    let not_utf8 = Failure::new(TL_ERROR_INVALID);
    Ok(name.string()?.to_str().or(Err(not_utf8))?.as_ref())
}

/// Does work that checks its arguments and then uses a file, and explains either kind of failure.
fn with_message(
    message: Out<tl_message>,
    work: impl FnOnce(&mut dyn FnMut(&trilume_host::Error)) -> Result<()>,
) -> tl_status {
    let mut cause = None;
    let status = guarded(|| work(&mut |error| cause = Some(error.to_string())));
    let plain = if status == TL_OK { "" } else { describe(status).to_str().unwrap_or_default() };
    let mut cause = cause.as_deref().unwrap_or(plain);
    let mut text = [0; 512];
    while cause.len() >= text.len() {
        cause = cause.strip_suffix(|_| true).unwrap_or_default();
    }
    text.iter_mut().zip(cause.bytes()).for_each(|(target, byte)| *target = byte as c_char);
    // The message is optional.
    _ = message.write(tl_message { text });
    status
}

/// Reads an OBJ, STL, PLY, glTF or GLB file and bakes it, or reads a `.tlm` as it is. `desc` and
/// `message` may be null. Free the model with `tl_model_free`.
#[unsafe(no_mangle)]
pub extern "C" fn tl_model_load(
    model: Out<tl_model>,
    path: In<c_char>,
    desc: In<tl_load_desc>,
    message: Out<tl_message>,
) -> tl_status {
    with_message(message, |explain| {
        model.init(|| {
            let desc = desc.read_or_default()?;
            let (loading, baking) = (desc.load_options()?, desc.bake_options()?);
            let baked = load_and_bake(to_path(path)?, &loading, &baking).inspect_err(explain)?;
            Ok(Model::Loaded(Box::new(baked)))
        })
    })
}

/// The rig of a model from `tl_model_load`, which it borrows. Others have `tl_rig_open`.
#[unsafe(no_mangle)]
pub extern "C" fn tl_model_rig(model: In<tl_model>, rig: Out<tl_rig>) -> tl_status {
    let find = || match model.content()? {
        Model::Loaded(file) => file.rig().ok_or(Failure::new(TL_ERROR_NOT_ANIMATED)),
        Model::Borrowed(_) => Err(Failure::new(TL_ERROR_INVALID)),
    };
    guarded(|| rig.init(find))
}

/// Frees what `tl_model_load` read.
#[unsafe(no_mangle)]
pub extern "C" fn tl_model_free(model: Out<tl_model>) -> tl_status {
    guarded(|| model.free())
}

/// Writes a band's pixels as a PNG file, whole or not at all. `message` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn tl_band_save_png(
    band: In<tl_band_desc>,
    path: In<c_char>,
    message: Out<tl_message>,
) -> tl_status {
    with_message(message, |explain| {
        let picture = Image::new(&band.read()?)?.into_picture()?;
        Ok(picture.save_png(to_path(path)?).inspect_err(explain)?)
    })
}
