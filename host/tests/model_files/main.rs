//! Reading and writing model files, through the public interface.

mod arrays;
mod confinement;
mod geometry;
mod gltf;
mod invariants;
mod materials;
mod modelling;
mod output;
mod readers;
mod saving;
mod support;
