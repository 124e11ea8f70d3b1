//! Version 2 of links: zlib again, but as the continuation of a stream that begins with a fixed text.
//!
//! That text holds what most links say, so a link need only point back at it. Stored links depend
//! on every byte of it: a better one needs a new version.

use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params,
};

fn dictionary() -> Vec<u8> {
    // Git may change the ends of lines.
    include_str!("dictionary-v2.txt").lines().flat_map(str::bytes).collect()
}

/// The end of the stream, from the first byte after the dictionary to the checksum of both.
pub fn deflate(json: &[u8]) -> Vec<u8> {
    let mut compressor =
        Box::new(CompressorOxide::new(create_comp_flags_from_zip_params(9, 15, 0)));
    compress_to_output(&mut compressor, &dictionary(), TDEFLFlush::Sync, |_| true);
    let mut tail = Vec::new();
    compress_to_output(&mut compressor, json, TDEFLFlush::Finish, |bytes| {
        tail.extend_from_slice(bytes);
        true
    });
    tail
}

/// The whole stream, and how many of the bytes that it unpacks to are the dictionary's.
pub fn completed(tail: &[u8]) -> (Vec<u8>, usize) {
    let dictionary = dictionary();
    let length = dictionary.len() as u16;
    // zlib's header (RFC 1950), and that of a stored block which is not the last (RFC 1951, 3.2.4).
    let headers = [&[0x78, 0x01, 0x00][..], &length.to_le_bytes(), &(!length).to_le_bytes()];
    ([&headers.concat(), &dictionary, tail].concat(), dictionary.len())
}
