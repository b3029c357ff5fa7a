#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| trilume_fuzz::read("a.xyz", bytes));
