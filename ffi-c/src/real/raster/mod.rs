//! The rasterizer: frames drawn in bands, shadow maps and the G-buffer.

pub(crate) mod frame;
mod gbuffer;
mod lean;
mod shadow_pass;
