//! One agent's objective: what a dispatch costs while one branch is out.
//!
//! ```text
//! f = cost/1000 + Σ φ(t)      φ(t) = 50·(0.01·log(1 + exp(t/0.01)))²,  for each limit t ≤ 0
//! ```
//!
//! The state follows from the dispatch by a power flow, and derivatives go through its adjoint.

use std::sync::{Arc, Mutex, PoisonError};

use nalgebra::Complex;

use super::case::Case;
use super::flow::{Flow, Outflow, Solver, outflows, totals};
use crate::math::vector;
use crate::problem::workload::softplus;
use crate::problem::{Form, Objective};

pub struct Outage {
    case: Arc<Case>,
    branch: Option<usize>,
    solver: Solver,
    /// A value, a gradient and a Hessian's columns are mostly asked for at one point in a row.
    last: Mutex<Option<Arc<Solved>>>,
}

pub struct Solved {
    x: Vec<f64>,
    pub flow: Flow,
    pub lagrangian: Lagrangian,
    gradient: Vec<f64>,
    multipliers: Vec<f64>,
}

/// The Lagrangian at a state and dispatch that need not balance.
pub struct Lagrangian {
    value: f64,
    /// In $/h.
    pub cost: f64,
    /// Each generator's active power.
    pub outputs: Vec<f64>,
    /// The slopes in the state, and in the dispatched powers.
    slopes: [Vec<f64>; 2],
}

/// φ and its slope.
fn penalty(t: f64) -> (f64, f64) {
    let (excess, slope) = if t > -0.4 { softplus(t / 0.01) } else { (0.0, 0.0) };
    (0.005 * excess * excess, excess * slope)
}

/// Adds the slopes in the state of Σ weight·(each outflow).
fn add_slopes(
    slopes: &mut [f64],
    ways: &[Outflow],
    mut weight: impl FnMut(&Outflow) -> Complex<f64>,
) {
    for way in ways {
        let weight = weight(way);
        way.slopes
            .iter()
            .for_each(|(part, slope)| slopes[*part] += weight.re * slope.re + weight.im * slope.im);
    }
}

fn at_bus(prices: &[f64], bus: usize) -> Complex<f64> {
    Complex::new(prices[2 * bus], prices[2 * bus + 1])
}

impl Outage {
    pub fn new(case: Arc<Case>, branch: Option<usize>) -> Self {
        Self { solver: Solver::new(&case, branch), case, branch, last: Mutex::default() }
    }

    /// The parts of the state that a dispatch sets: its generators' voltages, after their powers.
    fn held(&self) -> impl Iterator<Item = usize> {
        (0..self.case.buses.len())
            .filter(|&bus| self.case.buses[bus].reactive.is_some())
            .map(|bus| 2 * bus + 1)
    }

    /// What a dispatch adds to the state, and to each bus's supply. A voltage is 1 + v/10.
    fn spread(&self, x: &[f64]) -> [Vec<f64>; 2] {
        let [mut state, mut supply] = [0, 1].map(|_| vec![0.0; 2 * self.case.buses.len()]);
        let (powers, voltages) = x.split_at(self.case.generators.len() - 1);
        self.case.generators[1..]
            .iter()
            .zip(powers)
            .for_each(|(generator, power)| supply[2 * generator.bus] += power);
        self.held().zip(voltages).for_each(|(part, voltage)| state[part] = voltage / 10.0);
        [state, supply]
    }

    fn lagrangian(
        &self,
        x: &[f64],
        state: &[f64],
        ways: &[Outflow],
        multipliers: &[f64],
    ) -> Lagrangian {
        let case = &*self.case;
        let (drawn, [_, supply]) =
            (totals(case.buses.len(), ways, |way| way.power), self.spread(x));
        let (mut value, mut cost) = (0.0, 0.0);
        let mut bounded = |quantity: f64, [low, high]: [f64; 2], scale: f64| {
            let (above, below) =
                (penalty(scale * (quantity - high)), penalty(scale * (low - quantity)));
            value += above.0 + below.0;
            scale * (above.1 - below.1)
        };
        let balance = drawn[2 * case.slack] - supply[2 * case.slack];
        let outputs = [&[balance], &x[..case.generators.len() - 1]].concat();
        let (mut prices, mut in_state, mut in_powers) =
            (multipliers.to_vec(), vec![0.0; state.len()], Vec::new());
        for (index, (generator, &output)) in case.generators.iter().zip(&outputs).enumerate() {
            let horner = |(sum, slope): (f64, f64), coefficient: &f64| {
                (sum * output * case.base + coefficient, slope * output * case.base + sum)
            };
            let (own, marginal) = generator.cost.iter().fold((0.0, 0.0), horner);
            let slope = marginal * case.base / 1000.0 + bounded(output, generator.power, 1.0);
            cost += own;
            if index == 0 {
                prices[2 * generator.bus] = slope
            } else {
                in_powers.push(slope - prices[2 * generator.bus])
            }
        }
        for (bus, part) in case.buses.iter().zip((1..).step_by(2)) {
            in_state[part] = bounded(state[part], bus.voltage, 10.0);
            prices[part] += bus.reactive.map_or(0.0, |limits| bounded(drawn[part], limits, 1.0));
        }
        add_slopes(&mut in_state, ways, |way| {
            let rating = way
                .metered
                .map(|branch| case.branches[branch].rating)
                .filter(|&rating| rating > 0.0);
            let strain = |rating: f64| {
                bounded(
                    way.power.norm_sqr() / (2.0 * rating),
                    [f64::NEG_INFINITY, rating / 2.0],
                    1.0,
                ) / rating
            };
            at_bus(&prices, way.bus) + way.power * rating.map_or(0.0, strain)
        });
        Lagrangian { value: value + cost / 1000.0, cost, outputs, slopes: [in_state, in_powers] }
    }

    /// From slopes with the state free to slopes with it following the dispatch, and the multipliers.
    fn reduce(
        &self,
        flow: &Flow,
        [mut in_state, in_powers]: [Vec<f64>; 2],
    ) -> (Vec<f64>, Vec<f64>) {
        let mut multipliers = self.solver.divide(flow, &in_state, true);
        vector::scale(&mut multipliers, -1.0);
        add_slopes(&mut in_state, &flow.ways, |way| at_bus(&multipliers, way.bus));
        let powers = in_powers
            .iter()
            .zip(&self.case.generators[1..])
            .map(|(slope, generator)| slope - multipliers[2 * generator.bus]);
        (powers.chain(self.held().map(|part| in_state[part] / 10.0)).collect(), multipliers)
    }

    /// `None` if the power flow has no solution.
    pub fn solve(&self, x: &[f64]) -> Option<Arc<Solved>> {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if last.as_ref().is_none_or(|solved| solved.x != x) {
            let [mut state, supply] = self.spread(x);
            state.iter_mut().skip(1).step_by(2).for_each(|voltage| *voltage += 1.0);
            let flow = self.solver.solve(&self.case, state, &supply)?;
            let lagrangian = self.lagrangian(x, &flow.state, &flow.ways, &vec![0.0; supply.len()]);
            let (gradient, multipliers) = self.reduce(&flow, lagrangian.slopes.clone());
            *last =
                Some(Arc::new(Solved { x: x.to_vec(), flow, lagrangian, gradient, multipliers }));
        }
        last.clone()
    }
}

impl Objective for Outage {
    fn value(&self, x: &[f64]) -> f64 {
        self.solve(x).map_or(f64::INFINITY, |solved| solved.lagrangian.value)
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        match self.solve(x) {
            Some(solved) => out.copy_from_slice(&solved.gradient),
            None => out.fill(f64::NAN),
        }
    }

    /// A central difference of the Lagrangian's slopes along the tangent, with no new power flow.
    fn hessian_times(&self, x: &[f64], direction: &[f64], out: &mut [f64]) {
        let Some(solved) = self.solve(x) else { return out.fill(f64::NAN) };
        let (Solved { flow, multipliers, .. }, [mut tangent, supply]) =
            (&*solved, self.spread(direction));
        let shift =
            |way: &Outflow| way.slopes.iter().map(|(part, slope)| slope * tangent[*part]).sum();
        let excess =
            vector::moved(&totals(self.case.buses.len(), &flow.ways, shift), -1.0, &supply);
        vector::add(&mut tangent, -1.0, &self.solver.divide(flow, &excess, false));
        let step = 1e-6 / vector::max_norm(direction).max(1e-100);
        let [ahead, behind] = [step, -step].map(|step| {
            let state = vector::moved(&flow.state, step, &tangent);
            let ways = outflows(&self.case, self.branch, &state);
            self.lagrangian(&vector::moved(x, step, direction), &state, &ways, multipliers).slopes
        });
        let change = [0, 1].map(|half| vector::moved(&ahead[half], -1.0, &behind[half]));
        out.copy_from_slice(&self.reduce(flow, change).0);
        vector::scale(out, 0.5 / step);
    }

    fn form(&self) -> Form {
        Form::Basin
    }

    fn reach(&self) -> f64 {
        0.3
    }

    fn is_undefined(&self, x: &[f64]) -> bool {
        vector::is_finite(x) && self.solve(x).is_none()
    }

    fn work(&self, _dimension: usize) -> usize {
        super::FLOW_WORK * self.case.branches.len()
    }
}
