//! What needs only the core: maths, colours, cameras, 2D drawing, and the checks on input.

mod areas;
mod cameras;
mod colors;
mod errors;
mod fixed;
#[cfg(any(feature = "mint", feature = "micromath"))]
mod interop;
mod lines;
mod matrices;
mod meshes;
mod numbers;
mod quaternions;
mod vectors;
