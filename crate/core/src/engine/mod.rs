//! Runs scenarios.

mod counts;
mod judge;
mod needs;
mod notes;
mod plan;
mod report;
mod run;
pub mod search;
mod verdict;

use std::sync::Arc;

pub use counts::{Counts, Effort};
pub use judge::Ending;
pub use needs::warnings;
pub use notes::notes;
pub use plan::{Epoch, Plan};
pub use report::{Report, RunReport, Status};
pub use run::{Run, SETTLED};
pub use verdict::verdict;

use crate::scenario::Scenario;

/// Runs every method of a scenario to its end.
pub fn run(scenario: &Scenario) -> Report {
    let mut simulation = Simulation::new(scenario);
    simulation.step(usize::MAX);
    simulation.snapshot()
}

/// A scenario's runs, to be advanced some rounds at a time.
pub struct Simulation {
    plan: Arc<Plan>,
    runs: Vec<Run>,
}

impl Simulation {
    /// Finds the optimum, resolves the defaults, and puts every method at round 0.
    pub fn new(scenario: &Scenario) -> Self {
        let mut simulation = Self { plan: Arc::new(Plan::new(scenario)), runs: Vec::new() };
        simulation.reset();
        simulation
    }

    /// Advances each run by so many rounds, or to its end if that comes sooner.
    pub fn step(&mut self, rounds: usize) {
        for run in &mut self.runs {
            run.advance(rounds);
        }
    }

    /// Goes back to round 0, with the same seed and starts.
    pub fn reset(&mut self) {
        self.runs.clear();
        self.runs.extend(
            (0..self.plan.scenario.methods.len()).map(|method| Run::new(self.plan.clone(), method)),
        );
    }

    /// Where every run stands.
    pub fn snapshot(&self) -> Report {
        Report::new(&self.plan, self.runs.iter().map(RunReport::new).collect())
    }
}
