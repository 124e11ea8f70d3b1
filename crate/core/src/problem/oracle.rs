//! What a method may ask of the problem. Each agent asks about its own objective and sets alone.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use nalgebra::DMatrix;

use super::{Form, Matrix, Objective, Problem, Quadratic, Sampling, descent, solve};
use crate::math::rows::Rows;
use crate::math::vector;

#[derive(Clone)]
pub struct Oracle {
    pub problem: Arc<Problem>,
    /// The agents that are present and awake in this round. The others compute nothing.
    pub awake: Vec<usize>,
    /// Added to every gradient of this round, where gradients are noisy.
    pub noise: Option<Rows>,
    /// Picks the batches, where gradients come from those.
    pub round: usize,
    pub evaluations: u64,
    /// The first agent that asked at a point where its objective has no gradient, and that point.
    pub undefined: Option<(usize, Vec<f64>)>,
    scratch: Rows,
    registers: Vec<f64>,
}

/// What a local solve adds to f(t): linear·t + ½·Σ weights_j·(t_j − centre_j)².
pub struct Pull<'a> {
    pub linear: &'a [f64],
    pub weights: &'a [f64],
    pub centre: &'a [f64],
}

impl Oracle {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self {
            awake: problem.present.clone(),
            problem,
            noise: None,
            round: 0,
            evaluations: 0,
            undefined: None,
            scratch: Rows::default(),
            registers: Vec::new(),
        }
    }

    /// Changes to another problem, with everyone awake and no noise.
    pub fn pose(&mut self, problem: Arc<Problem>) {
        self.awake.clone_from(&problem.present);
        self.registers.clear();
        (self.problem, self.noise) = (problem, None);
    }

    /// n, which some methods' rules assume that every agent knows.
    pub fn agent_count(&self) -> f64 {
        self.problem.present.len() as f64
    }

    /// Sets row i of `out` to ∇f_i at row i of `x`.
    #[inline]
    pub fn gradients(&mut self, x: &Rows, out: &mut Rows) {
        self.evaluations += self.awake.len() as u64;
        match &self.problem.batch {
            Some(batch) if x.has_only(&self.awake) && self.noise.is_none() => {
                batch.gradients(x, &mut self.registers, out)
            }
            _ => self.one_by_one(x, out),
        }
    }

    fn one_by_one(&mut self, x: &Rows, out: &mut Rows) {
        if self.awake.len() < x.agents() {
            out.fill(0.0);
        }
        for &agent in &self.awake {
            self.problem.objectives[agent].sampled_gradient(
                x.row(agent),
                [self.round, 0],
                out.row_mut(agent),
            );
            if let Some(noise) = &self.noise {
                vector::add(out.row_mut(agent), 1.0, noise.row(agent));
            }
        }
        // A network is defined everywhere, and too large to search through in every round.
        if x.width() <= crate::limits::DIMENSION && !vector::is_finite(out) {
            self.awake.clone().into_iter().for_each(|agent| self.note_failure(agent, x.row(agent)));
        }
    }

    pub fn gradient(&mut self, agent: usize, x: &[f64]) -> Vec<f64> {
        self.evaluations += 1;
        let mut gradient = vec![0.0; x.len()];
        self.problem.objectives[agent].sampled_gradient(x, [self.round, 0], &mut gradient);
        gradient
    }

    /// Renews the gradients, and adds to `tracker` the amount by which they changed.
    pub fn track(&mut self, x: &Rows, gradient: &mut Rows, tracker: &mut Rows) {
        let mut change = std::mem::take(&mut self.scratch);
        change.resize_like(gradient);
        change.copy_from_slice(gradient);
        self.gradients(x, gradient);
        change.decay_and_add(-1.0, gradient);
        tracker.add(1.0, &change);
        self.scratch = change;
    }

    pub fn hessian(&self, agent: usize, x: &[f64]) -> DMatrix<f64> {
        self.problem.objectives[agent].hessian(x)
    }

    pub fn hessian_diagonal(&self, agent: usize, x: &[f64]) -> Vec<f64> {
        self.problem.objectives[agent].hessian_diagonal(x, self.round)
    }

    /// Moves each row to the nearest point that its agent's constraints allow.
    pub fn project(&self, x: &mut Rows) {
        for &agent in self.awake.iter().filter(|_| self.problem.is_constrained()) {
            self.problem.regions[agent].project(x.row_mut(agent));
        }
    }

    /// Replaces `t` by the minimum of f_i plus a pull that is reached from `t`, within the agent's
    /// constraints if it is to heed them. Where gradients come from batches, it takes a few steps.
    pub fn solve(&mut self, agent: usize, pull: Pull, heed_constraints: bool, t: &mut [f64]) {
        let noise = self.noise.as_ref().map(|noise| noise.row(agent));
        let local = Local {
            objective: &*self.problem.objectives[agent],
            pull,
            noise,
            gradients: AtomicU64::new(0),
        };
        let region =
            if heed_constraints { &self.problem.regions[agent] } else { &Default::default() };
        if let Some(Sampling { smoothness, local_steps }) = local.objective.sampling() {
            let mut gradient = vec![0.0; t.len()];
            for step in 0..local_steps {
                local.sampled_gradient(t, [self.round, step], &mut gradient);
                for ((t, slope), weight) in t.iter_mut().zip(&gradient).zip(local.pull.weights) {
                    *t -= slope / (smoothness + weight);
                }
                region.project(t);
            }
            self.evaluations += local_steps as u64;
            return;
        }
        let end = solve::minimise(&local, region, t, descent::refine);
        self.evaluations += local.gradients.into_inner();
        match end {
            Some(end) => t.copy_from_slice(&end.x),
            None => {
                self.note_failure(agent, t);
                t.fill(f64::NAN);
            }
        }
    }

    /// The minimum of ½tᵀAt − bᵀt within an agent's constraints.
    pub fn solve_model(&self, agent: usize, a: &DMatrix<f64>, b: Vec<f64>, t: &mut [f64]) {
        let model = Quadratic::new(
            Matrix::Full(a.column_iter().map(|column| column.iter().copied().collect()).collect()),
            b,
        );
        match solve::minimise(&model, &self.problem.regions[agent], t, descent::refine) {
            Some(end) => t.copy_from_slice(&end.x),
            None => t.fill(f64::NAN),
        }
    }

    fn note_failure(&mut self, agent: usize, x: &[f64]) {
        if self.undefined.is_none() && self.problem.objectives[agent].is_undefined(x) {
            self.undefined = Some((agent, x.to_vec()));
        }
    }
}

/// An agent's objective with a pull, which counts its gradients.
struct Local<'a> {
    objective: &'a dyn Objective,
    pull: Pull<'a>,
    noise: Option<&'a [f64]>,
    gradients: AtomicU64,
}

impl Local<'_> {
    fn add_pull(&self, t: &[f64], gradient: &mut [f64]) {
        for (j, slope) in gradient.iter_mut().enumerate() {
            *slope += self.linear(j) + self.pull.weights[j] * (t[j] - self.pull.centre[j]);
        }
    }

    fn linear(&self, j: usize) -> f64 {
        self.pull.linear[j] + self.noise.map_or(0.0, |noise| noise[j])
    }
}

impl Objective for Local<'_> {
    fn value(&self, t: &[f64]) -> f64 {
        let Pull { weights, centre, .. } = self.pull;
        // Measured from the centre, which keeps the terms small and the minimum where it was.
        let term = |j: usize| {
            (t[j] - centre[j]) * (self.linear(j) + weights[j] / 2.0 * (t[j] - centre[j]))
        };
        self.objective.value(t) + (0..t.len()).map(term).sum::<f64>()
    }

    fn gradient(&self, t: &[f64], out: &mut [f64]) {
        self.gradients.fetch_add(1, Ordering::Relaxed);
        self.objective.gradient(t, out);
        self.add_pull(t, out);
    }

    fn sampled_gradient(&self, t: &[f64], draw: [usize; 2], out: &mut [f64]) {
        self.objective.sampled_gradient(t, draw, out);
        self.add_pull(t, out);
    }

    fn hessian(&self, t: &[f64]) -> DMatrix<f64> {
        let mut hessian = self.objective.hessian(t);
        self.pull.weights.iter().enumerate().for_each(|(j, weight)| hessian[(j, j)] += weight);
        hessian
    }

    fn reach(&self) -> f64 {
        self.objective.reach()
    }

    fn hessian_times(&self, t: &[f64], direction: &[f64], out: &mut [f64]) {
        self.objective.hessian_times(t, direction, out);
        for ((out, weight), direction) in out.iter_mut().zip(self.pull.weights).zip(direction) {
            *out += weight * direction;
        }
    }

    fn form(&self) -> Form {
        self.objective.form()
    }

    fn work(&self, dimension: usize) -> usize {
        self.objective.work(dimension) + 3 * dimension
    }
}
