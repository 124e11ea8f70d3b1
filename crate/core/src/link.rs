//! Links: a scenario in the fragment of the playground's address.
//!
//! ```
//! use frodo_core::{Scenario, link};
//!
//! let scenario = Scenario::from_json(r#"{"version": 1, "problem": {"kind": "preset", "name": "ill-conditioned"}}"#)?;
//! let fragment = link::encode(&scenario)?;
//! println!("http://127.0.0.1:8080/#{fragment}");
//! assert_eq!(frodo_core::run(&link::decode(&fragment)?), frodo_core::run(&scenario));
//! # Ok::<(), frodo_core::Error>(())
//! ```
//!
//! `v1=` is followed by JSON, compressed with zlib and written in URL-safe Base64. zlib's checksum
//! exposes a link that was cut short or altered. `scenario=` is followed by URL-encoded JSON.
//! `nodata1=` is packed like `v1=`, but lacks the user's table or power grid.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::engine::Plan;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::reader::Node;
use crate::scenario::{Scenario, text};

const WITHOUT_DATA: &str = "nodata1";

/// The fragment, without its `#`, that plays a scenario from the start. Its defaults are written
/// out, so that later releases run it alike.
pub fn encode(scenario: &Scenario) -> Result<String> {
    let scenario = Scenario::read(&Node::new(&json!(Plan::new(scenario).scenario), ""))?;
    encode_state(
        &json!({"view": "explore", "scenario": scenario, "automatic": [], "measure": "error", "effort": "rounds"}),
    )
}

/// The scenario in a fragment, with or without its `#`. What else the link has shown is ignored.
pub fn decode(fragment: &str) -> Result<Scenario> {
    Scenario::read(&Node::new(decode_state(fragment)?.get("scenario").ok_or_else(damaged)?, ""))
}

/// The fragment for the page's whole state.
#[doc(hidden)]
pub fn encode_state(state: &Value) -> Result<String> {
    pack("v1", &state.to_string())
}

/// That state again, unchecked.
#[doc(hidden)]
pub fn decode_state(fragment: &str) -> Result<Value> {
    let (format, payload) = fragment.trim_start_matches('#').split_once('=').ok_or_else(damaged)?;
    match format {
        "scenario" => {
            let json: Vec<u8> = percent_decode_str(payload).take(limits::LINK_BYTES + 1).collect();
            if json.len() > limits::LINK_BYTES {
                return Err(too_large());
            }
            Ok(json!({ "scenario": text::parse(&json)? }))
        }
        "v1" => text::parse(&unpack(payload)?),
        WITHOUT_DATA => Err(Error::new(
            "link",
            "it was made without its data; open it in the playground, which asks for the file",
        )
        .of_kind(ErrorKind::MissingData)),
        _ if format.strip_prefix('v').is_some_and(|version| version.parse::<u32>().is_ok()) => {
            Err(Error::new("link", "it was made by a later release of the playground")
                .of_kind(ErrorKind::UnsupportedVersion))
        }
        _ => Err(damaged()),
    }
}

fn pack(format: &str, json: &str) -> Result<String> {
    if json.len() > limits::LINK_BYTES {
        return Err(too_large());
    }
    Ok(format!("{format}={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 6))))
}

fn unpack(payload: &str) -> Result<Vec<u8>> {
    let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| damaged())?;
    decompress_to_vec_zlib_with_limit(&packed, limits::LINK_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
    })
}

/// The fragment for a state from which the user's data has been taken out.
#[doc(hidden)]
pub fn encode_without_data(json: &str) -> Result<String> {
    pack(WITHOUT_DATA, json)
}

/// That state's JSON again. It cannot be checked until it has data.
#[doc(hidden)]
pub fn decode_without_data(fragment: &str) -> Result<String> {
    let parts = fragment.trim_start_matches('#').split_once('=');
    let (_, payload) = parts.filter(|(format, _)| *format == WITHOUT_DATA).ok_or_else(damaged)?;
    Ok(text::parse(&unpack(payload)?)?.to_string())
}

fn damaged() -> Error {
    Error::new("link", "it is damaged; part of it may have been lost in copying")
}

fn too_large() -> Error {
    Error::new(
        "link",
        format!("a link can unpack to {} MB at most", limits::LINK_BYTES / 1_000_000),
    )
    .of_kind(ErrorKind::TooLarge)
}
