//! Ray tracing: queries, Whitted's recursive tracer and a path tracer.
//!
//! docs/architecture.md follows a ray through these modules.

mod bounce;
mod bsdf;
mod bvh;
mod cast;
mod emitters;
mod filter;
mod instance;
mod lanes;
mod lens;
mod look;
mod optics;
mod options;
mod path;
mod placement;
mod probe;
mod query;
mod sampler;
mod sheer;
mod site;
mod sobol;
mod solid;
#[cfg(test)]
mod statistics;
mod surface;
mod tracer;
mod triangle;
mod wave;
mod whitted;
mod world;

pub use bvh::{Bvh, bvh_words};
pub use filter::Filter;
pub use options::{Sky, TraceOptions};
pub use query::{Hit, Ray};
pub use tracer::Tracer;
pub use world::{World, world_words};
