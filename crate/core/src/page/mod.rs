//! All that the page needs beyond plain runs. The page itself holds no maths.

mod catalog;
mod curves;
mod explanation;
mod explorer;
mod field;
mod manual;
mod picture;
mod plane;
mod recording;
mod scene;
mod schema;
mod suggestion;
#[cfg(test)]
mod tests;
mod traffic;
mod trainer;
mod typescript;

use serde::Serialize;
use ts_rs::TS;

pub use crate::problem::workload::digits::MNIST_FILES;
pub use catalog::Catalog;
pub use curves::Curves;
pub use explorer::{Explorer, Subject};
pub use field::{Field, Patch};
pub use manual::method_table;
pub use recording::Trace;
pub use schema::schema;
pub use trainer::{Trainer, large_products};
pub use typescript::typescript;

pub use crate::analysis::controller::ControllerSpec;
pub use crate::engine::Effort;
use crate::error::Result;
pub use crate::limits::{FILE_BYTES, TUNING_RUNS};
pub use crate::link::{LinkState, decode_without_data, encode_without_data};
use crate::parameter::Settings;
use crate::problem::formula::{self, Mistake};
use crate::problem::workload::Workload;
use crate::reader::Node;
pub use crate::scenario::text::{parse, unicode};
use crate::scenario::{Cost, Scenario, text};
use crate::stability::{self, Diagram, Phases};
pub use crate::stability::{Forecaster, certify};
use crate::study::Knob;
pub use crate::study::{Finding, Group, PAPERS, Paper, Study, Summary, Tally, Trial};
pub use crate::table::{Dialect, Mark, Table, csv};
pub use crate::tuning::{Contenders, Tuned, advice, sort_by_merit, tune, with_tuned};
pub use crate::words::brief;

/// A scenario in its normal form, and what can be said of it at once.
#[derive(Serialize, TS)]
pub struct Checked {
    scenario: Scenario,
    agents: usize,
    dimension: usize,
    cost: Cost,
    /// Which figure the Train view draws, if the problem is one of its own.
    #[ts(type = "\"digits\" | \"fit\" | \"grid\" | \"target-tracking\" | null")]
    workload: Option<&'static str>,
}

pub fn check(json: &[u8]) -> Result<Checked> {
    let scenario = Scenario::from_json(json)?;
    let size = scenario.problem.size();
    Ok(Checked {
        agents: size.agents,
        dimension: size.dimension,
        cost: Cost::of(&scenario),
        workload: scenario.problem.workload(scenario.seed).map(|workload| match workload {
            Workload::Digits(_) => "digits",
            Workload::Fit(_) => "fit",
            Workload::Grid(_) => "grid",
            Workload::TargetTracking(_) => "target-tracking",
        }),
        scenario,
    })
}

pub fn controller(json: &str) -> Result<ControllerSpec> {
    ControllerSpec::read(&Node::new(&text::parse(json.as_bytes())?, "controller"))
}

pub fn stability(json: &str) -> Result<Settings> {
    stability::read(&Node::new(&text::parse(json.as_bytes())?, "stability"))
}

pub fn phases(forecaster: &Forecaster, view: &str, side: usize) -> Result<Phases> {
    Ok(Diagram::new(forecaster, &stability(view)?).phases(side))
}

/// How many methods a scenario has.
pub fn method_count(scenario: &Scenario) -> usize {
    scenario.methods.len()
}

/// The round limit, and about how many rounds take a tenth of a second.
pub fn pacing(scenario: &Scenario) -> (usize, usize) {
    (scenario.stop.rounds, (1e8 / Cost::of(scenario).round).ceil() as usize)
}

/// The `table` for a `data` problem, from these features or else all other columns.
pub fn data_table(
    table: &Table,
    problem: &serde_json::Value,
    features: &[String],
) -> Result<String> {
    let mut others: Vec<String> = ["label", "group"]
        .iter()
        .filter_map(|field| Some(problem[field].as_str()?.to_owned()))
        .collect();
    let mut numbers = features.to_vec();
    if features.is_empty() {
        numbers.extend(table.columns.iter().filter(|name| !others.contains(name)).cloned());
    }
    if problem["loss"] == "least-squares" && !others.is_empty() {
        numbers.push(others.remove(0));
    } else if let Some(label) = others.first() {
        // Checked here too, where a mistake can be named by its row in the user's own file.
        crate::problem::workload::fit::classes(
            table,
            table.column(label)?,
            problem["positive"].as_str(),
        )?;
    }
    table.select(&numbers, &others)
}

/// Whether a scenario needs [`crate::load_mnist`].
pub fn needs_images(scenario: &Scenario) -> bool {
    scenario.problem.model().is_some()
}

/// For each agent of an MNIST scenario, how many images of each digit it has.
pub fn histograms(scenario: &Scenario) -> Vec<[usize; 10]> {
    match scenario.problem.workload(scenario.seed) {
        Some(Workload::Digits(mnist)) => mnist.histograms(),
        _ => Vec::new(),
    }
}

/// A scenario's κ and σ, as self-healing's design takes them.
pub fn conditioning(scenario: &Scenario) -> [f64; 2] {
    let plan = crate::engine::Plan::new(scenario);
    let mixing = plan.epochs[0].network.mixing(crate::network::WeightRule::Metropolis);
    [plan.smoothness / plan.convexity, mixing.contraction(true)]
}

/// A study in its normal form, and what can be said of it at once.
#[derive(Serialize, TS)]
pub struct CheckedStudy {
    study: Study,
    trials: usize,
    /// Arithmetic operations in all, if no run ends early.
    work: f64,
    knobs: Vec<Knob>,
    needs_images: bool,
    /// What one trial takes at most.
    bytes: f64,
    /// The built-in study whose protocol it follows.
    paper: Option<&'static str>,
}

impl From<Study> for CheckedStudy {
    fn from(study: Study) -> Self {
        let paper = Paper::of(&study).map(|paper| paper.name);
        let cost = study.cost();
        Self {
            trials: study.trials(),
            work: cost.work,
            bytes: cost.bytes,
            needs_images: study.needs_images(),
            knobs: study.knobs(),
            paper,
            study,
        }
    }
}

/// How a formula was understood.
#[derive(Serialize, TS)]
#[serde(untagged)]
pub enum Reading {
    Understood { tex: String, dimension: usize },
    Mistaken(Mistake),
}

pub fn read_formula(text: &str) -> Reading {
    match formula::parse(text) {
        Ok(expression) => Reading::Understood {
            tex: formula::tex(&expression),
            dimension: expression.dimension(),
        },
        Err(mistake) => Reading::Mistaken(mistake),
    }
}
