//! From a glTF file's bytes to typed arrays: the container, buffers, decompression and accessors.

mod accessor;
mod document;
mod draco;
mod glb;
mod meshopt;
mod uri;

pub(super) use accessor::Accessor;
pub(super) use document::Document;
pub(super) use draco::Mesh as DracoMesh;
pub(super) use glb::split as split_glb;
pub(super) use uri::Uri;
