#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| paratax_fuzz::grammar("g.fcfg", bytes));
