//! Logistic regression and least squares, on polynomial features.
//!
//! ```text
//! f_i(x) = weight·Σ_rows loss(xᵀφ, y) + ridge·‖x‖²      loss = log(1 + exp(−y·xᵀφ))  or  ½(xᵀφ − y)²
//! ```

mod classes;
mod from_table;
pub mod generated;
mod observations;
mod share;

use std::sync::Arc;

pub use from_table::{Columns, some_of};
pub use observations::Observations;

use share::Fit;

use crate::math::rows::Rows;
use crate::math::vector;
use crate::problem::Objective;

/// How rows are shared among the agents.
pub enum Partition {
    /// Row r goes to agent r mod n.
    InTurn,
    /// By their labels, with this skew.
    Skewed(f64),
    /// By the observations' own groups.
    Grouped,
}

pub struct Dataset {
    pub observations: Arc<Observations>,
    pub agents: usize,
    pub shares: Partition,
    pub basis: Basis,
    pub weight: f64,
    pub ridge: f64,
}

/// The features φ: the products of up to `degree` inputs.
pub struct Basis {
    /// What is taken from each input, and what it is then divided by.
    scaling: Vec<(f64, f64)>,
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
    pub fn owners(&self) -> Vec<usize> {
        let Observations { targets, groups, .. } = &*self.observations;
        match self.shares {
            Partition::InTurn => (0..targets.len()).map(|row| row % self.agents).collect(),
            Partition::Skewed(skew) => super::owners(targets.iter().copied(), self.agents, skew),
            Partition::Grouped => groups.clone(),
        }
    }

    pub fn objectives(&self) -> Vec<Arc<dyn Objective>> {
        let Observations { inputs, targets, classes, .. } = &*self.observations;
        let mut rows = vec![Vec::new(); self.agents];
        self.owners().into_iter().enumerate().for_each(|(row, owner)| rows[owner].push(row));
        let share = |rows: Vec<usize>| {
            let mut features = Rows::zeros(rows.len(), self.basis.size());
            for (own, &row) in rows.iter().enumerate() {
                features.row_mut(own).copy_from_slice(&self.basis.features(inputs.row(row)));
            }
            let targets = rows.iter().map(|&row| targets[row]).collect();
            Arc::new(Fit {
                features,
                targets,
                is_logistic: classes.is_some(),
                weight: self.weight,
                ridge: self.ridge,
            }) as _
        };
        rows.into_iter().map(share).collect()
    }

    pub fn cost(&self) -> (f64, f64) {
        let (rows, size) = (self.observations.targets.len() as f64, self.basis.size() as f64);
        (8.0 * rows * size, rows * (2.0 * size + 30.0) + self.agents as f64 * size)
    }

    pub fn accuracy(&self, x: &[f64]) -> Option<f64> {
        let Observations { inputs, targets, classes, .. } = &*self.observations;
        let is_right = |&row: &usize| {
            vector::dot(&self.basis.features(inputs.row(row)), x) * targets[row] > 0.0
        };
        classes
            .as_ref()
            .map(|_| (0..targets.len()).filter(is_right).count() as f64 / targets.len() as f64)
    }
}
