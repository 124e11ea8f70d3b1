//! AC power flow by Newton's method, in polar form with a sparse Jacobian.
//!
//! A state holds each bus's angle and voltage, at 2k and 2k + 1. Its balances of active and reactive
//! power are numbered alike, so that each unknown has the equation of the same number.

use std::collections::BTreeMap;

use nalgebra::Complex;
use rsparse::data::{Nmrc, Sprs, Symb};

use super::case::Case;
use super::factors::{factor, permuted, substitute};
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
    /// The second derivatives of weight·power, in the order of the slopes. The power is
    /// a·V² + b·V·U·exp(iθ), and the slopes tell both terms.
    pub fn bends(&self, state: &[f64], weight: Power) -> [[f64; 4]; 4] {
        let [(_, by_angle), _, (own, by_own), (other, by_other)] = self.slopes;
        let (v, u) = (state[own], state[other]);
        let (far, turn) = (dot(weight, by_other) * u, dot(weight, by_angle));
        let twice_near = dot(weight, by_own) * v - far;
        [
            [-far, far, turn / v, turn / u],
            [far, -far, -turn / v, -turn / u],
            [turn / v, -turn / v, twice_near / (v * v), far / (v * u)],
            [turn / u, -turn / u, far / (v * u), 0.0],
        ]
    }
}

pub fn dot(a: Power, b: Power) -> f64 {
    a.re * b.re + a.im * b.im
}

/// Every bus's load and shunt, and then both ends of every live branch, side by side.
fn outflows(case: &Case, state: &[f64]) -> Vec<Outflow> {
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
    for (index, branch) in case.live() {
        let [from, to] = branch.buses;
        let (sin, cos) = libm::sincos(state[2 * from] - state[2 * to]);
        ways.push(way([from, to], branch.admittances[0], Power::new(cos, sin), Some((index, 0))));
        ways.push(way([to, from], branch.admittances[1], Power::new(cos, -sin), Some((index, 1))));
    }
    ways
}

/// For each bus, the active and reactive parts of its outflows.
pub fn totals(buses: usize, ways: &[Outflow]) -> Vec<f64> {
    let mut totals = vec![0.0; 2 * buses];
    for way in ways {
        vector::add(&mut totals[2 * way.bus..], 1.0, &[way.power.re, way.power.im]);
    }
    totals
}

/// The Jacobian's pattern during one outage.
pub struct Solver {
    /// The length of a state.
    parts: usize,
    /// The parts of the state that no generator holds.
    unknowns: Vec<usize>,
    pattern: Sprs<f64>,
    /// For each slope's active and reactive part, its place among the Jacobian's entries.
    places: Vec<Option<usize>>,
    ordering: Symb,
    /// The factors at a flat state, whose pivots mostly serve for any other.
    flat: Option<Nmrc<f64>>,
}

pub struct Flow {
    pub state: Vec<f64>,
    pub ways: Vec<Outflow>,
    factors: Nmrc<f64>,
}

impl Solver {
    pub fn new(case: &Case) -> Self {
        let is_free = |&part: &usize| {
            if part % 2 == 0 { part / 2 != case.slack } else { !case.buses[part / 2].is_held }
        };
        let unknowns: Vec<usize> = (0..2 * case.buses.len()).filter(is_free).collect();
        let entry = |column, row| {
            Some((unknowns.binary_search(&column).ok()?, unknowns.binary_search(&row).ok()?))
        };
        let ways = outflows(case, &[0.0, 1.0].repeat(case.buses.len()));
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
        let mut solver =
            Self { parts: 2 * case.buses.len(), unknowns, pattern, places, ordering, flat: None };
        let jacobian = Some(solver.jacobian(&ways)).filter(|own| vector::is_finite(&own.x));
        solver.flat = jacobian.and_then(|own| factor(&own, &solver.ordering, None));
        solver
    }

    fn jacobian(&self, ways: &[Outflow]) -> Sprs<f64> {
        let mut jacobian = self.pattern.clone();
        for (way, places) in ways.iter().zip(self.places.chunks(8)) {
            for (place, slope) in
                places.iter().zip(way.slopes.map(|(_, slope)| [slope.re, slope.im]).as_flattened())
            {
                place.iter().for_each(|&place| jacobian.x[place] += slope);
            }
        }
        jacobian
    }

    /// From a flat `state` with the generators' voltages in it. `supply` is their active power, at 2k.
    pub fn solve(&self, case: &Case, mut state: Vec<f64>, supply: &[f64]) -> Option<Flow> {
        for _ in 0..=15 {
            let ways = outflows(case, &state);
            let jacobian = self.jacobian(&ways);
            let excess = vector::moved(&totals(case.buses.len(), &ways), -1.0, supply);
            let worst =
                self.unknowns.iter().map(|&part| excess[part].abs()).fold(0.0, vector::larger);
            let stiffest =
                Some(vector::max_norm(&jacobian.x)).filter(|size| (size + worst).is_finite())?;
            let factors = factor(&jacobian, &self.ordering, self.flat.as_ref())?;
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

    /// J⁻¹·B or J⁻ᵀ·B. Both have a row for each part of the state, and the result is 0 where that is held.
    pub fn divide(&self, Flow { factors, .. }: &Flow, b: &[f64], transposed: bool) -> Vec<f64> {
        // Pairs of a place in the factors and a part of the state.
        let row = |index: usize| (permuted(&factors.pinv, index), self.unknowns[index]);
        let column = |index: usize| (index, self.unknowns[permuted(&self.ordering.q, index)]);
        let (size, width) = (self.unknowns.len(), b.len() / self.parts);
        let (mut inner, mut result) = (vec![0.0; size * width], vec![0.0; b.len()]);
        for index in 0..size {
            let (place, part) = if transposed { column(index) } else { row(index) };
            inner[place * width..][..width].copy_from_slice(&b[part * width..][..width]);
        }
        let steps = if transposed { [&factors.u, &factors.l] } else { [&factors.l, &factors.u] };
        substitute(steps[0], transposed, 0..size, &mut inner);
        substitute(steps[1], transposed, (0..size).rev(), &mut inner);
        for index in 0..size {
            let (place, part) = if transposed { row(index) } else { column(index) };
            result[part * width..][..width].copy_from_slice(&inner[place * width..][..width]);
        }
        result
    }
}
