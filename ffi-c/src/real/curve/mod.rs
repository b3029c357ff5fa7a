//! Splines, patches, and the triangle meshes that are made from them.

mod arc_length;
mod basis;
mod bezier;
mod interpolation;
mod patch;
mod spline;
mod tessellation;
