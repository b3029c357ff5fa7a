//! The released `host/examples/load.rs`.

include!(concat!(env!("OUT_DIR"), "/load.rs"));
