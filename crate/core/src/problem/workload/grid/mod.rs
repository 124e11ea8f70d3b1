//! Security-constrained AC optimal power flow (Agarwal and Pileggi, section 7.3). The first agent
//! has the whole network, and each other has it without one branch.
//!
//! The dispatch x holds each generator's power, but for the slack's, and then each generator bus's v.

mod case;
mod cost;
mod flow;
mod generators;
mod limits;
mod matpower;
mod outage;
mod statements;
mod taylor;
mod terms;

use std::sync::Arc;

pub use case::Case;
pub use limits::Penalty;
pub use outage::Outage;

use crate::problem::Objective;

/// Roughly the arithmetic in a power flow, for each branch.
const FLOW_WORK: usize = 4000;

#[derive(Clone)]
pub struct Grid {
    pub case: Arc<Case>,
    /// Branches, from 0.
    pub outages: Vec<usize>,
}

impl Grid {
    pub fn fourteen_buses(agents: usize) -> Self {
        let mut case = Case::read(include_str!("../../../../data/power-grid-14.m"))
            .expect("the built-in case is valid");
        // Its invented ratings, with which the reference values were found, are for the from ends.
        case.branches.iter_mut().for_each(|branch| branch.ratings[1] = 0.0);
        Self { outages: case.contingencies().take(agents - 1).collect(), case: Arc::new(case) }
    }

    /// The case's own powers, with every voltage at 1.
    pub fn start(&self) -> Vec<f64> {
        let powers = self.case.dispatched.iter().map(|output| output.start);
        powers.chain(self.case.held().map(|_| 0.0)).collect()
    }

    pub fn agents(&self) -> impl Iterator<Item = Outage> {
        let branches = [None].into_iter().chain(self.outages.iter().copied().map(Some));
        branches.map(|branch| Outage::new(self.case.clone(), branch, Penalty::SOFT))
    }

    pub fn objectives(&self) -> Vec<Arc<dyn Objective>> {
        self.agents().map(|outage| Arc::new(outage) as _).collect()
    }

    pub fn cost(&self) -> (f64, f64) {
        let branches = ((self.outages.len() + 1) * self.case.branches.len()) as f64;
        (2000.0 * branches, FLOW_WORK as f64 * branches)
    }
}
