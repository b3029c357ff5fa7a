//! What programs written against a release may do. Each line must compile for good: add to these
//! files, but never change or remove a line. docs/compatibility.md says how.

#![allow(
    dead_code,
    deprecated,
    unused_imports,
    clippy::all,
    reason = "it is frozen, and never run"
)]

/// The modules of other crates that signatures name.
mod outside {
    pub(crate) use embedded_graphics_core::{draw_target, geometry, pixelcolor, primitives};
    pub(crate) use std::{borrow, convert, error, fmt, fs, hash, io, iter, ops, path};
}

/// A function that is checked, but has no name to call it by.
macro_rules! kept {
    ($function:item) => {
        const _: () = { $function };
    };
}

/// A type has these traits, for any lifetime `'a`, number type `R` and dimension `N`.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        $(kept! { fn f<'a, R: trilume::Real, const N: usize>(a: $type) -> impl $bound { a } })+
    };
}

mod core;
mod host;
mod inherited;
