//! Reading each format but glTF, and what holds for every reader.

mod archive;
mod damage;
mod formats;
mod inputs;
pub(crate) mod mtl;
mod obj;
mod off;
mod ply;
mod stl;
mod three_mf;
mod xyz;
