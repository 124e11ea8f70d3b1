//! Logistic regression and least squares, on polynomial features.
//!
//! ```text
//! f_i(x) = weight·Σ_rows loss(xᵀφ, y) + ridge·‖x‖²      loss = log(1 + exp(−y·xᵀφ))  or  ½(xᵀφ − y)²
//! ```

mod classes;
mod features;
mod from_table;
pub mod generated;
mod observations;
mod partition;
mod share;

use std::sync::Arc;

pub use from_table::{Columns, some_of};
pub use observations::Observations;

use features::Features;
pub use partition::Partition;
use partition::training_rows;
use share::Fit;

use crate::math::sparse::Sparse;
use crate::math::vector;
use crate::problem::Objective;

#[derive(Clone)]
pub struct Dataset {
    pub observations: Arc<Observations>,
    pub agents: usize,
    pub shares: Partition,
    pub basis: Basis,
    pub weight: f64,
    pub ridge: f64,
    pub draws: Draws,
}

/// What is drawn from the seed. By default, nothing is.
#[derive(Clone, Copy, Default)]
pub struct Draws {
    pub seed: u64,
    /// The share of the rows that no agent gets.
    pub held_out: f64,
    /// The rows in a minibatch; 0 for all of an agent's.
    pub batch: usize,
}

/// The features φ: the products of up to `degree` inputs.
#[derive(Clone)]
pub struct Basis {
    /// What is taken from each input, and what it is then divided by.
    pub scaling: Vec<(f64, f64)>,
    /// Each product after the constant, as an earlier one times an input.
    products: Vec<(usize, usize)>,
    has_constant: bool,
}

impl Basis {
    /// How many products there are, without listing them.
    pub fn count(inputs: usize, degree: usize) -> f64 {
        (1..=degree)
            .fold(1.0, |count, power| count * (inputs + power) as f64 / power as f64)
            .round()
    }

    pub fn new(scaling: Vec<(f64, f64)>, degree: usize, has_constant: bool) -> Self {
        let (mut products, mut latest) = (Vec::<(usize, usize)>::new(), 0..1);
        for _ in 0..degree {
            for earlier in latest.clone() {
                let least = if earlier == 0 { 0 } else { products[earlier - 1].1 };
                products.extend((least..scaling.len()).map(|input| (earlier, input)));
            }
            latest = latest.end..products.len() + 1;
        }
        Self { scaling, products, has_constant }
    }

    pub fn size(&self) -> usize {
        self.products.len() + usize::from(self.has_constant)
    }

    fn predict(&self, inputs: &[f64], x: &[f64]) -> f64 {
        vector::dot(&self.features(inputs), x)
    }

    pub fn features(&self, inputs: &[f64]) -> Vec<f64> {
        let mut features = Vec::with_capacity(1 + self.products.len());
        features.push(1.0);
        for &(earlier, input) in &self.products {
            let (centre, scale) = self.scaling[input];
            features.push(features[earlier] * (inputs[input] - centre) / scale);
        }
        features.split_off(usize::from(!self.has_constant))
    }
}

impl Dataset {
    pub fn training_rows(&self) -> Vec<usize> {
        training_rows(self.observations.targets.len(), self.draws.held_out, self.draws.seed)
    }

    /// Each row's agent. `None` if it is held out.
    pub fn owners(&self) -> Vec<Option<usize>> {
        let (rows, mut owners) =
            (self.training_rows(), vec![None; self.observations.targets.len()]);
        let own = self.shares.owners(&self.observations, &rows, self.agents, self.draws.seed);
        rows.into_iter().zip(own).for_each(|(row, owner)| owners[row] = Some(owner));
        owners
    }

    pub fn objectives(&self) -> Vec<Arc<dyn Objective>> {
        let Observations { inputs, targets, classes, .. } = &*self.observations;
        let mut rows = vec![Vec::new(); self.agents];
        for (row, owner) in self.owners().into_iter().enumerate() {
            owner.iter().for_each(|&owner| rows[owner].push(row));
        }
        let share = |(agent, rows): (usize, Vec<usize>)| {
            let mut features = Sparse::new(self.basis.size());
            for &row in &rows {
                features.push(self.basis.features(inputs.row(row)).into_iter().enumerate());
            }
            let targets = rows.iter().map(|&row| targets[row]).collect();
            Arc::new(Fit {
                features: Features::new(features),
                targets,
                is_logistic: classes.is_some(),
                weight: self.weight,
                ridge: self.ridge,
                draws: self.draws,
                agent,
                last: Default::default(),
            }) as _
        };
        rows.into_iter().enumerate().map(share).collect()
    }

    pub fn cost(&self) -> (f64, f64) {
        let (rows, size) = (self.observations.targets.len() as f64, self.basis.size() as f64);
        (8.0 * rows * size, rows * (2.0 * size + 30.0) + self.agents as f64 * size)
    }

    /// The rows that are held out, or else all.
    pub fn test_rows(&self) -> Vec<usize> {
        let (training, count) = (self.training_rows(), self.observations.targets.len());
        (0..count)
            .filter(|row| training.len() == count || training.binary_search(row).is_err())
            .collect()
    }

    /// The mean over those rows of a score of the prediction and the target.
    fn tested(&self, x: &[f64], score: fn(f64, f64) -> f64) -> f64 {
        let (Observations { inputs, targets, .. }, rows) = (&*self.observations, self.test_rows());
        let own = |&row: &usize| score(self.basis.predict(inputs.row(row), x), targets[row]);
        rows.iter().map(own).sum::<f64>() / rows.len() as f64
    }

    pub fn accuracy(&self, x: &[f64]) -> Option<f64> {
        let is_right = |prediction, target| f64::from(prediction * target > 0.0);
        self.observations.classes.as_ref().map(|_| self.tested(x, is_right))
    }

    /// The root mean square error of a least-squares fit on the rows that are held out.
    pub fn test_error(&self, x: &[f64]) -> Option<f64> {
        let is_tested = self.observations.classes.is_none() && self.draws.held_out > 0.0;
        is_tested.then(|| {
            self.tested(x, |prediction, target| (prediction - target) * (prediction - target))
                .sqrt()
        })
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.observations.notes.clone();
        if self.draws.held_out > 0.0 {
            let (tested, all) = (self.test_rows().len(), self.observations.targets.len());
            notes.push(format!(
                "Of {all} rows, {tested} are held out, and the model is tested on those."
            ));
        }
        let mut spreads = self.observations.spreads.iter().zip(&self.basis.scaling);
        if spreads.any(|((mean, deviation), (centre, scale))| {
            (mean - centre).abs() + deviation > 100.0 * scale
        }) {
            notes.push("Some features are very large, which slows every method. Standard scaling mends that.".to_owned());
        }
        if self.draws.batch > 0 {
            notes.push("Gradients come from minibatches, so a constant step hovers near the optimum. Local solves and Hessians use all rows.".to_owned());
        }
        notes
    }
}
