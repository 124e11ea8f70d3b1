//! `frodo rank`, and the tuning that `frodo run` does.

use clap::Args;
use clap::builder::RangedU64ValueParser;
use frodo_core::tuning::{self, Contenders, Effort, TUNING_RUNS, Tuned};
use frodo_core::{RunReport, Scenario};
use rayon::prelude::*;

use crate::input::{Images, blame};
use crate::output::{self, Progress};
use crate::source::Source;
use crate::threads::Threads;
use crate::{Result, run, table};

#[derive(Args)]
pub struct Arguments {
    /// Give each method this many runs to tune its parameters in
    #[arg(long, value_name = "RUNS", default_value_t = 200, value_parser = budget())]
    tune: usize,
    /// What to tune for and rank by, up to the round in which a run converges for good
    #[arg(long, default_value = "rounds", value_parser = ["rounds", "bits", "gradients"])]
    score: String,
    /// Print the full report as JSON, in place of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    images: Images,
    #[command(flatten)]
    source: Source,
}

pub fn budget() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=TUNING_RUNS as u64)
}

/// Tunes each method, on all cores.
pub fn all(scenario: &Scenario, effort: Effort, budget: usize) -> Vec<Tuned> {
    let methods = scenario.method_count();
    let progress = Progress::new("tuning runs", methods * budget);
    let one = |method| tuning::tune(scenario, method, effort, budget, &mut || progress.add(1));
    (0..methods).into_par_iter().with_max_len(1).filter_map(one).collect()
}

/// In a race, for each method at its defaults: what tuning finds, if that is over twice as fast.
pub fn advice(scenario: &Scenario) -> Vec<Option<Tuned>> {
    let methods = scenario.method_count();
    let one = |method| (methods > 1).then(|| tuning::advice(scenario, method, true))?;
    (0..methods).into_par_iter().map(one).collect()
}

pub fn rank(arguments: &Arguments) -> Result {
    let given = arguments.source.load()?;
    if given.needs_images() {
        arguments.images.load()?;
    }
    let named = Effort::ALL.into_iter().find(|(name, _)| *name == arguments.score);
    let (effort, contenders) =
        (named.map_or(Effort::Rounds, |(_, effort)| effort), Contenders::of(&given));
    let file = &arguments.source.file;
    contenders.check().map_err(blame(file))?;
    let tuned = all(&contenders.scenario, effort, arguments.tune);
    let mut report =
        run::report(&tuning::with_tuned(&contenders.scenario, &tuned).map_err(blame(file))?);
    // The ranking reorders the runs, and two rules can have one name.
    let key = |run: &RunReport| (run.name().to_owned(), run.parameters.clone());
    let keys: Vec<_> = report.runs.iter().map(key).collect();
    contenders.rank(&mut report, effort);
    let own = |run| {
        keys.iter().zip(&tuned).find(|(own, _)| **own == key(run)).map(|(_, own)| own.found())
    };
    let found: Vec<_> = report.runs.iter().map(|run| own(run).unwrap_or_default()).collect();
    if arguments.json {
        output::json(&report)
    } else {
        output::print(|out| table::ranking(out, &report, &found))
    }
}
