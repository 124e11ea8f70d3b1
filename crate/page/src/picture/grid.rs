//! The power network under the agents' mean dispatch.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use frodo_core::internals::engine::Run;
use frodo_core::internals::math::layout;
use frodo_core::internals::problem::workload::grid::{Grid, Outage};

pub struct Painter {
    grid: Arc<Grid>,
    outages: Vec<Outage>,
}

#[derive(Serialize, TS)]
pub struct GridBackdrop {
    buses: Vec<DrawnBus>,
    /// The two buses of each branch, by their places in `buses`.
    branches: Vec<[usize; 2]>,
    /// The branches whose loss leaves the network whole, and those of them that have an agent. From 0.
    contingencies: Vec<usize>,
    outages: Vec<usize>,
}

#[derive(Serialize, TS)]
pub struct DrawnBus {
    number: u32,
    /// In the unit square.
    position: [f64; 2],
    limits: [f64; 2],
}

#[derive(Serialize, TS)]
pub struct GridPicture {
    /// During the selected agent's outage. `None` if the power flow has no solution.
    operation: Option<Operation>,
    /// For each agent, the highest loading during its outage. Empty if there are too many to solve.
    worst: Vec<Option<f64>>,
}

#[derive(Serialize, TS)]
pub struct Operation {
    /// In $/h.
    cost: f64,
    /// For each bus: its voltage per unit, and the MW that it generates, if it can.
    voltages: Vec<f64>,
    generation: Vec<Option<f64>>,
    /// For each live branch: the greater apparent power of its ends, over its rating or else 0.
    loadings: Vec<Option<f64>>,
}

impl Painter {
    pub fn new(grid: Arc<Grid>) -> Self {
        Self { outages: grid.agents().collect(), grid }
    }

    pub fn backdrop(&self) -> GridBackdrop {
        let case = &self.grid.case;
        let branches: Vec<[usize; 2]> = case.branches.iter().map(|branch| branch.buses).collect();
        let buses = case.buses.iter().zip(layout::by_stress(case.buses.len(), &branches));
        GridBackdrop {
            buses: buses
                .map(|(bus, position)| DrawnBus {
                    number: bus.number,
                    position,
                    limits: bus.voltage,
                })
                .collect(),
            branches,
            contingencies: case.contingencies().collect(),
            outages: self.grid.outages.clone(),
        }
    }

    fn operation(&self, agent: usize, x: &[f64]) -> Option<Operation> {
        let (case, solved) = (&self.grid.case, self.outages.get(agent)?.solve(x)?);
        let (mut generation, mut loadings) =
            (vec![None; case.buses.len()], vec![None; case.branches.len()]);
        let outputs =
            case.dispatched.iter().zip(x).chain(case.balancing.iter().zip(&solved.terms.balances));
        for (output, power) in outputs.filter(|(output, _)| output.is_active()) {
            *generation[output.part / 2].get_or_insert(0.0) += power * case.base;
        }
        for way in &solved.flow.ways {
            let Some((branch, end)) = way.end else { continue };
            let rating = case.branches[branch].ratings[end];
            let loading = if rating > 0.0 { way.power.norm_sqr().sqrt() / rating } else { 0.0 };
            loadings[branch] = Some(loading.max(loadings[branch].unwrap_or(0.0)));
        }
        let voltages = solved.flow.state.iter().skip(1).step_by(2).copied().collect();
        Some(Operation { cost: solved.terms.cost, voltages, generation, loadings })
    }

    pub fn picture(&self, run: &Run, focus: usize) -> GridPicture {
        let x = run.mean();
        let worst = |agent| {
            Some(self.operation(agent, &x)?.loadings.into_iter().flatten().fold(0.0, f64::max))
        };
        let is_affordable = self.grid.cost().1 < 2e7;
        GridPicture {
            operation: self.operation(focus, &x),
            worst: (0..self.outages.len()).filter(|_| is_affordable).map(worst).collect(),
        }
    }
}
