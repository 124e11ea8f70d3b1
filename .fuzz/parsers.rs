//! Feeds any bytes to the parser that their first line names.
#![no_main]

#[path = "../crate/page/tests/hostile/feed.rs"]
mod feed;

libfuzzer_sys::fuzz_target!(|input: &[u8]| feed::feed(input));
