//! FrODO's rate on a complete graph, over a plane of two of its parameters.

use serde::Serialize;
use ts_rs::TS;

use frodo_core::internals::math::contour;
use frodo_core::internals::method::memory::{self, Memory};
use frodo_core::internals::parameter::{Setting, Settings, Slider, linear, logarithmic};
use frodo_core::internals::stability::{Forecaster, Transfer};
use frodo_core::internals::words;

const NAMES: [&str; 4] = ["alpha", "beta", "lambda", "memory"];
/// The picture uses this many curvatures at most, spread over all of them.
const MOST_CURVATURES: usize = 12;
/// The arithmetic that the finest picture may take.
const BUDGET: f64 = 5e9;

pub struct Diagram {
    settings: Settings,
    /// In the order of `NAMES`.
    point: [f64; 4],
    /// Which of those runs across and which up, with its range.
    axes: [(usize, Slider); 2],
    curvatures: Vec<f64>,
}

#[derive(Serialize, TS)]
pub struct Phases {
    axes: [Slider; 2],
    /// The cells along each side, and how many a finer picture should have, if one is affordable.
    side: usize,
    finer: Option<usize>,
    /// Row by row, from the top.
    pub rates: Vec<f64>,
    /// x₁, y₁, x₂, y₂ for each segment, in fractions of the picture from its top left corner.
    boundary: Vec<f32>,
    /// The two parameters at the fastest point, and the rate there.
    pub fastest: Option<([f64; 2], f64)>,
}

impl Diagram {
    /// `view` holds the Stability view's settings, and the forecaster's method is FrODO itself.
    pub fn new(forecaster: &Forecaster, view: &Settings) -> Self {
        let (settings, all) = (forecaster.settings().clone(), &forecaster.curvatures);
        let count = all.len().min(MOST_CURVATURES);
        let curvatures: Vec<f64> =
            (0..count).map(|index| all[index * (all.len() - 1) / (count - 1).max(1)]).collect();
        let point = [
            settings.gain("alpha").first(),
            settings.gain("beta").first(),
            settings.number("lambda"),
            settings.count("memory") as f64,
        ];
        let (unit, is_linear) = (1.0 / curvatures[count - 1], view.choice("scale") == "linear");
        let axis = |side: &str| {
            let index = NAMES.iter().position(|&name| name == view.choice(side)).unwrap_or(0);
            let range = match (index, is_linear) {
                (0, true) => linear(0.0, 3.2 * unit),
                (1, true) => linear(0.0, 1.6 * unit),
                (0, false) => logarithmic(1e-3 * unit, 4.0 * unit),
                (1, false) => logarithmic(1e-4 * unit, 2.0 * unit),
                (2, _) => linear(0.0, 0.99),
                _ => logarithmic(1.0, 200.0),
            };
            (index, range)
        };
        Self { axes: [axis("across"), axis("up")], settings, point, curvatures }
    }

    /// The parameters at some fractions of the axes.
    fn at(&self, shares: [f64; 2]) -> [f64; 4] {
        let mut point = self.point;
        for ((index, range), share) in self.axes.into_iter().zip(shares) {
            point[index] = range.at(share.clamp(0.0, 1.0));
        }
        point[3] = point[3].round();
        point
    }

    fn transfer(&self, [_, _, lambda, length]: [f64; 4]) -> Transfer {
        let mut settings = self.settings.clone();
        settings.set("lambda", Setting::Number(lambda));
        settings.set("memory", Setting::Count(length as usize));
        debug_assert!(memory::check(&settings).is_ok());
        Transfer::new(Some(&Memory::new(&settings)))
    }

    fn rate(&self, transfer: &Transfer, point: [f64; 4], bisections: usize) -> f64 {
        transfer.rate([point[0], point[1]], &self.curvatures, bisections).0
    }

    pub fn phases(&self, side: usize) -> Phases {
        let centre = |cell: usize| {
            [(cell % side) as f64 + 0.5, (side - cell / side) as f64 - 0.5]
                .map(|at| at / side as f64)
        };
        // In the order of their kernels, so that each is built once.
        let mut cells: Vec<_> =
            (0..side * side).map(|cell| (self.at(centre(cell)), cell)).collect();
        cells.sort_by(|(a, _), (b, _)| a[2].total_cmp(&b[2]).then(a[3].total_cmp(&b[3])));
        let (mut rates, mut work) = (vec![0.0; cells.len()], 0.0);
        for alike in cells.chunk_by(|(a, _), (b, _)| a[2..] == b[2..]) {
            let transfer = self.transfer(alike[0].0);
            for &(point, cell) in alike {
                rates[cell] = self.rate(&transfer, point, 11);
            }
            let fit = if self.settings.choice("kernel") == "compressed" { 5e6 } else { 0.0 };
            work += fit
                + (alike.len() * (20 + self.curvatures.len()) * transfer.degree().pow(2)) as f64
                    / 2.0;
        }
        let finer = Some(side * 5 / 2).filter(|&finer| finer <= 160 && 6.25 * work <= BUDGET);
        let best = (0..rates.len()).min_by(|&a, &b| rates[a].total_cmp(&rates[b]));
        Phases {
            axes: self.axes.map(|(_, range)| range),
            side,
            finer,
            boundary: contour::segments(&rates, side, &[1.0]),
            fastest: best
                .filter(|&cell| finer.is_none() && rates[cell] < 1.0)
                .map(|cell| self.polished(centre(cell), 0.08)),
            rates,
        }
    }

    /// The fastest point near some fractions of the axes, among those that can be typed with four
    /// digits. It mostly lies on a sharp ridge, which a search within a search can follow.
    fn polished(&self, near: [f64; 2], reach: f64) -> ([f64; 2], f64) {
        let mut best = ([0.0; 2], f64::INFINITY);
        let mut judge = |shares: [f64; 2]| {
            let point = self.at(shares).map(|value| words::rounded(value, 4));
            let rate = self.rate(&self.transfer(point), point, 24);
            if rate < best.1 {
                best = (self.axes.map(|(index, _)| point[index]), rate);
            }
            rate
        };
        judge(near);
        least(near[0], reach, &mut |across| least(near[1], reach, &mut |up| judge([across, up])));
        best
    }
}

/// A golden-section search around a fraction of an axis.
fn least(near: f64, reach: f64, function: &mut dyn FnMut(f64) -> f64) -> f64 {
    const SHORTER: f64 = 0.381_966_011_250_105;
    let (mut from, mut to) = ((near - reach).max(0.0), (near + reach).min(1.0));
    let mut inner = from + SHORTER * (to - from);
    let mut value = function(inner);
    for _ in 0..18 {
        let probe = to + SHORTER * (from - to);
        match function(probe) {
            lower if lower < value => (from, inner, value) = (inner, probe, lower),
            _ => (from, to) = (probe, from),
        }
        // The point that is kept lies nearer to `from`.
        if (inner - from).abs() > (inner - to).abs() {
            (from, to) = (to, from);
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use frodo_core::Scenario;
    use frodo_core::internals::math::vector;
    use serde_json::json;

    use super::*;
    use crate::stability::PARAMETERS;

    #[test]
    fn the_diagram_shows_the_stable_triangle_of_one_step_memory_and_finds_the_deadbeat_point() {
        let problem = json!({"kind": "formulas", "agents": ["x^2"]});
        let scenario =
            json!({"version": 1, "problem": problem, "methods": [{"kind": "frodo", "memory": 1}]});
        let scenario = Scenario::from_json(scenario.to_string()).unwrap();
        let view = Settings::default().resolved(PARAMETERS, &());
        let phases = Diagram::new(&Forecaster::new(&scenario, 0).unwrap(), &view).phases(80);
        for (cell, rate) in phases.rates.iter().enumerate() {
            let (alpha_q, beta_q) =
                ((cell % 80) as f64 * 0.04 + 0.02, 1.59 - (cell / 80) as f64 * 0.02);
            assert_eq!(*rate < 1.0, beta_q < 1.0 && alpha_q < 2.0 + beta_q, "{alpha_q}, {beta_q}");
        }
        let (point, rate) = phases.fastest.unwrap();
        assert!(
            vector::max_distance(&point, &[0.5, 0.0]) < 0.005 && rate < 0.02,
            "{point:?}, {rate}"
        );
    }
}
