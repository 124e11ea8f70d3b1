//! Security-constrained AC optimal power flow (Agarwal and Pileggi, section 7.3). The first agent
//! has the whole network, and each other has it without one branch.
//!
//! The dispatch x holds each generator's power, but for the slack's, and then each generator bus's v.
//! Between them stand any reactive powers that the power flow leaves open.

mod blocks;
mod broken;
mod case;
mod cost;
mod curvature;
mod flow;
mod generators;
mod limits;
mod matpower;
mod outage;
mod start;
mod statements;
mod taylor;
mod terms;

use std::sync::Arc;

pub use case::Case;
pub use limits::Limits;
use limits::Penalty;
pub use outage::Outage;

use crate::problem::{Objective, stiff::Tightening};
use crate::words;

/// Roughly the arithmetic in a power flow, for each branch.
const FLOW_WORK: usize = 4000;

/// How many broken limits a note names.
const NAMED_LIMITS: usize = 4;

#[derive(Clone)]
pub struct Grid {
    pub case: Arc<Case>,
    /// Branches, from 0.
    pub outages: Vec<usize>,
    pub limits: Limits,
}

impl Grid {
    pub fn fourteen_buses(agents: usize) -> Self {
        let mut case = Case::read(include_str!("../../../../data/power-grid-14.m"))
            .expect("the built-in case is valid");
        // Its invented ratings, with which the reference values were found, are for the from ends.
        case.branches.iter_mut().for_each(|branch| branch.ratings[1] = 0.0);
        Self {
            outages: case.contingencies().take(agents - 1).collect(),
            case: Arc::new(case),
            limits: Limits::Soft,
        }
    }

    /// With up to `most` outages that seem bearable. Each must have a power flow at the start. Under
    /// hard limits, it must not add to the worst excess of a dispatch that keeps well within them.
    pub fn with_first_outages(case: Case, limits: Limits, most: usize) -> Self {
        let mut grid = Self { case: Arc::new(case), outages: Vec::new(), limits };
        let eased = (limits == Limits::Hard).then(|| start::eased(&grid.case)).flatten();
        let x = eased.unwrap_or_else(|| grid.start());
        let worst = |branch: Option<usize>| {
            let solved = Outage::new(grid.case.clone(), branch, Penalty::Soft).solve(&x)?;
            Some(
                broken::broken(&grid.case, &solved).iter().fold(0.0, |worst, one| one.0.max(worst)),
            )
        };
        let allowed =
            worst(None).filter(|_| limits == Limits::Hard).unwrap_or(f64::INFINITY) + 1e-3;
        let is_bearable = |&branch: &usize| worst(Some(branch)).is_some_and(|own| own <= allowed);
        grid.outages = grid.case.contingencies().filter(is_bearable).take(most).collect();
        grid
    }

    pub fn dimension(&self) -> usize {
        self.case.dispatched.len() + self.case.held().count()
    }

    /// The case's own powers with every voltage at 1, or else a dispatch that has a power flow.
    pub fn start(&self) -> Vec<f64> {
        start::find(&self.case, &self.agents().collect::<Vec<_>>())
    }

    /// How the file was read, and what is wrong at the first agent's start and at the optimum.
    pub fn notes(&self, start: &[f64], optimum: Option<&[f64]>) -> Vec<String> {
        let mut notes = self.case.notes.clone();
        let during = |agent: usize| match agent.checked_sub(1) {
            Some(outage) => {
                let [from, to] = self.case.branches[self.outages[outage]]
                    .buses
                    .map(|bus| self.case.buses[bus].number);
                format!(" without branch {from}–{to}")
            }
            None => String::new(),
        };
        let Some(optimum) = optimum else {
            let stuck = self.agents().position(|agent| agent.solve(start).is_none());
            notes
                .extend(stuck.map(|agent| {
                    format!("At the start, there is no power flow{}.", during(agent))
                }));
            return notes;
        };
        if self.limits == Limits::Hard {
            notes.push(format!(
                "Hard limits are steep penalties, which the agents tighten until round {}. Only methods that use Hessians or local solves get far with them.",
                Tightening::among(self.outages.len() + 1).last_round()
            ));
        }
        let mut broken = Vec::new();
        for (agent, solved) in
            self.agents().enumerate().filter_map(|(agent, own)| Some((agent, own.solve(optimum)?)))
        {
            let own = broken::broken(&self.case, &solved).into_iter();
            broken.extend(own.map(|(excess, text)| (excess, text + &during(agent))));
        }
        broken.sort_by(|a, b| b.0.total_cmp(&a.0));
        let worst: Vec<_> =
            broken.iter().take(NAMED_LIMITS).map(|(_, text)| text.as_str()).collect();
        let (count, worst) = (words::count(broken.len(), "limit"), worst.join("; "));
        let which = if broken.len() > NAMED_LIMITS { ". The worst" } else { "" };
        notes.extend((!broken.is_empty()).then(|| match self.limits {
            Limits::Soft => format!("The limits are soft, and the optimum breaks {count}{which}: {worst}."),
            Limits::Hard => format!(
                "No dispatch was found that keeps every limit, so the objective includes steep penalties. The optimum breaks {count}{which}: {worst}."
            ),
        }));
        notes
    }

    pub fn agents(&self) -> impl Iterator<Item = Outage> {
        let branches = [None].into_iter().chain(self.outages.iter().copied().map(Some));
        let penalty = Penalty::new(self.limits, &self.case);
        branches.map(move |branch| Outage::new(self.case.clone(), branch, penalty))
    }

    pub fn objectives(&self) -> Vec<Arc<dyn Objective>> {
        self.agents().map(|outage| Arc::new(outage) as _).collect()
    }

    pub fn cost(&self) -> (f64, f64) {
        let branches = ((self.outages.len() + 1) * self.case.branches.len()) as f64;
        (2000.0 * branches, FLOW_WORK as f64 * branches)
    }
}
