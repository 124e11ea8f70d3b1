//! The user's CSV and TSV files.

use frodo_core::files::{Dialect, Mark};
use wasm_bindgen::prelude::*;

use crate::{Js, to_js};

/// The text of a file in UTF-8 or UTF-16. The browser decodes the older code pages.
#[wasm_bindgen]
pub fn unicode(bytes: &[u8]) -> Js<Option<String>> {
    Ok(frodo_core::files::unicode(bytes)?.ok().map(String::from))
}

/// From a JSON list of rows.
#[wasm_bindgen]
pub fn csv(rows: &str) -> Js<String> {
    Ok(frodo_page::csv(serde_json::from_str::<Vec<_>>(rows)?))
}

#[wasm_bindgen]
pub struct Table(pub(crate) frodo_core::files::Table);

#[wasm_bindgen]
impl Table {
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, header: Option<bool>, has_decimal_commas: Option<bool>) -> Js<Self> {
        let decimal =
            has_decimal_commas.map(|commas| if commas { Mark::Comma } else { Mark::Point });
        let mut dialect = Dialect::default();
        (dialect.header, dialect.decimal) = (header, decimal);
        Ok(Self(frodo_core::files::Table::read(text, dialect)?))
    }

    #[wasm_bindgen(unchecked_return_type = "core.Preview")]
    pub fn preview(&self) -> Js {
        to_js(&self.0.preview())
    }

    /// The `table` for a `data` problem that has none yet.
    pub fn select(&self, problem: &str, features: Vec<String>) -> Js<String> {
        Ok(frodo_core::files::data_table(
            &self.0,
            &frodo_core::files::parse_json(problem.as_bytes())?,
            &features,
        )?)
    }

    pub fn notes(&self) -> Vec<String> {
        self.0.notes.clone()
    }
}

#[wasm_bindgen(js_name = encodeWithoutData)]
pub fn encode_without_data(json: &str) -> Js<String> {
    Ok(frodo_core::link::encode_without_data(json)?)
}

#[wasm_bindgen(js_name = decodeWithoutData)]
pub fn decode_without_data(fragment: &str) -> Js<String> {
    Ok(frodo_core::link::decode_without_data(fragment)?)
}
