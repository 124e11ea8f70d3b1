//! Watches a run from outside, and decides when and how it ends.

use super::plan::{Epoch, Plan};
use crate::analysis::curvature;
use crate::analysis::optimum::Optimum;
use crate::math::rows::Rows;
use crate::math::vector::{self, largest};
use crate::problem::descent::{Point, descend, is_minimum};
use crate::problem::solve::minimise;
use crate::problem::{Objective, Problem};

/// A run is at rest when no coordinate has moved by more than this, relative to 1 + |x|, …
const STILL: f64 = 1e-12;
/// … for so many rounds and the length of its memory.
const REST_ROUNDS: usize = 200;
/// The relative size below which a resting run's disagreement, gradient or error is rounding.
const RESOLUTION: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Converged,
    Stationary(Landform),
    Biased,
    Diverged,
    /// An agent, counted from 0, asked for a gradient where it has none.
    Undefined {
        agent: usize,
        point: Vec<f64>,
    },
    RoundLimit,
    /// The method cannot run on this problem at all.
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landform {
    Minimum,
    Saddle,
    Maximum,
    /// The Hessian is singular, and decides nothing.
    Flat,
}

#[derive(Clone)]
pub struct Judge {
    /// The largest coordinate distance of any agent from `optimum`.
    pub error: Option<f64>,
    /// The global minimum that is nearest to the agents, of those known. Empty if there is none.
    pub optimum: Vec<f64>,
    /// For how many rounds in a row the error has been within the tolerance.
    pub streak: usize,
    pub has_diverged: bool,
    /// A global minimum that the centralized solve did not list, but that this run came upon.
    discovered: Option<Vec<f64>>,
    /// Where the agents stood at round `still_since`. They have not moved from there.
    anchor: Rows,
    still_since: usize,
    mean: Vec<f64>,
}

impl Judge {
    pub fn new(plan: &Plan) -> Self {
        Self {
            error: None,
            optimum: Vec::new(),
            streak: 0,
            has_diverged: false,
            discovered: None,
            // Batches never let a network come to rest.
            anchor: if plan.is_network() { Rows::default() } else { plan.starts.clone() },
            still_since: 0,
            mean: vec![0.0; plan.starts.width()],
        }
    }

    /// Forgets the rounds before an event, which say nothing of those after it.
    pub fn restart(&mut self, round: usize) {
        (self.streak, self.still_since, self.discovered) = (0, round, None);
    }

    pub fn observe(&mut self, plan: &Plan, epoch: &Epoch, x: &Rows, round: usize) {
        let (present, tolerance) = (&epoch.problem.present, plan.scenario.stop.tolerance);
        let bound = (1e12 * plan.scale).min(f64::MAX);
        self.has_diverged =
            !present.iter().all(|&agent| x.row(agent).iter().all(|value| value.abs() <= bound));
        let is_still = |(now, then): (&f64, &f64)| (now - then).abs() <= STILL * (1.0 + now.abs());
        if !x.iter().zip(self.anchor.iter()).all(is_still) {
            self.anchor.copy_from_slice(x);
            self.still_since = round;
        }

        let optimum = epoch.optimum.as_deref();
        if let Some(optimum) = optimum.filter(|optimum| optimum.may_have_others) {
            x.mean_into(present, &mut self.mean);
            if x.distance(present, &self.mean) <= 2.0 * tolerance {
                self.look_for_minimum(&epoch.problem, optimum, tolerance);
            }
        }
        self.error = None;
        self.optimum.clear();
        for point in optimum.iter().flat_map(|optimum| &optimum.points).chain(&self.discovered) {
            let distance = x.distance(present, point);
            if self.error.is_none_or(|nearest| distance < nearest) {
                self.error = Some(distance);
                self.optimum.clone_from(point);
            }
        }
        let is_within = round > 0 && self.error.is_some_and(|error| error <= tolerance);
        self.streak = if is_within { self.streak + 1 } else { 0 };
    }

    /// Descends from the agents' mean, if its value is low enough for a minimum to be in reach.
    fn look_for_minimum(&mut self, problem: &Problem, optimum: &Optimum, tolerance: f64) {
        let Some(here) = Point::at(problem, self.mean.clone()) else { return };
        let region = problem.region();
        let slope: f64 = here.gradient.iter().map(|g| g.abs()).sum();
        if here.value <= optimum.ceiling + 2.0 * tolerance * slope
            && let Some(floor) = minimise(problem, &region, &here.x, descend)
            && floor.value <= optimum.ceiling
            && is_minimum(problem, &region, &floor)
        {
            self.discovered = Some(floor.x);
        }
    }

    /// The ending that the rounds so far amount to, for a method that remembers `memory` of them.
    pub fn conclude(
        &mut self,
        plan: &Plan,
        epoch: &Epoch,
        x: &Rows,
        round: usize,
        memory: usize,
    ) -> Option<Ending> {
        let (stop, problem) = (plan.scenario.stop, &*epoch.problem);
        if self.streak >= stop.hold {
            return Some(Ending::Converged);
        }
        // Agents that move can be out of touch for any length of time, and then meet again.
        if self.streak > 0
            || epoch.faults.speed > 0.0
            || plan.is_network()
            || round < self.still_since + REST_ROUNDS + memory
        {
            return None;
        }
        x.mean_into(&problem.present, &mut self.mean);
        let resolution = RESOLUTION * (1.0 + largest(&self.mean));
        // At the optimum, short of a tolerance that floating point cannot meet, is not a bias.
        if self.error.is_some_and(|error| error <= resolution) {
            return None;
        }
        let range = curvature::range(problem, &self.mean);
        let steepest = range.map_or(0.0, |(least, greatest)| greatest.max(-least));
        let stiffness = steepest.max(1e-3 * plan.smoothness * problem.present.len() as f64);
        let (gradient, region) = (problem.gradient_at(&self.mean), problem.region());
        let stepped = region.projected(&vector::moved(&self.mean, -1.0 / stiffness, &gradient));
        if x.distance(&problem.present, &self.mean).max(vector::distance(&stepped, &self.mean))
            > resolution
        {
            return Some(Ending::Biased);
        }
        // The search for the optimum can miss one that a run then finds.
        if let (Some(optimum), None) = (&epoch.optimum, &self.discovered) {
            self.look_for_minimum(problem, optimum, 0.0);
            if self
                .discovered
                .as_ref()
                .is_some_and(|point| vector::distance(point, &self.mean) <= stop.tolerance)
            {
                return None;
            }
        }
        let level = 1e-9 * steepest;
        Some(Ending::Stationary(match range {
            // Held by a constraint.
            _ if largest(&gradient) > resolution * stiffness => Landform::Minimum,
            Some((least, _)) if least > level => Landform::Minimum,
            Some((least, greatest)) if least < -level && greatest >= -level => Landform::Saddle,
            Some((least, _)) if least < -level => Landform::Maximum,
            _ => Landform::Flat,
        }))
    }
}
