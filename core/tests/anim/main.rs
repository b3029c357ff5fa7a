//! Animation, against closed forms.

mod bad_input;
mod cloth;
mod dynamics;
mod ik;
#[allow(dead_code, reason = "the API tests use the rest")]
#[path = "../api/numbers.rs"]
mod numbers;
mod particle_system;
mod picture;
mod skinning;
mod tracks;
