//! All that the page needs beyond plain runs. The page itself holds no maths.

mod catalog;
mod contour;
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
use crate::error::Result;
pub use crate::limits::FILE_BYTES;
pub use crate::link::Shared;
use crate::problem::formula::{self, Mistake};
use crate::reader::Node;
use crate::scenario::{Cost, Scenario, text};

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
