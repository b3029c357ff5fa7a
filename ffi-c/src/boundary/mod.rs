//! What it takes to accept pointers from C.
//!
//! Only C makes an [`In`] or an [`Out`], and the header has it promise that each is null, misaligned
//! or valid for as long as the library keeps it. So the methods here are safe, and their references
//! are `'static`.
//!
//! C does not promise that memory is initialized. A workspace, which the core reads at will, is
//! zeroed. What must keep its contents goes through `freeze` before it is read or referred to.

mod callback;
mod descriptor;
mod failure;
mod freeze;
mod handle;
mod memory;
#[cfg(all(feature = "panic-handler", target_os = "none"))]
mod panic;
mod pointer;
mod reinterpret;

pub(crate) use callback::Callback;
pub(crate) use descriptor::Descriptor;
pub(crate) use failure::{Failure, Result, found, guarded, require};
pub(crate) use handle::Handle;
pub(crate) use memory::Memory;
pub(crate) use pointer::{In, Out};
