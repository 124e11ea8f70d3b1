//! `frodo run`.

use clap::Args;
use frodo_core::trace::Curves;
use frodo_core::tuning::{self, Effort};
use frodo_core::{Report, Scenario};

use crate::input::{Images, blame};
use crate::output::{self, Progress};
use crate::source::Source;
use crate::threads::Threads;
use crate::{Failure, Result, table, tune};

#[derive(Args)]
pub struct Arguments {
    /// Print the full report as JSON, in place of a table
    #[arg(long, group = "format")]
    json: bool,
    /// Print each method's figures by round as CSV
    #[arg(long, group = "format")]
    csv: bool,
    /// Print the chart of the race as SVG
    #[arg(long, group = "format")]
    svg: bool,
    /// First give each method this many runs to tune its parameters in
    #[arg(long, value_name = "RUNS", default_value_t = 0, value_parser = tune::budget())]
    tune: usize,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    images: Images,
    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: &Arguments) -> Result {
    let mut scenario = arguments.source.load()?;
    if scenario.needs_images() {
        arguments.images.load()?;
    }
    let mut tuned = Vec::new();
    if arguments.tune > 0 {
        tuned = tune::all(&scenario, Effort::Rounds, arguments.tune);
        scenario = tuning::with_tuned(&scenario, &tuned).map_err(blame(&arguments.source.file))?;
    }
    if arguments.csv || arguments.svg {
        let progress = Progress::new("rounds", scenario.round_limit());
        let curves = Curves::of(&scenario, |round| progress.reach(round));
        drop(progress);
        let curves = curves.map_err(blame(&arguments.source.file))?;
        return output::text(&if arguments.csv {
            curves.csv()
        } else {
            frodo_plot::race(&curves.columns, &curves.methods).map_err(Failure::Output)?
        });
    }
    let report = report(&scenario);
    if arguments.json {
        return output::json(&report);
    }
    let mut remarks = Vec::new();
    for (run, own) in report.runs.iter().zip(&tuned) {
        remarks.push(match own.found().as_str() {
            "" => format!("{}: It has no parameter to tune.", run.name()),
            found => format!("{}: Tuned to {found}.", run.name()),
        });
    }
    for (run, advice) in report.runs.iter().zip(tune::advice(&scenario)) {
        if let Some((rounds, own)) = advice.and_then(|own| Some((own.rounds()?, own))) {
            let (kind, found) = (run.name(), own.found());
            remarks.push(format!("{kind}: These are its defaults. With {found} it converges in {rounds} rounds; see --tune."));
        }
    }
    output::print(|out| table::report(out, &report, &remarks))
}

/// Runs a scenario to its end, and shows how far it has got.
pub fn report(scenario: &Scenario) -> Report {
    let progress = Progress::new("rounds", scenario.round_limit());
    frodo_core::run_with_progress(scenario, |round| progress.reach(round))
}
