//! The rasterizer against the reference renderer, against closed forms, and against itself.

mod baked;
mod bands;
mod benchmarks;
mod cameras;
mod coverage;
mod culling;
mod depth;
mod extremes;
mod lighting;
mod lines;
mod modes;
mod scale;
mod slivers;
mod stages;
mod surfaces;
mod wireframe;
