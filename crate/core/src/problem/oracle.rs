//! What a method may ask of the problem.

use std::sync::Arc;

use super::Problem;
use crate::math::rows::Rows;
use crate::math::vector;

/// Evaluates each agent's objective at that agent's own point, and keeps count.
#[derive(Clone)]
pub struct Oracle {
    pub problem: Arc<Problem>,
    pub evaluations: u64,
    /// The first agent that asked at a point where its objective has no gradient, and that point.
    pub undefined: Option<(usize, Vec<f64>)>,
}

impl Oracle {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self { problem, evaluations: 0, undefined: None }
    }

    /// Sets row i of `out` to ∇f_i at row i of `x`.
    pub fn gradients(&mut self, x: &Rows, out: &mut Rows) {
        let Problem { objectives, present, .. } = &*self.problem;
        for &agent in present {
            objectives[agent].gradient(x.row(agent), out.row_mut(agent));
        }
        self.evaluations += present.len() as u64;
        if !vector::is_finite(out) && self.undefined.is_none() {
            let lost = present.iter().find(|&&agent| objectives[agent].is_undefined(x.row(agent)));
            self.undefined = lost.map(|&agent| (agent, x.row(agent).to_vec()));
        }
    }
}
