//! The released `host/examples/shots.rs`.

include!(concat!(env!("OUT_DIR"), "/shots.rs"));
