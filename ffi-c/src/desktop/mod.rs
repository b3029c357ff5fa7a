//! The calls that need an operating system: files and threads.

mod error;
pub(crate) mod image;
mod load;
mod message;
mod paths;
pub(crate) mod renderer;
mod save;
