//! Low-discrepancy samples, and their mapping onto pixel filters, discs and hemispheres.

pub(crate) mod filter;
pub(crate) mod sampler;
pub(crate) mod sobol;
pub(crate) mod warp;
