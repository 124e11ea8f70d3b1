//! Fair races: every method gets the same number of runs to find its parameters in.

mod merit;
mod search;
mod simplex;
mod space;

use serde::Serialize;
use ts_rs::TS;

pub use search::search;

use crate::engine::{Effort, Plan};
use crate::scenario::{MethodSpec, Scenario};
use merit::Merit;

/// What tuning minimises.
#[derive(Clone, Copy)]
pub enum Goal {
    /// The effort up to the round from which a run stays within the tolerance.
    Settling(Effort),
    /// The effort until it converges by the scenario's own rule, among runs that also settle.
    Converging(Effort),
    Error,
    Objective,
    /// The share that a classifier gets wrong.
    Accuracy,
}

impl Goal {
    fn effort(self) -> Option<Effort> {
        match self {
            Self::Settling(effort) | Self::Converging(effort) => Some(effort),
            _ => None,
        }
    }
}

/// How far a search may go.
#[derive(Clone, Copy)]
pub struct Budget {
    runs: usize,
    /// Arithmetic operations. No run starts once they are spent.
    work: f64,
}

impl Budget {
    pub fn runs(runs: usize) -> Self {
        Self { runs, work: f64::INFINITY }
    }
}

/// What tuning found.
#[derive(Serialize, TS)]
pub struct Tuned {
    pub(crate) method: MethodSpec,
    /// The parameters that were searched.
    searched: Vec<&'static str>,
    before: Merit,
    after: Merit,
}

/// Tunes a scenario's method, counted from 0, to settle with the least effort. It calls `progress`
/// after each run.
pub fn tune(
    scenario: &Scenario,
    method: usize,
    effort: Effort,
    budget: usize,
    progress: &mut dyn FnMut(),
) -> Option<Tuned> {
    let (goal, budget) = (Goal::Settling(effort), Budget::runs(budget));
    (method < scenario.methods.len())
        .then(|| search(&Plan::new(&scenario.alone(method)), 0, goal, budget, &[], progress))
}
