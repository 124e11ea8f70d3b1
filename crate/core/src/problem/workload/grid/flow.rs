//! AC power flow by Newton's method, in polar form with a sparse Jacobian.
//!
//! A state holds each bus's angle and voltage, at 2k and 2k + 1. Its balances of active and reactive
//! power are numbered alike, so that each unknown has the equation of the same number.

use std::collections::BTreeMap;

use nalgebra::Complex;
use rsparse::data::{Nmrc, Sprs, Symb};

use super::case::Case;
use crate::math::vector;

type Power = Complex<f64>;

/// The power that leaves a bus through one branch, load or shunt.
pub struct Outflow {
    pub bus: usize,
    /// The branch, and which of its ends this is.
    pub end: Option<(usize, usize)>,
    pub power: Power,
    /// In the angles of this bus and the other, and then in their voltages.
    pub slopes: [(usize, Power); 4],
}

impl Outflow {
    /// How the power changes as the state moves along a tangent.
    pub fn change(&self, tangent: &[f64]) -> Power {
        self.slopes.iter().map(|(part, slope)| slope * tangent[*part]).sum()
    }

    /// How the slopes change. The power is a·V² + b·V·U·exp(iθ), and the slopes tell both terms.
    pub fn slope_changes(&self, state: &[f64], tangent: &[f64]) -> [Power; 4] {
        let [(angle, _), (other_angle, _), (own, by_own), (other, by_other)] = self.slopes;
        let (voltage, other_voltage) = (state[own], state[other]);
        let (rise, other_rise) = (tangent[own] / voltage, tangent[other] / other_voltage);
        let (far, turn) = (by_other * other_voltage, tangent[angle] - tangent[other_angle]);
        let turned = far * Power::new(rise + other_rise, turn) * Power::i();
        [
            turned,
            -turned,
            ((by_own * voltage - far) * rise + far * Power::new(other_rise, turn)) / voltage,
            by_other * Power::new(rise, turn),
        ]
    }
}

/// Every bus's load and shunt, and both ends of every live branch.
fn outflows(case: &Case, outage: Option<usize>, state: &[f64]) -> Vec<Outflow> {
    let way = |[bus, other]: [usize; 2], [own, across]: [Power; 2], turn: Power, end| {
        let (voltage, other_voltage) = (state[2 * bus + 1], state[2 * other + 1]);
        let (near, far) =
            (own.conj() * (voltage * voltage), across.conj() * turn * (voltage * other_voltage));
        let slopes = [
            (2 * bus, far * Power::i()),
            (2 * other, -far * Power::i()),
            (2 * bus + 1, (near * 2.0 + far) / voltage),
            (2 * other + 1, far / other_voltage),
        ];
        Outflow { bus, end, power: near + far, slopes }
    };
    let mut ways = Vec::with_capacity(case.buses.len() + 2 * case.branches.len());
    for (index, bus) in case.buses.iter().enumerate() {
        ways.push(way([index; 2], [bus.shunt, Power::default()], Power::default(), None));
        ways[index].power += bus.load;
    }
    for (index, branch) in case.live(outage) {
        let [from, to] = branch.buses;
        let (sin, cos) = libm::sincos(state[2 * from] - state[2 * to]);
        ways.push(way([from, to], branch.admittances[0], Power::new(cos, sin), Some((index, 0))));
        ways.push(way([to, from], branch.admittances[1], Power::new(cos, -sin), Some((index, 1))));
    }
    ways
}

/// For each bus, the active and reactive parts of some measure of its outflows.
pub fn totals(buses: usize, ways: &[Outflow], measure: impl Fn(&Outflow) -> Power) -> Vec<f64> {
    let mut totals = vec![0.0; 2 * buses];
    for way in ways {
        let power = measure(way);
        vector::add(&mut totals[2 * way.bus..], 1.0, &[power.re, power.im]);
    }
    totals
}

/// The Jacobian's pattern during one outage.
pub struct Solver {
    outage: Option<usize>,
    /// The parts of the state that no generator holds.
    unknowns: Vec<usize>,
    pattern: Sprs<f64>,
    /// For each slope's active and reactive part, its place among the Jacobian's entries.
    places: Vec<Option<usize>>,
    ordering: Symb,
}

pub struct Flow {
    pub state: Vec<f64>,
    pub ways: Vec<Outflow>,
    factors: Nmrc<f64>,
}

impl Solver {
    pub fn new(case: &Case, outage: Option<usize>) -> Self {
        let is_free = |&part: &usize| {
            if part % 2 == 0 { part / 2 != case.slack } else { !case.buses[part / 2].is_held }
        };
        let unknowns: Vec<usize> = (0..2 * case.buses.len()).filter(is_free).collect();
        let entry = |column, row| {
            Some((unknowns.binary_search(&column).ok()?, unknowns.binary_search(&row).ok()?))
        };
        let ways = outflows(case, outage, &vec![1.0; 2 * case.buses.len()]);
        let entries: Vec<Option<(usize, usize)>> = ways
            .iter()
            .flat_map(|way| {
                way.slopes.map(|(part, _)| [0, 1].map(|side| entry(part, 2 * way.bus + side)))
            })
            .flatten()
            .collect();
        let mut numbered: BTreeMap<(usize, usize), usize> =
            entries.iter().flatten().map(|&entry| (entry, 0)).collect();
        let mut pattern = Sprs::zeros(unknowns.len(), unknowns.len(), numbered.len());
        for (place, (&(column, row), number)) in numbered.iter_mut().enumerate() {
            (*number, pattern.i[place], pattern.p[column + 1]) = (place, row, place as isize + 1);
        }
        let places = entries.iter().map(|entry| entry.map(|entry| numbered[&entry])).collect();
        // Approximate minimum degree, which takes a matrix of some size.
        let ordering = rsparse::sqr(&pattern, if unknowns.len() > 4 { 0 } else { -1 }, false);
        Self { outage, unknowns, pattern, places, ordering }
    }

    /// From a flat `state` with the generators' voltages in it. `supply` is their active power, at 2k.
    pub fn solve(&self, case: &Case, mut state: Vec<f64>, supply: &[f64]) -> Option<Flow> {
        for _ in 0..=15 {
            let ways = outflows(case, self.outage, &state);
            let mut jacobian = self.pattern.clone();
            let slopes =
                ways.iter().flat_map(|way| way.slopes).flat_map(|(_, slope)| [slope.re, slope.im]);
            for (slope, place) in slopes.zip(&self.places) {
                place.iter().for_each(|&place| jacobian.x[place] += slope);
            }
            let excess =
                vector::moved(&totals(case.buses.len(), &ways, |way| way.power), -1.0, supply);
            let worst =
                self.unknowns.iter().map(|&part| excess[part].abs()).fold(0.0, vector::larger);
            let stiffest =
                Some(vector::max_norm(&jacobian.x)).filter(|size| (size + worst).is_finite())?;
            let factors = rsparse::lu(&jacobian, &mut self.ordering.clone(), 1e-3).ok()?;
            let flow = Flow { state, ways, factors };
            // Very short lines put 10⁻¹² beyond floating point.
            if worst < 1e-12_f64.max(2e-15 * stiffest) {
                return flow
                    .state
                    .iter()
                    .skip(1)
                    .step_by(2)
                    .all(|&voltage| voltage > 0.5)
                    .then_some(flow);
            }
            state = vector::moved(&flow.state, -1.0, &self.divide(&flow, &excess, false));
        }
        None
    }

    /// J⁻¹·b or J⁻ᵀ·b. Both are as long as a state, and the result is 0 where that is held.
    pub fn divide(&self, Flow { factors, .. }: &Flow, b: &[f64], transposed: bool) -> Vec<f64> {
        let permuted = |order: &Option<Vec<isize>>, index: usize| {
            order.as_ref().map_or(index, |order| order[index] as usize)
        };
        // Pairs of a place in the factors and a part of the state.
        let row = |index: usize| (permuted(&factors.pinv, index), self.unknowns[index]);
        let column = |index: usize| (index, self.unknowns[permuted(&self.ordering.q, index)]);
        let (mut inner, mut result) = (vec![0.0; self.unknowns.len()], vec![0.0; b.len()]);
        for index in 0..inner.len() {
            let (place, part) = if transposed { column(index) } else { row(index) };
            inner[place] = b[part];
        }
        if transposed {
            rsparse::utsolve(&factors.u, &mut inner);
            rsparse::ltsolve(&factors.l, &mut inner);
        } else {
            rsparse::lsolve(&factors.l, &mut inner);
            rsparse::usolve(&factors.u, &mut inner);
        }
        for index in 0..inner.len() {
            let (place, part) = if transposed { row(index) } else { column(index) };
            result[part] = inner[place];
        }
        result
    }
}
