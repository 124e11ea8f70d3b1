//! Local minimisation within a region, by the method of multipliers.

use super::descent::{Point, Search};
use super::{Objective, Region};
use crate::math::vector::{self, dot, max_norm};

/// The local minimum that `search` leads to from `start`. `None` if the objective is undefined
/// there, or if the region is empty.
pub fn minimise(
    objective: &dyn Objective,
    region: &Region,
    start: &[f64],
    search: Search,
) -> Option<Point> {
    if region.is_everything() {
        return search(objective, start);
    }
    let mut x = region.projected(start);
    let slope = Point::at(objective, x.clone())?.gradient;
    let mut bend = vec![0.0; x.len()];
    objective.hessian_times(&x, &vec![1.0; x.len()], &mut bend);
    let stiffness = max_norm(&slope).max(max_norm(&bend));
    let weight = 1e3 * if stiffness > 0.0 && stiffness.is_finite() { stiffness } else { 1.0 };
    let mut penalised =
        Penalised { objective, region, shifts: vec![vec![0.0; x.len()]; region.0.len()], weight };
    let mut last_change = f64::INFINITY;
    for _ in 0..40 {
        x = search(&penalised, &x)?.x;
        let shifts: Vec<Vec<f64>> = penalised.excesses(&x).collect();
        let change = shifts
            .iter()
            .zip(&penalised.shifts)
            .map(|(new, old)| vector::max_distance(new, old))
            .fold(0.0, f64::max);
        penalised.shifts = shifts;
        if change <= 1e-13 * (1.0 + max_norm(&x)) {
            break;
        }
        if change > 0.1 * last_change && penalised.weight < 1e5 * weight {
            penalised.weight *= 10.0;
            penalised.shifts.iter_mut().for_each(|shift| vector::scale(shift, 0.1));
        }
        last_change = change;
    }
    region.project(&mut x);
    Point::at(objective, x)
        .filter(|end| region.violation(&end.x) <= 1e-8 * (1.0 + max_norm(&end.x)))
}

/// The augmented Lagrangian: f(x) + (weight/2)·Σ dist²(x + shift, set).
struct Penalised<'a> {
    objective: &'a dyn Objective,
    region: &'a Region,
    /// The multipliers, divided by the weight.
    shifts: Vec<Vec<f64>>,
    weight: f64,
}

impl Penalised<'_> {
    fn excesses(&self, x: &[f64]) -> impl Iterator<Item = Vec<f64>> {
        self.region
            .0
            .iter()
            .zip(&self.shifts)
            .map(move |(set, shift)| set.excess(&vector::moved(x, 1.0, shift)))
    }
}

impl Objective for Penalised<'_> {
    fn value(&self, x: &[f64]) -> f64 {
        self.objective.value(x)
            + self.weight / 2.0 * self.excesses(x).map(|excess| dot(&excess, &excess)).sum::<f64>()
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        self.objective.gradient(x, out);
        self.excesses(x).for_each(|excess| vector::add(out, self.weight, &excess));
    }

    fn hessian_times(&self, x: &[f64], direction: &[f64], out: &mut [f64]) {
        self.objective.hessian_times(x, direction, out);
        for (set, shift) in self.region.0.iter().zip(&self.shifts) {
            vector::add(
                out,
                self.weight,
                &set.excess_times(&vector::moved(x, 1.0, shift), direction),
            );
        }
    }

    fn form(&self) -> super::Form {
        self.objective.form().max(super::Form::Smooth)
    }

    fn work(&self, dimension: usize) -> usize {
        self.objective.work(dimension) + 4 * dimension * self.shifts.len()
    }
}
