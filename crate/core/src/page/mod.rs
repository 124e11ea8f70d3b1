//! All that the page needs beyond plain runs. The page itself holds no maths.

mod catalog;
mod explorer;
mod field;
mod manual;
mod plane;
mod recording;
mod remedy;
mod scene;
#[cfg(test)]
mod tests;
mod traffic;
mod typescript;

use serde::Serialize;
use ts_rs::TS;

pub use catalog::Catalog;
pub use explorer::Explorer;
pub use field::{Field, Patch};
pub use manual::method_table;
pub use recording::Trace;
pub use typescript::typescript;

pub use crate::analysis::controller::ControllerSpec;
use crate::analysis::stability::{self, Diagram, Phases};
pub use crate::analysis::stability::{Forecaster, certify};
use crate::error::Result;
pub use crate::limits::FILE_BYTES;
pub use crate::link::Shared;
use crate::parameter::Settings;
use crate::problem::formula::{self, Mistake};
use crate::reader::Node;
pub use crate::scenario::text::unicode;
use crate::scenario::{Cost, Scenario, text};
use crate::study::Knob;
pub use crate::study::{Finding, Group, PAPERS, Paper, Study, Summary, Tally, Trial, tune};
pub use crate::table::{Dialect, Mark, Table};
pub use crate::words::brief;

/// A scenario in its normal form, and what can be said of it at once.
#[derive(Serialize, TS)]
pub struct Checked {
    scenario: Scenario,
    agents: usize,
    dimension: usize,
    cost: Cost,
}

pub fn check(json: &[u8]) -> Result<Checked> {
    let scenario = Scenario::from_json(json)?;
    let size = scenario.problem.size();
    Ok(Checked {
        agents: size.agents,
        dimension: size.dimension,
        cost: Cost::of(&scenario),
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
    /// The built-in study whose protocol it follows.
    paper: Option<&'static str>,
}

impl From<Study> for CheckedStudy {
    fn from(study: Study) -> Self {
        let paper = Paper::of(&study).map(|paper| paper.name);
        Self { trials: study.trials(), work: study.work(), knobs: study.knobs(), paper, study }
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
