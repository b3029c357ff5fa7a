//! The `trilume` command, run as a program.

#![cfg(feature = "command")]

mod effects;
mod errors;
mod models;
mod outputs;
mod pictures;
mod support;
mod tracing;
