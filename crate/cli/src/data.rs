//! `--data`: a problem's table or grid, from a file of its own.

use std::path::{Path, PathBuf};

use clap::Args;
use frodo_core::files;
use serde_json::Value;

use crate::Result;
use crate::input::{self, TableOptions, blame};

#[derive(Args)]
#[group(skip)]
pub struct Data {
    /// The table of a data problem (CSV, LIBSVM, xlsx, or separated by spaces), or the MATPOWER case of a power-grid problem
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// The columns of that table to learn from [default: all but the label, the group and identifiers]
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "data")]
    features: Vec<String>,
}

impl Data {
    /// Adds it to the scenario that came from a file.
    pub fn apply(
        &self,
        file: &Path,
        options: &TableOptions,
        scenario: Option<&mut Value>,
    ) -> Result {
        let Some(data) = &self.data else { return Ok(()) };
        match scenario.and_then(|scenario| scenario.get_mut("problem")) {
            Some(problem) if problem["kind"] == "data" => {
                let notes = files::add_table(problem, options.read(data)?, &self.features);
                input::note(data, &notes.map_err(blame(data))?);
            }
            Some(problem) if problem["kind"] == "power-grid" => {
                if !self.features.is_empty() {
                    input::note(data, &["A grid has no columns, so --features is ignored.".into()]);
                }
                problem["case"] = options.text(data)?.into()
            }
            _ => return Err(blame(file)("--data needs a problem of the kind data or power-grid")),
        }
        Ok(())
    }
}
