//! From the bytes of a file, however it was saved, to JSON.

use std::borrow::Cow;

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
    serde_json::from_str(decode(bytes)?.trim_start_matches('\u{feff}')).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Error::new(
            format!("line {}, column {}", error.line(), error.column()),
            format!("not valid JSON ({cause})"),
        )
    })
}

/// JSON starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let unit = match bytes {
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        _ => {
            return str::from_utf8(bytes).map(Cow::from).map_err(|error| {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                Error::new(format!("line {line}"), "this is not UTF-8: save the file as UTF-8")
            });
        }
    };
    let text: Option<String> = match bytes.as_chunks() {
        (pairs, []) => {
            char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok()).collect()
        }
        _ => None,
    };
    text.map(Cow::from)
        .ok_or_else(|| Error::new("scenario", "this is not text: save the file as UTF-8"))
}
