//! Graph files.

use frodo_core::Scenario;
use frodo_core::files::graph::{self, Format, Options};
use wasm_bindgen::prelude::*;

use crate::{Js, to_js};

fn format(name: Option<&str>) -> Option<Format> {
    Format::ALL.into_iter().find(|(own, _)| Some(*own) == name).map(|(_, format)| format)
}

#[wasm_bindgen(js_name = readGraph, unchecked_return_type = "core.GraphFile")]
pub fn read_graph(
    text: &str,
    ignores_weights: bool,
    name: Option<String>,
    header: Option<bool>,
    directed: Option<bool>,
) -> Js {
    let mut options = Options::default();
    (options.format, options.header) = (format(name.as_deref()), header);
    (options.directed, options.ignores_weights) = (directed, ignores_weights);
    to_js(&graph::read(text, options)?)
}

#[wasm_bindgen(js_name = writeGraph)]
pub fn write_graph(
    scenario: &str,
    #[wasm_bindgen(unchecked_param_type = "core.Format")] name: &str,
) -> Js<String> {
    Ok(graph::write(&Scenario::from_json(scenario)?, format(Some(name)).unwrap_or(Format::Edges))?)
}
