//! Trilume's C interface: the functions of `trilume.h`.
//!
//! C programs get it from CMake, as docs/c.md explains. Firmware that is part C and part Rust can
//! depend on this crate instead, without its default features, and link it with `use trilume_c as _`.
//!
//! Items have their C names, and their documentation is the header's. Each of these folders imports
//! only from those above it:
//!
//! | folder | holds |
//! |---|---|
//! | `boundary` | all the unsafe code: checked pointers, descriptors, handles and memory |
//! | `common` | the calls and constants that have no number type |
//! | `desktop` | files and threads |
//! | `real` | the calls that have a number type, compiled once in `fixed.rs` and once in `float` |
//! | `float` | the calls that exist only in floating point |

#![no_std]
#![allow(non_camel_case_types, unreachable_pub, reason = "what is `pub` is named and used by C")]
#![allow(clippy::duplicate_mod, reason = "`real` is compiled once for each number type")]

#[cfg(not(target_os = "none"))]
extern crate std;

mod boundary;
mod common;
#[cfg(feature = "desktop")]
mod desktop;
mod fixed;
#[cfg(feature = "float")]
mod float;
mod status;
