//! A scenario from a file or a link, with its data from another file.

use std::path::PathBuf;

use clap::Args;
use frodo_core::{Error, Scenario, files, link};

use crate::Result;
use crate::input::{self, TableOptions, blame};

#[derive(Args)]
pub struct Source {
    /// The scenario: a JSON file, or a link in quotes; - reads either from standard input
    pub file: PathBuf,
    /// The table of a data problem (CSV, LIBSVM, xlsx, or separated by spaces), or the MATPOWER case of a power-grid problem
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// The columns of that table to learn from [default: all but the label, the group and identifiers]
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "data")]
    features: Vec<String>,
    #[command(flatten)]
    table_options: TableOptions,
}

/// `None` if the text is no link.
fn linked(text: &str) -> Option<std::result::Result<Scenario, Error>> {
    let (address, fragment) = text.trim_start_matches('\u{feff}').trim().split_once('#')?;
    let is_link = address.is_empty()
        || ["http:", "https:", "file:"].iter().any(|scheme| address.starts_with(scheme));
    is_link.then(|| link::decode(fragment))
}

impl Source {
    pub fn load(&self) -> Result<Scenario> {
        if let Some(data) = &self.data {
            return self.with_data(data);
        }
        if let Some(scenario) = self.file.to_str().filter(|_| !self.file.exists()).and_then(linked)
        {
            return scenario.map_err(|error| crate::Failure::BadInput(error.to_string()));
        }
        input::read(&self.file, |bytes| {
            let link = files::unicode(bytes)?.ok().and_then(|text| linked(&text));
            link.unwrap_or_else(|| Scenario::from_json(bytes))
        })
    }

    fn with_data(&self, data: &std::path::Path) -> Result<Scenario> {
        let mut json = input::read(&self.file, files::parse_json)?;
        let Some(problem) = json
            .get_mut("problem")
            .filter(|problem| problem["kind"] == "data" || problem["kind"] == "power-grid")
        else {
            return Err(blame(&self.file)("--data needs a problem of the kind data or power-grid"));
        };
        if problem["kind"] == "data" {
            let table = self.table_options.read(data)?;
            let chosen = files::data_table(&table, problem, &self.features).map_err(blame(data))?;
            input::note(data, &chosen.notes);
            problem["table"] = chosen.text.into();
        } else {
            problem["case"] = self.table_options.text(data)?.into();
        }
        Scenario::from_json(json.to_string()).map_err(blame(&self.file))
    }
}
