//! Logistic regression and least squares, on polynomial features.
//!
//! ```text
//! f_i(x) = weight·Σ_rows loss(xᵀφ, y) + ridge·‖x‖²      loss = log(1 + exp(−y·xᵀφ))  or  ½(xᵀφ − y)²
//! ```

mod classes;
mod from_table;
pub mod generated;
mod observations;

use std::sync::Arc;

pub use from_table::{Columns, some_of};
pub use observations::Observations;

use super::softplus;
use crate::math::rows::Rows;
use crate::math::{eigen, vector};
use crate::problem::{Form, Objective};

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

/// One agent's rows.
struct Fit {
    features: Rows,
    targets: Vec<f64>,
    is_logistic: bool,
    weight: f64,
    ridge: f64,
}

impl Fit {
    /// For each row: its features, and its loss with the first two derivatives of that in xᵀφ.
    fn losses<'a>(&'a self, x: &'a [f64]) -> impl Iterator<Item = (&'a [f64], [f64; 3])> {
        self.features.chunks_exact(x.len()).zip(&self.targets).map(|(features, &target)| {
            let prediction = vector::dot(features, x);
            let derivatives = if self.is_logistic {
                let (loss, doubt) = softplus(-target * prediction);
                [loss, -target * doubt, doubt * (1.0 - doubt)]
            } else {
                [(prediction - target) * (prediction - target) / 2.0, prediction - target, 1.0]
            };
            (features, derivatives.map(|derivative| self.weight * derivative))
        })
    }
}

impl Objective for Fit {
    fn value(&self, x: &[f64]) -> f64 {
        self.losses(x).map(|(_, [loss, ..])| loss).sum::<f64>() + self.ridge * vector::dot(x, x)
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        vector::add(out, 2.0 * self.ridge, x);
        self.losses(x).for_each(|(features, [_, slope, _])| vector::add(out, slope, features));
    }

    fn hessian_times(&self, x: &[f64], direction: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        vector::add(out, 2.0 * self.ridge, direction);
        for (features, [.., bend]) in self.losses(x) {
            vector::add(out, bend * vector::dot(features, direction), features);
        }
    }

    fn hessian(&self, x: &[f64]) -> nalgebra::DMatrix<f64> {
        let mut hessian = nalgebra::DMatrix::identity(x.len(), x.len()) * (2.0 * self.ridge);
        for (features, [.., bend]) in self.losses(x) {
            for (column, feature) in hessian.as_mut_slice().chunks_exact_mut(x.len()).zip(features)
            {
                vector::add(column, bend * feature, features);
            }
        }
        hessian
    }

    fn is_convex(&self) -> bool {
        true
    }

    fn form(&self) -> Form {
        if self.is_logistic { Form::Basin } else { Form::Quadratic }
    }

    /// The logistic loss has its greatest curvature at 0, and none far from it.
    fn curvatures(&self) -> Option<(f64, f64)> {
        let origin = vec![0.0; self.features.width()];
        let multiply =
            |direction: &[f64], out: &mut [f64]| self.hessian_times(&origin, direction, out);
        let (least, greatest) = eigen::extremes(origin.len(), 60, multiply)?;
        Some((if self.is_logistic { 2.0 * self.ridge } else { least }, greatest))
    }

    fn work(&self, dimension: usize) -> usize {
        (self.targets.len() + 1) * (2 * dimension + 30)
    }
}
