//! From the bytes of a file, however it was saved, to JSON.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::limits;

pub fn parse(bytes: &[u8]) -> Result<Value> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Error::new(
            "scenario",
            format!("a file can hold {} MB at most", limits::FILE_BYTES / 1_000_000),
        ));
    }
    // JSON starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, _, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged {
        let line = 1 + text
            .chars()
            .take_while(|&c| c != char::REPLACEMENT_CHARACTER)
            .filter(|&c| c == '\n')
            .count();
        return Err(Error::new(
            format!("line {line}"),
            format!("this is not {}: save the file as UTF-8", encoding.name()),
        ));
    }
    serde_json::from_str(&text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Error::new(
            format!("line {}, column {}", error.line(), error.column()),
            format!("not valid JSON ({cause})"),
        )
    })
}
