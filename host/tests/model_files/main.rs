//! Reading and writing model files, through the public interface.

mod alpha;
mod archive;
mod arrays;
mod confinement;
mod damage;
mod finishes;
mod formats;
mod geometry;
mod gltf;
mod inputs;
mod invariants;
mod modelling;
mod mtl;
mod obj;
mod off;
mod output;
mod ply;
mod relief;
mod saving;
mod stl;
mod support;
mod textures;
mod three_mf;
mod xyz;
