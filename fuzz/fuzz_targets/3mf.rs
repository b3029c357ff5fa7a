//! The input is the model part, since nearly every change to an archive would fail its checksum.

#![no_main]

#[path = "../../host/tests/model_files/readers/archive.rs"]
mod archive;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    trilume_fuzz::read("a.3mf", bytes);
    trilume_fuzz::read("a.3mf", &archive::zip(&[("3D/3dmodel.model", bytes)], false));
});
