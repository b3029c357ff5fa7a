//! Reading and writing model files, through the public interface.

mod alpha;
mod arrays;
mod confinement;
mod damage;
mod finishes;
mod formats;
mod geometry;
mod gltf;
mod gltf_animation;
mod gltf_file;
mod gltf_materials;
mod inputs;
mod invariants;
mod modelling;
mod mtl;
mod obj;
mod output;
mod ply;
mod relief;
mod saving;
mod stl;
mod support;
mod textures;
