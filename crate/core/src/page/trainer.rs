//! One neural network's run, as the Train view sees it: curves, and no rewinding.

use std::sync::Arc;

use serde::Serialize;
use ts_rs::TS;

use super::explorer::Outcome;
use crate::engine::{Plan, Run, RunReport};
use crate::error::{Error, ErrorKind, Result};
use crate::math::kernels::single::{Matrix, multiply};
use crate::problem::workload::Workload;
use crate::problem::workload::digits::{CLASSES, Examination, FederatedMnist, PIXELS};
use crate::scenario::Scenario;

/// The test images by which a run is followed. Its end is examined on all of them.
const ON_THE_WAY: usize = 1000;
/// About so many times in a run.
const EXAMINATIONS: usize = 60;

/// Runs one method of an MNIST scenario.
pub struct Trainer {
    mnist: Arc<FederatedMnist>,
    /// `None` once it has ended, which frees its memory.
    run: Option<Run>,
    /// The agents' mean at the last examination.
    weights: Vec<f64>,
}

/// A run's standing at one round.
#[derive(Serialize, TS)]
pub struct Checkup {
    /// How many rounds it has made.
    pub round: usize,
    /// Of the agents' mean.
    pub examination: Examination,
    /// How it ended, if it has.
    pub outcome: Option<Outcome>,
}

impl Trainer {
    /// The method is counted from 0, and its seed is so many after the scenario's.
    pub fn new(scenario: &Scenario, method: usize, repeat: u64) -> Result<Self> {
        let mut alone = scenario.alone(method);
        alone.seed += repeat;
        let plan = Plan::new(&alone);
        match plan.workload().cloned() {
            Some(Workload::Digits(mnist)) if mnist.digits.is_some() && alone.methods.len() == 1 => {
                Ok(Self { mnist, run: Some(Run::new(Arc::new(plan), 0)), weights: Vec::new() })
            }
            _ => Err(Error::new(
                "scenario",
                "training needs the mnist problem, its images, and one of its methods",
            )
            .of_kind(ErrorKind::MissingData)),
        }
    }

    /// Makes one round, and examines the network if that is due.
    pub fn advance(&mut self) -> Option<Checkup> {
        let run = self.run.as_mut()?;
        run.advance(usize::from(!self.weights.is_empty()));
        let interval = (run.plan.scenario.stop.rounds / EXAMINATIONS).max(1);
        if run.ending.is_none() && !run.round.is_multiple_of(interval) {
            return None;
        }
        self.weights = run.mean();
        let examination = self
            .mnist
            .examine(&self.weights, if run.ending.is_some() { usize::MAX } else { ON_THE_WAY })?;
        let checkup = Checkup {
            round: run.round,
            examination,
            outcome: run.ending.is_some().then(|| Outcome::of(RunReport::without_scores(run))),
        };
        self.run.take_if(|run| run.ending.is_some());
        Some(checkup)
    }

    /// For the benchmarks: the first agent's gradient on one batch, and nothing else.
    pub fn batch(&mut self) {
        if let Some(run) = &self.run {
            self.weights.resize(run.x().width(), 0.0);
            run.epoch().problem.objectives[0].sampled_gradient(
                run.x().row(0),
                [0; 2],
                &mut self.weights,
            );
        }
    }

    /// The probability of each digit, for 28 × 28 pixels. `None` before the first examination.
    pub fn classify(&self, image: &[u8]) -> Option<[f32; CLASSES]> {
        let image: &[u8; PIXELS] = image.try_into().ok().filter(|_| !self.weights.is_empty())?;
        Some(self.mnist.classify(&self.weights, image))
    }
}

/// For the benchmarks: the three large products of a batch on the thesis's network, so many times.
pub fn large_products(repeats: usize) -> f32 {
    let [inputs, weights, slopes] = [64 * 1728, 1728 * 512, 64 * 512].map(|size| vec![0.5; size]);
    let [mut outputs, mut gradient, mut earlier] = [&slopes, &weights, &inputs].map(Vec::clone);
    let [inputs, weights, slopes] =
        [Matrix::new(&inputs, 1728), Matrix::new(&weights, 512), Matrix::new(&slopes, 512)];
    for _ in 0..repeats {
        multiply(inputs, weights, &mut outputs);
        multiply(inputs.transposed(), slopes, &mut gradient);
        multiply(slopes, weights.transposed(), &mut earlier);
    }
    outputs[0] + gradient[0] + earlier[0]
}
