//! The calls that need an operating system: files and threads.

mod error;
mod files;
pub(crate) mod image;
pub(crate) mod renderer;
