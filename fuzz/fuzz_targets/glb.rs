//! Fuzzes GLB, and through the compressed seeds Draco and meshopt. The header is made to fit, or
//! nearly every change would fail on it.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let header = [*b"glTF", 2_u32.to_le_bytes(), (file.len() as u32).to_le_bytes()];
    let chunks = file.get(size_of_val(&header)..).unwrap_or_default();
    trilume_fuzz::read("a.glb", &[header.as_flattened(), chunks].concat());
});
