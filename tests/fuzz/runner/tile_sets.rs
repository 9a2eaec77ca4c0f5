#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| puzzlewave::fuzz::tile_sets(input));
