//! `frodo run`.

use std::path::PathBuf;

use clap::Args;
use frodo_core::{Scenario, Simulation, page};

use crate::input::{self, Images, TableOptions, blame};
use crate::output::{self, Progress};
use crate::{Result, table};

#[derive(Args)]
pub struct Arguments {
    /// The scenario, a JSON file; - reads standard input
    file: PathBuf,
    /// Print the full report as JSON, in place of a table
    #[arg(long)]
    json: bool,
    /// The table of a data problem, or the MATPOWER case of a power-grid problem
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// The columns of that table to learn from [default: all but the label and the group]
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "data")]
    features: Vec<String>,
    #[command(flatten)]
    images: Images,
    #[command(flatten)]
    table_options: TableOptions,
}

fn load(arguments: &Arguments) -> Result<Scenario> {
    let Some(data) = &arguments.data else {
        return input::read(&arguments.file, |bytes| Scenario::from_json(bytes));
    };
    let mut json = input::read(&arguments.file, page::parse)?;
    let Some(problem) = json
        .get_mut("problem")
        .filter(|problem| problem["kind"] == "data" || problem["kind"] == "power-grid")
    else {
        return Err(blame(&arguments.file)(
            "--data needs a problem of the kind data or power-grid",
        ));
    };
    if problem["kind"] == "data" {
        let table = arguments.table_options.read(data)?;
        problem["table"] =
            page::data_table(&table, problem, &arguments.features).map_err(blame(data))?.into();
    } else {
        problem["case"] = arguments.table_options.text(data)?.into();
    }
    Scenario::from_json(json.to_string()).map_err(blame(&arguments.file))
}

pub fn run(arguments: &Arguments) -> Result {
    let scenario = load(arguments)?;
    if page::needs_images(&scenario) {
        arguments.images.load()?;
    }
    let (mut simulation, (limit, slice)) = (Simulation::new(&scenario), page::pacing(&scenario));
    let progress = Progress::new("rounds", limit);
    for done in (0..limit).step_by(slice) {
        simulation.step(slice);
        progress.add(slice.min(limit - done));
    }
    drop(progress);
    let report = simulation.snapshot();
    if arguments.json {
        output::json(&report)
    } else {
        output::print(|out| table::report(out, &report))
    }
}
