//! The terms of an agent's objective at a state and a dispatch, with their exact derivatives.

use nalgebra::Complex;

use super::case::Case;
use super::flow::{Flow, Outflow, totals};
use super::generators::Output;
use super::limits::{Penalty, Quantity};
use super::taylor::Taylor;

/// Slopes in the state, and in the dispatched powers.
pub type Slopes = [Vec<f64>; 2];

/// Each term is a function of one quantity.
pub struct Terms {
    pub value: f64,
    /// In $/h.
    pub cost: f64,
    /// The powers of the case's balancing outputs.
    pub balances: Vec<f64>,
    dispatched: Vec<Taylor>,
    /// By the part of the state: the term of the output that balances it, if any.
    balancing: Vec<Taylor>,
    voltages: Vec<Taylor>,
    /// For each outflow: the terms of its loading and of its branch's angle.
    ways: Vec<[Taylor; 2]>,
}

fn dot(a: Complex<f64>, b: Complex<f64>) -> f64 {
    a.re * b.re + a.im * b.im
}

fn at_bus(prices: impl Fn(usize) -> f64, way: &Outflow) -> Complex<f64> {
    Complex::new(prices(2 * way.bus), prices(2 * way.bus + 1))
}

/// Adds the slopes in the state of weight·(an outflow), and of `pull` times its branch's angle.
fn add_slopes(slopes: &mut [f64], way: &Outflow, weight: Complex<f64>, pull: f64) {
    for ((part, slope), turn) in way.slopes.into_iter().zip([pull, -pull, 0.0, 0.0]) {
        slopes[part] += dot(weight, slope) + turn;
    }
}

/// Adds the slopes in the state of the power balances, each times its multiplier.
pub fn add_balances(slopes: &mut [f64], flow: &Flow, multipliers: &[f64]) {
    for way in &flow.ways {
        add_slopes(slopes, way, at_bus(|part| multipliers[part], way), 0.0);
    }
}

/// The angle at an outflow's bus less that at the other.
pub fn angle(way: &Outflow, state: &[f64]) -> f64 {
    state[way.slopes[0].0] - state[way.slopes[1].0]
}

impl Terms {
    /// `supply` is what the dispatch `x` gives each balance.
    pub fn new(case: &Case, penalty: Penalty, x: &[f64], supply: &[f64], flow: &Flow) -> Self {
        let (mut cost, count) = (0.0, case.dispatched.len() + case.balancing.len());
        let mut of_output = |(output, &power): (&Output, &f64)| {
            let own = output.cost.at(power * case.base, penalty.rounding());
            cost += own.value;
            own.scaled(1e-3, case.base)
                + penalty.on(Quantity::Output(output.marginal), power, output.limits)
                + penalty.tie_break(power, output.limits, count)
        };
        let dispatched: Vec<_> = case.dispatched.iter().zip(x).map(&mut of_output).collect();
        let drawn = totals(case.buses.len(), &flow.ways, |way| way.power);
        let balances: Vec<_> =
            case.balancing.iter().map(|own| drawn[own.part] - supply[own.part]).collect();
        let mut balancing = vec![Taylor::default(); drawn.len()];
        for (output, power) in case.balancing.iter().zip(&balances) {
            balancing[output.part] = of_output((output, power));
        }
        let voltages: Vec<_> = (case.buses.iter().zip(flow.state.chunks(2)))
            .map(|(bus, own)| penalty.on(Quantity::Voltage, own[1], bus.voltage))
            .collect();
        let of_way = |way: &Outflow| {
            let mut terms = [Taylor::default(); 2];
            let Some((branch, end)) = way.end else { return terms };
            let (rating, angles) =
                (case.branches[branch].ratings[end], case.branches[branch].angles);
            if rating > 0.0 {
                let limits = [f64::NEG_INFINITY, rating * rating / 2.0];
                terms[0] = penalty.on(Quantity::Loading, way.power.norm_sqr() / 2.0, limits);
            }
            if end == 0 {
                terms[1] = penalty.on(Quantity::Angle, angle(way, &flow.state), angles);
            }
            terms
        };
        let ways: Vec<_> = flow.ways.iter().map(of_way).collect();
        let all = [&dispatched, &balancing, &voltages, ways.as_flattened()];
        let value = all.into_iter().flatten().map(|term| term.value).sum();
        Self { value, cost, balances, dispatched, balancing, voltages, ways }
    }

    pub fn slopes(&self, case: &Case, flow: &Flow) -> Slopes {
        let price = |part: usize| self.balancing[part].slope;
        let mut in_state: Vec<f64> =
            self.voltages.iter().flat_map(|term| [0.0, term.slope]).collect();
        for (way, [loading, angle]) in flow.ways.iter().zip(&self.ways) {
            add_slopes(
                &mut in_state,
                way,
                at_bus(price, way) + way.power * loading.slope,
                angle.slope,
            );
        }
        let in_powers = case.dispatched.iter().zip(&self.dispatched);
        [in_state, in_powers.map(|(output, term)| term.slope - price(output.part)).collect()]
    }

    /// How the Lagrangian's slopes change as the dispatch moves in a direction, which changes the
    /// supply by `more`, and the state along `tangent`.
    pub fn slope_changes(
        &self,
        (case, flow, multipliers): (&Case, &Flow, &[f64]),
        [direction, more, tangent]: [&[f64]; 3],
    ) -> Slopes {
        let drawn = totals(case.buses.len(), &flow.ways, |way| way.change(tangent));
        let price = |part: usize| self.balancing[part].slope + multipliers[part];
        let rise = |part: usize| self.balancing[part].bend * (drawn[part] - more[part]);
        let mut in_state: Vec<f64> = (self.voltages.iter().zip(tangent.chunks(2)))
            .flat_map(|(term, own)| [0.0, term.bend * own[1]])
            .collect();
        for (way, [loading, turn]) in flow.ways.iter().zip(&self.ways) {
            let change = way.change(tangent);
            let strain =
                change * loading.slope + way.power * (loading.bend * dot(way.power, change));
            add_slopes(
                &mut in_state,
                way,
                at_bus(rise, way) + strain,
                turn.bend * angle(way, tangent),
            );
            let weight = at_bus(price, way) + way.power * loading.slope;
            for ((part, _), change) in
                way.slopes.iter().zip(way.slope_changes(&flow.state, tangent))
            {
                in_state[*part] += dot(weight, change);
            }
        }
        let in_powers = case.dispatched.iter().zip(&self.dispatched).zip(direction);
        [
            in_state,
            in_powers.map(|((output, term), step)| term.bend * step - rise(output.part)).collect(),
        ]
    }
}
