//! `frodo run`.

use clap::Args;
use frodo_core::Simulation;
use frodo_core::page::{self, Curves};

use crate::input::{Images, blame};
use crate::output::{self, Progress};
use crate::source::Source;
use crate::{Failure, Result, chart, table};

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
    #[command(flatten)]
    images: Images,
    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: &Arguments) -> Result {
    let scenario = arguments.source.load()?;
    if page::needs_images(&scenario) {
        arguments.images.load()?;
    }
    if arguments.csv || arguments.svg {
        let progress = Progress::new("rounds", page::pacing(&scenario).0);
        let curves = Curves::of(&scenario, |round| progress.reach(round));
        drop(progress);
        let curves = curves.map_err(blame(&arguments.source.file))?;
        return output::text(&if arguments.csv {
            curves.csv()
        } else {
            chart::svg(&curves).map_err(Failure::Output)?
        });
    }
    let (mut simulation, (limit, slice)) = (Simulation::new(&scenario), page::pacing(&scenario));
    let progress = Progress::new("rounds", limit);
    for done in (0..limit).step_by(slice) {
        simulation.step(slice);
        progress.reach(limit.min(done + slice));
    }
    drop(progress);
    let report = simulation.snapshot();
    if arguments.json {
        output::json(&report)
    } else {
        output::print(|out| table::report(out, &report))
    }
}
