//! Ray queries and Whitted ray tracing. Path tracing is in `float/`.

mod bvh;
pub(crate) mod tracer;
pub(crate) mod world;
