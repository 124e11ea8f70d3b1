//! The Controller view's record.

use wasm_bindgen::prelude::*;

use crate::{Js, to_js};

#[wasm_bindgen(js_name = recordController, unchecked_return_type = "core.ControllerRecord")]
pub fn record_controller(json: &str) -> Js {
    to_js(&frodo_page::controller(json)?.record())
}
