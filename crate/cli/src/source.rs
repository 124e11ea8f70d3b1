//! A scenario from a file or a link, with its data and its graph from other files.

use std::path::PathBuf;

use clap::Args;
use frodo_core::{Scenario, files, link};
use serde_json::json;

use crate::Result;
use crate::data::Data;
use crate::graph::GraphOptions;
use crate::input::{TableOptions, blame};

#[derive(Args)]
pub struct Source {
    /// The scenario: a JSON file, or a link in quotes; - reads either from standard input
    pub file: PathBuf,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    table_options: TableOptions,
    #[command(flatten)]
    graph_options: GraphOptions,
}

impl Source {
    pub fn load(&self) -> Result<Scenario> {
        let mut json = match self.file.to_str().filter(|_| !self.file.exists()).and_then(link::find)
        {
            Some(scenario) => {
                json!(scenario.map_err(|error| crate::Failure::BadInput(error.to_string()))?)
            }
            None => {
                let text = self.table_options.text(&self.file)?;
                let linked = link::find(&text).map(|scenario| Ok(json!(scenario?)));
                linked
                    .unwrap_or_else(|| files::parse_json(text.as_bytes()))
                    .map_err(blame(&self.file))?
            }
        };
        if let Some(path) = &self.graph_options.graph {
            self.graph_options.apply(path, &self.table_options, &mut json)?;
        }
        self.data.apply(&self.file, &self.table_options, Some(&mut json))?;
        Scenario::from_json(json.to_string()).map_err(blame(&self.file))
    }
}
