//! The released manual, whose samples in Rust are this crate's doctests.

#[cfg(doctest)]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/manual.md"))]
struct Manual;
